"""Take the light out of a recording that MNE has read."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from drivers.files.columns import Column, pair_up
from drivers.files.positions import place
from drivers.files.timeline import in_order
from drivers.recording import Event, Floats, Kind, Recording


def recording_from(raw: Any, events: Iterable[Event], warnings: list[str]) -> Recording:
    """MNE names a channel like `S1_D2 760`, and keeps positions and wavelength in its `loc`."""
    columns = []
    sources_m, detectors_m = {}, {}
    for index, channel in enumerate(raw.info["chs"]):
        if match := re.match(r"S(\d+)_D(\d+) ", channel["ch_name"]):
            source, detector, loc = int(match[1]), int(match[2]), channel["loc"]
            columns.append(Column(index, Kind.INTENSITY, source, detector, float(loc[9])))
            sources_m[source], detectors_m[detector] = loc[3:6], loc[6:9]
    montage, values = pair_up(columns, raw.get_data().T, warnings)
    montage = place(montage, [(_table(sources_m), _table(detectors_m))], "m", warnings)
    return Recording(montage, np.array(raw.times), values, in_order(events), tuple(warnings))


def _table(positions: dict[int, Floats]) -> Floats:
    unknown = np.full(3, np.nan)
    return np.array([positions.get(number + 1, unknown) for number in range(max(positions))])
