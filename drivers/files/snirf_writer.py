"""Write a recording as strict SNIRF 1.1."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path

import h5py
import numpy as np

from drivers.beer_lambert import DEFAULT_WAVELENGTHS_NM
from drivers.errors import DriverError
from drivers.files.snirf_columns import AMPLITUDE, PROCESSED
from drivers.files.snirf_extras import MEASURED_TIMES, TAG, extras_of, stored_name
from drivers.files.timeline import restamped
from drivers.recording import Event, Floats, Kind, Pair, Position, Recording
from fileio.atomic import replacing

JITTER_S = (1e-4, 1.0)  # less needs no evening out, and more is a gap


def write_snirf(recording: Recording, path: Path) -> None:
    """Replace `path` atomically. `read_recording` gives back all but the warnings."""
    if not recording.values.size:
        raise DriverError(f"{path} was not written: the recording holds no samples.")
    # Through a Python file, a full disk is an ordinary OSError and not a crash inside HDF5.
    with replacing(path) as scratch, scratch.open("rb+") as stream, h5py.File(stream, "w") as file:
        file["formatVersion"] = "1.1"
        nirs = file.create_group("nirs")
        _write_run(nirs, _without_jitter(nirs, recording))


def _without_jitter(nirs: h5py.Group, recording: Recording) -> Recording:
    """From jittery stamps MNE gets a rate far too high, so they go to an auxiliary channel."""
    times_s = recording.times_s
    even_s = np.linspace(times_s[0], times_s[-1], len(times_s))
    if not JITTER_S[0] < np.abs(times_s - even_s).max() < JITTER_S[1]:
        return recording
    channel = {"name": MEASURED_TIMES, "dataUnit": "s", "time": even_s - even_s[0]}
    _fill(nirs.create_group("aux1"), channel | {"dataTimeSeries": times_s[:, None]})
    return restamped(recording, even_s)


def _write_run(nirs: h5py.Group, recording: Recording) -> None:
    start_s = float(recording.times_s[0])  # MNE misplaces events unless time starts at 0
    _fill(nirs.create_group("metaDataTags"), _tags(extras_of(recording, start_s)))
    _fill(nirs.create_group("probe"), _probe(recording.montage.pairs))
    data = nirs.create_group("data1")
    data["time"] = np.asarray(recording.times_s, np.float64) - start_s
    data["dataTimeSeries"] = np.asarray(recording.values, np.float64).reshape(len(data["time"]), -1)
    for index, pair in enumerate(recording.montage.pairs):
        for part in range(2):
            column = data.create_group(f"measurementList{2 * index + part + 1}")
            _fill(column, _measurement(recording.montage.kind, pair, part))
    _write_events(nirs, recording.events, start_s)


def _fill(group: h5py.Group, fields: Mapping[str, object]) -> None:
    for name, value in fields.items():
        group[name] = np.int32(value) if isinstance(value, int) else value


def _tags(extras: str) -> dict[str, object]:
    return {
        "SubjectID": "anonymous",
        "MeasurementDate": "unknown",
        "MeasurementTime": "unknown",
        "LengthUnit": "mm",
        "TimeUnit": "s",
        "FrequencyUnit": "Hz",
        TAG: extras,
    }


def _probe(pairs: Sequence[Pair]) -> dict[str, object]:
    # MNE wants the same two wavelengths for every pair; each pair's own is `wavelengthActual`.
    wavelengths_nm = [pair.wavelengths_nm or DEFAULT_WAVELENGTHS_NM for pair in pairs]
    return {
        "wavelengths": np.median(wavelengths_nm, axis=0),
        "sourcePos3D": _positions({pair.source: pair.source_mm for pair in pairs}),
        "detectorPos3D": _positions({pair.detector: pair.detector_mm for pair in pairs}),
    }


def _positions(optodes: Mapping[int, Position | None]) -> Floats:
    """SNIRF demands positions. Unknown ones are NaN, so that no tool takes them as measured."""
    table = np.full((max(optodes), 3), np.nan)
    for number, position in optodes.items():
        table[number - 1] = position or np.nan
    return table


def _measurement(kind: Kind, pair: Pair, part: int) -> dict[str, object]:
    fields: dict[str, object] = {
        "sourceIndex": int(pair.source),
        "detectorIndex": int(pair.detector),
        "wavelengthIndex": part + 1,
        "dataType": AMPLITUDE if kind is Kind.INTENSITY else PROCESSED,
        "dataTypeIndex": 1,
    }
    if kind is Kind.HAEMOGLOBIN:
        return fields | {"dataTypeLabel": ("HbO", "HbR")[part], "dataUnit": "uM"}
    if kind is Kind.OPTICAL_DENSITY:
        fields["dataTypeLabel"] = "dOD"
    if pair.wavelengths_nm:
        fields["wavelengthActual"] = float(pair.wavelengths_nm[part])
    return fields


def _write_events(nirs: h5py.Group, events: Sequence[Event], start_s: float) -> None:
    rows = defaultdict(list)
    for event in events:
        rows[stored_name(event.name)].append((event.onset_s - start_s, event.duration_s, 1.0))
    for number, (name, table) in enumerate(rows.items(), start=1):
        _fill(nirs.create_group(f"stim{number}"), {"name": name, "data": np.array(table)})
