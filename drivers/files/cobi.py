"""Read the light file (.nir) of COBI Studio, from fNIR Devices, and the marker files beside it."""

import re
from pathlib import Path

from drivers.errors import DriverError
from drivers.files.events import read_trigger_rows, without_echoes
from drivers.files.headings import Heading
from drivers.files.plain_csv import TableLayout, read_samples, read_signals
from drivers.files.sheet import Rows, is_number
from drivers.files.timeline import mend
from drivers.layouts.mapping import ColumnMapping
from drivers.layouts.vendors import number_in
from drivers.recording import Event, Recording, event_name

SIGNS = ("baseline started", "baseline values")  # cells that no other table has
LIGHTS_NM = (730, None, 850)  # of each optode's three columns; None is ambient light
MARKER_ENDINGS = (".mrk", "_C.mrk")  # from the experiment's computer, and from COBI's own buttons
ECHO_S = 0.001
_NOTICE_CODES = range(-9, 0)
_BASELINE_MEANS = -3
_GIVE_LIGHT = "Give the .nir file that COBI Studio saved, with its .mrk file beside it."


def is_cobi(rows: Rows) -> bool:
    """Whether the rows have the title or the baseline notices of COBI Studio or fnirSoft."""
    titled = re.match(r"\w+\.dll \w+ file|COBI log file|fnirSoft:", rows[0][1][0], re.IGNORECASE)
    return bool(titled) or any(
        is_notice(cells) and cells[1].casefold() in SIGNS for _, cells in rows
    )


def read_cobi(rows: Rows, path: Path, mapping: ColumnMapping | None) -> Recording:
    """Raw light from the rows of the file at `path`, with events from the .mrk files beside it."""
    samples = _samples(rows)
    if re.search("marker|fnirSoft", rows[0][1][0], re.IGNORECASE) or not samples:
        raise DriverError(f"this file of COBI Studio or fnirSoft holds no raw light. {_GIVE_LIGHT}")
    width = max(n for n, cell in enumerate(samples[0][1], start=1) if cell)
    is_light = path.suffix.lower() != ".oxy" and (width - 1) % len(LIGHTS_NM) == 0
    if not mapping and not is_light:
        raise DriverError(f"this COBI file does not hold three lights an optode. {_GIVE_LIGHT}")
    warnings = [] if mapping else ["Read as a COBI file, with light at 730 and 850 nm."]
    layout = TableLayout((Heading("time"), *map(_heading, range(width - 1))), 0, 0)
    sheet = read_samples(samples, layout, warnings)
    montage, values = read_signals(sheet, layout, mapping, [0], warnings)
    times_s, events = mend(sheet.numbers(0), _markers(path, warnings), warnings)
    return Recording(montage, times_s, values, events, tuple(warnings))


def is_notice(cells: list[str]) -> bool:
    """Whether a row is a status line, such as `-2 Baseline Started` or `-1 Device Stopped`."""
    return number_in(cells[0]) in _NOTICE_CODES and bool(cells[1:]) and not is_number(cells[1])


def _samples(rows: Rows) -> Rows:
    """Without the settings, the notices, and the baseline's means, which look like a sample."""
    kept, in_means = [], False
    for line, cells in rows:
        if is_notice(cells):
            in_means = number_in(cells[0]) == _BASELINE_MEANS
        elif in_means:
            in_means = False
        elif is_number(cells[0]) and cells[1:]:
            kept.append((line, cells))
    return kept


def _heading(index: int) -> Heading:
    optode, place = divmod(index, len(LIGHTS_NM))
    if light_nm := LIGHTS_NM[place]:
        return Heading(f"s{optode + 1} d{optode + 1} {light_nm}")
    return Heading("", text="ambient light")


def _markers(path: Path, warnings: list[str]) -> list[Event]:
    names = [(path.stem + ending).casefold() for ending in MARKER_ENDINGS]
    files = [file for file in sorted(path.parent.iterdir()) if file.name.casefold() in names]
    if not files:
        warnings.append(f"No {path.stem}.mrk lies beside it, so no events are read.")
    return without_echoes([_read_markers(file, warnings) for file in files], ECHO_S)


def _read_markers(file: Path, warnings: list[str]) -> list[Event]:
    """Below some settings, each line has a time in seconds, a code and a frame."""
    rows = read_trigger_rows(file)
    first = next((n for n, cells in enumerate(rows) if is_number(cells[0])), len(rows))
    events = [
        Event(onset_s, 0.0, event_name(cells[1]))
        for cells in rows[first:]
        if cells[1:] and is_number(cells[1]) and (onset_s := number_in(cells[0])) is not None
    ]
    if unread := len(rows) - first - len(events):
        warnings.append(f"{unread} lines of {file.name} are no markers, and are left out.")
    return events
