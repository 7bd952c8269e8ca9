"""The one causal signal path: a trial is cut from a run, and nothing later can reach it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Names = NDArray[np.str_]

LOOKBACK_S = 60.0
LONGEST_GAP_S = 2.0


@dataclass(frozen=True, eq=False)
class Run:
    """A stretch of signal. Stamps may jitter, offsets are arbitrary, and bad values are NaN."""

    times_s: Floats  # (samples,)
    haemoglobin: Floats  # (samples, pairs, 2): HbO and HbR in µmol/L
    distances_mm: Floats  # (pairs,), NaN where unknown
    onsets_s: Floats  # every trial in the run, whether or not it is used
    places_mm: Floats | None = None  # (pairs, 3): midway between source and detector


@dataclass(frozen=True, eq=False)
class Trial:
    """All that a decoder may know when it decides. A sequence of these is every method's X."""

    times_s: Floats  # (samples,) from the onset: at most LOOKBACK_S before it, up to the decision
    haemoglobin: Floats  # (samples, pairs, 2)
    distances_mm: Floats
    earlier_onsets_s: Floats  # negative, from this onset
    task_s: float
    decide_s: float
    run: int  # with `onset_s`, where the trial came from: for folds and for fitting only
    onset_s: float
    places_mm: Floats | None = None


def cut_trial(
    run: Run, onset_s: float, *, task_s: float, decide_s: float, number: int = 0
) -> Trial | None:
    """The trial at `onset_s` of run `number`, or None if the signal does not cover it."""
    first = np.searchsorted(run.times_s, onset_s - LOOKBACK_S)
    last = np.searchsorted(run.times_s, onset_s + decide_s, side="right")
    times_s = run.times_s[first:last] - onset_s
    gaps = np.flatnonzero(np.diff(times_s) > LONGEST_GAP_S)
    start = gaps[-1] + 1 if gaps.size else 0
    times_s = times_s[start:]
    if not times_s.size or times_s[0] > 0 or times_s[-1] < decide_s - 1:
        return None
    earlier_s = run.onsets_s - onset_s
    return Trial(
        times_s=times_s,
        haemoglobin=run.haemoglobin[first + start : last],
        distances_mm=run.distances_mm,
        earlier_onsets_s=earlier_s[(earlier_s < 0) & (earlier_s >= -LOOKBACK_S)],
        task_s=task_s,
        decide_s=decide_s,
        run=number,
        onset_s=onset_s,
        places_mm=run.places_mm,
    )
