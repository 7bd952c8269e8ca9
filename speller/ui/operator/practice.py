"""The step in which someone who can click or press keys practises, which sets their paces."""

import time
from collections.abc import Sequence
from random import Random

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QProgressBar, QStackedWidget, QWidget

from speller.bench.practice import (
    Answer,
    Comparison,
    Practice,
    PracticeStore,
    Summary,
    answerable,
    comparisons,
    summaries,
)
from speller.bench.tasks import titles
from speller.bench.verdicts import p_is
from speller.tasks.catalogue import task_named
from speller.ui.controls import (
    STRETCH,
    button,
    card,
    column,
    label,
    named,
    rename,
    row,
    set_look,
    show_text,
)
from speller.ui.operator.desk import Desk, SetUpStep
from speller.ui.operator.table import Table
from speller.ui.patient.task_panel import TaskPanel

HEADINGS = ("Task", "Answers", "Reaction time", "Errors", "Pace")
ABOUT = (
    "Each task's problems come in two short rounds. The person answers as fast as they can, by "
    "clicking or with the keys 1 to 4. Their mean time becomes the task's pace."
)


class PracticeStep(SetUpStep):
    """Times the person's answers to each task's problems, and stores the paces."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.practice: Practice | None = None
        self._store = PracticeStore(self.profile.folder)
        self._shown: object = None
        self._paced = False
        self.start_button = button("Start practice", self._start_or_stop)
        self._progress = named(QProgressBar(), "Practice done")
        self.panel = TaskPanel()
        self.panel.answered.connect(self._answer)
        self.table, self.compared = Table("The last practice", HEADINGS), label()
        summary = QWidget()
        summary.setLayout(column(card(label(ABOUT), self.table, self.compared), STRETCH))
        self._pages = QStackedWidget()
        self._pages.addWidget(summary)
        self._pages.addWidget(self.panel)
        controls = row(self.start_button, (self._progress, 1), spacing=20)
        controls.addStretch(0)
        self.setLayout(column(controls, (self._pages, 1)))

    @property
    def guidance(self) -> str:
        if self.practice:
            return "Answer as fast as you can: click the answer, or press 1 to 4."
        if not answerable(self.profile.settings.tasks):
            return "These tasks have no answers to click. Talk each through, and go on."
        if self.table.rows and not self._paced:
            return "Too many errors to set a pace. Explain the tasks and practise again, or go on."
        if self.table.rows:
            return "The paces are set, and can be changed under Tasks. Go on, or practise again."
        return "For a person who can click or press keys. If they cannot, skip this step."

    @property
    def ready(self) -> bool:
        """Whether the paces are set, or no task has answers to click."""
        return self._paced or not answerable(self.profile.settings.tasks)

    @property
    def busy(self) -> bool:
        """Whether a practice is under way."""
        return self.practice is not None

    def refresh(self) -> None:
        """Show the last practice's reaction times, and how the tasks compare."""
        self.panel.language = self.profile.settings.language
        answers = self._store.latest()
        self.table.fill(map(_cells, summaries(answers)))
        self._paced = any(each.pace_s for each in summaries(answers))
        self.table.setVisible(bool(answers))
        show_text(self.compared, "\n".join(map(_in_words, comparisons(answers) if answers else ())))
        self.start_button.setEnabled(bool(answerable(self.profile.settings.tasks)))

    def tick(self) -> None:
        """Show the present problem during a practice, and else the summary."""
        rename(self.start_button, "Stop" if self.practice else "Start practice")
        set_look(self.start_button, "" if self.ready or self.busy else "primary")
        self._pages.setCurrentIndex(self.busy)
        self._progress.setVisible(self.busy)
        if self.practice:
            self._show_problem(self.practice)

    def hideEvent(self, event: QHideEvent) -> None:
        self.practice = None  # the time of a problem that nobody sees would spoil the pace

    def _show_problem(self, practice: Practice) -> None:
        settings, (name, problem) = self.profile.settings, practice.show(time.monotonic())
        self._progress.setRange(0, practice.planned)
        self._progress.setValue(len(practice.answers))
        if (name, problem) != self._shown:
            self._shown = name, problem
            self.panel.show_task(task_named(name, settings.language), settings.tasks, problem)

    def _start_or_stop(self) -> None:
        tasks = self.profile.settings.tasks
        self.practice = None if self.practice else Practice(tasks, Random(), time.monotonic())
        self.tick()
        if self.practice:
            self.panel.setFocus()

    def _answer(self, place: int) -> None:
        if practice := self.practice:
            practice.answer(place, time.monotonic())
            if practice.over:
                self.practice = None
                self.desk.action(self._keep)(practice.answers)
            self.tick()

    def _keep(self, answers: Sequence[Answer]) -> None:
        paces_s = {each.task: each.pace_s for each in summaries(answers) if each.pace_s}
        self.bedside.change_settings(paces_s={**self.profile.settings.paces_s, **paces_s})
        self._store.add(answers)


def _cells(summary: Summary) -> tuple[str, ...]:
    return (
        titles([summary.task]),
        str(summary.answers),
        f"{summary.mean_s:.2f} ± {summary.deviation_s:.2f} s",
        f"{summary.error_rate:.0%}",
        f"{summary.pace_s:g} s" if summary.pace_s else "Unchanged: too many errors",
    )


def _in_words(comparison: Comparison) -> str:
    one, other = (titles([task]) for task in comparison.tasks)
    verdict = "differ" if comparison.differ else "do not clearly differ"
    return f"{one} and {other} {verdict} in time ({p_is(comparison.p_value)}, corrected)."
