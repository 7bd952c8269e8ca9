"""The patient's screen, wherever it is showing: inside a page, or filling a monitor."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, QSize, Qt, Signal
from PySide6.QtGui import QCloseEvent, QGuiApplication, QKeySequence, QScreen, QShortcut
from PySide6.QtWidgets import QApplication, QWidget

from speller.bedside.bedside import Bedside
from speller.language.alphabets import LANGUAGES
from speller.sessions.timing import Phase
from speller.tasks.translations import tr, translated
from speller.ui.caregiver.call import CallScreen
from speller.ui.caregiver.messages import MessageBand
from speller.ui.controls import button, column
from speller.ui.patient.screen import PatientScreen, Scene
from speller.ui.scenes import scene_of
from speller.ui.status import Status
from speller.ui.status_bar import StatusBar
from speller.ui.theme import apply_theme

_DARK_SURROUND = "PatientWindow { background: black }"
NOT_LISTENING = "Speller is not listening now."


class PatientWindow(QWidget):
    """The patient's full screen, with the status, messages and calls. Escape closes it.

    It has no parent, because Windows hides a window while its owner is minimised.
    """

    closed = Signal()

    def __init__(self, bedside: Bedside) -> None:
        super().__init__()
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
        """Update the status and messages. On a shared monitor, a call also takes the top."""
        calm, shared = self.patient_screen.scene.dark, not self.leave.isHidden()
        self.status_bar.show_status(status.in_full_screen() if shared else status, calm=calm)
        self.messages.tick(calm=calm)
        self.answer.setVisible(self._bedside.speaker.ringing and not shared)
        if shared:
            self.call.tick()
        else:
            self.call.hide()

    def fill(self, monitor: QScreen) -> None:
        """Go full screen on that monitor."""
        self.setScreen(monitor)
        self.setGeometry(monitor.geometry())
        self.showFullScreen()

    def darken(self, dark: bool) -> None:
        """Make the background black, so that it does not shine around a dark screen."""
        sheet = _DARK_SURROUND if dark else ""
        if sheet != self.styleSheet():
            self.setStyleSheet(sheet)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.closed.emit()

    def _escape(self) -> None:
        """Close, unless locked. On a shared monitor it always closes, as it hides the lock."""
        if not (self.locked and self.leave.isHidden()):
            self.close()


class Stage(QObject):
    """Keeps every copy of the patient's screen up to date, and follows monitors and the night."""

    tile_pressed = Signal(str)

    def __init__(self, bedside: Bedside, owner: QWidget) -> None:
        super().__init__(owner)
        self._bedside, self._owner = bedside, owner
        self._screens: list[PatientScreen] = []
        self._warm: dict[PatientScreen, tuple[QSize, str]] = {}
        self._night = False
        self._monitor: QScreen | None = None  # the patient's own, while they have one
        # The names of monitors that are not the patient's; None unless they should have their own.
        self._not_theirs: set[str] | None = None
        self.window = PatientWindow(bedside)
        owner.destroyed.connect(self.window.deleteLater)
        self.window.closed.connect(self._give_up_monitor)
        self.window.patient_screen.tile_pressed.connect(self.tile_pressed)

    @property
    def in_sight(self) -> bool:
        """Whether the tiles show somewhere, with no dialog over them."""
        dialog = QApplication.activeModalWidget()
        covered = dialog.frameGeometry() if dialog else QRect()
        showing = self._showing()
        in_front = self._owner.isActiveWindow() and not self._owner.window().isMinimized()
        if self.shares_monitor and in_front:
            showing = [each for each in showing if each is not self.window.patient_screen]
        areas = (QRect(each.mapToGlobal(QPoint()), each.size()) for each in showing)
        return any(not area.intersects(covered) for area in areas)

    @property
    def shares_monitor(self) -> bool:
        """Whether the patient's window fills the monitor that the caregiver's is on."""
        return self.window.isVisible() and self.window.screen() is self._owner.screen()

    @property
    def other_monitor(self) -> QScreen | None:
        """A monitor that the caregiver's window is not on, if there is one."""
        others = (each for each in QGuiApplication.screens() if each is not self._owner.screen())
        return next(others, None)

    def new_screen(self) -> PatientScreen:
        """A screen to put in a page. It is kept up to date."""
        self._screens.append(screen := PatientScreen())
        screen.tile_pressed.connect(self.tile_pressed)
        return screen

    def fill_monitor(self, on: bool) -> None:
        """Turn full screen on or off. It takes the second monitor, if there is one."""
        self._give_up_monitor()
        if not on:
            self.window.hide()
        elif self.other_monitor:
            self.fill_other_monitor()
        else:
            self.window.leave.show()
            self.window.fill(self._owner.screen())

    def fill_other_monitor(self) -> None:
        """Go full screen on a second monitor, now or as soon as there is one."""
        self._not_theirs = set()
        self._follow_monitors()

    def refresh(self) -> None:
        """Show the present scene on each screen. Called for every frame."""
        self._follow_monitors()
        if self._night != self._bedside.night.active:
            self.follow_theme()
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
        self._warm_up_keyboard(scene)

    def follow_theme(self) -> None:
        """Apply the person's theme, or at night the dark one: the window is in their room too."""
        self._night = self._bedside.night.active
        apply_theme("dark" if self._night else self._bedside.profile.settings.look.theme)

    def paint_now(self) -> None:
        """Paint what has changed, ahead of whatever else is waiting in the event loop."""
        for screen in self._showing():
            QApplication.sendPostedEvents(screen.window(), QEvent.Type.UpdateRequest)

    def _warm_up_keyboard(self, scene: Scene) -> None:
        """Its first painting at a size is slow, so that is done early in a task, not after one."""
        if self._bedside.talk is None or scene.phase is not Phase.TASK or scene.progress > 0.5:
            return
        for screen in self._showing():
            if self._warm.get(screen) != (look := (screen.size(), scene.language)):
                self._warm[screen] = look
                keyboard = self._bedside.switchboard.menu_switch.tree.keyboard
                view = keyboard.bare_view(LANGUAGES.get(scene.language, LANGUAGES["en"]).symbols)
                screen.warm_up(replace(scene, view=view))

    def _follow_monitors(self) -> None:
        """The system moves the windows of a lost monitor, so one could come to cover the other."""
        monitors = QGuiApplication.screens()
        if self._monitor and (self._monitor not in monitors or len(monitors) == 1):
            self._monitor = None
            self.window.hide()
        if self._monitor is None and self._not_theirs is not None:
            free = (each for each in monitors if each is not self._owner.screen())
            if monitor := next(
                (each for each in free if each.name() not in self._not_theirs), None
            ):
                self._monitor = monitor
                self._not_theirs = {each.name() for each in monitors} - {monitor.name()}
                self.window.fill(monitor)
        if self.window.isVisible():
            self.window.leave.setVisible(self.shares_monitor)

    def _give_up_monitor(self) -> None:
        self._monitor = self._not_theirs = None

    def _showing(self) -> list[PatientScreen]:
        screens = (*self._screens, self.window.patient_screen)
        return [each for each in screens if each.isVisible() and not each.window().isMinimized()]
