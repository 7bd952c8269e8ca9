"""Say which task each kind of event in some recordings stands for."""

from collections import defaultdict
from collections.abc import Sequence

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import QComboBox, QWidget

from drivers.recording import REST, Recording
from speller.bench.adding import event_counts, guess_task, mapped_tasks
from speller.bench.tasks import LONGEST_NAME, OFFERED, titles
from speller.errors import SpellerError
from speller.ui.controls import choice, column, form, label, scrolling
from speller.ui.dialogs import FormDialog
from speller.wording import counted

ABOUT = "Choose each one's task, or type a name for it. The recordings must be this person's own."
NO_TRIAL = "Not a trial"
FEWEST_EVENTS = 3  # a rarer one marks a start or an end
LARGEST_PX = QSize(1100, 400)
CAUTIONS_HEIGHT_PX = 120
SCROLL_BARS_PX = QSize(40, 20)


class EventsDialog(FormDialog):
    """Asks for the task of each event name in recordings that are being added."""

    mapped = Signal(object)  # EventMap

    def __init__(
        self,
        parent: QWidget,
        recordings: Sequence[Recording],
        names: Sequence[str],
        own_tasks: Sequence[str],
    ) -> None:
        counts = event_counts(recordings)
        super().__init__(parent, "What do the recordings' events mean?", "Add and learn")
        self._own_tasks = own_tasks
        self.boxes = {name: self._box(name, counts[name]) for name in sorted(counts)}
        rows = form({})
        for name, box in self.boxes.items():
            words = f"{counted(counts[name], 'time')}: “\u2068{name[: 2 * LONGEST_NAME]}\u2069”"
            rows.addRow(label(words, wrap=False), box)
        events = scrolling(rows)
        events.setMinimumSize((rows.sizeHint() + SCROLL_BARS_PX).boundedTo(LARGEST_PX))
        self.lay_out(ABOUT, (events, 1), *_cautions(recordings, names))

    def save(self) -> None:
        """Check the mapping from events to tasks, and emit it."""
        mapping = {name: self._task_in(box) for name, box in self.boxes.items()}
        mapped_tasks(mapping)
        self.mapped.emit(mapping)

    def _box(self, event: str, count: int) -> QComboBox:
        try:
            guess = guess_task(event, self._own_tasks) if count >= FEWEST_EVENTS else ""
        except SpellerError:  # no task could have that name
            guess = ""
        tasks = filter(None, (*self._own_tasks, *OFFERED, REST, guess))
        box = choice(f"Task of {event}", {NO_TRIAL: ""} | {titles([t]): t for t in tasks}, guess)
        box.setEditable(True)
        box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        return box

    def _task_in(self, box: QComboBox) -> str | None:
        place = box.findText(box.currentText())
        if place < 0:
            return guess_task(box.currentText(), self._own_tasks)
        return str(box.itemData(place)) or None


def _cautions(recordings: Sequence[Recording], names: Sequence[str]) -> list[QWidget]:
    """The readers' warnings, once each, with the runs that they concern unless that is all."""
    said = defaultdict(list)
    for recording, name in zip(recordings, names, strict=True):
        for warning in recording.warnings:
            said[warning].append(name)
    lines = [
        warning if len(runs) == len(names) else f"\u2068{', '.join(runs)}\u2069: {warning}"
        for warning, runs in said.items()
    ]
    if not lines:
        return []
    area = scrolling(column(label("\n".join(lines), "caution")))
    area.setFixedHeight(CAUTIONS_HEIGHT_PX)
    return [area]
