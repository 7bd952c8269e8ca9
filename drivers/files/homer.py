"""Read Homer's .nirs: a MATLAB file of light `d`, times `t`, events `s` and the probe `SD`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from drivers.errors import DriverError
from drivers.files.columns import Column, pair_up
from drivers.files.events import AuxLine, with_aux_marks
from drivers.files.limits import FORMATS, MAX_COLUMNS, check_count
from drivers.files.matlab import floats, read_matlab, text, texts
from drivers.files.timeline import in_order, marked_events, rising
from drivers.layouts.positions import place
from drivers.recording import Event, Floats, Kind, Recording, event_name
from drivers.units import guess_seconds

_VARIABLES = ("d", "t", "s", "SD", "ml", "CondNames", "aux", "aux10", "tIncMan")


def read_homer(path: Path) -> Recording:
    """Raw light, with the events that were not rejected, or else the pulses in `aux`."""
    content = read_matlab(path, _VARIABLES)
    _check_whole(content)
    probe, warnings = content["SD"], list[str]()
    stamps = floats(content["t"]).ravel()
    times_s = rising(stamps * guess_seconds(stamps, warnings, are_usual=True), warnings)
    columns = _columns(probe.get("MeasList", content.get("ml")), probe["Lambda"])
    table = floats(content["d"]).reshape(np.shape(content["d"]) if times_s[1:].size else (1, -1))
    if table.shape != (len(times_s), len(columns)):
        raise DriverError("its samples do not match its times and its probe. Export it again.")
    montage, values = pair_up(columns, table, warnings)
    layout = (floats(probe.get("SrcPos", ())), floats(probe.get("DetPos", ())))
    montage = place(montage, [layout], text(probe.get("SpatialUnit")), warnings)
    events = in_order(_events(content, times_s, warnings))
    return Recording(montage, times_s, values, events, tuple(warnings))


def _check_whole(content: Mapping[str, Any]) -> None:
    if missing := {"d", "t", "SD"} - content.keys():
        raise DriverError(
            f"it is a MATLAB file without Homer's {', '.join(sorted(missing))}. {FORMATS}"
        )
    if not np.size(content["d"]):
        raise DriverError("it holds no data. Export the recording again, with its samples.")
    probe = content["SD"] if isinstance(content["SD"], dict) else {}
    if "Lambda" not in probe or ("MeasList" not in probe and "ml" not in content):
        lacking = "MeasList, the pairs" if "Lambda" in probe else "Lambda, the wavelengths"
        raise DriverError(f"its probe lacks SD.{lacking}. Export it again with its probe.")
    if np.asarray(content["t"]).dtype.kind in "OSU":
        raise DriverError("its times are text, not numbers. Export it again with times in seconds.")


def _columns(measurements: Any, wavelengths_nm: Any) -> list[Column]:
    rows = np.atleast_2d(measurements).astype(int).tolist()
    check_count(len(rows), MAX_COLUMNS, "columns")
    by_index = dict(enumerate(floats(wavelengths_nm).ravel().tolist(), start=1))
    return [
        Column(index, Kind.INTENSITY, source, detector, by_index.get(light, np.nan))
        for index, (source, detector, _, light, *_) in enumerate(rows)
    ]


def _events(content: Mapping[str, Any], times_s: Floats, warnings: list[str]) -> list[Event]:
    marks = floats(content.get("s", ())).reshape(len(times_s), -1)
    rejected = marks < 0
    if (included := floats(content.get("tIncMan", ())).ravel()).size == len(times_s):
        rejected |= (marks > 0) & (included == 0)[:, None]  # in a stretch excluded by hand
    names = dict(enumerate(texts(content.get("CondNames"))))
    events = []
    for index, column in enumerate(((marks > 0) & ~rejected).T):
        name = event_name(names.get(index, "")) or str(index + 1)
        events += marked_events(times_s, [name if on else "" for on in column.tolist()])
    rejected_count = np.count_nonzero(np.diff(rejected.astype(int), axis=0, prepend=0) > 0)
    return with_aux_marks(events, int(rejected_count), _aux_lines(content, times_s), warnings)


def _aux_lines(content: Mapping[str, Any], times_s: Floats) -> dict[str, AuxLine]:
    aux = np.asarray(content.get("aux", content.get("aux10", ())))
    if aux.dtype.kind not in "biuf" or aux.shape[:1] != times_s.shape:
        return {}
    lines = floats(aux).reshape(len(times_s), -1).T
    return {str(number): (times_s, line) for number, line in enumerate(lines, start=1)}
