"""Splits that respect time: neighbouring trials share drift, so they are held out together."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from decoding.errors import DecodingError
from decoding.trials import Flags, Names, Trial

Indices = NDArray[np.intp]

FOLDS = 6
FEWEST_RUNS = 3
FEWEST_TRIALS_A_CLASS = 5


@dataclass(frozen=True, eq=False)
class Folds:
    """The trials that each fold holds out (every trial once), and the split in words."""

    held_out: tuple[Indices, ...]
    split: str


def check_labels(labels: Names) -> None:
    """Refuse trials that are too few to learn from and to test on."""
    counts = Counter(map(str, labels))
    if len(counts) < 2:
        found = f"only trials of '{next(iter(counts))}'" if counts else "no trials"
        raise DecodingError(
            f"There are {found}, so there is nothing to tell apart. "
            "Record at least two tasks, or one task and rest."
        )
    if scarce := [f"{n} of '{name}'" for name, n in counts.items() if n < FEWEST_TRIALS_A_CLASS]:
        raise DecodingError(
            f"There are too few trials: {', '.join(scarce)}. Each task needs at least "
            f"{FEWEST_TRIALS_A_CLASS}, and 30 is better. Record more, or leave that task out."
        )


def make_folds(trials: Sequence[Trial], labels: Names) -> Folds:
    """Whole runs where every fold leaves enough to learn from, or else contiguous blocks."""
    check_labels(labels)
    runs = np.array([trial.run for trial in trials])
    numbers = np.unique(runs)
    if len(numbers) >= FEWEST_RUNS:
        groups = np.array_split(numbers, min(FOLDS, len(numbers)))
        held_out = tuple(np.flatnonzero(np.isin(runs, group)) for group in groups)
        if all(_leaves_enough(labels, fold) for fold in held_out):
            return Folds(held_out, f"{len(held_out)} folds of whole runs")
    return Folds(tuple(np.array_split(in_time_order(trials), FOLDS)), f"{FOLDS} contiguous blocks")


def in_time_order(trials: Sequence[Trial]) -> Indices:
    """The trials' indices, by run and then by onset."""
    return np.lexsort(([trial.onset_s for trial in trials], [trial.run for trial in trials]))


def with_check(folds: Folds, today: Flags) -> Folds:
    """The folds of the earlier trials among all of them, then today's trials in blocks."""
    earlier, check = np.flatnonzero(~today), np.flatnonzero(today)
    blocks = np.array_split(check, min(FOLDS, len(check)))
    held_out = (*(earlier[fold] for fold in folds.held_out), *blocks)
    return Folds(held_out, f"{folds.split}, and {len(check)} trials of today's check in blocks")


def all_but(fold: Indices, count: int) -> Indices:
    """The trials that a fold learns from."""
    return np.setdiff1d(np.arange(count), fold)


def _leaves_enough(labels: Names, fold: Indices) -> bool:
    held = Counter(labels[fold])
    return all(held[name] <= 0.6 * count for name, count in Counter(labels).items())
