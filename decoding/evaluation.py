"""Cross-validate a method, and say when the order of the trials makes any score doubtful."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray
from scipy.stats import binom, kruskal
from sklearn.model_selection import StratifiedKFold

from decoding.calibration import calibrate
from decoding.folds import Folds, Indices, check_labels, in_time_order
from decoding.progress import Progress, of_part, unreported
from decoding.scoring import Codes, Result
from decoding.trials import Trial

REPEATS = SHUFFLED_FOLDS = 5
SHUFFLED_SPLIT = f"optimistic: the median of {REPEATS} × {SHUFFLED_FOLDS} shuffled folds"

UNLIKELY_P = 0.001
LONGEST_CYCLE = 8
TIED_TO_TIME = (
    "The tasks are tied to time: they come in blocks, or some come earlier than others. Drift "
    "can then pass for a response, and no score can be trusted. Record them in a random order."
)
ALTERNATING = (
    "The tasks alternate strictly. The end of the previous response can then give a trial away, "
    "so the scores may not hold in live use. Record them in a random order."
)


def evaluate(
    method: str,
    trials: Sequence[Trial],
    labels: Sequence[str],
    *,
    shuffled: bool = False,
    progress: Progress | None = None,
) -> Result:
    """Calibration's score, for a single look; or with `shuffled`, the papers' optimistic one."""
    splits = [_shuffled(labels, n) if shuffled else None for n in range(REPEATS if shuffled else 1)]
    results = []
    for place, folds in enumerate(splits):
        report = partial(of_part, progress or unreported, place, len(splits))
        calibration = calibrate(
            method, trials, labels, folds=folds, progress=report, sequential=False
        )
        results.append(Result(calibration.score, calibration.held_out))
    return sorted(results, key=lambda result: result.score.accuracy)[len(results) // 2]


def _shuffled(labels: Sequence[str], seed: int) -> Folds:
    check_labels(np.asarray(labels, dtype=str))
    splitter = StratifiedKFold(SHUFFLED_FOLDS, shuffle=True, random_state=seed)
    return Folds(tuple(fold for _, fold in splitter.split(labels, labels)), SHUFFLED_SPLIT)


def order_warnings(trials: Sequence[Trial], labels: Sequence[str]) -> tuple[str, ...]:
    """What is wrong with the order in which the tasks were recorded."""
    order = in_time_order(trials)
    codes = np.unique(labels, return_inverse=True)[1][order]
    runs = np.array([trial.run for trial in trials])[order]
    if _come_in_blocks(codes) or _come_early_or_late(codes, runs):
        return (TIED_TO_TIME,)
    return (ALTERNATING,) if _alternate(codes, runs) else ()


def _come_in_blocks(codes: Codes) -> bool:
    """Whether a task follows itself far more often than it would in a random order."""
    counts, steps = np.bincount(codes), len(codes) - 1
    by_chance = counts @ (counts - 1) / max(len(codes) * steps, 1)
    repeats = np.count_nonzero(codes[1:] == codes[:-1])
    one_block_each = steps - repeats == len(counts) - 1
    return bool(one_block_each or binom.sf(repeats - 1, steps, by_chance) < UNLIKELY_P)


def _come_early_or_late(codes: Codes, runs: Indices) -> bool:
    """Whether the tasks differ in their place among all the trials, or in their place in a run."""
    places = np.arange(len(codes))
    for place in (places, places - np.searchsorted(runs, runs)):
        groups = [place[codes == code] for code in np.unique(codes)]
        if len(groups) > 1 and place.any() and kruskal(*groups).pvalue < UNLIKELY_P:
            return True
    return False


def _alternate(codes: Codes, runs: Indices) -> bool:
    """Whether all the tasks, or one such as rest, keep returning after the same few trials."""
    shares = np.bincount(codes) / len(codes)
    for cycle in range(2, LONGEST_CYCLE + 1):
        same_run = runs[:-cycle] == runs[cycle:]
        first, then = codes[:-cycle][same_run], codes[cycle:][same_run]
        chances = [(first == then, float(shares @ shares))]
        chances += [(then[first == code] == code, share) for code, share in enumerate(shares)]
        if any(_nearly_always(returns, chance) for returns, chance in chances):
            return True
    return False


def _nearly_always(returns: NDArray[np.bool_], chance: float) -> bool:
    count = np.count_nonzero(returns)
    by_chance = binom.sf(count - 1, len(returns), chance)
    return bool(count >= 0.9 * len(returns) and by_chance < UNLIKELY_P)
