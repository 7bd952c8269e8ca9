"""Trials on one regular grid, whatever the sensor's rate, and the steps that level and filter them.

A pair that was blanked stays NaN through every step, until its features are filled in. The papers
filter whole runs forward and backward, which looks into the future. Here the same is done to what
is known at the decision, mirrored at both ends.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import ceil
from typing import Self

import numpy as np
from scipy import signal
from sklearn.base import BaseEstimator, TransformerMixin

from decoding.trials import LOOKBACK_S, Floats, Trial

RATE_HZ = 4.0  # no method looks above 0.75 Hz
HBO, HBR = 0, 1

STOP_BAND_DB = 40


@dataclass(frozen=True, eq=False)
class Epochs:
    """Trials of one length, at `RATE_HZ`, in µmol/L."""

    values: Floats  # (trials, pairs, kinds, samples); the kinds are HbO and HbR, or one of them
    times_s: Floats  # (samples,) from the onset: the middle of each step of the grid

    def between(self, start_s: float, end_s: float = np.inf) -> "Epochs":
        """The samples between those times from the onset."""
        span = slice(*np.searchsorted(self.times_s, [start_s, end_s]))
        return Epochs(self.values[..., span], self.times_s[span])


class PairsWithin(TransformerMixin, BaseEstimator):
    """Trials to trials: on a dense montage, only the pairs of a useful length (Ang 2012).

    A pair of unknown length is kept, and so is every pair if none has such a length.
    """

    def __init__(self, shortest_mm: float, longest_mm: float, dense_above: int = 32) -> None:
        self.shortest_mm = shortest_mm
        self.longest_mm = longest_mm
        self.dense_above = dense_above

    def fit(self, X: Sequence[Trial], y: object = None) -> Self:
        """Choose the pairs to keep, by their lengths alone."""
        distances_mm = X[0].distances_mm.round(1)
        useful = ~((distances_mm < self.shortest_mm) | (distances_mm > self.longest_mm))
        self.kept_ = useful | (len(useful) <= self.dense_above) | (not useful.any())
        return self

    def transform(self, X: Sequence[Trial]) -> Sequence[Trial]:
        """The trials, with those pairs alone."""
        return X if self.kept_.all() else [self._narrowed(trial) for trial in X]

    def _narrowed(self, trial: Trial) -> Trial:
        return replace(
            trial,
            haemoglobin=trial.haemoglobin[:, self.kept_],
            distances_mm=trial.distances_mm[self.kept_],
            places_mm=None if trial.places_mm is None else trial.places_mm[self.kept_],
        )


def resample(
    trials: Sequence[Trial], before_s: float = LOOKBACK_S, kinds: Sequence[int] = (HBO, HBR)
) -> Epochs:
    """From `before_s` before the onset to the decision, as the mean of each step of the grid.

    Missing samples are bridged by straight lines. A past that is too short is taken as level.
    """
    steps = np.arange(-round(before_s * RATE_HZ), max(round(trials[0].decide_s * RATE_HZ), 2))
    times_s = (steps + 0.5) / RATE_HZ
    values = np.empty((len(trials), trials[0].haemoglobin.shape[1], len(kinds), len(times_s)))
    for epoch, trial in zip(values, trials, strict=True):
        epoch[:] = np.moveaxis(_step_means(trial, times_s)[..., list(kinds)], 0, -1)
    return Epochs(values, times_s)


def after_onset(epochs: Epochs) -> Epochs:
    """Without the samples before the onset."""
    return epochs.between(0)


def subtract_baseline(epochs: Epochs, baseline_s: float = 2.0) -> Epochs:
    """Less each course's mean over the `baseline_s` before the onset."""
    baseline = epochs.between(-baseline_s, 0).values.mean(axis=-1, keepdims=True)
    return replace(epochs, values=epochs.values - baseline)


def average_pairs(epochs: Epochs) -> Epochs:
    """(trials, 1, kinds, samples): the mean of the pairs that work."""
    return replace(epochs, values=known_mean(epochs.values, axis=1)[:, None])


def subtract_common_average(epochs: Epochs) -> Epochs:
    """The common average reference (Ang 2012, equation 11). A lone pair is left as it is."""
    if epochs.values.shape[1] == 1:
        return epochs
    return replace(epochs, values=epochs.values - average_pairs(epochs).values)


def known_mean(values: Floats, axis: int) -> Floats:
    """The mean of what is not NaN; NaN, without a warning, where that is nothing."""
    counts = np.count_nonzero(~np.isnan(values), axis=axis)
    return np.asarray(np.nansum(values, axis=axis) / np.where(counts, counts, np.nan))


def _step_means(trial: Trial, times_s: Floats) -> Floats:
    """(steps, pairs, 2). A fast sensor is read several times a step, so that nothing aliases."""
    count = len(trial.times_s)
    reads = max(1, ceil(count / max(np.ptp(trial.times_s), 1) / RATE_HZ))
    within_s = ((np.arange(reads) + 0.5) / reads - 0.5) / RATE_HZ
    places = np.interp(times_s[:, None] + within_s, trial.times_s, np.arange(count))
    before, share = places.astype(np.intp), (places % 1)[..., None, None]
    values = _bridged(trial)
    read = values[before] * (1 - share) + values[np.minimum(before + 1, count - 1)] * share
    return np.asarray(read.mean(axis=1))


def _bridged(trial: Trial) -> Floats:
    known = np.isfinite(trial.haemoglobin)
    if known.all():
        return trial.haemoglobin
    values = np.where(known, trial.haemoglobin, np.nan)
    for pair, kind in np.argwhere(known.any(axis=0) & ~known.all(axis=0)):
        course, good = values[:, pair, kind], known[:, pair, kind]
        course[:] = np.interp(trial.times_s, trial.times_s[good], course[good])
    return values


def butterworth(order: int, band_hz: tuple[float, float]) -> Floats:
    """The second-order sections of a band-pass filter."""
    return np.asarray(signal.butter(order, band_hz, "bandpass", fs=RATE_HZ, output="sos"))


def chebyshev_ii(
    pass_hz: float | tuple[float, float], stop_hz: float | tuple[float, float], loss_db: float
) -> Floats:
    """The second-order sections of the lowest order that loses only `loss_db` in `pass_hz`."""
    design = {"ftype": "cheby2", "fs": RATE_HZ, "output": "sos"}
    return np.asarray(signal.iirdesign(pass_hz, stop_hz, loss_db, STOP_BAND_DB, **design))


def zero_phase(epochs: Epochs, sections: Floats) -> Epochs:
    """Filtered forward and backward by those second-order sections, as one matrix."""
    impulses = np.eye(len(epochs.times_s))
    matrix = signal.sosfiltfilt(sections, impulses, padtype="even", padlen=len(impulses) - 1)
    return _filtered(epochs, matrix)


def savitzky_golay(epochs: Epochs, window_s: float, degree: int) -> Epochs:
    """Smoothed by a sliding polynomial fit."""
    window = round(window_s * RATE_HZ) // 2 * 2 + 1
    return _filtered(epochs, signal.savgol_filter(np.eye(len(epochs.times_s)), window, degree))


def detrend(epochs: Epochs) -> Epochs:
    """Less each course's least-squares line."""
    return _filtered(epochs, signal.detrend(np.eye(len(epochs.times_s))))


def _filtered(epochs: Epochs, matrix: Floats) -> Epochs:
    return replace(epochs, values=np.tensordot(epochs.values, matrix, 1))
