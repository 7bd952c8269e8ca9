"""The check: known answers drawn at random, which the model in use decodes without seeing them."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from random import Random

import numpy as np

from decoding.scoring import Score, encode, score_trials
from decoding.sequences import smoothed
from decoding.sequential import LOOK_AHEAD, anytime_p_value, log_wealth, with_late_evidence
from decoding.trials import Flags, Floats
from speller.bedside.bedside import Bedside
from speller.bedside.readiness import signal_refusal
from speller.bench.adoption import check_warning
from speller.bench.cued_run import CuedRun, Plan, ready_sensor
from speller.bench.protocols import Step
from speller.errors import EXPECTED_ERRORS, SpellerError
from speller.models.model import Model, ModelCard
from speller.profiles.runs import Purpose
from speller.sessions.timing import Timing, TrialTimes
from speller.switches.bayes_filter import Observation, observed
from speller.switches.switch import Probabilities, View

MINUTES = 15.0  # at most
LEAD_S = 15.0
FEWEST_TRIALS = 8  # and one of each class, so that the model can learn today's fit from them
SURE_OF_SIGNAL = math.log(200)  # in log-wealth; a margin over the p < 0.01 that it stands for
SURE_OF_NONE = math.log(0.01)  # of a bettor who takes the model at this share of its word:
WORKING_BOLDNESS = np.array([0.6])
SPLIT = "new trials, decoded as they came"


def check_cues(
    classes: Sequence[str], timing: Timing, rng: Random, minutes: float = MINUTES
) -> list[str]:
    """Each is drawn by itself, so that the test holds wherever the check ends."""
    return rng.choices(classes, k=max(round(minutes * 60 / timing.trial_s), FEWEST_TRIALS))


@dataclass(frozen=True)
class Standing:
    """What a check's trials so far show."""

    score: Score | None  # None until every class has a trial that could be read
    sure: bool  # either way; the score says which


def judge_check(
    card: ModelCard, cues: Sequence[str], answers: Sequence[Probabilities | None]
) -> Standing:
    """By the sequential test, on the trials that could be read. It may be called after each."""
    classes = card.score.classes
    read = [(cue, answer) for cue, answer in zip(cues, answers, strict=True) if answer]
    labels = [cue for cue, _ in read]
    if set(labels) != set(classes) or len(read) < FEWEST_TRIALS:
        return Standing(None, sure=False)
    tables, follows = _tables([answer for _, answer in read], classes)
    truth, odds = encode(classes, labels), np.full((len(read), len(classes)), 1 / len(classes))
    # A bet is final only when its late evidence is in.
    settled = slice(len(read) - LOOK_AHEAD * bool(follows.any()))
    bets = (
        with_late_evidence(np.log(tables), truth, follows)[settled],
        truth[settled],
        odds[settled],
    )
    wealth = log_wealth(*bets)
    no_signal = wealth < 0 and log_wealth(*bets, WORKING_BOLDNESS) <= SURE_OF_NONE
    shares = smoothed(tables, follows)
    score = score_trials(card.recipe.method, classes, labels, shares, SPLIT, cross_validated=False)
    score = replace(score, p_value=anytime_p_value(wealth))
    return Standing(score, sure=wealth >= SURE_OF_SIGNAL or no_signal)


def _tables(answers: Sequence[Probabilities], classes: Sequence[str]) -> tuple[Floats, Flags]:
    """Each trial's table, and whether it follows the one before. If not, it speaks for itself."""
    tables, follows, last_s = np.ones((len(answers), *[len(classes)] * 3)), [], None
    for table, answer in zip(tables, answers, strict=True):
        seen = observed(answer, classes) or Observation(np.ones(len(classes)))
        follows.append(seen.table is not None and seen.after_s == last_s)
        table[:], last_s = seen.table if follows[-1] else seen.probabilities, seen.onset_s
    return tables, np.array(follows)


def warn_of_failed_check(bedside: Bedside) -> bool:
    """In the status, or take the warning down if it no longer holds. True if it holds."""
    bedside.troubles.clear("check")
    with suppress(*EXPECTED_ERRORS):  # a damaged file is told of where it is needed
        if warning := check_warning(bedside.profile):
            bedside.troubles.report("check", warning)
            return True
    return False


def heed_last_check(bedside: Bedside) -> None:
    """As a conversation begins: if that check failed, warn, and mark what is said."""
    bedside.announcer.check_failed = warn_of_failed_check(bedside)


class Check(CuedRun):
    """It ends as soon as it is sure either way, or else when its time is up."""

    def __init__(self, bedside: Bedside, model: Model, minutes: float = MINUTES) -> None:
        card, feed = model.card, ready_sensor(bedside, model.card.tasks).feed
        if refusal := signal_refusal(card, feed.latest(0).montage, feed.origin):
            raise SpellerError(refusal)
        timing = replace(card.recipe.timing, read_s=bedside.profile.settings.timing.read_s)
        cues = check_cues(card.recipe.classes, timing, bedside.surroundings.random, minutes)
        plan = Plan(Purpose.CHECK, "Check", card.tasks, timing, tuple(map(Step, cues)), LEAD_S)
        super().__init__(bedside, plan, bedside.profile.learning(card.origin).with_learning(model))
        self.card, self._watch = card, bedside.watch
        self._answers: list[Probabilities | None] = []
        self._note(included=False)

    def trial_ended(
        self, view: View, times: TrialTimes, probabilities: Probabilities | None
    ) -> None:
        self._answers.append(probabilities)
        cues = [*(trial.name for trial in self.notes.trials), self.event_name(view)]
        standing = judge_check(self.card, cues, self._answers)
        if standing.sure:
            self.cut_short()
        super().trial_ended(view, times, probabilities)
        if self.done == self.planned and (score := standing.score):
            self._note(score=score, included=True, undecided=not (standing.sure or score.usable))
            self._watch.reassure()
