"""Decode a text file, and hand its rows to the reader for its kind."""

from dataclasses import replace
from pathlib import Path

from drivers.errors import DriverError
from drivers.files.headings import EVENT, TIME
from drivers.files.hitachi import is_hitachi, read_hitachi
from drivers.files.limits import FORMATS, MAX_CSV_MB
from drivers.files.oeg16 import find_oeg16_header, read_oeg16
from drivers.files.plain_csv import find_layout, read_plain
from drivers.files.sheet import Rows
from drivers.layouts.mapping import ColumnMapping
from drivers.recording import Recording
from drivers.text_files import AmbiguousEncodingError, numbered_rows, read_text

OPENING_LETTERS = 300_000  # the header must lie within these


def read_csv(path: Path, mapping: ColumnMapping | None) -> Recording:
    text, is_guessed = _decode(path)
    recording = _read_text(text, str(path), mapping)
    if is_guessed and not all(event.name.isascii() for event in recording.events):
        warning = (
            "The letters of its events' names are guessed. If they are wrong, save it as UTF-8."
        )
        return replace(recording, warnings=(*recording.warnings, warning))
    return recording


def _decode(path: Path) -> tuple[str, bool]:
    try:
        return read_text(path, limit_mb=MAX_CSV_MB), False
    except AmbiguousEncodingError:
        return read_text(path, limit_mb=MAX_CSV_MB, guess=True), True


def _read_text(text: str, name: str, mapping: ColumnMapping | None) -> Recording:
    """The opening alone tells the kind, so that a long file of no kind is refused at once."""
    end = text.rfind("\n", 0, OPENING_LETTERS) + 1 if len(text) > OPENING_LETTERS else len(text)
    opening = numbered_rows(text[:end], name, TIME + EVENT)
    if is_hitachi(opening):
        return read_hitachi(_all_rows(text, name))
    if (header := find_oeg16_header(opening)) is not None:
        return read_oeg16(_all_rows(text, name), header)
    if layout := find_layout(opening, name, mapping):
        return read_plain(_all_rows(text, name), layout, mapping)
    raise DriverError(
        "it is not a recording: no table in it has a column of times and columns of samples, "
        f"like `time,S1-D1 HbO,S1-D1 HbR,event`. {FORMATS}"
    )


def _all_rows(text: str, name: str) -> Rows:
    rows = numbered_rows(text, name, TIME + EVENT)
    line, last = rows[-1]
    usual = min((len(cells) for _, cells in rows[-20:-1]), default=0)
    is_footer = not any(letter.isdigit() for letter in last[0][:1])
    if not text.endswith("\n") and len(last) < usual and not is_footer:
        raise DriverError(f"it is cut off in line {line}. Copy it again, or delete that line.")
    return rows
