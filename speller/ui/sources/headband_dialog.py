"""Connect a Muse S Athena directly, or replay what BrainFlow recorded of one."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from drivers.layouts.muse import NAME
from drivers.muse.headband import check_installed, check_playback
from speller.errors import EXPECTED_ERRORS, explain
from speller.sources.choice import SourceChoice
from speller.ui.controls import STRETCH, button, form, label, row, show_text
from speller.ui.dialogs import FormDialog, ask_file

ABOUT = "Switch the headband on, and close the Muse app. No other program is needed."
UNTRIED = (
    "Speller has not been tried with a real headband, and the headband is not validated for "
    "this use. Calibration will say whether it finds a signal."
)
WHICH = (
    "Without a name, Speller takes the first headband that answers. Give it wherever another "
    "Muse may be near: the Muse app shows it."
)


class HeadbandDialog(FormDialog):
    """Asks for the headband's name, or for a file to replay, and emits that choice of source."""

    chosen = Signal(object)  # SourceChoice

    def __init__(self, parent: QWidget, name: str = "") -> None:
        super().__init__(parent, NAME, "Connect")
        self._name = QLineEdit(name, maxLength=60, placeholderText="Like MuseS-1A2B")
        replay = button("Replay a BrainFlow file…", self._ask_for_file)
        self.lay_out(
            ABOUT,
            label(UNTRIED, "caution"),
            form({"Its name": self._name}),
            label(WHICH, "muted"),
            row(replay, STRETCH),
        )

    def save(self) -> None:
        """Choose the live headband, if BrainFlow is installed."""
        check_installed()
        self.chosen.emit(SourceChoice("headband", self._name.text().strip()))

    def replay(self, path: Path) -> None:
        """Choose a BrainFlow file, or say why it cannot be played."""
        try:
            check_installed()
            check_playback(path)
        except EXPECTED_ERRORS as error:
            show_text(self.problem, explain(error), "bad")
        else:
            self.chosen.emit(SourceChoice("headband", recordings=(str(path.absolute()),)))
            self.accept()

    def _ask_for_file(self) -> None:
        ask_file(
            self, "Replay a BrainFlow file", "BrainFlow files (*.csv *.tsv *.txt)", self.replay
        )
