"""Take a recording's events from the `_events.tsv` that BIDS keeps beside or above it."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from drivers.errors import DriverError
from drivers.files.events import in_one_spelling, without_bad_spans
from drivers.files.limits import MAX_EVENTS_MB
from drivers.files.sheet import SampleSheet, is_missing
from drivers.files.timeline import in_order
from drivers.recording import Event, Recording, event_name
from fileio.errors import FileError
from fileio.text_files import numbered_rows, read_text

ENDING = "_events.tsv"
_NAMING_COLUMNS = ("trial_type", "value", "event_type", "stim_type", "condition")  # best first
_MOST_LEVELS_UP = 3  # nirs, ses-1 and sub-01 lie between a recording and its data set's root


def with_bids_events(recording: Recording, path: Path) -> Recording:
    """The table wins over the file's own events, since that is where people correct them."""
    if (table := _find_table(path)) is None:
        return recording
    warnings = list(recording.warnings)
    try:
        listed = without_bad_spans(_read_table(table, warnings), warnings)
    except (DriverError, FileError) as error:
        raise DriverError(f"its events in {table.name} cannot be read: {error}") from None
    if not listed:
        return replace(recording, warnings=(*warnings, f"{table.name} lists no events."))
    instead = f", instead of its own {len(recording.events)}" if recording.events else ""
    warnings.append(f"Its {len(listed)} events are taken from {table.name}{instead}.")
    start_s = float(recording.times_s[0])  # BIDS counts from the first stored sample
    events = in_order(replace(event, onset_s=start_s + event.onset_s) for event in listed)
    return in_one_spelling([replace(recording, events=events, warnings=tuple(warnings))])[0]


def _find_table(path: Path) -> Path | None:
    """By BIDS's rule of inheritance: the nearest whose name says nothing that ours does not."""
    path = path.absolute()
    stem = path.stem.removesuffix("_nirs")
    if (beside := path.with_name(stem + ENDING)).is_file():
        return beside
    if not stem.startswith("sub-"):
        return None
    folders = path.parents[: _MOST_LEVELS_UP + 1]
    roots = (n for n, it in enumerate(folders) if (it / "dataset_description.json").is_file())
    for folder in folders[: next(roots, 0) + 1]:
        fitting = [
            table
            for table in sorted(folder.glob(f"*{ENDING}"))
            if set(table.name.removesuffix(ENDING).split("_")) <= set(stem.split("_"))
        ]
        if fitting:
            return max(fitting, key=lambda table: table.name.count("_"))
    return None


def _read_table(table: Path, warnings: list[str]) -> list[Event]:
    text = read_text(table, limit_mb=MAX_EVENTS_MB, guess=True)
    rows = numbered_rows(text, table.name, ("onset", "duration", *_NAMING_COLUMNS))
    headed = (n for n, (_, cells) in enumerate(rows) if "onset" in map(_column_name, cells))
    if (top := next(headed, None)) is None:
        if rows:
            raise DriverError("it has no column called `onset`. Add one, or remove the table.")
        return []
    header = list(map(_column_name, rows[top][1]))
    sheet = SampleSheet(rows[top + 1 :], len(header), fewest_rows=0)
    onsets_s = sheet.numbers(header.index("onset"))
    lengths_s = sheet.numbers(header.index("duration")) if "duration" in header else 0 * onsets_s
    if unplaced := np.count_nonzero(~np.isfinite(onsets_s)):
        warnings.append(f"{unplaced} rows of {table.name} have no onset, and are left out.")
    columns = [sheet.texts(header.index(name)) for name in _NAMING_COLUMNS if name in header]
    if not columns and onsets_s.size:
        warnings.append(f"{table.name} has no column `trial_type`, so its events have no names.")
    return [
        Event(onset_s, length_s if 0 < length_s < np.inf else 0.0, _name(cells))
        for onset_s, length_s, *cells in zip(
            onsets_s.tolist(), lengths_s.tolist(), *columns, strict=True
        )
        if np.isfinite(onset_s)
    ]


def _column_name(cell: str) -> str:
    return "_".join(cell.casefold().removesuffix("(s)").split())


def _name(cells: list[str]) -> str:
    named = (cell for cell in cells if not is_missing(cell) or cell.casefold() == "none")
    return event_name(next(named, "event"))
