"""Input by hand on the Talk page: a patient's switch, directing a stand-in, and hints on both."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QCheckBox, QWidget

from speller.bedside.bedside import Bedside
from speller.bedside.talk import Talk
from speller.tasks.catalogue import task_named
from speller.tasks.translations import caregivers_language, tr
from speller.ui.clipped_label import ClippedLabel
from speller.ui.controls import button, named, row, set_look


class Hints(QWidget):
    """A line on how to choose just now, with the controls that direct a stand-in."""

    def __init__(self, bedside: Bedside) -> None:
        super().__init__()
        self._bedside = bedside
        self.advice = named(ClippedLabel(14, 12), tr("Advice"))
        set_look(self.advice, "muted")
        self.rest = button(tr("Let it rest"), self._let_rest)
        self.by_hand = named(QCheckBox(tr("Choose by hand")), tr("Choose by hand"))
        self.setLayout(row((self.advice, 1), self.by_hand, self.rest))

    def tick(self) -> None:
        """Update the hint, and show the stand-in's controls only while one is talking."""
        talk = self._bedside.talk
        self.advice.setText(self._advice())
        for each in (self.by_hand, self.rest):
            each.setVisible(bool(talk and talk.sensor.stand_in))
        self.rest.setEnabled(bool(talk and talk.wish))

    def _advice(self) -> str:
        bedside, talk = self._bedside, self._bedside.talk
        if bedside.switchboard.edits_wait:
            return tr("Your changes will show after this message, or after Clear.")
        if talk and talk.sensor.stand_in and not self.by_hand.isChecked():
            return _for_stand_in(talk)
        if bedside.by_switch:
            key = bedside.profile.settings.choosing.hand_key
            return tr("The switch, or the {key} key, takes what is lit.", key=key)
        return "" if bedside.loop else tr("Click a tile to choose it by hand.")

    def _let_rest(self) -> None:
        if self._bedside.talk:
            self._bedside.talk.want(None)


def _for_stand_in(talk: Talk) -> str:
    language = caregivers_language()
    if talk.held:
        return tr(
            "The stand-in does {title}. The tasks move after each trial.",
            title=task_named(talk.held, language).title,
        )
    if talk.awaits_wish:
        return tr("The stand-in is there. Click the tile that it should want next.")
    keys = ", ".join(
        tr("{key} for {task}", key=n, task=task_named(task, language).title)
        for n, task in enumerate(talk.tasks, 1)
    )
    return tr("Click the tile that the stand-in should want, or hold {keys}.", keys=keys)


class ChoosingKeys(QObject):
    """Takes the hand switch's key, and the number keys that make a stand-in do a task.

    While `page` shows, these keys reach no control, even when they can choose nothing.
    """

    def __init__(self, bedside: Bedside, page: QWidget) -> None:
        super().__init__(page)
        self._bedside, self._page = bedside, page

    def watch(self, window: QWidget) -> None:
        """Filter that window's key events."""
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
