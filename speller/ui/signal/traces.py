"""From a recording to the points that the signal panel draws."""

from dataclasses import dataclass, replace

import numpy as np

from drivers.beer_lambert import to_haemoglobin
from drivers.recording import Floats, Recording

SHOWN_S = 60.0
GAP_S = 1.5
# (seconds averaged, seconds between points): a second's mean all but removes the pulse.
SMOOTH = (1.0, 0.25)
WITH_PULSE = (0.0, 0.075)
SCALES_UMOL = np.outer(10.0 ** np.arange(-9, 10), [1, 2, 5]).ravel()


@dataclass(frozen=True, eq=False)
class Traces:
    ago_s: Floats  # (points,), negative up to 0
    haemoglobin: Floats  # (points, pairs, 2), about each trace's mean; NaN breaks a line

    def scale_umol(self, current: float) -> float:
        """A round height for a row that fits the typical pair. It keeps `current` while it can."""
        swings = np.fmax.reduce(np.abs(self.haemoglobin), axis=(0, 2))
        swings = swings[swings > 0]
        wanted = 2 * np.median(swings) if swings.size else current
        if 0.35 * current <= wanted <= 1.3 * current:
            return current
        return float(SCALES_UMOL[np.searchsorted(SCALES_UMOL[:-1], wanted)])


def make_traces(recording: Recording, pairs: slice, *, pulse: bool) -> Traces:
    """The last minute of some pairs of a recording that has samples."""
    mean_s, step_s = WITH_PULSE if pulse else SMOOTH
    first = np.searchsorted(recording.times_s, recording.times_s[-1] - SHOWN_S)
    times_s = recording.times_s[first:]
    montage = replace(recording.montage, pairs=recording.montage.pairs[pairs])
    haemoglobin = to_haemoglobin(montage, recording.values[first:, pairs])
    # Points are tied to the samples' clock, or the lines would shimmer as they scroll.
    ends = np.flatnonzero(np.diff(times_s // step_s, append=np.inf))
    starts = np.searchsorted(times_s, times_s[ends] - mean_s)
    means = _centred_means(haemoglobin, starts, ends + 1)
    ago_s = times_s[ends] - times_s[-1]
    gaps = np.flatnonzero(np.diff(ago_s) > GAP_S) + 1
    return Traces(np.insert(ago_s, gaps, ago_s[gaps]), np.insert(means, gaps, np.nan, axis=0))


def _centred_means(values: Floats, starts: np.ndarray, stops: np.ndarray) -> Floats:
    """The mean of each span less the mean of all, leaving out what is missing."""
    known = np.isfinite(values)
    sums, counts = np.zeros((2, len(values) + 1, *values.shape[1:]))
    np.cumsum(np.where(known, values, 0), axis=0, out=sums[1:])
    np.cumsum(known, axis=0, out=counts[1:])
    with np.errstate(invalid="ignore", divide="ignore"):
        means = (sums[stops] - sums[starts]) / (counts[stops] - counts[starts])
        return np.asarray(means - sums[-1] / counts[-1])
