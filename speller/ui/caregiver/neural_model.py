"""The card on the Words page that installs and removes the neural language model."""

from functools import partial
from pathlib import Path

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from speller.bedside.bedside import Bedside
from speller.errors import EXPECTED_ERRORS, explain
from speller.language.alphabets import LANGUAGES
from speller.language.neural import installation
from speller.language.neural.mixture import WEIGHTS
from speller.tasks.translations import tr
from speller.ui.controls import button, card, column, confirm, label, named, row, tell
from speller.ui.dialogs import ask_folder
from speller.ui.jobs import JobBar
from speller.wording import listed


class NeuralModelCard(QWidget):
    """Installs or removes the neural model, which everyone on this computer shares."""

    def __init__(self, bedside: Bedside) -> None:
        super().__init__()
        self._bedside = bedside
        self._state = named(label(), tr("Neural model"))
        self._jobs = JobBar()
        self._download = button(
            tr("Download ({download_mb} MB)", download_mb=installation.DOWNLOAD_MB), self._install
        )
        self._from_folder = button(tr("From a folder…"), self._choose_folder)
        self._remove = button(tr("Remove the model"), self._ask_to_remove)
        words = column(label(tr("Better prediction"), "heading"), self._state, spacing=4)
        controls = row((words, 1), self._download, self._from_folder, self._remove)
        self.setLayout(column(card(controls, self._jobs)))
        self._jobs.busy_changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        installed = installation.installed_at() is not None
        for each in (self._download, self._from_folder):
            each.setVisible(not installed)
            each.setEnabled(not self._jobs.busy)
        self._remove.setVisible(installed)
        self._state.setText(self._describe(installed=installed))

    def _describe(self, *, installed: bool) -> str:
        neural = self._bedside.switchboard.prediction.neural
        if not installed:
            state = tr(
                "A neural language model follows the conversation, and makes spelling quicker. It "
                "is downloaded once from Hugging Face. Nothing that is said leaves this computer."
            )
        elif neural and neural.failed:
            state = tr("The neural model is not working. Remove it, and install it again.")
        else:
            state = tr("The neural model is installed for everyone here, and works offline.")
        if self._bedside.profile.settings.language in WEIGHTS:
            return state
        helped = listed([LANGUAGES[code].name for code in WEIGHTS], len(WEIGHTS))
        return tr(
            "{state} It is not used for this person, as it helps only in {helped}.",
            state=state,
            helped=helped,
        )

    def _choose_folder(self) -> None:
        ask_folder(
            self,
            tr("Choose the folder of {repository}", repository=installation.REPOSITORY),
            self._install,
        )

    def _install(self, source: Path | None = None) -> None:
        text = tr("Installing the neural model…") if source else tr("Downloading the neural model…")
        self._jobs.run(text, partial(installation.install, source), lambda _: self._put_in_force())

    def _ask_to_remove(self) -> None:
        question = tr(
            "Remove the neural model, for everyone on this computer? It can be got again."
        )
        confirm(self, question, tr("Remove"), self._delete)

    def _delete(self) -> None:
        prediction = self._bedside.switchboard.prediction
        prediction.allow_neural(False)
        try:
            installation.remove()
        except EXPECTED_ERRORS as error:
            tell(self, explain(error))
        prediction.allow_neural(True)
        self._put_in_force()

    def _put_in_force(self) -> None:
        self._bedside.switchboard.change()
        self._bedside.switchboard.prediction.prepare()
        self._refresh()
