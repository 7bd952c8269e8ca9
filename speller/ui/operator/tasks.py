"""The step that chooses the tasks, their pace and the protocol."""

import time

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QLineEdit, QWidget

from drivers.recording import REST
from speller.bench.cued_run import recorded_tasks
from speller.bench.protocols import Protocol, presets
from speller.bench.tasks import own_task, task_refusal
from speller.errors import SpellerError, explain
from speller.tasks.catalogue import ALPHABET, MOST_TASKS, task_named
from speller.ui.caregiver.fields import Fields
from speller.ui.controls import (
    STRETCH,
    button,
    card,
    choice,
    column,
    confirm,
    form,
    label,
    named,
    row,
    scrolling,
    show_text,
)
from speller.ui.operator.desk import Desk, SetUpStep
from speller.ui.operator.protocol_dialog import ProtocolDialog
from speller.ui.operator.task_list import TaskList
from speller.ui.patient.task_panel import TaskPanel
from speller.wording import counted

RESTS = {"Think of nothing much": REST, "Think through the alphabet, silently": ALPHABET}
FEW_PAIRS = 2  # that see the brain
ONE_TASK = (
    "This sensor sees too little of the brain to tell tasks apart well. Tick only one task, such "
    "as a kind of arithmetic: the person then chooses by doing it, or by resting."
)


class TasksStep(SetUpStep):
    """The task list and the protocol, with a live sample of the task that was last changed."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._fields = Fields(self.bedside)
        self._refusal = self._sampled = ""
        self._sample_shown: object = None
        self.list, self.problem = TaskList(self.bedside), label()
        self.own = named(QLineEdit(), "A task of your own")
        self.own.setPlaceholderText("A task of your own, like singing")
        self.protocol = choice("Protocol", {})
        self.protocol.setSizeAdjustPolicy(
            self.protocol.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self._about, self.length = label("", "muted"), label()
        self._remove = button("Delete…", self._ask_to_remove, "danger")
        self._sample = TaskPanel()
        self._sample.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        right = column(self._protocol_card(), (self._sample, 1), spacing=14)
        self.setLayout(row((scrolling(column(self._tasks_card())), 3), (right, 2), spacing=14))
        self.list.touched.connect(self._touch)
        self.own.returnPressed.connect(self._add_own)
        self.protocol.activated.connect(desk.action(self._choose_protocol))

    @property
    def guidance(self) -> str:
        sensor = self.bedside.sensor
        montage = sensor.feed.montage if sensor else None
        if not self._refusal and montage and montage.sees_brain.sum() <= FEW_PAIRS:
            return ONE_TASK
        return self._refusal or (
            f"Tick 1 to {MOST_TASKS} tasks that the person can do in their head. Three unlike ones "
            "are a good start: the result will say which to keep."
        )

    @property
    def ready(self) -> bool:
        """Whether the ticked tasks suit the person's way of choosing and the source."""
        return not self._refusal

    def refresh(self) -> None:
        """Show the stored tasks and protocol, and find any reason why they cannot be used."""
        settings, recorded = self.profile.settings, recorded_tasks(self.bedside)
        self._refusal = task_refusal(
            settings.tasks, by_ear=settings.choosing.by_ear, recorded=recorded
        )
        self._sample.language = settings.language
        self.list.refresh()
        self._fields.refresh()
        self.problem.hide()
        self._show_protocol(self.desk.protocols.chosen())

    def tick(self) -> None:
        """Advance the sample task at its pace."""
        settings = self.profile.settings
        name = self._sampled if self._sampled in settings.tasks else settings.tasks[0]
        task = task_named(name, settings.language)
        problem = task.problem_at(0, time.monotonic() % 60, settings.paces_s.get(name))
        if (shown := (task, settings.tasks, problem)) != self._sample_shown:
            self._sample_shown = shown
            self._sample.show_task(*shown)

    def _tasks_card(self) -> QWidget:
        own = row((self.own, 1), button("Add", self._add_own))
        rest = form({"To rest": self._fields.choice("To rest", "rest", RESTS)})
        return card(self.list, own, self.problem, rest, STRETCH)

    def _protocol_card(self) -> QWidget:
        edit = button("Edit…", self._edit_protocol)
        top = row((label("Protocol", "heading"), 1), self._remove, edit)
        return card(top, self.protocol, self._about, self.length)

    def _show_protocol(self, chosen: Protocol) -> None:
        settings = self.profile.settings
        with QSignalBlocker(self.protocol):
            self.protocol.clear()
            self.protocol.addItems([each.name for each in self.desk.protocols.all()])
            self.protocol.setCurrentText(chosen.name)
        self._remove.setVisible(chosen not in presets())
        show_text(self._about, chosen.about, "muted")
        self.length.setText(
            f"{chosen.trials} trials of each task and of rest, in "
            f"{counted(chosen.blocks_left(), 'block')}: about "
            f"{chosen.minutes_left(settings.tasks, settings.timing):.0f} minutes, and the breaks."
        )

    def _touch(self, name: str) -> None:
        self._sampled = name
        self.desk.changed.emit()

    def _add_own(self) -> None:
        tasks = self.profile.settings.tasks
        try:
            name = own_task(self.own.text())
            if name not in tasks and len(tasks) >= MOST_TASKS:
                raise SpellerError(f"{MOST_TASKS} tasks is the most. Untick one first.")
        except SpellerError as error:
            show_text(self.problem, explain(error), "bad")
            return
        self.bedside.change_settings(tasks=tuple(dict.fromkeys((*tasks, name))))
        self.own.clear()
        self._touch(name)

    def _choose_protocol(self, place: int) -> None:
        protocol = self.desk.protocols.all()[place]
        self.desk.protocols.choose(protocol.name)
        if protocol.tasks:
            paces_s = {**self.profile.settings.paces_s, **protocol.paces_s}
            self.bedside.change_settings(tasks=protocol.tasks, rest=protocol.rest, paces_s=paces_s)

    def _edit_protocol(self) -> None:
        with self.desk.guarding():
            dialog = ProtocolDialog(self, self.desk.protocols, self.profile.settings)
            dialog.accepted.connect(self.desk.changed)
            dialog.open()

    def _ask_to_remove(self) -> None:
        name = self.protocol.currentText()
        remove = self.desk.action(lambda: self.desk.protocols.remove(name))
        confirm(self, f"Delete the protocol “{name}”? Its runs are kept.", "Delete", remove)
