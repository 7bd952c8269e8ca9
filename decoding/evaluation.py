"""Cross-validate a method, and say when the order of the trials makes any score doubtful."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.stats import binom, kruskal
from sklearn.model_selection import StratifiedKFold

from decoding.calibration import calibrate
from decoding.default.pipeline import as_witness
from decoding.errors import DecodingError
from decoding.folds import Indices, all_but, check_labels
from decoding.methods import METHODS
from decoding.progress import Progress
from decoding.scoring import Codes, Result, score_trials
from decoding.sharpness import fit_sharpness
from decoding.trials import Floats, Names, Trial
from decoding.witnesses import PipelineWitness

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
    """The score that calibrating would give; or with `shuffled`, the papers' optimistic one."""
    check_methods([method])
    if shuffled:
        return _on_shuffled_folds(method, trials, np.asarray(labels, dtype=str), progress)
    calibration = calibrate(method, trials, labels, progress=progress)
    return Result(calibration.score, calibration.held_out)


def check_methods(methods: Sequence[str]) -> None:
    if unknown := [name for name in methods if name not in METHODS]:
        raise DecodingError(
            f"There is no method '{unknown[0]}'. Choose from: {', '.join(METHODS)}."
        )


def in_time_order(trials: Sequence[Trial]) -> Indices:
    return np.lexsort(([trial.onset_s for trial in trials], [trial.run for trial in trials]))


def order_warnings(trials: Sequence[Trial], labels: Sequence[str]) -> tuple[str, ...]:
    """What is wrong with the order in which the tasks were recorded."""
    order = in_time_order(trials)
    codes = np.unique(labels, return_inverse=True)[1][order]
    runs = np.array([trial.run for trial in trials])[order]
    if _come_in_blocks(codes) or _come_early_or_late(codes, runs):
        return (TIED_TO_TIME,)
    return (ALTERNATING,) if _alternate(codes, runs) else ()


def _on_shuffled_folds(
    method: str, trials: Sequence[Trial], labels: Names, progress: Progress | None
) -> Result:
    check_labels(labels)
    classes, truth = np.unique(labels, return_inverse=True)
    results = []
    for repeat in range(REPEATS):
        splitter = StratifiedKFold(SHUFFLED_FOLDS, shuffle=True, random_state=repeat)
        folds = [fold for _, fold in splitter.split(truth, truth)]
        parts: list[Floats] = []
        for fold in folds:
            if progress:
                progress(repeat * SHUFFLED_FOLDS + len(parts), REPEATS * SHUFFLED_FOLDS)
            parts.append(_evidence(method, trials, labels, fold))
        evidence = np.concatenate(parts)[np.argsort(np.concatenate(folds))]
        held_out = _sharpened(evidence, truth, folds)
        score = score_trials(method, classes.tolist(), labels, held_out, SHUFFLED_SPLIT)
        results.append(Result(score, held_out))
    return sorted(results, key=lambda result: result.score.accuracy)[REPEATS // 2]


def _evidence(method: str, trials: Sequence[Trial], labels: Names, fold: Indices) -> Floats:
    learned = all_but(fold, len(trials))
    pipeline = METHODS[method]().fit([trials[index] for index in learned], labels[learned])
    witness = as_witness(pipeline) if method == "default" else PipelineWitness(pipeline)
    return witness.evidence([trials[index] for index in fold])


def _sharpened(evidence: Floats, truth: Codes, folds: Sequence[Indices]) -> Floats:
    probabilities = np.empty((len(truth), evidence.shape[2]))
    for fold in folds:
        others = all_but(fold, len(truth))
        sharpness = fit_sharpness(evidence[others], truth[others])
        probabilities[fold] = sharpness.probabilities(evidence[fold])
    return probabilities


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
