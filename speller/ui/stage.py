"""The patient's screen, wherever it is showing: inside a page, or filling a monitor."""

from dataclasses import replace

from PySide6.QtCore import QObject, QPoint, QRect, Qt, Signal
from PySide6.QtGui import QCloseEvent, QGuiApplication, QKeySequence, QScreen, QShortcut
from PySide6.QtWidgets import QApplication, QWidget

from speller.bedside.bedside import Bedside
from speller.tasks.translations import tr, translated
from speller.ui.caregiver.call import CallScreen
from speller.ui.caregiver.messages import MessageBand
from speller.ui.controls import button, column
from speller.ui.patient.screen import PatientScreen
from speller.ui.scenes import scene_of
from speller.ui.status import Status
from speller.ui.status_bar import StatusBar
from speller.ui.theme import apply_theme

_DARK_SURROUND = 'PatientWindow { background: black } QPushButton[look="tab"] { color: #4a525c }'
NOT_LISTENING = "Speller is not listening now."


class PatientWindow(QWidget):
    """Escape closes it. It may hide every other control, so it has those that matter."""

    closed = Signal()

    def __init__(self, bedside: Bedside, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(tr("Speller: the patient's screen"))
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.patient_screen = PatientScreen()
        self.answer = button(tr("Answer the call"), bedside.announcer.answer_call)
        self.answer.hide()
        self.leave = button(tr("Leave full screen (Esc)"), self.close)
        self.leave.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.locked = False
        self._bedside = bedside
        self.status_bar = StatusBar(self.answer, self.leave, controls=False)
        self.messages = MessageBand(bedside.announcer)
        self.messages.seen.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.call = CallScreen(bedside)
        parts = ((self.call, 2), (self.patient_screen, 5), self.messages, self.status_bar)
        self.setLayout(column(*parts, spacing=0))
        QShortcut(QKeySequence(Qt.Key.Key_Escape), self, self._escape)

    def show_status(self, status: Status) -> None:
        """On the only monitor this is the caregiver's screen too, so a call takes its top."""
        calm, shared = self.patient_screen.scene.dark, not self.leave.isHidden()
        self.status_bar.show_status(status, calm=calm)
        self.messages.tick(calm=calm)
        self.answer.setVisible(self._bedside.speaker.ringing and not shared)
        if shared:
            self.call.tick()
        else:
            self.call.hide()

    def fill(self, monitor: QScreen) -> None:
        self.setScreen(monitor)
        self.setGeometry(monitor.geometry())
        self.showFullScreen()

    def darken(self, dark: bool) -> None:
        """The strip of controls must not shine under a dark screen."""
        sheet = _DARK_SURROUND if dark else ""
        if sheet != self.styleSheet():
            self.setStyleSheet(sheet)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.closed.emit()

    def _escape(self) -> None:
        """On the only monitor it always works, or nobody could reach the lock again."""
        if not (self.locked and self.leave.isHidden()):
            self.close()


class Stage(QObject):
    tile_pressed = Signal(str)

    def __init__(self, bedside: Bedside, owner: QWidget) -> None:
        super().__init__(owner)
        self._bedside, self._owner = bedside, owner
        self._screens: list[PatientScreen] = []
        self._night = False
        self.window = PatientWindow(bedside, owner)
        self.window.patient_screen.tile_pressed.connect(self.tile_pressed)

    @property
    def in_sight(self) -> bool:
        """Whether the tiles show somewhere, with no dialog over them."""
        dialog = QApplication.activeModalWidget()
        covered = dialog.frameGeometry() if dialog else QRect()
        areas = (QRect(each.mapToGlobal(QPoint()), each.size()) for each in self._showing())
        return any(not area.intersects(covered) for area in areas)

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
            self.window.leave.setVisible(self.other_monitor is None)
            self.window.fill(self.other_monitor or self._owner.screen())
        else:
            self.window.hide()

    def refresh(self) -> None:
        self._follow_night()
        if not self._showing():
            return
        scene = scene_of(self._bedside)
        for screen in self._screens:
            screen.show_scene(scene)
        if self.window.isVisible():
            if not (self._bedside.loop or self._bedside.by_switch):
                scene = replace(scene, notice=translated(NOT_LISTENING, scene.language))
            self.window.patient_screen.show_scene(scene)
            self.window.darken(scene.dark)

    def _follow_night(self) -> None:
        """The caregiver's window is in the same room, so it takes the dark theme too."""
        if self._night != self._bedside.night.active:
            self._night = not self._night
            apply_theme("dark" if self._night else self._bedside.profile.settings.look.theme)

    def _showing(self) -> list[PatientScreen]:
        screens = (*self._screens, self.window.patient_screen)
        return [each for each in screens if each.isVisible() and not each.window().isMinimized()]
