"""Preprocessing: choose the pairs, put every column on one scale, and impute what is missing."""

from dataclasses import replace

import numpy as np

from decoding.default.basis import courses, shape_basis
from decoding.default.seconds import Seconds
from decoding.folds import Indices
from decoding.scoring import Codes
from decoding.trials import Flags, Floats

CLIP = 4.0  # in the column's usual changes
USUAL_SIZE = 0.8  # the mean size of a change, in the same units
WILD = 4.0  # times that size
FLAT = 1e-6
MAD_TO_SD = 1.4826
RIDGE = 0.02  # keeps a covariance invertible

MOST_PAIRS = 56
MOST_SHORT_PAIRS = 8


def robust_scales(seconds: Seconds) -> Floats:
    """(columns,): the standard deviation, by the median absolute change; 0 for a dead column."""
    sizes = np.abs(seconds.changes).reshape(-1, seconds.changes.shape[2]).T
    known = (column[np.isfinite(column)] for column in sizes)
    return np.array([MAD_TO_SD * np.median(column) if column.size else 0 for column in known])


def scaled(seconds: Seconds, scales: Floats) -> Seconds:
    """Clipped, and without any pair that has gone flat or wild in a trial."""
    changes = seconds.changes / scales
    changes = np.where(_outlying(changes)[:, None], np.nan, np.clip(changes, -CLIP, CLIP))
    return replace(seconds, changes=changes, units=seconds.units * scales)


def _outlying(changes: Floats) -> Flags:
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
    return _covariance(all_imputed(changes, rough))


def all_imputed(changes: Floats, covariance: Floats) -> Floats:
    """(trials, seconds, columns) with nothing missing."""
    return np.array([imputed(trial, np.isnan(trial), covariance) for trial in changes])


def imputed(values: Floats, missing: Flags, covariance: Floats) -> Floats:
    """`values` (..., seconds, columns), each missing one as its mean given the rest of its row."""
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
    return np.asarray(rows.T @ rows / len(rows) + RIDGE * np.eye(rows.shape[1]))


def choose_columns(seconds: Seconds, truth: Codes) -> Indices:
    """The columns of the pairs that work; on a dense montage, of those that tell most."""
    scales = robust_scales(seconds)
    alive = (scales > 0) & (np.isfinite(seconds.changes).mean(axis=(0, 1)) > 0.25)
    working, short = alive.reshape(-1, 2).all(axis=1), seconds.short[::2]
    if not (working & ~short).any():
        working = np.ones_like(working)
    long, references = np.flatnonzero(working & ~short), np.flatnonzero(working & short)
    if len(long) > MOST_PAIRS:
        merit = _merit(scaled(seconds, np.where(alive, scales, 1)), truth)
        long = long[np.argsort(-merit[long], kind="stable")[:MOST_PAIRS]]
    if len(references) > MOST_SHORT_PAIRS:
        references = references[np.linspace(0, len(references) - 1, MOST_SHORT_PAIRS, dtype=int)]
    return np.asarray((2 * np.union1d(long, references)[:, None] + [0, 1]).ravel())


def _merit(seconds: Seconds, truth: Codes) -> Floats:
    """(pairs,): how much of the textbook response's variance lies between the classes."""
    textbook = courses(shape_basis(seconds.task_s), seconds.marks_s, np.zeros(1))[0, :, 0]
    sizes = textbook @ np.nan_to_num(seconds.changes)
    sizes -= sizes.mean(axis=0)
    shared = np.column_stack([sizes[:, 0::2].mean(axis=1), sizes[:, 1::2].mean(axis=1)])
    sizes -= shared @ np.linalg.lstsq(shared, sizes)[0]  # the whole scalp's swings hide the rest
    between = sum(sizes[truth == k].sum(axis=0) ** 2 / np.sum(truth == k) for k in np.unique(truth))
    return np.asarray((between / (np.sum(sizes**2, axis=0) + 1e-12)).reshape(-1, 2).sum(axis=1))
