"""The patient's own screen, showing the menu that is being edited."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle

from PySide6.QtCore import QRectF, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from drivers.recording import REST
from speller.menus.tree import MenuSet, Tile
from speller.sessions.timing import Phase
from speller.switches.pages import key_of
from speller.switches.switch import View
from speller.switches.tree import Tree
from speller.tasks.translations import tr, tr_noop
from speller.ui.controls import button, column, label, named, row
from speller.ui.editor.document import PersonContext
from speller.ui.patient.screen import PatientScreen, Scene
from speller.ui.theme import theme

_EMPTY = tr_noop("The person will see this menu once it has a message in it. Press “Add message”.")


class _MarkedScreen(PatientScreen):
    """With an edge, so that it reads as a screen, and a ring round the tile being edited."""

    marked: str | None = None  # a tile's key

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(theme().line), 1))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 8, 8)
            painter.setPen(QPen(QColor(theme().text), 4))
            for target in self.targets:
                if target.key == self.marked:
                    painter.drawRoundedRect(target.box.rect, 10, 10)


class Preview(QWidget):
    """One page of a menu as the patient would see it. A click on a tile selects it for editing."""

    tile_pressed = Signal(str)  # its id

    def __init__(self) -> None:
        super().__init__()
        self._pages: tuple[View, ...] = ()
        self._page = 0
        self.patient_screen = named(_MarkedScreen(), tr("Preview of the patient’s screen"))
        self.patient_screen.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.patient_screen.tile_pressed.connect(self._press)
        self._caption = label(look="muted", wrap=False)
        self._turn = button(tr("Next page"), lambda: self._show_page(self._page + 1))
        self.setLayout(
            column(row((self._caption, 1), self._turn), (self.patient_screen, 1), spacing=6)
        )

    def set_menus(self, menus: MenuSet, person: PersonContext) -> None:
        """Take the menus that `show_menu` will draw from."""
        self._tree, self._person = Tree(menus, person.options), person
        self._ids = {key_of(tile): tile.id for tile in menus.tiles()}

    def show_menu(self, menu_id: str, chosen: Tile | None) -> None:
        """Turn to the page that has the chosen tile, and mark it."""
        self._pages = self._tree.previews(menu_id)
        self.patient_screen.marked = marked = key_of(chosen) if chosen else None
        keys = ({tile.key for tile in page.tiles} for page in self._pages)
        self._show_page(next((n for n, page in enumerate(keys) if marked in page), 0))

    def _show_page(self, page: int) -> None:
        count = len(self._pages)
        self._page = page % max(count, 1)
        paged = tr("What the person sees: page {page} of {count}", page=self._page + 1, count=count)
        self._caption.setText(paged if count > 1 else tr("What the person sees"))
        self._turn.setEnabled(count > 1)
        scene = Scene(
            view=_dealt(self._pages[self._page], self._person.tasks) if count else None,
            tasks=self._person.tasks,
            phase=Phase.READ if count and self._person.tasks else Phase.WAIT,
            notice="" if count else tr(_EMPTY),
            text_scale=self._person.text_scale,
            language=self._person.options.language,
        )
        self.patient_screen.show_scene(scene)
        self.patient_screen.update()

    def _press(self, key: str) -> None:
        if key in self._ids:
            self.tile_pressed.emit(self._ids[key])


def _dealt(view: View, tasks: Sequence[str]) -> View:
    """The view with a task on every tile, as in a trial."""
    active = [task for task in tasks if task != REST]
    answers = [*active, REST] if len(active) == 1 else active
    tiles = (replace(tile, task=task) for tile, task in zip(view.tiles, cycle(answers)))
    return replace(view, tiles=tuple(tiles)) if answers else view
