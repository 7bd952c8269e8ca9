"""Leave single trials of a run out, or take them back."""

from PySide6.QtWidgets import QWidget

from speller.bench.selection import is_left_out
from speller.bench.tasks import titles
from speller.models.model import among
from speller.profiles.runs import RunStore
from speller.ui.form_dialog import FormDialog
from speller.ui.operator.table import Table

ABOUT = "Untick those in which the person moved, slept or was disturbed. Nothing is deleted."


class TrialsDialog(FormDialog):
    def __init__(self, parent: QWidget, runs: RunStore, run: str) -> None:
        super().__init__(parent, "Trials to learn from")
        self._runs, self._notes = runs, (notes := runs.notes(run))
        self.table = Table("Trials", ("Trial", "Task", "Time after the first"))
        self.table.setMinimumHeight(360)
        rows = (
            (str(number), titles([trial.name]), _clock(trial.onset_s - notes.trials[0].onset_s))
            for number, trial in enumerate(notes.trials, start=1)
        )
        self.table.fill(rows, [not is_left_out(notes, trial) for trial in notes.trials])
        self.lay_out(ABOUT, (self.table, 1))

    def save(self) -> None:
        onsets_s = [trial.onset_s for trial in self._notes.trials]
        cut_short_s = [s for s in self._notes.left_out_s if not among(s, onsets_s)]
        unticked_s = [s for s, ticked in zip(onsets_s, self.table.ticks, strict=True) if not ticked]
        self._runs.change(self._notes.id, left_out_s=(*cut_short_s, *unticked_s))


def _clock(seconds: float) -> str:
    minutes, seconds = divmod(round(seconds), 60)
    return f"{minutes}:{seconds:02d}"
