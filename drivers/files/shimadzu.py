"""Read the haemoglobin text export of a Shimadzu LABNIRS, LIGHTNIRS or FOIRE."""

import re
from collections import Counter
from collections.abc import Sequence

from drivers.errors import DriverError
from drivers.files.columns import best_couples
from drivers.files.headings import Heading, parse_heading, signal_columns
from drivers.files.plain_csv import TableLayout, read_samples, read_signals
from drivers.files.sheet import Rows, SampleSheet
from drivers.files.timeline import in_order, marked_events, rising
from drivers.layouts.mapping import ColumnMapping
from drivers.recording import Event, Floats, Recording, event_name

UNIT = "mM·cm"
_LEADING = ["time", "task", "mark", "count"]
_TIME, _TASK, _MARK = range(3)
_HAEMOGLOBIN = re.compile(r"(?:de)?oxy ?hb|hb[or]")
_EXPORT_AGAIN = "Export it again as text, with both kinds of haemoglobin."


def is_shimadzu(rows: Rows) -> bool:
    """Whether the rows have the title or the column headings of a Shimadzu export."""
    return _find_header(rows) is not None or "[File Information]" in rows[0][1][0]


def read_shimadzu(rows: Rows, mapping: ColumnMapping | None) -> Recording:
    """Haemoglobin, taken to be in mM·cm, with events from the `Task` and `Mark` columns."""
    if (header := _find_header(rows)) is None:
        raise DriverError(f"this Shimadzu export has no table of haemoglobin. {_EXPORT_AGAIN}")
    headings = _headings([cells for _, cells in rows[: header + 1]])
    if not mapping and not best_couples(signal_columns(headings)):
        raise DriverError(f"this Shimadzu export lacks oxyHb or deoxyHb. {_EXPORT_AGAIN}")
    warnings = [] if mapping else [f"Read as a Shimadzu export, with haemoglobin in {UNIT}."]
    layout = TableLayout(headings, _TIME, header + 1)
    sheet = read_samples(rows, layout, warnings)
    times_s = rising(sheet.numbers(_TIME), warnings)
    montage, values = read_signals(sheet, layout, mapping, range(len(_LEADING)), warnings)
    return Recording(montage, times_s, values, in_order(_events(sheet, times_s)), tuple(warnings))


def _find_header(rows: Rows) -> int | None:
    found = [
        index
        for index, (_, cells) in enumerate(rows[:200])
        if [parse_heading(cell).words for cell in cells[: len(_LEADING)]] == _LEADING
        and cells[0].casefold().replace(" ", "") == "time(sec)"
    ]
    return found[-1] if found else None


def _headings(top: Sequence[list[str]]) -> tuple[Heading, ...]:
    """Every channel has the same headings, so each gets its pair's name put in front."""
    labels = top[-1][len(_LEADING) :]
    parts = [label.casefold().rstrip("0123456789") for label in labels]
    channels = _channels(parts, top[-2][len(_LEADING) :] if top[1:] else [])
    pairs = _pairs(top, list(dict.fromkeys(channels)))
    return (
        *map(parse_heading, top[-1][: len(_LEADING)]),
        *(
            Heading(f"{pairs[channel]} {part}", UNIT, f"{pairs[channel].upper()} {label}")
            if _HAEMOGLOBIN.fullmatch(part)
            else Heading("", text=label)
            for label, part, channel in zip(labels, parts, channels, strict=True)
        ),
    )


def _channels(parts: Sequence[str], above: Sequence[str]) -> list[int]:
    """Each column's channel: from the row of `ch- 1`, or else by how often its heading has come."""
    seen: Counter[str] = Counter()
    channels = []
    for part in parts:
        seen[part] += 1
        channels.append(seen[part])
    said = [int(it[1]) for cell in above if (it := re.fullmatch(r"ch-? *(\d{1,4})", cell.lower()))]
    numbers = list(dict.fromkeys(said))
    return (
        [numbers[n - 1] for n in channels] if len(numbers) >= max(channels, default=0) else channels
    )


def _pairs(top: Sequence[list[str]], channels: Sequence[int]) -> dict[int, str]:
    """A line such as `(1,1)(2,1)` gives the source and detector of every channel."""
    lines = (re.findall(r"\((\d{1,4}), *(\d{1,4})\)", ",".join(cells)) for cells in top)
    listed = [f"s{source} d{detector}" for source, detector in max(lines, key=len)]
    if len(set(listed)) == len(listed) == len(channels):
        return dict(zip(channels, listed, strict=True))
    if len(set(listed)) == len(listed) >= max(channels, default=0):  # only some were exported
        return {channel: listed[channel - 1] for channel in channels}
    return {channel: f"s{channel} d{channel}" for channel in channels}


def _events(sheet: SampleSheet, times_s: Floats) -> list[Event]:
    """`Mark` says when, and `Task` which. The mark `0Z` only sets the signal to zero."""
    tasks, marks = (
        [event_name(cell.removesuffix("Z")).lstrip("0") for cell in sheet.texts(column)]
        for column in (_TASK, _MARK)
    )
    if not any(tasks) or not any(marks):
        return marked_events(times_s, tasks if any(tasks) else marks)
    names = [(task or "0") if mark else "" for task, mark in zip(tasks, marks, strict=True)]
    return marked_events(times_s, names)
