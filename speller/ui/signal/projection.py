"""A sensor's optodes, flattened onto the screen."""

from enum import Enum, auto

import numpy as np

from drivers.recording import Floats, Montage

# Optodes that leave their best plane by less than this share of their spread count as flat.
FLAT = 0.12
FROM_ABOVE = 0.7  # the sine of the elevation past which the nose is up, and not the crown
_Y, _Z = np.eye(3)[1:]


class Viewpoint(Enum):
    """From where the head is seen, if x points to the person's right, y forward and z up."""

    ABOVE = auto()
    FRONT = auto()
    BEHIND = auto()
    LEFT = auto()
    RIGHT = auto()


def viewpoint(montage: Montage) -> Viewpoint | None:
    """That of `flatten`; None if it has no picture, or one from below."""
    if (projected := _projected(montage)) is None:
        return None
    right, forward, up = projected[1]
    if abs(up) > FROM_ABOVE:
        return Viewpoint.ABOVE if up > 0 else None
    if abs(forward) >= abs(right):
        return Viewpoint.FRONT if forward > 0 else Viewpoint.BEHIND
    return Viewpoint.RIGHT if right > 0 else Viewpoint.LEFT


def flatten(montage: Montage) -> Floats | None:
    """Each pair's source and detector as (right, up), shaped (pairs, 2, 2), in about mm.

    None if the montage does not say where all of them are.
    """
    projected = _projected(montage)
    return projected[0].reshape(-1, 2, 2) if projected else None


def _projected(montage: Montage) -> tuple[Floats, Floats] | None:
    """The flat points, and the direction from which they are seen."""
    if (ends_mm := montage.ends_mm) is None:
        return None
    points = ends_mm.reshape(-1, 3)
    if not np.isfinite(points).all() or not np.ptp(points, axis=0).any():
        return None
    points -= points.mean(axis=0)
    spreads, axes = np.linalg.eigh(points.T @ points)
    if spreads[0] > FLAT**2 * spreads[2]:
        return _unrolled(points)
    normal = axes[:, 0] if np.ptp(points[:, 2]) else _Z
    outward = normal * np.sign(normal[np.abs(normal).argmax()])
    return _seen_from(outward, points), outward


def _unrolled(points: Floats) -> tuple[Floats, Floats]:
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
    return np.asarray(flat * (along / np.maximum(aside, 1e-9))[:, None]), outward


def _seen_from(outward: Floats, points: Floats) -> Floats:
    """The crown is up, or from above the nose is, if y points forward and z up."""
    up = _Y if abs(outward @ _Z) > FROM_ABOVE else _Z
    up = up - outward * (up @ outward)
    up /= np.linalg.norm(up)
    return points @ np.column_stack([np.cross(up, outward), up])
