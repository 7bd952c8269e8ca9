"""Read a BBCI folder, as in the data set of Shin et al. 2017. It has not been tried on a real one.

`cnt.mat` holds each session's signal, `mrk.mat` its marks, and `mnt.mat` the montage of them all.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from drivers.errors import DriverError
from drivers.files.columns import HBO, HBR, Column, pair_up
from drivers.files.limits import MAX_COLUMNS, MAX_FOLDER_BYTES, check_count
from drivers.files.matlab import floats, read_matlab, text, texts
from drivers.files.timeline import in_order
from drivers.layouts.positions import with_positions
from drivers.recording import REST, Event, Floats, Kind, Montage, Recording, event_name
from drivers.units import micromolar_per

FILES = ("cnt.mat", "mrk.mat", "mnt.mat")
TASKS = {"MI": ("left_hand", "right_hand"), "MA": ("subtraction", REST)}  # by a session's title
SESSION_COUNT = 6  # MI and MA in turn
TASK_S = 10.0
DISTANCE_MM = 30.0

UNTRIED = "Read as a BBCI folder. This reader is untried on the real data set: check the events."
BY_SESSION = (
    "Its classes differ by session as well as by task: the hands were recorded in some sessions, "
    "and subtraction and rest in others. That alone can raise a score of all four."
)

_Struct = Mapping[str, Any]
_WAVELENGTH = re.compile(r"(low|high)WL", re.IGNORECASE)


def is_bbci(path: Path) -> bool:
    """Whether it is such a folder, or one of its three files."""
    if path.is_dir():
        return any((path / name).exists() for name in FILES)
    return path.name in FILES and path.exists()


def read_bbci(path: Path) -> list[Recording]:
    """One recording for each session."""
    folder = path if path.is_dir() else path.parent
    if missing := [name for name in FILES if not (folder / name).is_file()]:
        raise DriverError(f"this BBCI folder lacks {' and '.join(missing)}. Copy all of it again.")
    check_count(sum((folder / name).stat().st_size for name in FILES), MAX_FOLDER_BYTES, "bytes")
    signals, marks, montages = (_structs(folder / name) for name in FILES)
    if len(signals) != len(marks):
        raise DriverError(
            f"cnt.mat holds {len(signals)} sessions, but mrk.mat {len(marks)}. "
            "Copy both again, from one person's folder."
        )
    tasks = [_tasks(signal, number, len(signals)) for number, signal in enumerate(signals)]
    warnings = [BY_SESSION, UNTRIED] if set(tasks) >= set(TASKS.values()) else [UNTRIED]
    try:
        sessions = [
            _session(signal, _events(marked, names), montages[0], [*warnings])
            for signal, marked, names in zip(signals, marks, tasks, strict=True)
        ]
    except KeyError as field:
        raise DriverError(
            f"this BBCI folder lacks the field {field}. Copy it again, as it was published."
        ) from None
    if any(session.montage != sessions[0].montage for session in sessions):
        raise DriverError("its sessions differ in their pairs. Copy it again, as it was published.")
    return sessions


def _structs(file: Path) -> list[_Struct]:
    """The variable that is named like the file, as one struct for each session."""
    try:
        value: Any = read_matlab(file, [file.stem], depth=3).get(file.stem)
    except (DriverError, MemoryError, PermissionError):
        raise
    except Exception as error:  # SciPy fails in many ways on a damaged file
        raise DriverError(f"{file.name} is cut off or damaged. Copy it again.") from error
    if isinstance(value, dict) and isinstance(value.get("oxy"), list):
        both = zip(value["oxy"], value["deoxy"], strict=True)
        value = [value | {"oxy": oxy, "deoxy": deoxy} for oxy, deoxy in both]
    found = [value] if isinstance(value, dict) else list(np.ravel(value))
    if not found or not all(isinstance(each, dict) for each in found):
        raise DriverError(
            f"{file.name} holds no struct called {file.stem}. Copy it again, as it was published."
        )
    return found


def _tasks(signal: _Struct, number: int, count: int) -> tuple[str, ...]:
    """What the codes 1 and 2 stand for; empty if it is another experiment."""
    titled = signal["oxy"] if isinstance(signal.get("oxy"), dict) else signal
    title = text(titled.get("title")) or text(signal.get("title"))
    if found := re.search(r"(?<![A-Za-z])(MI|MA)(?![A-Za-z])", title):
        return TASKS[found[1]]
    return list(TASKS.values())[number % 2] if count == SESSION_COUNT else ()


def _events(marks: _Struct, tasks: Sequence[str]) -> list[Event]:
    onsets_s = floats(marks["time"]).ravel() / 1000
    if not onsets_s.size:
        return []
    names = dict(enumerate(tasks or map(event_name, texts(marks.get("className"))), start=1))
    codes = _codes(marks, len(onsets_s), is_known=bool(tasks))
    return [
        Event(onset_s, TASK_S if tasks else 0.0, names.get(code) or str(code))
        for onset_s, code in zip(onsets_s.tolist(), codes, strict=True)
        if code and np.isfinite(onset_s)
    ]


def _codes(marks: _Struct, count: int, *, is_known: bool) -> list[int]:
    """Each event's class, from 1; 0 for one that is in none."""
    event = marks.get("event")
    sent = floats(event.get("desc", ()) if isinstance(event, dict) else ()).ravel()
    if len(sent) == count and ("y" not in marks or (is_known and set(sent) <= {1, 2})):
        return [int(code) for code in sent]
    members = floats(marks["y"])
    if members.size % count or not members.size:
        raise DriverError("the classes in mrk.mat do not match its times. Copy it again.")
    members = (members if members.shape[-1] == count else members.T).reshape(-1, count)
    return [int(code) for code in (members.argmax(axis=0) + 1) * members.any(axis=0)]


