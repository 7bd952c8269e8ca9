"""The step that records cued blocks, and learns from all of them in each break."""

from collections.abc import Sequence
from random import Random

from PySide6.QtWidgets import QProgressBar

from decoding.folds import FEWEST_TRIALS_A_CLASS
from drivers.recording import REST
from speller.bench.cued_run import CuedRun, Plan
from speller.bench.protocols import presets
from speller.bench.selection import Conditions, good_trials, newest_conditions, runs_in, trials_done
from speller.bench.verdicts import is_practical
from speller.profiles.runs import Purpose, RunNotes
from speller.profiles.settings import Settings
from speller.tasks.catalogue import task_named
from speller.tasks.translations import translated
from speller.ui.controls import STRETCH, button, card, column, label, named, rename, row, set_look
from speller.ui.operator.desk import Desk, use_model
from speller.ui.operator.run_step import RunStep
from speller.ui.operator.verdict import Verdict
from speller.wording import counted

BY_SIGHT = "One tile is marked. Note its task, and do that task when the problems start."
BY_EAR = "A voice names a task. Start it at the first tone, and stop at the second."
RUNNING = "Keep the room quiet. If the person moves or is disturbed, repeat that trial."
PAUSED = "Resume when the person is ready, or stop: the finished trials are kept for another day."
NO_REST = " The runs so far hold no rest trials, so they do not count toward it."
KEEP_STILL = "Keep the head still, and do not speak. A slip now and then does no harm."


class CalibrationStep(RunStep):
    """Records the protocol's blocks one at a time, and shows the verdict after each."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._protocol, self._done = presets()[0], 0
        self._counted_for: Conditions | None = None
        self.start_button = button("Start", self._start)
        self.summary, self._briefing = label(), label()
        self._overall = named(QProgressBar(), "Calibration done")
        self._practical: int | None = None  # the newest model, if the person can talk with it
        self.talk_button = button("Start talking", self._talk, "primary")
        self.verdict = Verdict(desk, self.talk_button)
        blocks = card(
            self.summary, self._overall, row(self.start_button, self.comfort_button, STRETCH)
        )
        briefing = card(label("Tell the person", "heading"), self._briefing)
        self.lay_out(column(blocks, self.verdict, briefing, STRETCH, spacing=14))

    @property
    def guidance(self) -> str:
        if self.run:
            return PAUSED if self.run.paused else RUNNING
        if self.ready and self.verdict.advice and self.verdict.advice.no_signal:
            return "More of the same is unlikely to help. Check the fit, or try other tasks."
        if self.ready and self._practical:
            return "That is enough: the person can start talking. More blocks are optional."
        if self.ready:
            return "That is enough. Go on to the result."
        if self.last_run and not self.waiting_for:
            return "Take a break of a minute or two, then start the next block, or stop for today."
        return self.waiting_for or "Explain the tasks, turn the screen to the person, and start."

    @property
    def ready(self) -> bool:
        """Whether talking is practical, the protocol is complete, or more would not help."""
        advice = self.verdict.advice
        finished = self._done >= self._protocol.trials or (advice and not advice.more_would_help)
        return bool(finished or self._practical) and not self.desk.training.busy

    def refresh(self) -> None:
        """Count the trials that suit the next block's conditions, and show the newest verdict."""
        settings, runs = self.profile.settings, self.profile.runs.all()
        self._protocol, self._counted_for = self.desk.protocols.chosen(), self._conditions()
        conditions = self._counted_for or newest_conditions(runs, settings.tasks)
        self._done = trials_done(runs, settings.tasks, conditions)
        self._show_progress(settings, runs_in(runs, settings.tasks, conditions))
        self._briefing.setText(_briefing(settings))
        number = self._newest_model(runs_in(runs, settings.tasks, conditions))
        self.verdict.show_model(number)
        practical = number and is_practical(self.profile.models.card(number), settings)
        self._practical = number if practical else None

    def tick(self) -> None:
        """Follow the run, and count again if the sensor's conditions have changed."""
        super().tick()
        if self._conditions() != self._counted_for:
            self._counted_for = self._conditions()
            self.desk.changed.emit()
        self.start_button.setEnabled(not self.waiting_for)
        self.talk_button.setVisible(self._practical is not None)
        self.talk_button.setEnabled(not self.desk.learning)
        set_look(self.start_button, "" if self.ready else "primary")

    def finished(self, run: CuedRun) -> None:
        """Train a model, once every task has enough trials to cross-validate."""
        runs = self.profile.runs.all()
        if trials_done(runs, run.tasks, Conditions.of(run.notes)) >= FEWEST_TRIALS_A_CLASS:
            self.desk.learn(self.desk.present_recipe())

    def _newest_model(self, runs: Sequence[RunNotes]) -> int | None:
        """The newest model's number, if it is a calibration of the present tasks on those runs."""
        number = max(self.profile.models.numbers(), default=None)
        if number is None:
            return None
        model = self.profile.models.card(number)
        last = model.recipe.runs[-1]
        of_these = not last.today and last.run in (notes.id for notes in runs)
        return number if of_these and set(model.tasks) == set(self.profile.settings.tasks) else None

    def _conditions(self) -> Conditions | None:
        """The conditions that the next block would be recorded in."""
        feed = self.bedside.sensor.feed if self.bedside.sensor else None
        if feed is None or feed.montage is None:
            return None
        timing = self._protocol.timing or self.profile.settings.timing
        return Conditions(feed.origin, frozenset(feed.montage.names), timing.task_s)

    def _show_progress(self, settings: Settings, runs: Sequence[RunNotes]) -> None:
        protocol, done = self._protocol, self._done
        minutes = protocol.minutes_left(settings.tasks, settings.timing, done)
        left = f"{counted(protocol.blocks_left(done), 'block')} to go, about {minutes:.0f} minutes"
        self.summary.setText(
            f"{done} of {protocol.trials} trials of each task are recorded. The protocol "
            f"“{protocol.name}” {f'has {left}' if done < protocol.trials else 'is complete'}."
            + NO_REST
            * bool(runs and not good_trials(runs)[REST])
        )
        self._overall.setRange(0, protocol.trials)
        self._overall.setValue(min(done, protocol.trials))
        which = "an extra" if done >= protocol.trials else "the next" if done else "the first"
        rename(self.start_button, f"Start {which} block")

    def _talk(self) -> None:
        if self._practical:
            use_model(self, self.desk, self._practical, talk=True)

    def _start(self) -> None:
        protocol, settings = self._protocol, self.profile.settings
        steps = tuple(protocol.block(settings.tasks, Random(), self._done))
        timing = protocol.timing or settings.timing
        plan = Plan(
            Purpose.CALIBRATION, protocol.name, settings.tasks, timing, steps, protocol.lead_s
        )
        self.begin(lambda: CuedRun(self.bedside, plan))


def _briefing(settings: Settings) -> str:
    """The script that is read to the patient, in their language."""
    language = settings.language
    tasks = [task_named(name, language) for name in (*settings.tasks, settings.rest)]
    how = BY_EAR if settings.choosing.by_ear else BY_SIGHT
    lines = [f"•  \u2068{task.title}\u2069: {task.instruction}" for task in tasks]
    return "\n".join([f"{translated(how, language)} {translated(KEEP_STILL, language)}", *lines])
