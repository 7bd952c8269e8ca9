"""The check: known answers drawn at random, which the model in use decodes without seeing them."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from random import Random, SystemRandom

import numpy as np

from decoding.scoring import Score, score_trials
from speller.bedside.bedside import Bedside
from speller.bedside.readiness import signal_refusal
from speller.bench.adoption import check_warning
from speller.bench.cued_run import CuedRun, Plan, ready_sensor
from speller.bench.protocols import Step, balanced_order
from speller.errors import EXPECTED_ERRORS, SpellerError
from speller.models.model import Model, ModelCard
from speller.profiles.runs import Purpose
from speller.sessions.timing import Timing, TrialTimes
from speller.switches.switch import Probabilities, View

MINUTES = 5.0
LEAD_S = 15.0
FEWEST_TRIALS = 12  # with fewer, one slip would fail even a perfect signal
SPLIT = "new trials, decoded as they came"


def minutes_for(card: ModelCard) -> float:
    """Between two classes, luck is right half of the time, so it takes longer to rule out."""
    return MINUTES * (2 if len(card.recipe.classes) == 2 else 1)


def check_cues(
    classes: Sequence[str], timing: Timing, rng: Random, minutes: float = MINUTES
) -> list[str]:
    trials = max(minutes * 60 / timing.trial_s, FEWEST_TRIALS)
    return balanced_order(classes, math.ceil(trials / len(classes)), rng)


def score_check(
    card: ModelCard, cues: Sequence[str], answers: Sequence[Probabilities | None]
) -> Score | None:
    """On the trials that could be read; None if some task has none. It passes if `usable`."""
    classes = card.score.classes
    read = [(cue, answer) for cue, answer in zip(cues, answers, strict=True) if answer]
    labels = [cue for cue, _ in read]
    if set(labels) != set(classes):
        return None
    shares = np.array([[answer[name] for name in classes] for _, answer in read])
    return score_trials(card.recipe.method, classes, labels, shares, SPLIT, cross_validated=False)


def warn_of_failed_check(bedside: Bedside) -> None:
    """At the top of every page, Talk among them; or take the warning down if it no longer holds."""
    bedside.troubles.clear("check")
    with suppress(*EXPECTED_ERRORS):  # a damaged file is told of where it is needed
        if warning := check_warning(bedside.profile):
            bedside.troubles.report("check", warning)


class Check(CuedRun):
    """Only a finished check is scored and learned from, so nobody can stop while ahead."""

    def __init__(self, bedside: Bedside, model: Model, minutes: float = MINUTES) -> None:
        card, feed = model.card, ready_sensor(bedside, model.card.tasks).feed
        if refusal := signal_refusal(card, feed.latest(0).montage, feed.origin):
            raise SpellerError(refusal)
        timing = replace(card.recipe.timing, read_s=bedside.profile.settings.timing.read_s)
        cues = check_cues(card.recipe.classes, timing, SystemRandom(), minutes)
        plan = Plan(Purpose.CHECK, "Check", card.tasks, timing, tuple(map(Step, cues)), LEAD_S)
        super().__init__(bedside, plan, model)
        self.card = card
        self._answers: list[Probabilities | None] = []
        self._note(included=False)

    def trial_ended(
        self, view: View, times: TrialTimes, probabilities: Probabilities | None
    ) -> None:
        super().trial_ended(view, times, probabilities)
        self._answers.append(probabilities)
        if self.done == self.planned:
            cues = [trial.name for trial in self.notes.trials]
            score = score_check(self.card, cues, self._answers)
            self._note(score=score, included=score is not None)
