"""Every task on offer, to tick and to pace."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QGridLayout, QWidget

from speller.bedside.bedside import Bedside
from speller.bench.cued_run import recorded_tasks
from speller.bench.practice import PACES_S
from speller.bench.tasks import OFFERED
from speller.tasks.catalogue import MOST_TASKS, task_named
from speller.ui.controls import label, named


class TaskList(QWidget):
    """A row for each task, with a check box and its pace. Each change is saved at once."""

    touched = Signal(str)  # the task whose tick or pace was changed

    def __init__(self, bedside: Bedside) -> None:
        super().__init__()
        self._bedside = bedside
        self.ticks: dict[str, QCheckBox] = {}
        self.paces: dict[str, QDoubleSpinBox] = {}
        self._grid = grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(14)
        grid.setVerticalSpacing(4)
        grid.setColumnStretch(1, 1)
        grid.addWidget(label("A problem every", "muted", wrap=False), 0, 2)

    def refresh(self) -> None:
        """Show the stored tasks and paces, and disable the tasks that cannot be added."""
        settings = self._bedside.profile.settings
        for name in (*OFFERED, *settings.tasks, *(recorded_tasks(self._bedside) or ())):
            if name not in self.ticks:
                self._add_row(name)
        for name, tick in self.ticks.items():
            barred = settings.choosing.by_ear and task_named(name).must_be_seen
            with QSignalBlocker(tick):
                tick.setChecked(name in settings.tasks)
            tick.setEnabled(tick.isChecked() or not (barred or len(settings.tasks) >= MOST_TASKS))
        for name, pace in self.paces.items():
            with QSignalBlocker(pace):
                pace.setValue(settings.paces_s.get(name) or task_named(name).pace_s or 0)
            pace.setEnabled(name in settings.tasks)

    def _add_row(self, name: str) -> None:
        task, place = task_named(name), self._grid.rowCount()
        self.ticks[name] = tick = named(QCheckBox(task.title.replace("&", "&&")), task.title)
        tick.toggled.connect(partial(self._tick, name))
        if name in OFFERED:
            self._grid.addWidget(tick, place, 0)
            self._grid.addWidget(label(task.instruction, "muted"), place, 1)
        else:  # its name is its instruction, and may be long
            self._grid.addWidget(tick, place, 0, 1, 2)
        self._grid.setRowMinimumHeight(place, 34)
        if task.pace_s:
            pace = QDoubleSpinBox(minimum=PACES_S[0], maximum=PACES_S[1], singleStep=0.25)
            pace.setSuffix(" s")
            pace.setKeyboardTracking(False)
            pace.valueChanged.connect(partial(self._pace, name))
            self.paces[name] = named(pace, f"Pace of {task.title}")
            self._grid.addWidget(pace, place, 2)

    def _tick(self, name: str, on: bool) -> None:
        others = tuple(task for task in self._bedside.profile.settings.tasks if task != name)
        if on or others:  # the last one stays, as nothing can be chosen without a task
            self._bedside.change_settings(tasks=(*others, name) if on else others)
        self.touched.emit(name)

    def _pace(self, name: str, pace_s: float) -> None:
        paces_s = self._bedside.profile.settings.paces_s
        self._bedside.change_settings(paces_s={**paces_s, name: pace_s})
        self.touched.emit(name)
