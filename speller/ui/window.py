"""The main window: the list of people, or one person's workspace."""

from collections.abc import Callable

from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QStackedWidget

from speller.bedside.checkpoint import load_checkpoint
from speller.bedside.demo import Demo, simulated_demo
from speller.errors import EXPECTED_ERRORS, explain
from speller.profiles.profile import Profile
from speller.tasks.translations import caregivers_language, tr
from speller.ui.caregiver.new_person import KeepDemoDialog, has_edits
from speller.ui.caregiver.people import PeoplePage
from speller.ui.controls import confirm, tell
from speller.ui.resumption import Resumption
from speller.ui.workspace import SET_UP, Workspace
from speller.voice.line import Outputs


class Window(QStackedWidget):
    """Shows the People page, or the workspace of the one person who is open."""

    def __init__(self, outputs: Outputs | None = None) -> None:
        """Given `outputs`, all sound goes there."""
        super().__init__()
        self.setWindowTitle("Speller")
        self.resize(1366, 768)
        self._outputs = outputs
        self._demo: Demo | None = None
        self._resumption: Resumption | None = None
        self._must_close = False
        self.workspace: Workspace | None = None
        self._add_people()

    def _add_people(self) -> None:
        self.people, self._people_language = PeoplePage(), caregivers_language()
        self.people.chosen.connect(self.open_person)
        self.people.created.connect(lambda profile: self.open_person(profile).show_page(SET_UP))
        self.people.demo_wanted.connect(self.start_demo)
        self.addWidget(self.people)

    def open_person(self, profile: Profile, *, demo: bool = False) -> Workspace:
        """Close whoever is open, and show this person's workspace."""
        self.leave()
        self.workspace = workspace = Workspace(profile, self._outputs, demo=demo)
        workspace.leave_wanted.connect(self._ask_to_leave)
        self.setCurrentIndex(self.addWidget(workspace))
        if profile.settings.look.second_screen:
            workspace.stage.fill_other_monitor()
        self._resumption = None if demo else Resumption(workspace)
        return workspace

    def resume(self) -> None:
        """Open the last person, if there is one, and go on where they were."""
        try:
            checkpoint = load_checkpoint()
            if profile := checkpoint.profile():
                self.open_person(profile)
            if self._resumption:
                self._resumption.restore(checkpoint)
        except EXPECTED_ERRORS as error:
            self.report(error)

    def start_demo(self) -> None:
        """Calibrate a simulated person in the background, and then open them."""
        self.people.jobs.run(tr("Calibrating a simulated person…"), simulated_demo, self.open_demo)

    def open_demo(self, demo: Demo) -> None:
        """Open a prepared demo, connect its stand-in, and start talking."""
        demo.profile.change(caregiver_language=caregivers_language())
        workspace = self.open_person(demo.profile, demo=True)
        self._demo = demo
        workspace.bedside.connect(demo.source)
        workspace.talk.start()

    def leave(self, *, paused: bool = True) -> None:
        """Go to People. Unless `paused`, listening resumes after a restart if it was on."""
        resumption, self._resumption = self._resumption, None
        if resumption:
            resumption.close(paused=paused)
        workspace, demo, self.workspace, self._demo = self.workspace, self._demo, None, None
        if workspace:
            workspace.shut_down()
            self.removeWidget(workspace)
            workspace.deleteLater()
        if demo:
            demo.folder.cleanup()
        if self._people_language != caregivers_language():
            self.removeWidget(self.people)
            self.people.deleteLater()
            self._add_people()

    def report(self, error: BaseException) -> None:
        """Show an error that nothing else caught."""
        self.warn("window", explain(error))

    def warn(self, topic: str, message: str) -> None:
        """Show a message: in the status bar while someone is open, as a dialog would hide tiles."""
        if self.workspace:
            self.workspace.bedside.troubles.report(topic, message)
        else:
            tell(self, message)

    def close_now(self) -> None:
        """Close without asking, even if the window is locked."""
        self._must_close = True
        self.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        workspace = None if self._must_close else self.workspace
        if workspace and workspace.lock.locked:
            event.ignore()
        elif workspace and (workspace.reason_to_stay() or self._demo_is_edited()):
            event.ignore()
            self._after_asking(tr("Close anyway?"), tr("Close"), self.close_now)
        else:
            self.people.jobs.cancel()
            self.leave(paused=False)

    def _ask_to_leave(self) -> None:
        self._after_asking(tr("Leave anyway?"), tr("Leave"), self.leave)

    def _after_asking(self, question: str, verb: str, act: Callable[[], object]) -> None:
        if reason := self.workspace.reason_to_stay() if self.workspace else "":
            confirm(self, f"{reason}\n\n{question}", verb, lambda: self._after_keeping(act))
        else:
            self._after_keeping(act)

    def _after_keeping(self, act: Callable[[], object]) -> None:
        if self.workspace and self._demo_is_edited():
            bedside = self.workspace.bedside
            dialog = KeepDemoDialog(bedside.profile, bedside.switchboard.menus, self)
            dialog.accepted.connect(act)
            dialog.open()
        else:
            act()

    def _demo_is_edited(self) -> bool:
        if not (self._demo and self.workspace):
            return False
        return has_edits(self._demo.profile, self.workspace.bedside.switchboard.menus)
