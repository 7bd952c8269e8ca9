"""How good held-out probabilities are. Every class counts alike, however many trials it has."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from decoding.trials import Floats, Names

Codes = NDArray[np.intp]  # each trial's class, as its place among the classes

REST = "rest"
USABLE_BELOW_P = 0.01
SHUFFLES = 9999
# In cross-validation two trials that happen to look alike each vote for the other's label, so
# luck counts twice: on noise, accuracy varies up to 1 + 2/pi times as much as independent trials'.
VARIANCE_INFLATION = 1 + 2 / np.pi
_Z_95 = 1.96


@dataclass(frozen=True)
class Score:
    """One method's result on trials that it did not learn from."""

    method: str
    classes: tuple[str, ...]
    split: str
    trials: int
    accuracy: float  # balanced
    interval: tuple[float, float]  # 95%
    chance: float
    p_value: float
    bits_per_trial: float
    confusion: tuple[tuple[int, ...], ...]  # a row for each true class, a column for each decoded
    # In talking. They are None in a score that an earlier release stored.
    bits_with_rest: float | None = None  # a trial, late evidence included, if rest is an answer
    bits_without_rest: float | None = None  # and if it is not
    minutes_per_message: float | None = None  # None too if it is too weak to talk with

    @property
    def usable(self) -> bool:
        """Whether it beats chance at p < 0.01."""
        return self.p_value < USABLE_BELOW_P


@dataclass(frozen=True, eq=False)
class Result:
    """A score, with the probabilities behind it."""

    score: Score
    held_out: Floats  # (trials, the score's classes): from the folds that did not hold the trial


def score_trials(
    method: str,
    classes: Sequence[str],
    labels: Sequence[str] | Names,
    probabilities: Floats,
    split: str,
    *,
    cross_validated: bool = True,
) -> Score:
    """Score `probabilities` (trials, classes).

    Pass `cross_validated=False` if one decoder, which learned from none of the trials, gave them
    all: such trials are independent, so the test and the interval are tighter.
    """
    truth, decoded = encode(classes, labels), probabilities.argmax(axis=1)
    weights = even_weights(truth)
    accuracy = min(1.0, float(weights @ (decoded == truth)))
    inflation = VARIANCE_INFLATION if cross_validated else 1.0
    confusion = np.zeros((len(classes), len(classes)), dtype=int)
    np.add.at(confusion, (truth, decoded), 1)
    return Score(
        method=method,
        classes=tuple(map(str, classes)),
        split=split,
        trials=len(truth),
        accuracy=accuracy,
        interval=wilson_interval(accuracy, 1 / float(weights @ weights) / inflation),
        chance=1 / len(np.unique(truth)),
        p_value=_p_value(truth, decoded, inflation),
        bits_per_trial=bits_per_trial(truth, probabilities),
        confusion=tuple(map(tuple, confusion.tolist())),
        bits_with_rest=bits_per_trial(truth, probabilities),
        bits_without_rest=bits_among(truth, probabilities, tasks_among(classes)),
    )


def tasks_among(classes: Sequence[str]) -> list[int]:
    """The places of all the classes but rest."""
    return [place for place, name in enumerate(classes) if name != REST]


def encode(classes: Sequence[str], labels: Sequence[str] | Names) -> Codes:
    """(trials,): each label's place among `classes`."""
    places = {name: place for place, name in enumerate(classes)}
    return np.array([places[label] for label in labels], dtype=np.intp)


def even_weights(truth: Codes) -> Floats:
    """Trial weights that sum to 1, and to the same for every class that is present."""
    counts = np.bincount(truth)
    return np.asarray(1 / (counts[truth] * np.count_nonzero(counts)))


def bits_per_trial(truth: Codes, probabilities: Floats) -> float:
    """What a trial tells a listener who believes it: 0 if flat, negative if misleading."""
    given = np.maximum(probabilities[np.arange(len(truth)), truth], 1e-6)
    return float(even_weights(truth) @ np.log2(given * probabilities.shape[1]))


def bits_among(truth: Codes, probabilities: Floats, subset: Sequence[int]) -> float:
    """The same, if only the classes of `subset` (in rising order) could have been meant."""
    among = np.isin(truth, subset)
    if len(subset) < 2 or not among.any():
        return 0.0
    shares = probabilities[among][:, list(subset)]
    shares = shares / shares.sum(axis=1, keepdims=True)
    return bits_per_trial(np.searchsorted(subset, truth[among]), shares)


def wilson_interval(share: float, trials: float) -> tuple[float, float]:
    """Wilson's 95% interval for a proportion."""
    pull = _Z_95**2 / trials
    middle = (share + pull / 2) / (1 + pull)
    half = float(np.sqrt(pull * share * (1 - share) + pull**2 / 4)) / (1 + pull)
    return max(0.0, middle - half), min(1.0, middle + half)


def _p_value(truth: Codes, decoded: Codes, inflation: float) -> float:
    """How often the same decisions, shuffled among the trials, do as well."""
    weights = even_weights(truth)
    shuffled = np.tile(decoded.astype(np.int8), (SHUFFLES, 1))
    np.random.default_rng(0).permuted(shuffled, axis=1, out=shuffled)
    by_chance = (shuffled == truth) @ weights
    expected = np.isin(decoded, truth).mean() / len(np.unique(truth))
    excess = weights @ (decoded == truth) - expected
    as_good = (by_chance - expected) * np.sqrt(inflation) >= excess - 1e-9
    return float((1 + as_good.sum()) / (1 + SHUFFLES))
