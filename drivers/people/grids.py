"""Sensors whose sources and detectors alternate on a square grid."""

from itertools import product

from drivers.recording import Kind, Montage, Pair, Position

SPACING_MM = 30.0
WAVELENGTHS_NM = (770.0, 840.0)


def grid_montage(rows: int, columns: int) -> Montage:
    """Raw light between all neighbours. 2 × 6 gives 16 pairs, and 9 × 21 gives 348."""
    cells = list(product(range(columns), range(rows)))
    places = {(x, y): _place(x - (columns - 1) / 2, (rows - 1) / 2 - y) for x, y in cells}
    sources = [cell for cell in cells if sum(cell) % 2 == 0]
    detectors = [cell for cell in cells if sum(cell) % 2 == 1]
    pairs = tuple(
        Pair(s, d, WAVELENGTHS_NM, SPACING_MM, places[source], places[detector])
        for s, source in enumerate(sources, 1)
        for d, detector in enumerate(detectors, 1)
        if abs(source[0] - detector[0]) + abs(source[1] - detector[1]) == 1
    )
    return Montage(Kind.INTENSITY, pairs)


def _place(right: float, up: float) -> Position:
    return (right * SPACING_MM, up * SPACING_MM, 0.0)


# The Spectratech OEG-16 of Misawa 2014, at its faster rate.
OEG16 = grid_montage(2, 6)
OEG16_RATE_HZ = 1 / 0.082
