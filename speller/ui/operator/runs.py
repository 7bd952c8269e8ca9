"""The person's runs: leave out, add, export or delete some, and learn from them again."""

from collections.abc import Callable, Sequence
from pathlib import Path

from decoding.progress import Progress
from drivers.recording import Recording
from speller.bench.adding import EventMap, add_recording, check_alike, tasks_after, with_tasks
from speller.bench.deleting import delete_run, models_lost_with
from speller.bench.selection import (
    WHOSE,
    good_trials,
    newest_conditions,
    why_unused,
    with_trials_marked,
)
from speller.bench.verdicts import when
from speller.errors import EXPECTED_ERRORS, explain
from speller.profiles.runs import RunNotes
from speller.ui.controls import STRETCH, button, column, confirm, label, row, show_text
from speller.ui.dialogs import FormDialog, ask_where
from speller.ui.jobs import JobBar
from speller.ui.operator.desk import RESULT, Desk, SetUpStep
from speller.ui.operator.events_dialog import EventsDialog
from speller.ui.operator.run_dialogs import ComfortDialog, TrialsDialog
from speller.ui.operator.table import Table
from speller.ui.sources.loading import ask_for_recordings, load_recordings

HEADINGS = ("Recorded", "Kind", "Name", "Signal", "Good trials", "Comfort", "Learned from")


class RunsStep(SetUpStep):
    """Lists the person's runs, newest first, and says which ones a model would learn from."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._runs: list[RunNotes] = []
        self.table, self.jobs, self.news = Table("Runs", HEADINGS), JobBar(), label()
        self.table.itemChanged.connect(desk.action(self._include))
        self.trials_button = button("Leave trials out…", lambda: self._open(TrialsDialog))
        self.comfort_button = button("Rate comfort…", lambda: self._open(ComfortDialog))
        self.export_button = button("Export as SNIRF…", self._ask_where)
        self.delete_button = button("Delete…", self._ask_to_delete, "danger")
        self.learn_button = button("Learn from these runs", desk.action(self._learn), "primary")
        add = button("Add recordings…", lambda: self.add_recordings(ask_for_recordings(self)))
        self._for_one = (self.trials_button, self.comfort_button, self.export_button)
        controls = row(*self._for_one, self.delete_button, STRETCH, add, self.learn_button)
        self.setLayout(column(controls, (self.table, 1), self.jobs, self.news))

    @property
    def guidance(self) -> str:
        if not self._runs:
            return "There are no runs yet. Calibrate, or add this person's existing recordings."
        return "Untick a bad run, then learn again. Only runs like the newest ticked one are used."

    def refresh(self) -> None:
        """List the runs, each with the reason why it would not be learned from, if any."""
        runs, tasks = self.profile.runs.all(), self.profile.settings.tasks
        self._runs, conditions = runs[::-1], newest_conditions(runs, tasks)
        rows = (_cells(notes, why_unused(notes, tasks, conditions)) for notes in self._runs)
        self.table.fill(rows, [notes.included for notes in self._runs])
        self.table.choose(max(self.table.place, 0))
        self.news.hide()

    def tick(self) -> None:
        """Enable the buttons. No run can be deleted during training, a job or a cued run."""
        for each in self._for_one:
            each.setEnabled(self.table.place >= 0)
        idle = not (self.desk.training.busy or self.jobs.busy or self.bedside.in_cued_run)
        self.delete_button.setEnabled(self.table.place >= 0 and idle)
        self.learn_button.setEnabled(bool(self._runs) and not self.desk.training.busy)

    def add_recordings(self, paths: Sequence[Path]) -> None:
        """Read files, ask what their events mean, store them as runs, and learn from them."""

        def ask(recordings: list[Recording], names: list[str]) -> None:
            check_alike(recordings, names)
            dialog = EventsDialog(self, recordings, names, self.profile.settings.tasks)
            dialog.mapped.connect(lambda mapping: self._add(recordings, names, mapping))
            dialog.open()

        if paths:
            load_recordings(self.jobs, paths, ask)

    def export_to(self, path: Path) -> None:
        """Write the selected run as SNIRF in the background."""
        notes, runs = self._runs[self.table.place], self.profile.runs

        def write(progress: Progress) -> None:
            from drivers.files.snirf_writer import write_snirf  # h5py is slow to import

            write_snirf(with_trials_marked(runs.read(notes.id), notes), path)

        saved = f"The run is saved as {path}."
        self.jobs.run("Exporting…", write, lambda _: show_text(self.news, saved, "good"))

    def _add(self, recordings: list[Recording], names: list[str], mapping: EventMap) -> None:
        def store(progress: Progress) -> None:
            for done, (recording, name) in enumerate(zip(recordings, names, strict=True)):
                progress(done, len(names))
                add_recording(self.profile.runs, with_tasks(recording, mapping), name)

        def learn(_: None) -> None:
            self.bedside.change_settings(tasks=tasks_after(self.profile, mapping))
            self._learn()

        self.jobs.run("Adding the recordings…", store, self.desk.action(learn))

    def _learn(self) -> None:
        self.desk.learn(self.desk.present_recipe(), self._show_result)

    def _show_result(self, number: int) -> None:
        if self.isVisible():
            self.desk.step_wanted.emit(RESULT)

    def _include(self, *_: object) -> None:
        for notes, ticked in zip(self._runs, self.table.ticks, strict=True):
            if ticked != notes.included:
                self.profile.runs.change(notes.id, included=ticked)

    def _open(self, make: Callable[..., FormDialog]) -> None:
        with self.desk.guarding():
            dialog = make(self, self.profile.runs, self._runs[self.table.place].id)
            dialog.accepted.connect(self.desk.changed)
            dialog.open()

    def _ask_to_delete(self) -> None:
        notes = self._runs[self.table.place]
        try:
            models = models_lost_with(self.bedside, notes.id)
        except EXPECTED_ERRORS as error:
            show_text(self.news, explain(error), "bad")
            return
        question = f"Delete the run of {when(notes.created)} for good?"
        if models:
            numbers = ", ".join(map(str, models))
            question += f" These models are not in use, but need it, and go with it: {numbers}."
        confirm(self, question, "Delete", self.desk.action(lambda: self._delete(notes.id)))

    def _delete(self, run: str) -> None:
        self.desk.shown, self.desk.studies = None, {}
        delete_run(self.bedside, run)

    def _ask_where(self) -> None:
        name = self._runs[self.table.place].id
        ask_where(self, "Export the run", name, {"SNIRF": "snirf"}, self.export_to)


def _cells(notes: RunNotes, unused: str) -> tuple[str, ...]:
    return (
        when(notes.created),
        notes.purpose.capitalize(),
        notes.title,
        f"{WHOSE[notes.origin]}, {len(notes.pairs)} pairs",
        f"{good_trials([notes]).total()} of {len(notes.trials)}",
        "Rated" if notes.comfort else "",
        f"No: {unused}" if unused else "Yes",
    )
