"""Cross-validate a method."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from sklearn.model_selection import StratifiedKFold

from decoding.calibration import calibrate
from decoding.folds import Folds, check_labels
from decoding.progress import Progress, of_part, unreported
from decoding.scoring import Result
from decoding.trials import Trial

REPEATS = SHUFFLED_FOLDS = 5
SHUFFLED_SPLIT = f"optimistic: the median of {REPEATS} × {SHUFFLED_FOLDS} shuffled folds"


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
