"""A queue of sounds, each with fallbacks to try if the first way to make it fails."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Protocol

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from speller.voice.sound import Sound
from speller.voice.voices import VoiceError, as_voice_error

Result = Sound | VoiceError | None  # to be played; failed; or heard to its end
Reply = Callable[[Result], None]  # may be called from any thread
Stop = Callable[[], object]
Attempt = Callable[[Reply], Stop]


def at_once(result: Result, reply: Reply) -> Stop:
    """An attempt that has nothing to wait for."""
    reply(result)
    return lambda: None


class Outputs(Protocol):
    """The loudspeakers and earpieces."""

    def devices(self) -> dict[str, str]:
        """Their names by id."""

    def play(self, sound: Sound, device: str, reply: Reply) -> Stop:
        """Start playing, on the default device if there is no such one."""


@dataclass(frozen=True, eq=False)
class Item:
    """One queued sound: the ways to make it, in order, and the way to play it."""

    kind: str
    attempts: Iterator[Attempt]  # read only when its turn comes
    play: Callable[[Sound, Reply], Stop]
    patience_s: float = 15  # for one attempt


class Line(QObject):
    """Plays items in turn. Each that is not dropped emits `finished`, after `add` has returned."""

    finished = Signal(str, bool, str)  # the item's kind; whether it was heard; its first error
    _replied = Signal(int, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._items: deque[Item] = deque()
        self._turn = 0  # replies to an earlier turn are late, and ignored
        self._stop: Stop | None = None
        self._last = False  # no other attempt follows this one
        self._error = ""
        self._watchdog = QTimer(self, singleShot=True)
        self._watchdog.timeout.connect(self._give_up)
        self._replied.connect(self._take, Qt.ConnectionType.QueuedConnection)

    def holds(self, kind: str) -> bool:
        """Whether an item of that kind is playing or waiting."""
        return any(item.kind == kind for item in self._items)

    def add(self, item: Item) -> None:
        """Queue an item, and start it if the line is idle."""
        self._items.append(item)
        if len(self._items) == 1:
            self._attempt()

    def drop(self, kind: str | None = None) -> None:
        """Silence and forget all items, or those of one kind. They do not report `finished`."""
        first = self._items[0] if self._items else None
        self._items = deque(item for item in self._items if kind not in (None, item.kind))
        if first is not None and first not in self._items:
            self._halt()
            self._error = ""
            if self._items:
                self._attempt()

    def _attempt(self) -> None:
        item = self._items[0]
        if attempt := next(item.attempts, None):
            self._begin(attempt, item.patience_s, last=False)
        else:  # no way is left
            self._begin(partial(at_once, VoiceError()), item.patience_s, last=True)

    def _begin(self, attempt: Attempt, patience_s: float, last: bool) -> None:
        self._last = last
        self._watchdog.start(round(patience_s * 1000))
        reply = partial(self._replied.emit, self._turn)
        try:
            self._stop = attempt(reply)
        except Exception as error:
            reply(as_voice_error(error))

    def _take(self, turn: int, result: Result) -> None:
        if turn != self._turn:
            return
        self._halt()
        if isinstance(result, Sound):
            self._begin(partial(self._items[0].play, result), result.duration_s + 5, last=True)
        elif result is None:
            self._finish(heard=True)
        else:
            self._error = self._error or str(result)
            if self._last:  # another voice would meet the same broken output
                self._finish(heard=False)
            else:
                self._attempt()

    def _give_up(self) -> None:
        what = "The sound output" if self._last else "The voice"
        self._take(self._turn, VoiceError(f"{what} does not respond. Choose another."))

    def _halt(self) -> None:
        self._turn += 1
        self._watchdog.stop()
        stop, self._stop = self._stop, None
        if stop is not None:
            stop()

    def _finish(self, heard: bool) -> None:
        item, error, self._error = self._items.popleft(), self._error, ""
        if self._items:
            self._attempt()
        self.finished.emit(item.kind, heard, error)
