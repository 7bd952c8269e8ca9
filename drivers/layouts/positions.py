"""Give pairs their optodes' positions and distances, where a file's are believable."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from drivers.recording import Floats, Montage, Pair, Position
from drivers.units import MILLIMETRES

# Short pairs are 8 mm long, and no light is left after 70 mm.
SMALLEST_MEDIAN_MM = 7.0
LARGEST_SHORTEST_MM = 70.0


def place(
    montage: Montage, layouts: Iterable[tuple[Floats, Floats]], unit: str, warnings: list[str]
) -> Montage:
    """Use the first of `layouts` (sources, detectors) that has plausible distances in some unit."""
    stated_mm = MILLIMETRES.get(unit.lower())
    for sources, detectors in layouts:
        for unit_mm in (stated_mm or 1.0, 1.0, 10.0, 1000.0, 100.0, 0.1):
            placed = with_positions(montage, sources * unit_mm, detectors * unit_mm)
            if _is_plausible(placed.pairs):
                if unit_mm != stated_mm:
                    warnings.append(_correction(unit if stated_mm else "", unit_mm))
                return placed
    return montage


def with_positions(montage: Montage, sources_mm: Floats, detectors_mm: Floats) -> Montage:
    """Each table has a row of 2 or 3 coordinates for each optode, or is one optode alone."""
    sources_mm, detectors_mm = _as_rows(sources_mm), _as_rows(detectors_mm)
    return replace(
        montage, pairs=tuple(_placed(pair, sources_mm, detectors_mm) for pair in montage.pairs)
    )


def _as_rows(table: Floats) -> Floats:
    rows = np.atleast_2d(table)
    return rows if rows.shape[1] in (2, 3) else rows.T


def _placed(pair: Pair, sources_mm: Floats, detectors_mm: Floats) -> Pair:
    source, detector = _position(sources_mm, pair.source), _position(detectors_mm, pair.detector)
    distance_mm = math.dist(source, detector) if source and detector else None
    return replace(pair, source_mm=source, detector_mm=detector, distance_mm=distance_mm or None)


def _position(rows: Floats, number: int) -> Position | None:
    if number > len(rows) or rows.shape[1:] not in ((2,), (3,)):
        return None
    x, y, z = np.append(rows[number - 1], 0.0)[:3].tolist()
    return (x, y, z) if math.isfinite(x + y + z) else None


def _is_plausible(pairs: Sequence[Pair]) -> bool:
    # Dense sensors list every source with every detector, so long distances prove nothing.
    known_mm = [pair.distance_mm for pair in pairs if pair.distance_mm]
    return bool(
        known_mm
        and np.median(known_mm) >= SMALLEST_MEDIAN_MM
        and min(known_mm) <= LARGEST_SHORTEST_MM
    )


def _correction(stated: str, unit_mm: float) -> str:
    found = {size: name for name, size in MILLIMETRES.items()}.get(unit_mm, f"{unit_mm:g} mm")
    claim = f"are said to be in {stated}, which is implausible" if stated else "have no unit"
    return f"The positions {claim}; they are read as {found}."
