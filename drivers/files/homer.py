"""Read Homer's .nirs: a MATLAB file of light `d`, times `t`, events `s` and the probe `SD`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from drivers.errors import DriverError
from drivers.files.columns import Column, pair_up
from drivers.files.limits import FORMATS, MAX_COLUMNS, check_count
from drivers.files.matlab import read_matlab
from drivers.files.positions import place
from drivers.files.timeline import event_name, in_order, marked_events, rising
from drivers.recording import Event, Floats, Kind, Recording

_VARIABLES = ("d", "t", "s", "SD", "ml", "CondNames")


def read_homer(path: Path, *, is_hdf5: bool) -> Recording:
    content = read_matlab(path, _VARIABLES, is_hdf5=is_hdf5)
    _check_whole(content)
    probe, warnings = content["SD"], list[str]()
    times_s = rising(_floats(content["t"]).ravel(), warnings)
    columns = _columns(probe.get("MeasList", content.get("ml")), probe["Lambda"])
    table = _floats(content["d"]).reshape(np.shape(content["d"]) if times_s[1:].size else (1, -1))
    if table.shape != (len(times_s), len(columns)):
        raise DriverError("its samples do not match its times and its probe. Export it again.")
    montage, values = pair_up(columns, table, warnings)
    layout = (_floats(probe.get("SrcPos", ())), _floats(probe.get("DetPos", ())))
    montage = place(montage, [layout], _text(probe.get("SpatialUnit")), warnings)
    events = in_order(_events(content, times_s, warnings))
    return Recording(montage, times_s, values, events, tuple(warnings))


def _check_whole(content: Mapping[str, Any]) -> None:
    if missing := {"d", "t", "SD"} - content.keys():
        raise DriverError(
            f"it is a MATLAB file without Homer's {', '.join(sorted(missing))}. {FORMATS}"
        )
    if not np.size(content["d"]):
        raise DriverError("it holds no data. Export the recording again, with its samples.")


def _floats(value: Any) -> Floats:
    return np.asarray(value.toarray() if hasattr(value, "toarray") else value, dtype=np.float64)


def _text(value: object) -> str:
    return value.strip() if isinstance(value, str) else ""  # MATLAB's '' arrives as an array


def _columns(measurements: Any, wavelengths_nm: Any) -> list[Column]:
    rows = np.atleast_2d(measurements).astype(int).tolist()
    check_count(len(rows), MAX_COLUMNS, "columns")
    by_index = dict(enumerate(_floats(wavelengths_nm).ravel().tolist(), start=1))
    return [
        Column(index, Kind.INTENSITY, source, detector, by_index.get(light, np.nan))
        for index, (source, detector, _, light, *_) in enumerate(rows)
    ]


def _events(content: Mapping[str, Any], times_s: Floats, warnings: list[str]) -> list[Event]:
    marks = _floats(content.get("s", ())).reshape(len(times_s), -1)
    if rejected := np.count_nonzero(marks < 0):
        warnings.append(f"{rejected} events that were rejected in Homer are left out.")
    names = dict(enumerate(np.ravel(np.array(content.get("CondNames", ()), dtype=object))))
    events = []
    for index, column in enumerate(marks.T):
        name = event_name(_text(names.get(index))) or str(index + 1)
        events += marked_events(times_s, [name if on else "" for on in (column > 0).tolist()])
    return events
