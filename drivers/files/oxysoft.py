"""Read the text export of Artinis's OxySoft: settings, a legend, and columns that are numbered."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from drivers.errors import DriverError
from drivers.files.columns import best_couples
from drivers.files.headings import Heading, parse_heading, signal_columns
from drivers.files.plain_csv import TableLayout, event_names, read_samples, read_signals
from drivers.files.sheet import Rows, SampleSheet
from drivers.files.timeline import in_order, marked_events, rising
from drivers.layouts.mapping import ColumnMapping
from drivers.layouts.vendors import number_in
from drivers.recording import Event, Floats, Recording

SIGNS = ("oxysoft export of:", "(sample number)")  # cells that no other table has
UNIT = "µM"
_EXPORT_AGAIN = "Export it again from OxySoft as SNIRF, or as text with O2Hb and HHb."


def is_oxysoft(rows: Rows) -> bool:
    """Whether the first rows have a cell that only OxySoft writes."""
    return any(cell.casefold() in SIGNS for _, cells in rows[:200] for cell in cells[:2])


def read_oxysoft(rows: Rows, mapping: ColumnMapping | None) -> Recording:
    """Haemoglobin and events, from the columns that the legend or `mapping` describes."""
    legend, first_row = _legend(rows)
    # The text that the operator gave an event follows in a column that the legend does not list.
    width = max(len(legend) + 1, *(len(cells) for _, cells in rows[first_row - 1 :]))
    headings = (*_headings(legend), *[Heading("")] * (width - len(legend)))
    if not mapping and not best_couples(signal_columns(headings)):
        raise DriverError(f"this OxySoft export has no whole pair. {_EXPORT_AGAIN}")
    warnings: list[str] = []
    layout = TableLayout(headings, 0, first_row)
    sheet = read_samples(rows, layout, warnings)
    times_s = rising(_stamps_s(sheet, headings[0], rows[:first_row]), warnings)
    marks = [n for n, heading in enumerate(headings) if heading.words == "event"]
    others = [0, *marks, *range(len(legend), width)]
    montage, values = read_signals(sheet, layout, mapping, others, warnings)
    events = [event for column in marks for event in _events(sheet, column, len(legend), times_s)]
    return Recording(montage, times_s, values, in_order(events), tuple(warnings))


def _legend(rows: Rows) -> tuple[list[str], int]:
    """What each column holds, and the row of the first sample."""
    titles = (
        n for n, (_, cells) in enumerate(rows) if cells[0].casefold() in ("legend:", "column")
    )
    legend: list[str] = []
    for index in range(next(titles, len(rows)), len(rows)):
        cells = list(filter(None, rows[index][1]))
        numbers = list(map(number_in, cells))
        if legend and numbers == list(range(1, len(cells) + 1)) and cells[1:]:
            if len(cells) == len(legend):
                return legend, index + 1
            break
        if numbers[0] == len(legend) + 1 and cells[1:]:
            legend.append(cells[1])
    raise DriverError(f"this OxySoft export has no legend that fits its columns. {_EXPORT_AGAIN}")


def _headings(legend: Sequence[str]) -> list[Heading]:
    """A trace ends with its measurement's name. Those of two measurements are never one pair."""
    split = [re.fullmatch(r"(.*?(?:O2Hb|HHb))\s*(\(.*\))?", trace) for trace in legend]
    measurements = list(dict.fromkeys(found[2] for found in split if found))
    headings = []
    for trace, found in zip(legend, split, strict=True):
        if found:
            device = f"[{measurements.index(found[2]) + 1}] " if measurements[1:] else ""
            headings.append(replace(parse_heading(device + found[1]), unit=UNIT))
        else:
            headings.append(parse_heading(trace))
    return headings


def _stamps_s(sheet: SampleSheet, first: Heading, settings: Rows) -> Floats:
    if first.words == "time":
        clock_s = sheet.clock_s(0)
        return sheet.numbers(0) if clock_s is None else clock_s
    numbers = sheet.numbers(0)
    if rate_hz := _rate_hz(settings, "export"):
        # The numbers may count the samples of the export, or the more frequent ones of the device.
        return numbers / max(1.0, float(np.median(np.diff(numbers)))) / rate_hz
    if rate_hz := _rate_hz(settings, "data ?file"):
        return numbers / rate_hz
    raise DriverError(f"this OxySoft export does not state its sample rate. {_EXPORT_AGAIN}")


def _rate_hz(settings: Rows, whose: str) -> float | None:
    pattern = re.compile(rf"{whose} sample rate:? *(\d+(?:[.,]\d+)?)", re.IGNORECASE)
    found = (pattern.match(" ".join(cells)) for _, cells in settings)
    return next((number_in(match[1]) for match in found if match), None)


def _events(sheet: SampleSheet, column: int, described: int, times_s: Floats) -> list[Event]:
    """Events are named by their keys (A1, A2…), or by their texts if those group them better."""
    keys = event_names(sheet.texts(column))
    texts = [text if key else "" for key, text in zip(keys, sheet.texts(described), strict=True)]
    names = [text or key for key, text in zip(keys, texts, strict=True)]
    return marked_events(times_s, names if len(set(names)) < len(set(keys)) else keys)
