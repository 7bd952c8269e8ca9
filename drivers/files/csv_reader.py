"""Decode a text file, and hand its rows to the reader for its kind."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from io import BytesIO
from itertools import islice
from pathlib import Path

from drivers.errors import DriverError
from drivers.files import cobi, oxysoft
from drivers.files.headings import EVENT, TIME
from drivers.files.hitachi import is_hitachi, read_hitachi
from drivers.files.limits import FORMATS, MAX_CSV_MB
from drivers.files.oeg16 import find_oeg16_header, read_oeg16
from drivers.files.plain_csv import find_layout, read_plain
from drivers.files.sheet import Rows, is_number
from drivers.files.shimadzu import is_shimadzu, read_shimadzu
from drivers.layouts.mapping import ColumnMapping
from drivers.recording import Recording
from fileio.code_pages import readings, settled
from fileio.text_files import decode_text, numbered_rows, read_bytes

OPENING_LETTERS = 300_000  # the header must lie within these
CLOSING_ROWS = 20
SAMPLE_LINES = 200


def read_csv(path: Path, mapping: ColumnMapping | None) -> Recording:
    """Read a plain table or a vendor's text export, whichever its first rows show it to be."""
    text, is_guessed = _decode(path)
    recording = _read_text(text, path, mapping)
    if is_guessed and not all(event.name.isascii() for event in recording.events):
        warning = (
            "The letters of its events' names are guessed. If they are wrong, save it as UTF-8."
        )
        return replace(recording, warnings=(*recording.warnings, warning))
    return recording


def _decode(path: Path) -> tuple[str, bool]:
    """The text, and whether its code page is a guess."""
    content = read_bytes(path, MAX_CSV_MB)
    # Trying every code page on all of a long table would take seconds, and much memory.
    lettered = (line for line in BytesIO(content) if not line.isascii())
    sample = b"".join(islice(lettered, SAMPLE_LINES))
    if b"\0" in content or _is_mostly_utf8(sample):  # Unicode, or no text at all
        text = decode_text(content, str(path), guess=True)
        return text, "\ufffd" in text
    ranked = readings(sample)
    sure = settled(ranked)
    return decode_text(content, str(path), (sure or ranked[0]).encoding), sure is None


def _is_mostly_utf8(sample: bytes) -> bool:
    text = sample.decode(errors="replace")
    return 3 * text.count("\ufffd") <= len(text) - len(text.encode("ascii", errors="ignore"))


def _read_text(text: str, path: Path, mapping: ColumnMapping | None) -> Recording:
    """Only the start and end are parsed at first, so that a long bad file is refused quickly."""
    name = str(path)
    end = text.rfind("\n", 0, OPENING_LETTERS) + 1 if len(text) > OPENING_LETTERS else len(text)
    read = _reader(_rows(text[:end], name), path, mapping)
    if not text.endswith("\n"):
        closing = "\n".join(text[end:].rsplit("\n", CLOSING_ROWS)[-CLOSING_ROWS:])
        if _stops_short(_rows(text[:end] + closing, name)):
            line = text.count("\n") + 1
            raise DriverError(f"it is cut off in line {line}. Copy it again, or delete that line.")
    return read(_rows(text, name))


def _rows(text: str, name: str) -> Rows:
    return numbered_rows(text, name, (*TIME, *EVENT, *oxysoft.SIGNS, *cobi.SIGNS))


def _reader(
    opening: Rows, path: Path, mapping: ColumnMapping | None
) -> Callable[[Rows], Recording]:
    if is_hitachi(opening):
        return read_hitachi
    if (header := find_oeg16_header(opening)) is not None:
        return partial(read_oeg16, header=header)
    if opening and is_shimadzu(opening):
        return partial(read_shimadzu, mapping=mapping)
    if oxysoft.is_oxysoft(opening):
        return partial(oxysoft.read_oxysoft, mapping=mapping)
    if opening and cobi.is_cobi(opening):
        return partial(cobi.read_cobi, path=path, mapping=mapping)
    if layout := find_layout(opening, str(path), mapping):
        return partial(read_plain, layout=layout, mapping=mapping)
    raise DriverError(
        "it is not a recording: no table in it has a column of times and columns of samples, "
        f"like `time,S1-D1 HbO,S1-D1 HbR,event`. {FORMATS}"
    )


def _stops_short(rows: Rows) -> bool:
    """Whether the last row is one of samples, with fewer cells than those before it."""
    *before, last = (cells for _, cells in rows[-CLOSING_ROWS:])
    usual = min((len(cells) for cells in before if any(map(is_number, cells))), default=0)
    is_samples = last[0][:1].isdigit() or any(map(is_number, last))
    return len(last) < usual and is_samples and not cobi.is_notice(last)