def _session(signal: _Struct, events: list[Event], mnt: _Struct, warnings: list[str]) -> Recording:
    is_light = "oxy" not in signal
    fields = signal if is_light else {**signal, **_part(signal["oxy"])}
    if is_light:
        kind, scale = Kind.INTENSITY, 1.0
        table, parts = _light(signal)
    else:
        kind, scale = Kind.HAEMOGLOBIN, micromolar_per(text(fields.get("yUnit"))) or 1000.0
        table = np.hstack([floats(_part(signal[name])["x"]) for name in ("oxy", "deoxy")])
        parts = [(n, part) for part in (HBO, HBR) for n in range(table.shape[1] // 2)]
    check_count(len(parts), MAX_COLUMNS, "columns")
    optodes = _optodes(mnt, len(parts) // 2)
    columns = [
        Column(index, kind, *optodes[pair], part, scale) for index, (pair, part) in enumerate(parts)
    ]
    montage, values = pair_up(columns, table, warnings)
    times_s = np.arange(len(values), dtype=np.float64) / float(fields["fs"])
    return Recording(_placed(montage, mnt), times_s, values, in_order(events), tuple(warnings))


def _part(value: Any) -> _Struct:
    return value if isinstance(value, dict) else {"x": value}


def _light(signal: _Struct) -> tuple[Floats, list[tuple[int, float]]]:
    """The samples, and each column's pair (from 0) and wavelength."""
    if "wavelengths" not in signal:
        raise DriverError(
            "its cnt.mat names no wavelengths, so it may hold EEG. Give the person's NIRS folder."
        )
    table, labels = floats(signal["x"]), texts(signal.get("clab"))
    low_nm, *_, high_nm = sorted(floats(signal["wavelengths"]).ravel().tolist())
    if table.ndim != 2 or table.shape[1] % 2 or len(labels) not in (0, table.shape[1]):
        raise DriverError("the samples in cnt.mat do not match its labels. Copy it again.")
    if not labels or not all(map(_WAVELENGTH.search, labels)):
        return table, [(n, nm) for nm in (low_nm, high_nm) for n in range(table.shape[1] // 2)]
    channels = [_WAVELENGTH.sub("", label) for label in labels]
    pairs = {channel: n for n, channel in enumerate(dict.fromkeys(channels))}
    lights_nm = [low_nm if "lowwl" in label.lower() else high_nm for label in labels]
    return table, [(pairs[it], nm) for it, nm in zip(channels, lights_nm, strict=True)]


def _optodes(mnt: _Struct, pair_count: int) -> list[tuple[int, int]]:
    listed = np.atleast_2d(floats(mnt["sd"]))
    if listed.shape != (pair_count, 2):
        raise DriverError(
            f"cnt.mat holds {pair_count} pairs, but mnt.mat lists {listed.size // 2}. "
            "Copy both again, from one person's folder."
        )
    return [(int(source), int(detector)) for source, detector in listed]


def _placed(montage: Montage, mnt: _Struct) -> Montage:
    """The positions are on a head of radius 1, so they are scaled to the pairs' known length."""
    tables = [floats(mnt.get(role, {}).get("pos_3d", ())) for role in ("source", "detector")]
    sources, detectors = (table.T if len(table) == 3 else table for table in tables)
    unscaled = with_positions(montage, sources, detectors).pairs
    if lengths := [pair.distance_mm for pair in unscaled if pair.distance_mm]:
        unit_mm = DISTANCE_MM / float(np.median(lengths))
        montage = with_positions(montage, sources * unit_mm, detectors * unit_mm)
    pairs = tuple(replace(pair, distance_mm=DISTANCE_MM) for pair in montage.pairs)
    return replace(montage, pairs=pairs)
