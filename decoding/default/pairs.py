"""Which pairs to listen to: those that work, and on a dense montage those that tell most."""

import numpy as np

from decoding.default.cleaning import scaled, usual_changes
from decoding.default.seconds import Seconds
from decoding.default.shapes import courses, shape_basis
from decoding.folds import Indices
from decoding.scoring import Codes
from decoding.trials import Floats

MOST_PAIRS = 56
MOST_SHORT_PAIRS = 8


def choose_columns(seconds: Seconds, truth: Codes) -> Indices:
    scales = usual_changes(seconds)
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
