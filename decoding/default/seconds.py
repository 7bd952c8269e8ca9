"""Trials on one grid, whatever the sensor's rate: each second's change, up to the decision."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import ceil
from typing import Self

import numpy as np
from numpy.typing import NDArray

from decoding.default.noise import MEMORY_S
from decoding.trials import LOOKBACK_S, Flags, Floats, Trial

BEFORE_ONSET_S = 12
EARLIER_TRIALS = 3
USUAL_READING_S = 4
NEVER_S = -1e6  # the onset of an earlier trial that there was not
SHORT_BELOW_MM = 15.0


@dataclass(frozen=True, eq=False)
class Seconds:
    """What passes between the default's steps. Columns are each pair's HbO, then its HbR."""

    changes: Floats  # (trials, seconds, columns), NaN where unknown
    marks_s: Floats  # (seconds + 1,) from the onset: each change is from one mark to the next
    onsets_s: Floats  # (trials, 1 + EARLIER_TRIALS): 0 for its own, then the latest first
    units: Floats  # (columns,): the µmol/L in a change of 1
    short: Flags  # (columns,): the pair sees the scalp but not the brain
    places_mm: Floats  # (columns, 3), NaN where unknown
    task_s: float
    runs: NDArray[np.intp]  # (trials,); with `starts_s`, for fitting only
    starts_s: Floats  # (trials,): its onset in its run

    def __len__(self) -> int:
        return len(self.changes)

    def of_columns(self, columns: NDArray[np.intp]) -> Self:
        """Those columns alone."""
        chosen = {name: getattr(self, name)[columns] for name in ("units", "short", "places_mm")}
        return replace(self, changes=self.changes[..., columns], **chosen)


def to_seconds(trials: Sequence[Trial], before_onset_s: int = BEFORE_ONSET_S) -> Seconds:
    """The trials must share one timing and one montage."""
    first = trials[0]
    marks_s = _marks_s(first, before_onset_s)
    short = first.distances_mm < SHORT_BELOW_MM
    places_mm = np.full((len(short), 3), np.nan) if first.places_mm is None else first.places_mm
    return Seconds(
        changes=np.array([np.diff(levels_at(marks_s, trial), axis=0) for trial in trials]),
        marks_s=marks_s,
        onsets_s=np.array([_onsets_s(trial) for trial in trials]),
        units=np.ones(2 * len(short)),
        short=np.repeat(short & ~short.all(), 2),
        places_mm=np.repeat(places_mm, 2, axis=0),
        task_s=first.task_s,
        runs=np.array([trial.run for trial in trials]),
        starts_s=np.array([trial.onset_s for trial in trials]),
    )


def two_trials_s(decide_s: float) -> int:
    """How far before an onset to look, to see two earlier trials and the noise before them."""
    return min(2 * ceil(decide_s + USUAL_READING_S) + MEMORY_S, int(LOOKBACK_S) - 2)


def by_the_second(trial: Trial, before_onset_s: int = BEFORE_ONSET_S) -> Trial:
    """The trial with one sample a second, which is all that the default sees of it."""
    marks_s = _marks_s(trial, before_onset_s)
    levels = levels_at(marks_s, trial).reshape(len(marks_s), -1, 2)
    return replace(trial, times_s=marks_s, haemoglobin=levels)


def levels_at(marks_s: Floats, trial: Trial) -> Floats:
    """(marks, columns): means under a triangle of 2 s, which all but removes the pulse."""
    span = slice(*np.searchsorted(trial.times_s, [marks_s[0] - 1, trial.decide_s], side="right"))
    values = trial.haemoglobin[span].reshape(-1, 2 * len(trial.distances_mm))
    weights = np.maximum(0, 1 - np.abs(trial.times_s[span] - marks_s[:, None]))
    known = np.isfinite(values)
    totals = weights.sum(axis=1, keepdims=True) if known.all() else weights @ known
    return np.asarray(weights @ np.where(known, values, 0) / np.where(totals > 0, totals, np.nan))


def _marks_s(trial: Trial, before_onset_s: int) -> Floats:
    back_s = np.arange(ceil(trial.decide_s) + before_onset_s, -1, -1, dtype=float)
    return np.asarray(trial.decide_s - 0.5 - back_s)


def _onsets_s(trial: Trial) -> Floats:
    latest_first = np.sort(trial.earlier_onsets_s)[::-1]
    return np.concatenate([[0], latest_first, [NEVER_S] * EARLIER_TRIALS])[: 1 + EARLIER_TRIALS]
