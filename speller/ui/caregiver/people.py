"""The first page: try the demo, set a person up, or open, rename, back up or delete one."""

import re
from datetime import date
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QIcon, QShowEvent
from PySide6.QtWidgets import QListWidget, QWidget

from assets import ASSETS
from decoding.progress import Progress
from drivers.journal import recover
from speller import __version__
from speller.errors import explain
from speller.home import journal_folder
from speller.profiles.backup import SUFFIX, back_up, restore
from speller.profiles.profile import Profile, all_profiles
from speller.tasks.translations import tr, tr_noop
from speller.ui.caregiver.new_person import NewPersonDialog, RenameDialog
from speller.ui.controls import STRETCH, button, card, column, confirm, label, named, row, show_text
from speller.ui.dialogs import ask_file, ask_where
from speller.ui.jobs import JobBar

ABOUT = tr_noop(
    "A voice for people who cannot move or speak. A forehead sensor sees which mental task they do."
)
WARNING = tr_noop("Not a medical device, nor a safety alarm. Nothing leaves this computer unasked.")
_BACKUPS = tr_noop("Speller backups")


class PeoplePage(QWidget):
    """Lists the people on this computer. The window opens the one that is chosen or created."""

    chosen = Signal(Profile)
    created = Signal(Profile)
    demo_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._profiles: list[Profile] = []
        self.jobs, self._recovery = JobBar(), JobBar()
        self.list = named(QListWidget(), tr("People"))
        self.list.itemActivated.connect(self._open)
        self.news, self.problems = label("", "good"), label("", "bad")
        self._known = self._known_people()
        self._lay_out()

    def set_up(self, name: str = "") -> None:
        """Ask for a new person's name, starting from `name`."""
        dialog = NewPersonDialog(name, self.window())
        dialog.created.connect(self.created)
        dialog.open()

    def back_up_to(self, path: Path) -> None:
        """Write the selected person's backup in the background."""
        profile = self._selected()
        self.jobs.run(
            tr("Backing up…"),
            lambda progress: back_up(profile, path, progress),
            lambda _: self._refresh(
                tr("{name} is backed up to {path}. Keep it private.", name=profile.name, path=path)
            ),
        )

    def restore_from(self, path: Path) -> None:
        """Restore a person from a backup in the background."""
        self.jobs.run(
            tr("Restoring…"),
            lambda progress: restore(path, progress),
            lambda profile: self._refresh(tr("{name} is restored.", name=profile.name)),
        )

    def recover_recordings(self) -> None:
        """Finish the recordings that a crash left behind."""
        if any(journal_folder().glob("*.journal")):
            self._recovery.run(tr("Recovering interrupted recordings…"), _recover, self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh(self.news.text())

    def _known_people(self) -> QWidget:
        actions = column(
            button(tr("Open"), self._open, "primary"),
            button(tr("Rename…"), self._ask_name),
            button(tr("Back up…"), self._choose_backup),
            button(tr("Delete…"), self._ask_to_delete, "danger"),
            STRETCH,
        )
        return card(label(tr("People on this computer"), "heading"), row((self.list, 1), actions))

    def _lay_out(self) -> None:
        demo = card(
            label(tr("See how it works"), "heading"),
            label(tr("A simulated person is calibrated and talks. No sensor is needed."), "muted"),
            STRETCH,
            row(button(tr("Try the demo"), self.demo_wanted.emit, "primary"), STRETCH),
        )
        new = card(
            label(tr("Begin with someone new"), "heading"),
            label(tr("Connect the sensor, check its fit and calibrate, step by step."), "muted"),
            STRETCH,
            row(
                button(tr("Set up a person…"), self.set_up, "primary"),
                button(tr("Restore a backup…"), self._choose_restore),
                STRETCH,
            ),
        )
        for each in (self._known, demo, new):  # a second job would cancel the first
            self.jobs.busy_changed.connect(each.setDisabled)
        middle = QWidget()
        middle.setFixedWidth(860)
        icon = label()
        icon.setPixmap(QIcon(str(ASSETS / "icon.svg")).pixmap(72))
        heading = row(
            icon, (column(label("Speller", "title"), label(tr(ABOUT)), spacing=0), 1), spacing=16
        )
        status = (self.jobs, self._recovery, self.news, self.problems)
        footing = label(
            tr("Version {version}. {warning}", version=__version__, warning=tr(WARNING)), "muted"
        )
        parts = (heading, self._known, row((demo, 1), (new, 1), spacing=14), *status)
        middle.setLayout(column(STRETCH, *parts, STRETCH, footing, spacing=14))
        self.setLayout(row(STRETCH, middle, STRETCH, margin=16))

    def _refresh(self, news: str = "") -> None:
        place = max(self.list.currentRow(), 0)
        self._profiles, problems = all_profiles()
        self.list.clear()
        self.list.addItems([profile.name for profile in self._profiles])
        self.list.setCurrentRow(min(place, len(self._profiles) - 1))
        self._known.setVisible(bool(self._profiles))
        show_text(self.news, news, "good")
        show_text(self.problems, "\n".join(problems), "bad")

    def _selected(self) -> Profile:
        return self._profiles[self.list.currentRow()]

    def _open(self) -> None:
        self.chosen.emit(self._selected())

    def _ask_name(self) -> None:
        def ask(_news: str) -> None:
            dialog = RenameDialog(profile, self.window())
            dialog.renamed.connect(self._show_renamed)
            dialog.open()

        profile = self._selected()
        # Journals are recovered first, as each names the person's folder as it is now.
        self.jobs.run(tr("Getting ready…"), _recover, ask)

    def _show_renamed(self, profile: Profile) -> None:
        self._refresh(tr("The person is now named {name}.", name=profile.name))
        self.list.setCurrentRow([each.folder for each in self._profiles].index(profile.folder))

    def _choose_backup(self) -> None:
        name = re.sub(r"[^\w-]+", " ", f"Speller {self._selected().name} {date.today()}")
        ask_where(self.window(), tr("Back up"), name, {tr(_BACKUPS): SUFFIX[1:]}, self.back_up_to)

    def _choose_restore(self) -> None:
        ask_file(self.window(), tr("Restore"), f"{tr(_BACKUPS)} (*{SUFFIX})", self.restore_from)

    def _ask_to_delete(self) -> None:
        profile = self._selected()
        question = tr(
            "Delete {name} from this computer, with their menus, history, recordings and "
            "calibration? This cannot be undone.",
            name=profile.name,
        )
        confirm(self, question, tr("Delete everything"), lambda: self._delete(profile))

    def _delete(self, profile: Profile) -> None:
        def work(progress: Progress) -> None:
            _recover(progress)  # or a journal would bring some of their signal back
            progress(0, 0)  # the last chance to cancel
            profile.delete()

        self.jobs.run(
            tr("Deleting…"),
            work,
            lambda _: self._refresh(tr("{name} is deleted.", name=profile.name)),
        )


def _recover(_progress: Progress) -> str:
    problems: list[Exception] = []
    count = len(recover(journal_folder(), problems.append))
    news = [tr("Interrupted recordings recovered: {count}.", count=count)] if count else []
    return " ".join([*news, *map(explain, problems)])
