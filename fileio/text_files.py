"""Text and tables as people save them: any usual encoding, line end or separator."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path

from fileio.atomic import replacing
from fileio.code_pages import Decoded, readings, settled
from fileio.errors import FileError

MEGABYTE = 1_000_000
_SEPARATORS = "\t;,|"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FORMULA = re.compile(r"'*\s*[=+\-@]")


class AmbiguousEncodingError(FileError):
    """The file reads differently in several code pages, and its words do not tell which."""

    def __init__(self, name: str, ranked: Sequence[Decoded]) -> None:
        lines = _plain_lines(ranked[0].text).split("\n")
        index = next((n for n, line in enumerate(lines) if not line.isascii()), 0)
        self.samples = {  # the first line in doubt, by encoding
            reading.encoding: _plain_lines(reading.text).split("\n")[index].strip()[:40]
            for reading in ranked
        }
        choices = " or ".join(f"“{text}” ({key})" for key, text in islice(self.samples.items(), 3))
        super().__init__(
            f"{name}, line {index + 1}: the file does not say what its letters are, so this could "
            f"be {choices}. Save it as UTF-8, or for a menu name the right one with --encoding."
        )


def read_bytes(path: Path, limit_mb: int) -> bytes:
    """The whole file, unless it is over the limit."""
    if path.stat().st_size <= limit_mb * MEGABYTE:
        return path.read_bytes()
    raise FileError(f"{path} is over the limit of {limit_mb} MB. Split it into smaller files.")


def read_text(
    path: Path, encoding: str | None = None, *, limit_mb: int = 500, guess: bool = False
) -> str:
    """The file's text, with "\\n" for line ends and no byte-order mark.

    With `guess`, an ambiguous code page is no error: for files whose numbers are what matters.
    """
    return decode_text(read_bytes(path, limit_mb), str(path), encoding, guess=guess)


def decode_text(
    content: bytes, name: str, encoding: str | None = None, *, guess: bool = False
) -> str:
    """As `read_text`, for bytes that came from the file called `name`."""
    encoding = _marked_encoding(content) or encoding or _unmarked_utf16(content)
    text = _decode_as(content, name, encoding) if encoding else _detect(content, name, guess)
    text = _plain_lines(text).replace("\ufeff", "").rstrip("\x00\x1a")
    if "\x00" in text:
        line = text.count("\n", 0, text.index("\x00")) + 1
        raise FileError(
            f"{name} is not a text file: line {line} holds a zero byte. "
            "Save it as plain text or CSV, in UTF-8."
        )
    return text


def _marked_encoding(content: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None)


def _unmarked_utf16(content: bytes) -> str | None:
    """UTF-16 without a byte-order mark: every other byte is below 9, as in no other text."""
    start = content.rstrip(b"\x00")[:4096]
    even, odd = (sum(byte < 9 for byte in start[first::2]) for first in (0, 1))
    if len(content) % 2 or max(even, odd) * 10 <= len(start):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _decode_as(content: bytes, name: str, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except LookupError:
        raise FileError(
            f"{name}: there is no encoding called “{encoding}”. Try utf-8, cp1252 or cp1251."
        ) from None
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise FileError(
            f"{name}, line {line}: this is not {encoding} text. "
            "Retype that line, or save the file again as UTF-8."
        ) from None


def _detect(content: bytes, name: str, guess: bool) -> str:
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        if b"\x00" in content.rstrip(b"\x00"):
            return content.decode("latin-1")  # no text at all; the caller refuses it
    if _is_damaged_utf8(content):
        return content.decode(errors="replace") if guess else _decode_as(content, name, "UTF-8")
    ranked = readings(content)
    if reading := settled(ranked) or (ranked[0] if guess else None):
        return reading.text
    raise AmbiguousEncodingError(name, ranked)


def _is_damaged_utf8(content: bytes) -> bool:
    """Whether it is UTF-8 but for a few stray bytes. A code page's letters seldom pass as UTF-8."""
    beyond_ascii = re.findall(r"[^\x00-\x7f]", content[:MEGABYTE].decode(errors="replace"))
    return len(beyond_ascii) > 3 * beyond_ascii.count("\ufffd")


def _plain_lines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def without_fences(text: str) -> str:
    """Blank the ``` lines that come along when a text is copied from a chat or a wiki."""
    return re.sub(r"^```\w* *$", "", text, flags=re.MULTILINE) if "```" in text else text


def numbered_rows(
    text: str, name: str, columns: Collection[str] = (), separator: str | None = None
) -> list[tuple[int, list[str]]]:
    """Each row that is not blank, with its line. Lower-case `columns` help find the separator."""
    text = without_fences(text)
    if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.IGNORECASE):  # Excel's own hint
        separator, text = declared[1], text[declared.end() - 1 :]
    elif separator is None:
        separator = max(_SEPARATORS, key=lambda candidate: _fit(text, candidate, columns))
    return list(_split(text, separator, name))


def _fit(text: str, separator: str, columns: Collection[str]) -> tuple[int, int]:
    """A separator's score: the most column names found in a row, then the rows of equal width."""
    lines = [line for line in text[:200_000].split("\n") if line.strip()][:500]
    rows = [next(csv.reader([line[:100_000]], delimiter=separator)) for line in lines]
    named = [sum(cell.strip().casefold() in columns for cell in row) for row in rows]
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return max(named, default=0), max(widths.values(), default=0)


def _split(text: str, separator: str, name: str) -> Iterator[tuple[int, list[str]]]:
    # A closing line of our own shows a quote that was left open: it gets swallowed.
    source = io.StringIO(f"{text}\n\x00")
    reader = csv.reader(source, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if row == ["\x00"]:
                return
            if row and row[-1].endswith("\x00"):
                break
            if any(cells := [cell.strip() for cell in row]):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        pass
    raise FileError(
        f'{name}, line {line}: a cell opens with a quote (") that is never closed, or is far too '
        "long. Close the quote or remove it."
    )


def write_rows(path: Path, rows: Iterable[Sequence[object]]) -> None:
    """Write CSV that a spreadsheet opens in any script, and in which no text runs as a formula."""
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8-sig", newline="") as file:
        # All text is quoted, or a spreadsheet that splits at ";" would find formulas inside it.
        writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerows([_guarded(cell) for cell in row] for row in rows)


def _guarded(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def unguarded(cell: str) -> str:
    """A cell's text, without the apostrophe that `write_rows` puts before a formula."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
