"""Read SNIRF as its many writers really write it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import h5py
import numpy as np

from drivers.errors import DriverError
from drivers.files import hdf5
from drivers.files.columns import Column, pair_up
from drivers.files.limits import MAX_EVENTS, check_count
from drivers.files.positions import place, with_positions
from drivers.files.snirf_columns import (
    MeasurementList,
    describe_columns,
    in_micromolar,
    unsupported,
)
from drivers.files.snirf_extras import MEASURED_TIMES, TAG, with_extras
from drivers.files.timeline import event_name, mend, restamped
from drivers.files.units import DAY_S, SECONDS
from drivers.recording import Event, Floats, Kind, Montage, Recording


def read_snirf(path: Path) -> Recording:
    with path.open("rb") as stream, h5py.File(stream, "r") as file:
        hdf5.refuse_external_links(file)
        runs = hdf5.numbered(file, "nirs")
        if not runs:
            raise DriverError("it is an HDF5 file, but not SNIRF. Export the recording as SNIRF.")
        warnings = [f"It holds {len(runs)} runs; only the first is read."] if runs[1:] else []
        return _read_run(runs[0], warnings)


def _read_run(nirs: h5py.Group, warnings: list[str]) -> Recording:
    blocks = _simultaneous_blocks(nirs, warnings)
    montage, values = _read_values(blocks, hdf5.numbers(nirs, "probe/wavelengths"), warnings)
    unit_s = _time_unit_s(nirs, warnings)
    stamps_s = _stamps(blocks[0], len(values)) * unit_s
    events = _read_events(nirs)
    if extras := hdf5.text(nirs, f"metaDataTags/{TAG}"):  # ours: nothing needs second-guessing
        times_s, ordered = mend(stamps_s, events, warnings)
        montage = with_positions(montage, *_layout(nirs, "3D"))
        recording = Recording(montage, times_s, values, ordered, tuple(warnings))
        return _as_measured(with_extras(recording, extras), nirs)
    events = [replace(event, name=event_name(event.name) or "event") for event in events]
    events = _on_its_clock(_in_seconds(events, stamps_s, unit_s, warnings), stamps_s, warnings)
    times_s, ordered = mend(stamps_s, events, warnings)
    unit = hdf5.text(nirs, "metaDataTags/LengthUnit").strip()
    montage = place(
        montage, [_layout(nirs, "3D"), _layout(nirs, "2D"), _layout(nirs, "")], unit, warnings
    )
    return Recording(montage, times_s, values, ordered, tuple(warnings))


def _as_measured(recording: Recording, nirs: h5py.Group) -> Recording:
    if hdf5.text(nirs, "aux1/name") != MEASURED_TIMES:
        return recording
    times_s = hdf5.numbers(nirs, "aux1/dataTimeSeries").ravel()
    return restamped(recording, times_s) if len(times_s) == len(recording.times_s) else recording


def _simultaneous_blocks(nirs: h5py.Group, warnings: list[str]) -> list[h5py.Group]:
    """Some writers spread one recording's columns over several blocks."""
    blocks = [block for block in hdf5.numbered(nirs, "data") if _has_samples(block)]
    if not blocks:
        raise DriverError("it holds no data. Export the recording again, with its samples.")
    first = hdf5.numbers(blocks[0], "time")
    kept = [each for each in blocks if np.array_equal(hdf5.numbers(each, "time"), first, True)]
    if len(kept) < len(blocks):
        warnings.append(f"{len(blocks) - len(kept)} blocks of data with other times are left out.")
    return kept


def _has_samples(block: h5py.Group) -> bool:
    return bool(getattr(block.get("dataTimeSeries"), "size", 0))


