"""Keys that choose: a patient's hand switch, and the numbers that direct a stand-in."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QWidget

from speller.bedside.bedside import Bedside

_KEY_EVENTS = (QEvent.Type.KeyPress, QEvent.Type.KeyRelease)


class HandSwitch(QObject):
    """While `page` shows, the patient's key is theirs alone, even when it can choose nothing.

    Install it on a window's handle, where it sees the key before any button does.
    """

    def __init__(self, bedside: Bedside, page: QWidget) -> None:
        super().__init__(page)
        self._bedside, self._page = bedside, page

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() not in _KEY_EVENTS:
            return False
        assert isinstance(event, QKeyEvent)
        choosing = self._bedside.profile.settings.choosing
        is_switch = choosing.hand_switch and QKeySequence(event.key()) == choosing.hand_key
        if not is_switch or not self._page.isVisible() or QApplication.activeModalWidget():
            return False
        if event.type() == QEvent.Type.KeyPress and not event.isAutoRepeat():
            self._bedside.press_switch()
        return True


class NumberKeys(QObject):
    """Hold one, and the stand-in does that task. On a window, it sees what no field has taken."""

    def __init__(self, bedside: Bedside, parent: QObject) -> None:
        super().__init__(parent)
        self._bedside = bedside
        self._holding = False

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.WindowDeactivate and self._holding:
            self._hold(None)  # the release will go to another window
        elif event.type() in _KEY_EVENTS:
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
