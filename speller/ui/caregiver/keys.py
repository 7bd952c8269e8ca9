"""Keys that choose: a patient's hand switch, and the numbers that direct a stand-in."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QWidget

from speller.bedside.bedside import Bedside


class ChoosingKeys(QObject):
    """While `page` shows, these keys reach no control, even when they can choose nothing."""

    def __init__(self, bedside: Bedside, page: QWidget) -> None:
        super().__init__(page)
        self._bedside, self._page = bedside, page

    def watch(self, window: QWidget) -> None:
        window.winId()  # makes the handle, which sees a key before the focused control does
        window.windowHandle().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        talk = self._bedside.talk
        if event.type() == QEvent.Type.FocusOut and talk and talk.held:
            talk.hold(None)  # the release will go to another window
        if event.type() not in (QEvent.Type.KeyPress, QEvent.Type.KeyRelease):
            return False
        assert isinstance(event, QKeyEvent)
        in_front = self._page.isVisible() and not QApplication.activeModalWidget()
        return self._as_number(event, in_front) or (in_front and self._as_switch(event))

    def _as_number(self, event: QKeyEvent, in_front: bool) -> bool:
        talk, place = self._bedside.talk, event.key() - Qt.Key.Key_1.value
        if not (talk and talk.sensor.stand_in and 0 <= place < len(talk.tasks)):
            return False
        task, pressed = talk.tasks[place], event.type() == QEvent.Type.KeyPress
        if not event.isAutoRepeat() and (in_front if pressed else task == talk.held):
            talk.hold(task if pressed else None)
        return in_front

    def _as_switch(self, event: QKeyEvent) -> bool:
        choosing = self._bedside.profile.settings.choosing
        # A keypad's Enter is as good as Return.
        key = Qt.Key.Key_Return if event.key() == Qt.Key.Key_Enter else event.key()
        if not choosing.hand_switch or QKeySequence(key) != QKeySequence(choosing.hand_key):
            return False
        if event.type() == QEvent.Type.KeyPress and not event.isAutoRepeat():
            self._bedside.press_switch()
        return True
