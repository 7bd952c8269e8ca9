"""The Muse S Athena's 16 optical columns, and the check that they are in the order assumed.

Its maker publishes neither the order nor the distances. The columns come in four groups (660 nm,
ambient, 730 nm, 850 nm), each running left inner, right inner, left outer, right outer.
"""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drivers.errors import DriverError
from drivers.layouts.mapping import ColumnMapping
from drivers.quality_measures import beats
from drivers.recording import Floats, Kind, Montage, Pair

NAME = "Muse S Athena"
COLUMN_COUNT = 16
RATE_HZ = 64.0
WAVELENGTHS_NM = (730.0, 850.0)
RED, AMBIENT, SHORTER, LONGER = np.arange(COLUMN_COUNT).reshape(4, 4)
INNER, OUTER = slice(0, 2), slice(2, 4)  # within a group
REVERSED = 1.25  # on a head, the pulse at 730 nm is about half as deep as at 850 nm

# muselsl's labels, or OpenMuse's, whose letters have been wrong and so are not believed.
_LABEL = re.compile(r"OPT(\d{1,2})|OPTICS_[LR][IO]_[A-Z]+", re.IGNORECASE)

# A sketch of the band, as its wearer would point: x is to their right.
_DETECTORS_MM = ((-16.0, 0.0, 0.0), (16.0, 0.0, 0.0))
_SOURCES_MM = ((-16.0, 12.0, 0.0), (16.0, 12.0, 0.0), (-46.0, 0.0, 0.0), (46.0, 0.0, 0.0))
MONTAGE = Montage(
    Kind.INTENSITY,
    tuple(
        Pair(n + 1, n % 2 + 1, WAVELENGTHS_NM, distance_mm, _SOURCES_MM[n], _DETECTORS_MM[n % 2])
        for n, distance_mm in enumerate((12.0, 12.0, 30.0, 30.0))
    ),
)


def is_optics(labels: Sequence[str]) -> bool:
    """Whether these label the headband's optical stream. Its type differs between programs."""
    found = [_LABEL.fullmatch(label) for label in labels]
    in_order = all(it and it[1] in (None, str(place)) for place, it in enumerate(found))
    return len(labels) == COLUMN_COUNT and in_order


def optics_mapping(rows: NDArray[Any] | None = None) -> ColumnMapping:
    """A few `rows` show whether the headband was started with all its columns switched on."""
    if rows is not None and np.nan_to_num(rows).any() and not rows[:, SHORTER[0] :].any():
        raise DriverError(
            f"The {NAME} sends only some of its 16 optical columns. Start it with the preset "
            "p1041 (muselsl stream --optics --preset 1041)."
        )
    columns = tuple(zip(SHORTER.tolist(), LONGER.tolist(), strict=True))
    return ColumnMapping(MONTAGE, columns, check=doubt_about_columns)


def doubt_about_columns(rows: Floats, rate_hz: float) -> str | None:
    """Empty if the pulse is where it should be, and None if there is too little signal to tell."""
    if (pulse := beats(rows, rate_hz)) is None:
        return None
    beating, depths = pulse
    silent = [column for column in (*SHORTER, *LONGER) if not beating[column]]
    stray = [column for column in (*RED[OUTER], *AMBIENT) if beating[column]]
    levels = np.median(np.nan_to_num(rows), axis=0)[[SHORTER, LONGER]]
    if beating[AMBIENT].sum() > 1 or (len(stray) > 1 and silent):
        lack = f", and not in {_numbered(silent)}" if silent else ""
        return _misordered(f"the pulse is in {_numbered(stray)}{lack}")
    if silent:
        return (
            f"No pulse is seen in the {NAME}’s {_numbered(silent)}, so it is not confirmed that "
            "its columns are in the order assumed. Seat it on bare skin, and keep the head still."
        )
    if (levels[:, INNER] < levels[:, OUTER]).sum() > 2:
        return _misordered("the pairs taken as short are the dimmer ones")
    if (depths[SHORTER] > REVERSED * depths[LONGER]).sum() > 2:
        return _misordered("the pulse is deeper at 730 nm than at 850 nm")
    return ""


def _misordered(finding: str) -> str:
    return (
        f"The {NAME}’s columns are not in the order assumed: {finding}. Its firmware or preset "
        "may differ, so do not rely on this signal. Shade the headband, and use the preset p1041."
    )


def _numbered(columns: Sequence[int]) -> str:
    return "column" + "s" * (len(columns) > 1) + " " + ", ".join(str(n + 1) for n in columns)
