"""A sensor's optodes, flattened onto the screen."""

import numpy as np

from drivers.recording import Floats, Montage

# Optodes that leave their best plane by less than this share of their spread count as flat.
FLAT = 0.12
_Y, _Z = np.eye(3)[1:]


def flatten(montage: Montage) -> Floats | None:
    """Each pair's source and detector as (right, up), shaped (pairs, 2, 2), in about mm.

    None if the montage does not say where all of them are.
    """
    if (ends_mm := montage.ends_mm) is None:
        return None
    points = ends_mm.reshape(-1, 3)
    if not np.isfinite(points).all() or not np.ptp(points, axis=0).any():
        return None
    points -= points.mean(axis=0)
    spreads, axes = np.linalg.eigh(points.T @ points)
    if spreads[0] > FLAT**2 * spreads[2]:
        return _unrolled(points).reshape(-1, 2, 2)
    normal = axes[:, 0] if np.ptp(points[:, 2]) else _Z
    return _seen_from(normal * np.sign(normal[np.abs(normal).argmax()]), points).reshape(-1, 2, 2)


def _unrolled(points: Floats) -> Floats:
    """As on an EEG map: distances from the sensor's middle are kept along the head."""
    terms = np.column_stack([2 * points, np.ones(len(points))])
    centre = np.linalg.lstsq(terms, (points**2).sum(axis=1))[0][:3]
    points = points - centre
    radius = np.linalg.norm(points, axis=1).mean()
    # A cap that surrounds the head has no middle, and is seen from above.
    outward = -centre / np.linalg.norm(centre) if np.linalg.norm(centre) > radius / 4 else _Z
    flat = _seen_from(outward, points)
    aside = np.linalg.norm(flat, axis=1)
    along = radius * np.arctan2(aside, points @ outward)
    return np.asarray(flat * (along / np.maximum(aside, 1e-9))[:, None])


def _seen_from(outward: Floats, points: Floats) -> Floats:
    """The crown is up, or from above the nose is, if y points forward and z up."""
    up = _Y if abs(outward @ _Z) > 0.7 else _Z
    up = up - outward * (up @ outward)
    up /= np.linalg.norm(up)
    return points @ np.column_stack([np.cross(up, outward), up])
