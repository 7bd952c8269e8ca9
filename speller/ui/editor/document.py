"""What the editor works on: the menus with their undo history, and the person they are for."""

from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from PySide6.QtCore import QObject, Signal

from speller.errors import EXPECTED_ERRORS, explain
from speller.menus.limits import check_limits
from speller.menus.store import MenuStore
from speller.menus.tree import Menu, MenuSet
from speller.switches.switch import DEFAULTS, Options
from speller.tasks.translations import tr

UNDO_STEPS = 200
_NOTHING = MenuSet("home", {"home": Menu("home", "Home", ())})

Minutes = Callable[[MenuSet], Mapping[str, float] | None]  # by tile id; None if uncalibrated


@dataclass(frozen=True)
class _Step:
    menus: MenuSet  # to go back, or forward, to
    change: str


class Document(QObject):
    """The menus being edited. Every change is saved at once, and can be undone."""

    changed = Signal(MenuSet)
    status_changed = Signal()

    def __init__(self, store: MenuStore, parent: QObject) -> None:
        super().__init__(parent)
        self.store = store
        self.change = ""  # the last one, in words
        self.unreadable = ""  # why the saved menus cannot be opened
        self.unsaved = ""  # why the last save failed
        self._undo: deque[_Step] = deque(maxlen=UNDO_STEPS)
        self._redo: deque[_Step] = deque()
        try:
            self.menus = store.load()
        except EXPECTED_ERRORS as error:
            self.menus, self.unreadable = _NOTHING, explain(error)

    @property
    def can_undo(self) -> bool:
        return bool(self._undo)

    @property
    def can_redo(self) -> bool:
        return bool(self._redo)

    def continue_from(self, other: "Document") -> None:
        """Take over its steps to undo and redo, and any edit that it could not save."""
        self._undo, self._redo = other._undo, other._redo
        if other.unsaved:
            self.menus, self.change, self.unsaved = other.menus, other.change, other.unsaved
            self.unreadable = ""
            self.changed.emit(self.menus)
        self.status_changed.emit()

    def apply(self, menus: MenuSet, change: str) -> None:
        """Make `menus` the present ones, as one undoable step. Raises past the size limits."""
        if menus == self.menus:
            return
        check_limits(menus, tr("Nothing was changed"))
        if not self.unreadable:
            self._undo.append(_Step(self.menus, change))
        self._redo.clear()
        self._become(menus, change)

    def undo(self) -> None:
        self._travel(self._undo, self._redo, tr("Undone"))

    def redo(self) -> None:
        self._travel(self._redo, self._undo, tr("Redone"))

    def save(self) -> None:
        """Write the menus. If that fails, the edit stays in use, and `unsaved` says why."""
        try:
            self.store.save(self.menus, self.change)
            self.unsaved = ""
        except EXPECTED_ERRORS as error:
            self.unsaved = explain(error)
        self.status_changed.emit()

    def _travel(self, source: deque[_Step], other: deque[_Step], verb: str) -> None:
        if source:
            step = source.pop()
            other.append(_Step(self.menus, step.change))
            self._become(step.menus, f"{verb}: {step.change}")

    def _become(self, menus: MenuSet, change: str) -> None:
        self.menus, self.change, self.unreadable = menus, change, ""
        self.save()
        self.changed.emit(menus)


@dataclass(frozen=True)
class PersonContext:
    """What the preview and the time estimates need to know of the person."""

    tasks: tuple[str, ...] = ()
    options: Options = DEFAULTS
    minutes: Minutes | None = None
    uses: Mapping[str, int] = field(default_factory=dict)
    text_scale: float = 1.0
