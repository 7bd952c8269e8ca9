"""Say which task each kind of event in some recordings stands for."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QWidget

from drivers.recording import REST, Recording
from speller.bench.adding import event_counts, guess_task, mapped_tasks
from speller.bench.tasks import LONGEST_NAME, OFFERED, titles
from speller.ui.controls import choice, form, scrolling
from speller.ui.operator.dialog import Dialog

ABOUT = "They must be this person's own. The tasks that you map become the person's tasks."
NO_TRIAL = "Not a trial"
FEWEST_EVENTS = 3  # a rarer one marks a start or an end


class EventsDialog(Dialog):
    mapped = Signal(object)  # EventMap

    def __init__(
        self, parent: QWidget, recordings: Sequence[Recording], own_tasks: Sequence[str]
    ) -> None:
        counts = event_counts(recordings)
        super().__init__(parent, "What do the recordings' events mean?", "Add and learn")
        self.boxes = {name: _box(name, counts[name], own_tasks) for name in sorted(counts)}
        rows = {
            f"{place}.  {name[: 2 * LONGEST_NAME]} ({counts[name]}×)": box
            for place, (name, box) in enumerate(self.boxes.items(), start=1)
        }
        events = scrolling(form(rows))
        events.setMinimumHeight(min(50 * len(rows) + 20, 400))
        self.lay_out(ABOUT, (events, 1))

    def save(self) -> None:
        mapping = {name: box.currentData() or None for name, box in self.boxes.items()}
        mapped_tasks(mapping)
        self.mapped.emit(mapping)


def _box(event: str, count: int, own_tasks: Sequence[str]) -> QComboBox:
    guess = guess_task(event, own_tasks)
    tasks = [*own_tasks, *OFFERED, REST, *([guess] if guess else [])]
    options = {NO_TRIAL: ""} | {titles([task]): task for task in tasks}
    return choice(f"Task of {event}", options, guess if count >= FEWEST_EVENTS else "")
