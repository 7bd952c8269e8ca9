"""Learning while the patient talks."""

import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from dataclasses import replace
from datetime import datetime
from functools import partial

from decoding.default.seconds import by_the_second
from decoding.progress import Progress
from decoding.tracking import PlacementTracker, tracker_for
from decoding.trials import Trial
from drivers.recording import Origin, Recording
from speller.apart import run_apart
from speller.bedside.surroundings import Surroundings
from speller.models.learning import Example, Refit, can_learn, refit
from speller.models.model import Model
from speller.profiles.learning import Learned, LearningStore
from speller.switches.bayes_filter import REMEMBERED_TRIALS
from speller.switches.switch import Outcome

# A refit is due when the new trials are this share of the sitting's, within these limits.
FRESH_SHARE, LEAST_FRESH, MOST_FRESH = 0.25, 8, 48

NOT_LEARNING = "The model is not learning from this talk."
REFUSED = (
    "What the model learned from recent talk made it worse on trials with known answers, so the "
    "last good model stays. An operator should look at the fit, and run a check under Set-up."
)


class Learner:
    """One sitting's learning, on top of one calibrated model. It lasts until the sensor is left.

    `note` every trial, tell it what was `said`, and call `advance` often. `model` is the one to
    decide with: a refit becomes it at `take_over`.
    """

    def __init__(self, surroundings: Surroundings, calibrated: Model, origin: Origin) -> None:
        self.calibrated, self.origin, self.model = calibrated, origin, calibrated
        self._best = self._in_use = calibrated
        self._learned_at: datetime | None = None
        self._tracker: PlacementTracker | None = None
        self._untracked: Trial | None = None
        self._profile, self._troubles = surroundings.profile, surroundings.troubles
        self._live = surroundings.live
        self._store = self._profile.learning(calibrated.card.origin)
        self._recent: deque[Trial] = deque(maxlen=REMEMBERED_TRIALS)
        self._said: deque[tuple[Outcome, int]] = deque()
        self._known: tuple[Example, ...] | Callable[[str], Recording] = self._profile.runs.read
        self._worker = ThreadPoolExecutor(1, "learner")
        self._closed = threading.Event()
        self._refitting: Future[None] | None = None
        self._sitting = self._todays = self._fresh = 0
        self._due = self._to_review = self._tried = False
        with self._troubles.guarding("learning", NOT_LEARNING):
            self._sitting = self._store.next_sitting()
            self._review()

    @property
    def learns(self) -> bool:
        """Whether to learn: never from a replay, nor for a real person's model from a stand-in."""
        own = self.origin is self.calibrated.card.origin and self.origin is not Origin.RECORDED
        return own and can_learn(self.calibrated.card) and self._profile.settings.learning

    def note(self, trial: Trial) -> None:
        """Hold on to a trial for a while, in case a message labels it."""
        if self.learns:
            self._recent.append(by_the_second(trial))
        self._untracked = trial

    def take_over(self) -> None:
        """Decide with the latest refit from now on. Call it between messages."""
        if self._in_use is not self._best:
            self.model = self._in_use = self._best
            self._tracker = tracker_for(self.model.decoder)

    def track(self) -> None:
        """Until today's first refit, estimate the sensor's placement from the last trial noted."""
        trial, self._untracked = self._untracked, None
        if trial and self._tracker:
            with self._troubles.guarding("learning", NOT_LEARNING):
                self.model = replace(self.model, decoder=self._tracker.observe(trial))

    def said(self, outcome: Outcome, entry: int) -> None:
        """That outcome is now `entry` in the history."""
        if self.learns and outcome.hindsight:
            self._said.append((outcome, entry))

    def review(self) -> None:
        """A message may have been withdrawn or deleted, or the operator may have gone back."""
        self._to_review = True

    def advance(self) -> None:
        """Store what was labelled, and start or finish a refit. Never slow in a window."""
        if not (self._said or self._to_review or self._due or self._refitting):
            return
        try:
            self._advance()
        except Exception as error:
            self._said.clear()
            self._due = self._to_review = False
            self._troubles.note("learning", error, NOT_LEARNING)

    def close(self) -> None:
        """Store what was labelled, and stop any refit. The next sitting learns from it."""
        self._closed.set()
        self.advance()
        self._worker.shutdown()

    def _advance(self) -> None:
        while self._said:
            self._store_trials(*self._said.popleft())
        if self._refitting and self._refitting.done():
            finished, self._refitting, self._to_review = self._refitting, None, True
            finished.result()
        if self._to_review:
            self._review()
        if self._due and not (self._refitting or self._closed.is_set()):
            self._due, self._fresh = False, 0
            if self._live:
                self._refitting = self._worker.submit(self._refit)
            else:
                self._refit()
                self._review()

    def _store_trials(self, outcome: Outcome, entry: int) -> None:
        labels = outcome.hindsight() if outcome.hindsight else {}
        examples = [Example(t, labels[t.onset_s]) for t in self._recent if t.onset_s in labels]
        self._store.add(self.calibrated.card, examples, entry, self._sitting)
        self._todays, self._fresh = self._todays + len(examples), self._fresh + len(examples)
        self._due |= self._fresh >= min(max(FRESH_SHARE * self._todays, LEAST_FRESH), MOST_FRESH)

    def _review(self) -> None:
        """Forget what no longer stands in the history, and take up the stored decoder."""
        self._to_review, before = False, self._best
        if gone := (entries := self._store.entries()) - self._profile.history.standing(entries):
            self._store.forget(gone)
        learned = self._store.learned(self.calibrated.card)
        if learned is None:
            self._best, self._learned_at = self.calibrated, None
            checked = self.calibrated.card.recipe.runs[-1].today  # so it knows the present fit
            lost = before is not self.calibrated or not (self._tried or checked)
            self._due |= lost and self.learns and bool(entries - gone)
        elif learned.time != self._learned_at:  # or else what has been tracked would be lost
            decoder = learned.today if learned.sitting == self._sitting else learned.usual
            self._best, self._learned_at = replace(self.calibrated, decoder=decoder), learned.time

    def _refit(self) -> None:
        card, self._tried = self.calibrated.card, True
        work = partial(run_apart, _refit_stored) if self._live else _refit_stored
        arguments = (self._store, self.calibrated, self._known, self._sitting)
        try:
            found, entries = work(*arguments, progress=self._go_on)
        except CancelledError:
            return
        if found is None:
            return
        self._known = found.known
        if not (found.usual and found.today):
            self._troubles.report("learning", REFUSED)
            return
        taught = (self._sitting, frozenset(entries), len(entries))
        self._store.keep(
            card, Learned(datetime.now().astimezone(), *taught, found.usual, found.today)
        )
        self._troubles.clear("learning")

    def _go_on(self, done: int, total: int) -> None:
        if self._closed.is_set():
            raise CancelledError


def _refit_stored(
    store: LearningStore,
    calibrated: Model,
    known: tuple[Example, ...] | Callable[[str], Recording],
    sitting: int,
    progress: Progress,
) -> tuple[Refit | None, list[int]]:
    """The refit, and each trial's entry. It reads the trials itself, so the window stays small."""
    if not (kept := store.trials(calibrated.card)):
        return None, []
    talked, today = [each.example for each in kept], sum(each.sitting == sitting for each in kept)
    entries = [each.entry for each in kept]
    return refit(calibrated, known, talked, entries, today, progress), entries
