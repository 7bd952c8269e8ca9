"""Where to draw each pair on a flat map."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial.distance import pdist, squareform

from drivers.recording import Floats, Montage


def measured_places(montage: Montage | None, names: Sequence[str]) -> Floats | None:
    """(pairs, 2): the pairs' middles, seen from where they spread most. None if not all known."""
    ends = (
        {pair.name: (pair.source_mm, pair.detector_mm) for pair in montage.pairs} if montage else {}
    )
    if any(None in ends.get(name, [None]) for name in names):
        return None
    middles = np.array([ends[name] for name in names], dtype=float).mean(axis=1)
    if not (np.isfinite(middles).all() and np.ptp(middles, axis=0).any()):
        return None
    centred = middles - middles.mean(axis=0)
    plane = np.linalg.svd(centred)[2][:2]
    plane *= np.sign(plane[[0, 1], np.abs(plane).argmax(axis=1)])[:, None]  # as the file's axes run
    return np.asarray(centred @ plane.T)


def places_in_rows(pairs: int) -> Floats:
    rows, columns = np.divmod(np.arange(pairs), int(np.ceil(np.sqrt(2 * pairs))))
    return np.column_stack([columns, -rows]).astype(float)


def spacing(places: Floats) -> float:
    """The usual distance to the nearest neighbour that is somewhere else."""
    apart = squareform(pdist(places))
    nearest = np.where(apart > 1e-6, apart, np.inf).min(axis=1)
    return float(np.median(nearest)) if np.isfinite(nearest).all() else 1.0
