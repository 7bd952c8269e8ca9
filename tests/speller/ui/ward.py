"""The real window, worked as its users work it. Tests, benchmarks and screenshots share this."""

import os
import time

from PySide6.QtCore import QEvent, QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QWidget

from drivers.people.paced import PersonSource
from speller.rehearsal.stand_in import wish_to_say, wish_to_spell
from speller.ui.app import make_application
from speller.ui.window import Window
from tests.speller.people import clear_person
from tests.speller.voice.capture import CapturedOutputs

HURRIED = 2000

os.environ["WAKEPY_FAKE_SUCCESS"] = "1"  # leave the desktop's power settings alone


def until(condition, timeout_s=90):
    """Run the event loop until `condition()` holds, and give its value."""
    deadline_s, loop = time.monotonic() + timeout_s, QEventLoop()
    timer = QTimer(interval=5)
    timer.timeout.connect(loop.quit)
    timer.start()
    while not (result := condition()):
        assert time.monotonic() < deadline_s, "waited in vain"
        loop.exec()
    return result


def click(widget):
    assert widget.isVisible()
    assert widget.isEnabled()
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton)


class Ward:
    def __init__(self):
        make_application()
        self.sound = CapturedOutputs()
        self.window = Window(self.sound)
        self.window.show()

    @property
    def workspace(self):
        return self.window.workspace

    @property
    def bedside(self):
        return self.workspace.bedside

    @property
    def scene(self):
        return self.workspace.talk.patient_screen.scene

    @property
    def front(self):
        """The dialog that is open, or else the window."""
        return QApplication.activeModalWidget() or self.window

    def shown(self, kind=QWidget):
        return [widget for widget in self.front.findChildren(kind) if widget.isVisible()]

    def text(self):
        return "\n".join(label.text() for label in self.shown(QLabel))

    def reads(self, words):
        until(lambda: words in self.text())

    def control(self, name, kind=QWidget):
        """The enabled control of that accessible name or text, once there is one."""

        def is_it(widget):
            text = widget.text() if isinstance(widget, QAbstractButton) else None
            return name in (widget.accessibleName(), text) and widget.isEnabled()

        return until(lambda: next(filter(is_it, self.shown(kind)), None))

    def click(self, name):
        control = self.control(name, QAbstractButton)
        if control.isCheckable() and not control.inherits("QPushButton"):
            control.click()  # the middle of a check box may be beside its words
        else:
            click(control)

    def pick(self, name, option):
        box = self.control(name)
        assert box.findText(option) >= 0
        box.setCurrentText(option)

    def click_tile(self, label):
        """On the Talk page, whichever task the tile has."""
        screen = self.workspace.talk.patient_screen

        def find():
            tiles = (each for each in screen.findChildren(QAbstractButton) if each.isVisible())
            return next((t for t in tiles if label == t.accessibleName().split(": ")[0]), None)

        click(until(find))

    def talk_with_stand_in(self, profile, person=None, speed=HURRIED):
        self.window.open_person(profile)
        self.bedside.connect(PersonSource(person or clear_person(day=1), "Stand-in", speed))
        self.click("Start")
        until(lambda: self.bedside.talk and self.bedside.talk.trial)

    def wish_to_say(self, label):
        switchboard = self.bedside.switchboard
        tile = next(
            tile for tile in switchboard.menus.tiles() if tile.label == label and tile.speaks
        )
        return wish_to_say(switchboard.menu_switch.tree, tile.id)

    def wish_to_spell(self, sentence, **options):
        return wish_to_spell(self.bedside.switchboard.menu_switch.tree, sentence, **options)

    def next_said(self, wish=None):
        """What is said next, once the stand-in has that wish."""
        before = self.bedside.announcer.last
        if wish:
            self.bedside.talk.wish = wish
            self.bedside.talk.interrupt()
        until(lambda: self.bedside.announcer.last is not before)
        return self.bedside.announcer.last.outcome

    def close(self):
        self.window.close_now()
        for dialog in self.window.findChildren(QWidget):
            if dialog.isWindow():
                dialog.close()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
