"""Every column on one scale, without spikes, and with what is missing filled in."""

from dataclasses import replace

import numpy as np

from decoding.default.seconds import Seconds
from decoding.trials import Flags, Floats

CLIP = 4.0  # in the column's usual changes
USUAL_SIZE = 0.8  # the mean size of a change, in the same units
WILD = 4.0  # times that size
FLAT = 1e-6
MAD_TO_SD = 1.4826
LOOSENESS = 0.02  # keeps a covariance invertible


def usual_changes(seconds: Seconds) -> Floats:
    """(columns,): a standard deviation that spikes do not move; 0 for a dead column."""
    sizes = np.abs(seconds.changes).reshape(-1, seconds.changes.shape[2]).T
    known = (column[np.isfinite(column)] for column in sizes)
    return np.array([MAD_TO_SD * np.median(column) if column.size else 0 for column in known])


def scaled(seconds: Seconds, scales: Floats) -> Seconds:
    """Clipped, and without any pair that has gone flat or wild in a trial."""
    changes = seconds.changes / scales
    changes = np.where(_astray(changes)[:, None], np.nan, np.clip(changes, -CLIP, CLIP))
    return replace(seconds, changes=changes, units=seconds.units * scales)


def _astray(changes: Floats) -> Flags:
    """(trials, columns). A pair is judged beside the others, since movement stirs them all."""
    known = np.isfinite(changes)
    sizes = np.minimum(np.abs(np.where(known, changes, 0)), 2 * CLIP).sum(axis=1)
    sizes /= np.maximum(1, known.sum(axis=1))
    limit = WILD * np.maximum(USUAL_SIZE, np.median(sizes, axis=1, keepdims=True))
    astray = (sizes > limit) | (sizes < FLAT)
    return np.repeat(astray[:, 0::2] | astray[:, 1::2], 2, axis=1)


def fit_covariance(changes: Floats) -> Floats:
    """How the columns move together. Missing values are guessed once, and then counted."""
    rough = _covariance(np.nan_to_num(changes))
    return _covariance(all_filled(changes, rough))


def all_filled(changes: Floats, covariance: Floats) -> Floats:
    return np.array([filled(trial, np.isnan(trial), covariance) for trial in changes])


def filled(values: Floats, missing: Flags, covariance: Floats) -> Floats:
    """`values` (..., seconds, columns), each missing one guessed from the rest of its second."""
    if not missing.any():
        return values
    values = np.where(missing, 0, values)
    gaps = {row.tobytes(): row for row in missing if row.any()}
    for gap in gaps.values():
        guess = np.eye(len(gap))
        guess[np.ix_(~gap, gap)] = np.linalg.solve(
            covariance[np.ix_(~gap, ~gap)], covariance[np.ix_(~gap, gap)]
        )
        rows = (missing == gap).all(axis=1)
        values[..., rows, :] = values[..., rows, :] @ guess
    return values


def _covariance(changes: Floats) -> Floats:
    rows = changes.reshape(-1, changes.shape[2])
    return np.asarray(rows.T @ rows / len(rows) + LOOSENESS * np.eye(rows.shape[1]))
