"""Read the raw-light (MES) CSV of a Hitachi ETG, through MNE."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

from drivers.errors import DriverError
from drivers.files.columns import recording_from
from drivers.files.sheet import Rows
from drivers.files.timeline import marked_events
from drivers.layouts.vendors import number_in
from drivers.recording import Event, Recording

MOST_SETTINGS = 200  # lines
LENGTH_TOLERANCE = 0.2
_SETTINGS = ("AnalyzeMode", "Mode", "Wave[nm]", "Wave Length", "Sampling Period[s]")


def is_hitachi(rows: Rows) -> bool:
    """Whether the rows have the `Header` and `File Version` lines of a Hitachi export."""
    firsts = [cells[0] for _, cells in rows]
    return "Header" in firsts and "File Version" in firsts


def read_hitachi(rows: Rows) -> Recording:
    """One probe's raw light, with events from its `Mark` column."""
    lines = _as_exported([cells for _, cells in rows])
    from mne.io import read_raw_hitachi

    with TemporaryDirectory() as folder:
        clean = Path(folder, "probe.csv")
        clean.write_bytes("\n".join(lines).encode("latin-1", errors="replace"))
        try:
            raw = read_raw_hitachi(clean, preload=True, verbose="error")
        except (RuntimeError, ValueError) as error:
            raise DriverError(
                f"this Hitachi file cannot be read ({error}). Export the continuous MES file again."
            ) from error
    codes = raw.get_data("Mark")[0].tolist() if "Mark" in raw.ch_names else [0]
    marks = [f"{code:g}" if code else "" for code in codes]
    events, warnings = marked_events(raw.times, marks), list[str]()
    settings = {cells[0]: cells[1:] for _, cells in rows[:MOST_SETTINGS]}
    if any(mode.upper() in ("STIM", "BLOCK") for mode in settings.get("StimType", [])):
        events = _blocks(events, _stated_lengths_s(rows), warnings)
    return recording_from(raw, events, warnings)


def _stated_lengths_s(rows: Rows) -> dict[str, float]:
    """By mark. The line under `Stim Time[s]` gives a key and a length for each, from mark 1 on."""
    for (_, title), (_, cells) in pairwise(rows[:MOST_SETTINGS]):
        if title[0] == "Stim Time[s]":
            lengths_s = enumerate(map(number_in, cells[1::2]), start=1)
            return {str(mark): length_s for mark, length_s in lengths_s if length_s}
    return {}


def _blocks(marks: list[Event], stated_s: dict[str, float], warnings: list[str]) -> list[Event]:
    """In block mode a mark opens a block, and the same mark closes it."""

    def is_as_stated(start: Event, end: Event) -> bool:
        length_s = stated_s.get(start.name, 0.0)
        return abs(end.onset_s - start.onset_s - length_s) <= LENGTH_TOLERANCE * length_s

    def paired(may_close: Callable[[Event, Event], bool]) -> tuple[list[Event], int]:
        blocks: list[Event] = []
        is_open, closed = False, 0
        for mark in marks:
            if is_open and mark.name == blocks[-1].name and may_close(blocks[-1], mark):
                blocks[-1] = replace(blocks[-1], duration_s=mark.onset_s - blocks[-1].onset_s)
                is_open, closed = False, closed + 1
            else:
                blocks.append(replace(mark, duration_s=0.0))
                is_open = True
        return blocks, closed

    blocks, closed = paired(lambda start, end: True)
    if closed < len(blocks):
        # If most blocks keep to their stated lengths, these show which mark has lost its partner.
        timed, on_time = paired(is_as_stated)
        if 2 * on_time >= len(timed):
            blocks, closed = timed, on_time
    if unclosed := len(blocks) - closed:
        warnings.append(
            f"{unclosed} marks have no second one to end their block. Check the events."
        )
    return blocks


def _as_exported(rows: list[list[str]]) -> list[str]:
    """The lines that MNE needs, as the device writes them, whatever a spreadsheet made of them.

    The patient's details are left out: MNE fails on a blank age, and we have no use for them.
    """
    start = next((n for n, cells in enumerate(rows) if re.fullmatch(r"Probe\d+", cells[0])), 0)
    names, *samples = rows[start:]
    if start and not any(re.fullmatch(r"CH\d+\([\d.,]+\)", name) for name in names):
        raise DriverError("this Hitachi file holds no raw light. Export the MES file instead.")
    kept = [n for n, name in enumerate(names) if re.match(r"Probe|CH|Mark$", name)]
    width = len(list(filter(None, names)))
    if not start or not samples or min(map(len, samples)) < width:
        raise DriverError("this Hitachi file is cut off. Copy or export it again.")
    table = ([cells[n] for n in kept] for cells in rows[start:])
    settings = [cells for cells in rows[:start] if cells[0] in _SETTINGS]
    return [
        ",".join(cell.replace(",", ".") for cell in cells)
        for cells in (["Header"], *settings, ["Data"], *table)
    ]
