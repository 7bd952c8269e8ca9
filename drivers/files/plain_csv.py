"""Read a plain table: a column of times, columns of samples, and perhaps one of events."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

import numpy as np

from drivers.errors import DriverError
from drivers.files.columns import Column, best_couples, pair_up
from drivers.files.headings import (
    DURATION,
    EVENT,
    TIME,
    Heading,
    find,
    parse_heading,
    signal_columns,
)
from drivers.files.sheet import Rows, SampleSheet, is_missing, is_number, is_time
from drivers.files.timeline import in_order, marked_events, rising
from drivers.layouts.mapping import PREVIEW_ROWS, ColumnMapping, UndescribedColumns
from drivers.recording import Event, Floats, Kind, Montage, Recording, event_name
from drivers.units import SECONDS, guess_micromolar, guess_seconds, micromolar_per
from fileio.text_files import unguarded

MOST_TITLE_ROWS = 200
LONGEST_HEADING = 60  # in a message


@dataclass(frozen=True)
class TableLayout:
    """Where a table's samples and times are among a file's rows, and its headings."""

    headings: tuple[Heading, ...]
    time: int  # the column
    first_row: int  # of the samples


def find_layout(rows: Rows, name: str, mapping: ColumnMapping | None) -> TableLayout | None:
    """Where the table lies among titles and notes; None if there is none."""
    tops = [cells for _, cells in rows[:MOST_TITLE_ROWS]]
    for index, cells in enumerate(tops):
        if _is_samples(cells):
            continue
        headings = tuple(map(parse_heading, cells))
        time = find(headings, TIME)
        if time is not None and len(signal_columns(headings)) > 1:
            return _with_units_row(TableLayout(headings, time, index + 1), tops)
    starts = (n for n in range(len(tops) - 1) if _is_samples(tops[n]) and _is_samples(tops[n + 1]))
    first = next(starts, None)
    return None if first is None else _undescribed(rows, first, name, mapping)


def _is_samples(cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells[:100] if not is_missing(cell)]
    return sum(map(is_time, filled)) >= max(3, len(filled) / 2)


def _with_units_row(layout: TableLayout, tops: Sequence[list[str]]) -> TableLayout:
    below = tops[layout.first_row] if layout.first_row < len(tops) else []
    if not below or any(map(is_time, below)):
        return layout
    units = [parse_heading(f"x {cell}").unit for cell in below[: len(layout.headings)]]
    headings = tuple(
        replace(heading, unit=heading.unit or unit or "")
        for heading, unit in zip_longest(layout.headings, units)
    )
    return TableLayout(headings, layout.time, layout.first_row + 1)


def _undescribed(
    rows: Rows, first: int, name: str, mapping: ColumnMapping | None
) -> TableLayout | None:
    """A table of numbers whose headings, if it has any, name no pairs."""
    top = rows[first : first + PREVIEW_ROWS]
    width = max(len(cells) for _, cells in top)
    above = rows[first - 1][1] if first else []
    labels = above if len(above) >= width else [""] * width
    headings = tuple(map(parse_heading, labels))
    time = find(headings, TIME)
    if time is None and not _rises(SampleSheet(top, len(labels))):
        return None
    if mapping is None and len(signal_columns(headings)) > 1:
        raise DriverError("it has no column of times. Add one, and call it `time`.")
    if mapping is None:
        # A mapping is remembered by name and labels, so tables with the same headings share one.
        called, known = ("This table", labels) if any(labels) else (name, [])
        raise UndescribedColumns(called, len(labels), known, _preview(top, len(labels)))
    mapping.check_width(len(labels), name)
    return TableLayout(headings, time or 0, first)


def _rises(sheet: SampleSheet) -> bool:
    """Whether the first column could be time."""
    if not is_time(sheet.texts(0)[0]):
        return False
    stamps = sheet.clock_s(0)
    if stamps is None:
        stamps = np.array([float(it.replace(",", ".")) for it in sheet.texts(0) if is_number(it)])
    return bool(stamps[-1] > stamps[0] and np.mean(np.diff(stamps) >= 0) > 0.9)


def _preview(rows: Rows, width: int) -> Floats:
    numeric = [(line, [cell if is_number(cell) else "" for cell in cells]) for line, cells in rows]
    return SampleSheet(numeric, width).table(range(width))


def read_plain(rows: Rows, layout: TableLayout, mapping: ColumnMapping | None) -> Recording:
    """Samples and events from the table that `find_layout` found. `mapping` overrules headings."""
    warnings: list[str] = []
    sheet = read_samples(rows, layout, warnings)
    times_s = rising(_stamps_s(sheet, layout, warnings), warnings)
    others = [layout.time, find(layout.headings, EVENT), find(layout.headings, DURATION)]
    montage, values = read_signals(sheet, layout, mapping, others, warnings)
    events = in_order(_events(sheet, layout.headings, times_s, warnings))
    return Recording(montage, times_s, values, events, tuple(warnings))


def read_signals(
    sheet: SampleSheet,
    layout: TableLayout,
    mapping: ColumnMapping | None,
    others: Collection[int | None],
    warnings: list[str],
) -> tuple[Montage, Floats]:
    """The pairs and their values. A warning names each column that is not these or of `others`."""
    if mapping:
        used = [column for both in mapping.columns for column in both]
        mapping.check_width(len(layout.headings), "it")
        signals = mapping.montage, _mapped(sheet, layout, used) * mapping.scale
    else:
        couples = best_couples(signal_columns(layout.headings))
        found = [column for couple in couples for column in couple]
        used = [column.index for column in found]
        signals = _described(sheet, layout.headings, found, warnings)
    unused = sorted(set(range(len(layout.headings))) - {*used, *others})
    if filled := [column for column in unused if any(sheet.texts(column))]:
        warnings.append(f"These columns are not read: {_named(filled, layout.headings)}.")
    return signals


def event_names(cells: Sequence[str]) -> list[str]:
    """The name in each cell of a column of events; empty where it is blank or 0."""
    names = {cell: "" if is_missing(cell) else event_name(unguarded(cell)) for cell in set(cells)}
    return ["" if names[cell] == "0" else names[cell] for cell in cells]


def _named(columns: Sequence[int], headings: Sequence[Heading]) -> str:
    """By heading and number, such as `“HbT” (4, 7)`."""
    numbers = defaultdict(list)
    for column in columns:
        numbers[headings[column].text[:LONGEST_HEADING]].append(str(column + 1))
    return ", ".join(
        f"{f'“{text}”' if text else 'no heading'} ({', '.join(each)})"
        for text, each in numbers.items()
    )


def read_samples(rows: Rows, layout: TableLayout, warnings: list[str]) -> SampleSheet:
    """The table without notes, totals and repeated headers: the rows that have no time."""
    kept, skipped = [], []
    for line, cells in rows[layout.first_row :]:
        if layout.time < len(cells) and is_time(cells[layout.time]):
            kept.append((line, cells))
        else:
            skipped.append(line)
    if skipped:
        warnings.append(f"{len(skipped)} rows without a time are left out, from line {skipped[0]}.")
    return SampleSheet(kept, len(layout.headings))


def _stamps_s(sheet: SampleSheet, layout: TableLayout, warnings: list[str]) -> Floats:
    if (clock_s := sheet.clock_s(layout.time)) is not None:
        return clock_s
    stamps, heading = sheet.numbers(layout.time), layout.headings[layout.time]
    stated_s = SECONDS.get(heading.unit) or SECONDS.get(heading.words)
    return stamps * (stated_s or guess_seconds(stamps, warnings))


def _mapped(sheet: SampleSheet, layout: TableLayout, used: Sequence[int]) -> Floats:
    if layout.time in used:
        raise DriverError(
            f"column {layout.time + 1} holds the time, but the mapping uses it for a pair. "
            "Count the columns as a spreadsheet shows them, the time among them."
        )
    return sheet.table(used).reshape(-1, len(used) // 2, 2)


def _described(
    sheet: SampleSheet, headings: Sequence[Heading], found: Sequence[Column], warnings: list[str]
) -> tuple[Montage, Floats]:
    table = sheet.table([column.index for column in found]) if found else np.empty((0, 0))
    scales = [
        micromolar_per(headings[column.index].unit) if column.kind is Kind.HAEMOGLOBIN else 1.0
        for column in found
    ]
    unknown = [scale is None for scale in scales]
    guess = guess_micromolar(table[:, unknown], warnings) if any(unknown) else 1.0
    columns = [replace(it, index=n, scale=scales[n] or guess) for n, it in enumerate(found)]
    return pair_up(columns, table, warnings)


def _events(
    sheet: SampleSheet, headings: Sequence[Heading], times_s: Floats, warnings: list[str]
) -> list[Event]:
    column, lengths = find(headings, EVENT), find(headings, DURATION)
    if column is None:
        warnings.append("It has no column called `event`, so no events are read.")
        return []
    events = marked_events(times_s, event_names(sheet.texts(column)))
    if lengths is None:
        return events
    stated_s = sheet.numbers(lengths) * SECONDS.get(headings[lengths].unit, 1.0)
    own_s = stated_s[np.searchsorted(times_s, [event.onset_s for event in events])].tolist()
    return [
        replace(event, duration_s=length_s) if 0 < length_s < np.inf else event
        for event, length_s in zip(events, own_s, strict=True)
    ]
