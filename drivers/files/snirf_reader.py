"""Read SNIRF as its many writers really write it."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import h5py
import numpy as np

from drivers.errors import DriverError
from drivers.files import hdf5
from drivers.files.columns import Column, pair_up
from drivers.files.events import AuxLine, in_one_spelling, with_aux_marks, without_bad_spans
from drivers.files.limits import MAX_EVENTS, check_count, pick_run
from drivers.files.snirf_columns import (
    MeasurementList,
    describe_columns,
    in_micromolar,
    unsupported,
)
from drivers.files.snirf_extras import MEASURED_TIMES, TAG, with_extras
from drivers.files.timeline import mend, restamped
from drivers.layouts.positions import place, with_positions
from drivers.recording import Event, Floats, Kind, Montage, Recording, event_name
from drivers.units import DAY_S, SECONDS, guess_seconds

REJECTED = (-1.0, -2.0)  # the values by which Homer marks a trial as rejected
_NO_TRIGGER = re.compile(r"acc|gyr|magn|temp|satur|flag|batt|quality", re.IGNORECASE)


def read_snirf(path: Path, run: int | None = None) -> Recording:
    """The first run, or the one of that number, from 1."""
    with path.open("rb") as stream, h5py.File(stream, "r") as file:
        hdf5.refuse_external_links(file)
        runs = hdf5.numbered(file, "nirs")
        if not runs:
            raise DriverError("it is an HDF5 file, but not SNIRF. Export the recording as SNIRF.")
        warnings = []
        if runs[1:] and run is None:
            warnings.append(
                f"It holds {len(runs)} runs; only the first is read. Choose with --run."
            )
        return _read_run(pick_run(runs, 1 if run is None else run), warnings)


def _read_run(nirs: h5py.Group, warnings: list[str]) -> Recording:
    blocks = _simultaneous_blocks(nirs, warnings)
    probe, tags = (_holder(nirs, blocks[0], name) for name in ("probe", "metaDataTags"))
    montage, values = _read_values(blocks, probe, warnings)
    stamps = _stamps(blocks[0], len(values))
    unit = hdf5.text(tags, "metaDataTags/TimeUnit").strip().casefold()
    unit_s = SECONDS.get(unit) or guess_seconds(stamps, warnings)
    stamps_s = stamps * unit_s
    events, rejected = _read_events(_holder(nirs, blocks[0], "stim"))
    if extras := hdf5.text(nirs, f"metaDataTags/{TAG}"):  # ours: nothing needs second-guessing
        times_s, ordered = mend(stamps_s, events, warnings)
        montage = with_positions(montage, *_layout(nirs, "3D"))
        recording = Recording(montage, times_s, values, ordered, tuple(warnings))
        return _as_measured(with_extras(recording, extras), nirs)
    events = [replace(event, name=event_name(event.name) or "event") for event in events]
    events = _on_its_clock(_in_seconds(events, stamps_s, unit_s, warnings), stamps_s, warnings)
    lines = _aux_lines(_holder(nirs, blocks[0], "aux"), unit_s)
    events = with_aux_marks(without_bad_spans(events, warnings), rejected, lines, warnings)
    times_s, ordered = mend(stamps_s, events, warnings)
    unit = hdf5.text(tags, "metaDataTags/LengthUnit").strip()
    montage = place(montage, [_layout(probe, it) for it in ("3D", "2D", "")], unit, warnings)
    return in_one_spelling([Recording(montage, times_s, values, ordered, tuple(warnings))])[0]


def _holder(nirs: h5py.Group, block: h5py.Group, stem: str) -> h5py.Group:
    """The group in which `stem` lies. Some writers put it a level too deep, or too high."""
    return next((it for it in (nirs, block, nirs.file) if hdf5.numbered(it, stem)), nirs)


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
    blocks: Sequence[h5py.Group], holder: h5py.Group, warnings: list[str]
) -> tuple[Montage, Floats]:
    wavelengths_nm = hdf5.numbers(holder, "probe/wavelengths")
    if 0 < np.fmax.reduce(wavelengths_nm, axis=None, initial=0) < 1e-5:  # in metres
        wavelengths_nm = np.round(wavelengths_nm * 1e9, 3)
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
    if not wavelengths_nm.size and all(np.isnan(column.part) for column in columns):
        lacking = "/nirs/probe/wavelengths" if "probe" in holder else "/nirs/probe"
        raise DriverError(
            f"{lacking} is missing, so its wavelengths are unknown. Export it again with its probe."
        )
    montage, values = pair_up(columns, np.hstack(tables) if tables[1:] else tables[0], warnings)
    if montage.kind is Kind.HAEMOGLOBIN:
        warnings += guesses
    return montage, values


def _read_table(block: h5py.Group, column_count: int) -> Floats:
    table = np.atleast_2d(hdf5.numbers(block, "dataTimeSeries"))
    if not column_count:
        raise DriverError(
            f"{block.name} has no measurementList to say what its columns are. Export it again."
        )
    if table.ndim != 2 or column_count not in table.shape:
        raise DriverError(
            f"it describes {column_count} columns but holds {table.shape[-1]}. Export it again."
        )
    table = table if table.shape[1] == column_count else table.T
    offsets = hdf5.numbers(block, "dataOffset").ravel()
    if len(offsets) == column_count:
        table += offsets
    return table


def _stamps(block: h5py.Group, sample_count: int) -> Floats:
    stamps = hdf5.numbers(block, "time").ravel()
    if not stamps.size:
        raise DriverError(f"{block.name}/time is missing. Export it again, with its times.")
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


def _read_events(nirs: h5py.Group) -> tuple[list[Event], int]:
    """The events that stand, and how many were rejected."""
    tables = dict.fromkeys(map(_read_stim, hdf5.numbered(nirs, "stim")))  # some are stored twice
    trials = [trial for table in tables for trial in table]
    events = [event for event, is_rejected in trials if not is_rejected]
    return events, len(trials) - len(events)


def _read_stim(stim: h5py.Group) -> tuple[tuple[Event, bool], ...]:
    """Each event, and whether it was rejected."""
    name, table = hdf5.text(stim, "name"), np.atleast_2d(hdf5.numbers(stim, "data"))
    if len(table) == 3 and table.shape[1] < 3:  # stored on its side
        table = table.T
    check_count(len(table), MAX_EVENTS, "events")
    rows = [[*row, 0.0, 0.0][:3] for row in table.tolist() if row and np.isfinite(row[0])]
    # Other negative values show that the column is an amplitude, and no verdict.
    are_verdicts = all(value in REJECTED for _, _, value in rows if value < 0)
    return tuple(
        (Event(onset, length if 0 < length < np.inf else 0.0, name), are_verdicts and value < 0)
        for onset, length, value in rows
    )


def _aux_lines(nirs: h5py.Group, unit_s: float) -> dict[str, AuxLine]:
    """Those that could carry triggers, by name; `aux2` is called 2."""
    lines = {}
    for number, aux in enumerate(hdf5.numbered(nirs, "aux"), start=1):
        with suppress(DriverError):  # a faulty one is no reason to refuse the recording
            name = hdf5.text(aux, "name").strip()
            if _NO_TRIGGER.search(name):
                continue
            values = hdf5.numbers(aux, "dataTimeSeries").ravel()
            stamps = _stamps(aux, len(values)) + hdf5.numbers(aux, "timeOffset").ravel()[:1].sum()
            name = re.sub(r"(?i)^aux[ _]?(?=\d*$)", "", name) or str(number)
            lines[f"{name} {number}" if name in lines else name] = (stamps * unit_s, values)
    return lines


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
