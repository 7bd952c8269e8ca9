"""Where each pair goes on the fit map: as on the head if that is readable, else in rows."""

from dataclasses import dataclass, field
from enum import Enum, auto
from math import ceil

import numpy as np

from drivers.recording import Floats, Montage

# Optodes that leave their best plane by less than this share of their spread count as flat.
FLAT = 0.12
FROM_ABOVE = 0.7  # the sine of the elevation past which the nose is up, and not the crown
_Y, _Z = np.eye(3)[1:]

MARGIN_PX = 24
LEAST_ROOM_PX = 11
MOST_ROOM_PX = 96
MOST_MEASURED = 256  # pairs whose nearest neighbour is looked for
NAMED_CELL_PX = (104, 24)


class Viewpoint(Enum):
    """From where the head is seen, if x points to the person's right, y forward and z up."""

    ABOVE = auto()
    FRONT = auto()
    BEHIND = auto()
    LEFT = auto()
    RIGHT = auto()


def viewpoint(montage: Montage) -> Viewpoint | None:
    """From where `flatten` sees the head; None if it gives no picture, or one from below."""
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
    """An azimuthal equidistant projection from the best-fitting sphere, as on an EEG map."""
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
    """Project along `outward`, with the crown at the top, or the nose if seen from above."""
    up = _Y if abs(outward @ _Z) > FROM_ABOVE else _Z
    up = up - outward * (up @ outward)
    up /= np.linalg.norm(up)
    return points @ np.column_stack([np.cross(up, outward), up])


@dataclass(frozen=True, eq=False)
class Arrangement:
    """The places of the pairs and optodes on the fit map, in pixels from its top left."""

    marks_px: Floats  # (pairs, 2)
    room_px: float  # from a typical mark to its nearest neighbour
    ends_px: Floats | None = None  # (pairs, 2, 2), if they lie as on the head
    optodes_px: dict[str, Floats] = field(default_factory=dict)
    named: bool = False  # whether each mark has room for its pair's name


def arrange(montage: Montage, width_px: int, height_px: int) -> Arrangement:
    """Place the pairs of a montage, which must have at least one, on a map of that size."""
    size_px = np.array([max(width_px, 2 * MARGIN_PX + 1), max(height_px, 2 * MARGIN_PX + 1)])
    ends_mm = flatten(montage)
    if ends_mm is not None:
        on_head = _as_on_the_head(montage, ends_mm * [1, -1], size_px)
        if on_head.room_px >= LEAST_ROOM_PX:
            return on_head
    return _in_rows(len(montage.pairs), *size_px)


def _as_on_the_head(montage: Montage, ends_mm: Floats, size_px: Floats) -> Arrangement:
    low, high = ends_mm.min(axis=(0, 1)), ends_mm.max(axis=(0, 1))
    room_mm = _typical_room(ends_mm)
    fitting = ((size_px - 2 * MARGIN_PX) / np.maximum(high - low, 1e-9)).min()
    scale = min(fitting, MOST_ROOM_PX / max(room_mm, 1e-9))
    ends_px = (ends_mm - (low + high) / 2) * scale + size_px / 2
    optodes_px: dict[str, Floats] = {}
    for pair, (source_px, detector_px) in zip(montage.pairs, ends_px, strict=True):
        optodes_px |= {f"S{pair.source}": source_px, f"D{pair.detector}": detector_px}
    return Arrangement(ends_px.mean(axis=1), room_mm * scale, ends_px, optodes_px)


def _typical_room(ends: Floats) -> float:
    """How far a pair's middle is from the next pair's, or from its own optodes."""
    middles = ends.mean(axis=1)
    some = np.arange(0, len(ends), ceil(len(ends) / MOST_MEASURED))
    apart = np.linalg.norm(middles[some, None] - middles, axis=2)
    apart[np.arange(len(some)), some] = np.linalg.norm(middles[some] - ends[some, 0], axis=1)
    return float(np.median(apart.min(axis=1)))


def _in_rows(count: int, width_px: float, height_px: float) -> Arrangement:
    columns = max(1, min(count, int(width_px // NAMED_CELL_PX[0])))
    named = ceil(count / columns) * NAMED_CELL_PX[1] <= height_px
    if not named:
        columns = ceil((count * width_px / height_px) ** 0.5)
    pitch_px = width_px / columns, min(height_px / ceil(count / columns), 2 * NAMED_CELL_PX[1])
    rows, places = np.divmod(np.arange(count), columns)
    across_px = places * pitch_px[0] + (MARGIN_PX if named else pitch_px[0] / 2)
    down_px = (rows - rows[-1] / 2) * pitch_px[1] + height_px / 2
    room_px = NAMED_CELL_PX[1] if named else min(pitch_px)
    return Arrangement(np.column_stack([across_px, down_px]), room_px, named=named)
