"""The patient's screen, wherever it is showing: inside a page, or filling a monitor."""

from dataclasses import replace

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QCloseEvent, QGuiApplication, QKeySequence, QScreen, QShortcut
from PySide6.QtWidgets import QWidget

from speller.bedside.bedside import Bedside
from speller.ui.controls import button, column
from speller.ui.patient.screen import PatientScreen
from speller.ui.scenes import BANNERS, scene_of


class PatientWindow(QWidget):
    """Escape closes it. It may hide every other control, so a call can be answered here."""

    closed = Signal()

    def __init__(self, bedside: Bedside, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Speller: the patient's screen")
        self.patient_screen = PatientScreen()
        self.answer = button("Answer the call", bedside.speaker.stop_ringing, "primary")
        self.answer.hide()
        self.setLayout(column((self.patient_screen, 1), self.answer, spacing=0))
        QShortcut(QKeySequence(Qt.Key.Key_Escape), self, self.close)

    def fill(self, monitor: QScreen) -> None:
        self.setScreen(monitor)
        self.setGeometry(monitor.geometry())
        self.showFullScreen()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.closed.emit()


class Stage(QObject):
    tile_pressed = Signal(str)

    def __init__(self, bedside: Bedside, owner: QWidget) -> None:
        super().__init__(owner)
        self._bedside, self._owner = bedside, owner
        self._screens: list[PatientScreen] = []
        self.window = PatientWindow(bedside, owner)
        self.window.patient_screen.tile_pressed.connect(self.tile_pressed)

    @property
    def in_sight(self) -> bool:
        screens = (*self._screens, self.window.patient_screen)
        return any(each.isVisible() and not each.window().isMinimized() for each in screens)

    @property
    def other_monitor(self) -> QScreen | None:
        others = (each for each in QGuiApplication.screens() if each is not self._owner.screen())
        return next(others, None)

    def new_screen(self) -> PatientScreen:
        """A screen to put in a page. It is kept up to date."""
        self._screens.append(screen := PatientScreen())
        screen.tile_pressed.connect(self.tile_pressed)
        return screen

    def fill_monitor(self, on: bool) -> None:
        """On the second monitor, if there is one."""
        if on:
            self.window.fill(self.other_monitor or self._owner.screen())
        else:
            self.window.hide()

    def refresh(self) -> None:
        if not self.in_sight:
            return
        scene = scene_of(self._bedside)
        for screen in self._screens:
            screen.show_scene(scene)
        if self.window.isVisible():
            banner = BANNERS[self._bedside.origin]
            self.window.patient_screen.show_scene(replace(scene, banner=banner))
            self.window.answer.setVisible(scene.ringing)
