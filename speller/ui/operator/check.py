"""The check: does the model still read this person? Its trials then top the model up."""

from speller.bench.check import MINUTES, Check, warn_of_failed_check
from speller.bench.cued_run import CuedRun
from speller.bench.selection import WHOSE, topped_up
from speller.bench.verdicts import score_line
from speller.models.model import Model
from speller.ui.controls import (
    STRETCH,
    button,
    card,
    column,
    label,
    rename,
    row,
    set_look,
    show_text,
)
from speller.ui.jobs import JobBar
from speller.ui.operator.desk import Desk, use_model
from speller.ui.operator.run_step import RunStep

ABOUT = (
    "Run a check when Speller asks for one, or before a decision that matters. It draws the "
    "answers at random and asks for them as in a calibration, and the model decodes each trial "
    "without knowing its answer. The check ends as soon as it is sure either way, which usually "
    f"takes a few minutes and at most {MINUTES:g}. Then the model learns today's fit from it."
)
UNDECIDED = "▲ The check could not tell: the signal is faint, or absent", "caution"
PASSED = "✔ Passed: the answers beat chance", "good"
FAILED = "✖ Not passed: the answers may be chance", "bad"
UNREADABLE = "Too few trials could be read. Check the fit, and try again."
KEPT = "With these trials the model would not be usable, so the earlier one stays."


class CheckStep(RunStep):
    """Runs a check of the model in use, and shows its result."""

    decodes = True

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._calibrated = False
        self.jobs = JobBar()
        self.start_button = button("Start the check", self._start)
        self.talk_button = button("Start talking", self._talk)
        self.headline, self.score, self.top_up = label(), label(), label()
        self.repeat_button.hide()  # choosing among a check's trials would spoil its p-value
        start = card(label(ABOUT), row(self.start_button, STRETCH), self.jobs)
        after = row(self.talk_button, self.comfort_button, STRETCH)
        self._outcome = card(self.headline, self.score, self.top_up, after)
        self.lay_out(column(start, self._outcome, STRETCH, spacing=14))

    @property
    def guidance(self) -> str:
        if self.run:
            return "Keep the room quiet. The check ends by itself; a stopped one has no result."
        if not self._calibrated:
            return "This person has no model yet. Calibrate first."
        if self.last_run is None:
            return self.waiting_for or "Fit the sensor, then start. This is not needed every day."
        if self._passed:
            return "The check is passed. The person can start talking."
        return "See that the sensor fits and the person is awake, then check again."

    @property
    def _passed(self) -> bool:
        score = self.last_run.notes.score if self.last_run else None
        return score is not None and score.usable

    def refresh(self) -> None:
        """Find out whether there is a model to check."""
        self._calibrated = self.profile.models.in_use() is not None

    def tick(self) -> None:
        """Follow the run, and highlight talking after a pass, or else another check."""
        super().tick()
        working = self.jobs.busy or self.desk.training.busy
        self.start_button.setEnabled(self._calibrated and not (self.waiting_for or working))
        self.talk_button.setEnabled(not working)
        set_look(self.start_button, "" if self._passed else "primary")
        rename(self.talk_button, "Start talking" if self._passed else "Talk anyway")
        set_look(self.talk_button, "primary" if self._passed else "")
        self._outcome.setVisible(self.last_run is not None)

    def finished(self, run: CuedRun) -> None:
        """Show the result, and top the model up with the check's trials."""
        score = run.notes.score
        if score is None or not isinstance(run, Check):
            show_text(self.score, UNREADABLE * (run.done == run.planned))
            return
        not_passed = UNDECIDED if run.notes.undecided else FAILED
        show_text(self.headline, *(PASSED if score.usable else not_passed))
        show_text(self.score, score_line(score, run.notes.origin))
        warn_of_failed_check(self.bedside)
        self._top_up(run)

    def _top_up(self, check: Check) -> None:
        runs = self.profile.runs.all()
        if (whose := check.card.origin) is check.notes.origin:
            self.desk.learn(topped_up(check.card.recipe, check.notes, runs), self._tell_of)
            return
        self.profile.runs.change(check.notes.id, included=False)
        mismatch = f"these trials are {WHOSE[check.notes.origin]}, and its own are {WHOSE[whose]}"
        show_text(self.top_up, f"The model is unchanged: {mismatch}.", "muted")

    def _tell_of(self, number: int) -> None:
        in_use = self.profile.models.in_use()
        if not (in_use and in_use.number == number):
            self.desk.shown = None  # the result is still the earlier model's
            show_text(self.top_up, KEPT, "caution")
        else:
            untried = "" if self._passed else " Only another check can show whether that helped."
            show_text(
                self.top_up, f"Model {number} has learned today's fit, and is in use.{untried}"
            )

    def _talk(self) -> None:
        if in_use := self.profile.models.in_use():
            use_model(self, self.desk, in_use.number, talk=True)

    def _start(self) -> None:
        self.jobs.run("Getting ready…", self.profile.models.load_in_use, self._begin_with)

    def _begin_with(self, model: Model) -> None:
        if not self.isVisible():  # the operator has gone elsewhere meanwhile
            return
        self.last_run = None
        show_text(self.headline, "The check has no result", "caution")
        for words in (self.score, self.top_up):
            show_text(words, "")
        self.begin(lambda: Check(self.bedside, model))
