"""The dialogs that annotate a run: which trials to leave out, and how it felt."""

from PySide6.QtWidgets import QComboBox, QWidget

from speller.bench.selection import is_left_out
from speller.bench.tasks import titles
from speller.models.model import among
from speller.profiles.runs import RunStore
from speller.ui.controls import choice, form
from speller.ui.dialogs import FormDialog
from speller.ui.operator.table import Table

ABOUT_TRIALS = "Untick those in which the person moved, slept or was disturbed. Nothing is deleted."

QUESTIONS = {  # the stored name: the question, and what 1 and 5 mean
    "comprehension": ("Did you understand what to do?", "not at all", "perfectly"),
    "difficulty": ("How hard were the tasks?", "very easy", "very hard"),
    "discomfort": ("How uncomfortable was it?", "very comfortable", "very uncomfortable"),
    "concentration": ("How well could you concentrate?", "very poorly", "very well"),
    "sleepiness": ("How sleepy were you?", "not sleepy", "very sleepy"),
}
ABOUT_COMFORT = "Ask in whatever way the person can answer. Leave open what they cannot."


class TrialsDialog(FormDialog):
    """Leaves single trials of a run out of training, or takes them back."""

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
        self.lay_out(ABOUT_TRIALS, (self.table, 1))

    def save(self) -> None:
        """Store the unticked trials' onsets, with those of trials that were cut short."""
        onsets_s = [trial.onset_s for trial in self._notes.trials]
        cut_short_s = [s for s in self._notes.left_out_s if not among(s, onsets_s)]
        unticked_s = [s for s, ticked in zip(onsets_s, self.table.ticks, strict=True) if not ticked]
        self._runs.change(self._notes.id, left_out_s=(*cut_short_s, *unticked_s))


def _clock(seconds: float) -> str:
    minutes, seconds = divmod(round(seconds), 60)
    return f"{minutes}:{seconds:02d}"


class ComfortDialog(FormDialog):
    """Asks the five questions of Shin (2016) on how a run felt, each from 1 to 5."""

    def __init__(self, parent: QWidget, runs: RunStore, run: str) -> None:
        super().__init__(parent, "How did it feel?")
        self._runs, self._run = runs, run
        given = runs.notes(run).comfort
        self.scales = {name: _scale(*words, given.get(name)) for name, words in QUESTIONS.items()}
        self.lay_out(
            ABOUT_COMFORT, form({box.accessibleName(): box for box in self.scales.values()})
        )

    def save(self) -> None:
        """Store the answers that were given with the run."""
        points = {name: box.currentData() for name, box in self.scales.items()}
        self._runs.change(self._run, comfort={name: n for name, n in points.items() if n})


def _scale(question: str, lowest: str, highest: str, given: int | None) -> QComboBox:
    points = {"No answer": 0, f"1: {lowest}": 1, "2": 2, "3": 3, "4": 4, f"5: {highest}": 5}
    return choice(question, points, given)
