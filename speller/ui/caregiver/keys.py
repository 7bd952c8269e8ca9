"""Hold a number key, and the stand-in does that task."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent

from speller.bedside.bedside import Bedside


class NumberKeys(QObject):
    """Install it on a window: it sees the keys that no field has taken."""

    def __init__(self, bedside: Bedside, parent: QObject) -> None:
        super().__init__(parent)
        self._bedside = bedside
        self._holding = False

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.WindowDeactivate and self._holding:
            self._hold(None)  # the release will go to another window
        elif event.type() in (QEvent.Type.KeyPress, QEvent.Type.KeyRelease):
            assert isinstance(event, QKeyEvent)
            if (task := self._task_of(event)) and not event.isAutoRepeat():
                self._hold(task if event.type() == QEvent.Type.KeyPress else None)
                return True
        return False

    def _task_of(self, event: QKeyEvent) -> str | None:
        talk, place = self._bedside.talk, event.key() - Qt.Key.Key_1.value
        if talk and talk.sensor.stand_in and 0 <= place < len(talk.tasks):
            return talk.tasks[place]
        return None

    def _hold(self, task: str | None) -> None:
        self._holding = task is not None
        if self._bedside.talk:
            self._bedside.talk.hold(task)