def _read_values(
    blocks: Sequence[h5py.Group], wavelengths_nm: Floats, warnings: list[str]
) -> tuple[Montage, Floats]:
    columns: list[Column] = []
    tables: list[Floats] = []
    guesses: list[str] = []
    for block in blocks:
        listed = MeasurementList(block)
        table = _read_table(block, listed.count)
        found = in_micromolar(describe_columns(listed, wavelengths_nm), listed, table, guesses)
        before = sum(each.shape[1] for each in tables)
        columns += [replace(column, index=before + column.index) for column in found]
        tables.append(table)
    if not columns:
        raise unsupported(listed)
    montage, values = pair_up(columns, np.hstack(tables) if tables[1:] else tables[0], warnings)
    if montage.kind is Kind.HAEMOGLOBIN:
        warnings += guesses
    return montage, values


def _read_table(block: h5py.Group, column_count: int) -> Floats:
    table = np.atleast_2d(hdf5.numbers(block, "dataTimeSeries"))
    if table.ndim != 2 or column_count not in table.shape:
        raise DriverError(
            f"it describes {column_count} columns but holds {table.shape[-1]}. Export it again."
        )
    table = table if table.shape[1] == column_count else table.T
    offsets = hdf5.numbers(block, "dataOffset").ravel()
    if len(offsets) == column_count:
        table += offsets
    return table


def _time_unit_s(nirs: h5py.Group, warnings: list[str]) -> float:
    unit = hdf5.text(nirs, "metaDataTags/TimeUnit").strip().casefold()
    if unit not in SECONDS:
        warnings.append("The time unit is not stated; seconds are assumed.")
    return SECONDS.get(unit, 1.0)


def _stamps(block: h5py.Group, sample_count: int) -> Floats:
    stamps = hdf5.numbers(block, "time").ravel()
    if len(stamps) == sample_count:
        return stamps
    if len(stamps) == 2:
        start, step = stamps.tolist()
        return np.asarray(start + step * np.arange(sample_count))
    raise DriverError(
        f"it holds {sample_count:,} samples but {len(stamps):,} time stamps. Export it again."
    )


def _layout(nirs: h5py.Group, suffix: str) -> tuple[Floats, Floats]:
    return (
        hdf5.numbers(nirs, f"probe/sourcePos{suffix}"),
        hdf5.numbers(nirs, f"probe/detectorPos{suffix}"),
    )


def _read_events(nirs: h5py.Group) -> list[Event]:
    tables = dict.fromkeys(map(_read_stim, hdf5.numbered(nirs, "stim")))  # some are stored twice
    return [event for table in tables for event in table]


def _read_stim(stim: h5py.Group) -> tuple[Event, ...]:
    name, table = hdf5.text(stim, "name"), np.atleast_2d(hdf5.numbers(stim, "data"))
    if len(table) == 3 and table.shape[1] < 3:  # stored on its side
        table = table.T
    check_count(len(table), MAX_EVENTS, "events")
    rows = [[*row, 0.0] for row in table.tolist() if row and np.isfinite(row[0])]
    return tuple(Event(row[0], row[1] if 0 < row[1] < np.inf else 0.0, name) for row in rows)


def _in_seconds(
    events: list[Event], stamps_s: Floats, unit_s: float, warnings: list[str]
) -> list[Event]:
    """Onsets are in seconds whatever the time unit, unless only that unit makes them fit."""
    onsets = np.array([event.onset_s for event in events])
    end_s = np.fmax.reduce(stamps_s)
    if not events or np.median(onsets) <= end_s or onsets.max() * unit_s > end_s:
        return events
    warnings.append("The events fit the recording only in its time unit, and are read so.")
    return [Event(each.onset_s * unit_s, each.duration_s * unit_s, each.name) for each in events]


def _on_its_clock(events: list[Event], stamps_s: Floats, warnings: list[str]) -> list[Event]:
    """Stamps may be dates, such as Unix times, while onsets count from the first sample."""
    start_s, length_s = float(stamps_s[0]), stamps_s[-1] - stamps_s[0]
    if not (events and start_s > DAY_S and all(each.onset_s <= length_s for each in events)):
        return events
    warnings.append("The events' onsets are taken to count from the first sample.")
    return [replace(event, onset_s=start_s + event.onset_s) for event in events]
