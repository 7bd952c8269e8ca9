"""What a calibration's held-out trials suggest: which tasks to keep, and whether to go on."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import combinations

import numpy as np

from decoding.scoring import REST, VARIANCE_INFLATION, Codes, Score, bits_among, encode
from decoding.trials import Floats, Names

Subset = tuple[int, ...]

FAIR_TRY = 25  # trials of each class, before "no signal" is said
ALIKE_BELOW = 0.6  # d′: choosing between two such classes is right in 62% of trials
WORTH_A_CHANGE = 1.15  # times the bits
# A pattern learned from n trials a class is off by about 2 * UNKNOWNS / n, in squared distance.
UNKNOWNS = 16


class Outlook(StrEnum):
    """Whether to go on calibrating."""

    TOO_EARLY = "too early"  # not usable yet, but too few trials to give up
    NO_SIGNAL = "no signal"
    MORE_WOULD_HELP = "more would help"
    ENOUGH = "enough"


_OUTLOOKS = {
    Outlook.TOO_EARLY: "It is too early to tell. Record another block.",
    Outlook.NO_SIGNAL: "There is no usable signal. Check the sensor's fit, or try other tasks.",
    Outlook.MORE_WOULD_HELP: "The signal is usable, and more calibration would make it better.",
    Outlook.ENOUGH: "The signal is usable, and more calibration would add little.",
}


@dataclass(frozen=True)
class Advice:
    """Which tasks to keep, and whether to go on."""

    outlook: Outlook
    keep: tuple[str, ...]  # tasks; rest is never named, and always stays
    drop: tuple[str, ...]
    bits_per_trial: float  # with the tasks to keep: a little hopeful, as they were chosen for it
    bits_per_minute: float

    @property
    def more_would_help(self) -> bool:
        return self.outlook in (Outlook.TOO_EARLY, Outlook.MORE_WOULD_HELP)

    @property
    def no_signal(self) -> bool:
        return self.outlook is Outlook.NO_SIGNAL

    @property
    def text(self) -> str:
        """The advice in words, for an operator."""
        tasks = f" Drop {' and '.join(self.drop)}, and keep {' and '.join(self.keep)}."
        return _OUTLOOKS[self.outlook] + (tasks if self.drop else "")


def advise(
    classes: Sequence[str],
    labels: Sequence[str] | Names,
    held_out: Floats,
    score: Score,
    *,
    trial_s: float = 16.0,
) -> Advice:
    """`held_out` has a column for each of `score.classes`. `classes` may be in any order."""
    held_out = np.maximum(held_out[:, encode(score.classes, classes)], 1e-12)
    truth = encode(classes, labels)
    tasks = tuple(k for k, name in enumerate(classes) if name != REST)
    best = _best_subset(truth, held_out, tasks) if score.usable else tuple(range(len(classes)))
    bits = max(0.0, bits_among(truth, held_out, best))
    return Advice(
        outlook=_outlook(truth, held_out, best, score),
        keep=tuple(classes[k] for k in tasks if k in best),
        drop=tuple(classes[k] for k in tasks if k not in best),
        bits_per_trial=bits,
        bits_per_minute=bits * 60 / trial_s,
    )


def _best_subset(truth: Codes, held_out: Floats, tasks: Subset) -> Subset:
    """The most bits, among classes that can all be told apart.

    A task that looks like rest costs few bits, but its effort is wasted and reads as silence.
    """
    everything = tuple(range(held_out.shape[1]))
    alike = _alike(truth, held_out)
    subsets = [
        subset
        for size in range(2, len(everything) + 1)
        for subset in combinations(everything, size)
        if set(everything) - set(subset) <= set(tasks) and not alike & set(combinations(subset, 2))
    ]

    def worth(subset: Subset) -> float:
        left_out = len(everything) - len(subset)
        return bits_among(truth, held_out, subset) / WORTH_A_CHANGE**left_out

    return max(subsets, key=worth, default=everything)


def _alike(truth: Codes, held_out: Floats) -> set[tuple[int, int]]:
    """Each two classes whose d′ is small, and also clearly below the largest."""
    twos = list(combinations(range(held_out.shape[1]), 2))
    distances = np.array([_distance(truth, held_out, *two) for two in twos])
    standard_error = np.sqrt(VARIANCE_INFLATION * 2 / np.bincount(truth).min())
    limit = min(ALIKE_BELOW, distances.max() - 2.5 * standard_error)
    return {two for two, distance in zip(twos, distances, strict=True) if distance < limit}


def _distance(truth: Codes, held_out: Floats, one: int, other: int) -> float:
    """d': how many standard deviations apart two classes' log-odds lie."""
    log_odds = np.log(held_out[:, one] / held_out[:, other])
    ones, others = log_odds[truth == one], log_odds[truth == other]
    return float((ones.mean() - others.mean()) / np.sqrt((ones.var() + others.var()) / 2 + 1e-12))


def _outlook(truth: Codes, held_out: Floats, subset: Subset, score: Score) -> Outlook:
    each = float(np.bincount(truth)[list(subset)].mean())
    if not score.usable:
        return Outlook.NO_SIGNAL if each >= FAIR_TRY else Outlook.TOO_EARLY
    seen = float(
        np.mean([_distance(truth, held_out, *two) ** 2 for two in combinations(subset, 2)])
    )
    worth_it = each < FAIR_TRY / 2 or _gain_from_doubling(seen, each) > WORTH_A_CHANGE
    return Outlook.MORE_WOULD_HELP if worth_it else Outlook.ENOUGH


def _gain_from_doubling(seen: float, each: float) -> float:
    """A linear classifier sees D⁴ / (D² + error) of the true squared distance D²."""
    error = 2 * UNKNOWNS / each
    true = (seen + np.sqrt(seen**2 + 4 * seen * error)) / 2
    return float((true + error) / (true + error / 2))
