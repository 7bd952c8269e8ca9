"""The five questions of Shin 2016 on how a run felt, kept with the run."""

from PySide6.QtWidgets import QComboBox, QWidget

from speller.profiles.runs import RunStore
from speller.ui.controls import choice, form
from speller.ui.form_dialog import FormDialog

QUESTIONS = {  # the stored name: the question, and what 1 and 5 mean
    "comprehension": ("Did you understand what to do?", "not at all", "perfectly"),
    "difficulty": ("How hard were the tasks?", "very easy", "very hard"),
    "discomfort": ("How uncomfortable was it?", "very comfortable", "very uncomfortable"),
    "concentration": ("How well could you concentrate?", "very poorly", "very well"),
    "sleepiness": ("How sleepy were you?", "not sleepy", "very sleepy"),
}
ABOUT = "Ask in whatever way the person can answer. Leave open what they cannot."


class ComfortDialog(FormDialog):
    def __init__(self, parent: QWidget, runs: RunStore, run: str) -> None:
        super().__init__(parent, "How did it feel?")
        self._runs, self._run = runs, run
        given = runs.notes(run).comfort
        self.scales = {name: _scale(*words, given.get(name)) for name, words in QUESTIONS.items()}
        self.lay_out(ABOUT, form({box.accessibleName(): box for box in self.scales.values()}))

    def save(self) -> None:
        points = {name: box.currentData() for name, box in self.scales.items()}
        self._runs.change(self._run, comfort={name: n for name, n in points.items() if n})


def _scale(question: str, lowest: str, highest: str, given: int | None) -> QComboBox:
    points = {"No answer": 0, f"1: {lowest}": 1, "2": 2, "3": 3, "4": 4, f"5: {highest}": 5}
    return choice(question, points, given)
