"""Read and write menus in whichever format a file's name says."""

import zipfile
from contextlib import suppress
from pathlib import Path

from fileio.atomic import replacing
from fileio.text_files import MEGABYTE, read_text, write_rows
from speller.errors import SpellerError
from speller.menus import limits
from speller.menus.boards.package import ZIP_ERRORS
from speller.menus.boards.reading import read_boards
from speller.menus.boards.writing import write_obf, write_obz
from speller.menus.entries import Imported
from speller.menus.office import document_as_outline, read_workbook
from speller.menus.other_aids import AID_SUFFIXES, refuse_other_aid, without_markup
from speller.menus.outline import DOCUMENT, format_outline, parse_outline
from speller.menus.table import format_table, looks_like_table, parse_table
from speller.menus.tree import MenuSet

_BOARDS = (".obz", ".obf", ".zip", ".json")
_BOARD_WRITERS = {".obz": write_obz, ".obf": write_obf}
_TABLES = (".csv", ".tsv", ".tab")
_WORKBOOKS = (".xlsx", ".xlsm")
_OTHER_OFFICE = (".xls", ".xlsb", ".doc", ".ods", ".odt", ".numbers", ".pages")
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"  # also how a file with a password begins
READABLE = (*_BOARDS, *_TABLES, *_WORKBOOKS, ".docx", ".txt", ".md")
RECOGNISED = (*READABLE, *_OTHER_OFFICE, *AID_SUFFIXES)  # read, or refused with what to do


def read_menus(path: Path, encoding: str | None = None) -> Imported:
    """The menus that can be reached from the file's home, and what was skipped."""
    imported = _read(path, encoding)
    limits.check_limits(imported.menus, str(path))
    imported = without_markup(imported, str(path))
    if not imported.menus.messages():
        raise SpellerError(f"{path} holds no messages. Add some, or choose another file.")
    return imported


def _read(path: Path, encoding: str | None) -> Imported:
    """Where a file's content tells its format, that counts for more than its name."""
    suffix = path.suffix.lower()
    start, members = _peek(path)
    refuse_other_aid(path, start, members)
    if "xl/workbook.xml" in members or (suffix in _WORKBOOKS and start.startswith(b"PK")):
        return read_workbook(path)
    if "word/document.xml" in members or (suffix == ".docx" and start.startswith(b"PK")):
        warnings: list[str] = []
        imported = _parse(document_as_outline(path, warnings), path)
        return Imported(imported.menus, (*warnings, *imported.warnings))
    if suffix in _OTHER_OFFICE or start.startswith(_OLD_OFFICE):
        raise SpellerError(
            f"{path} is in an older or another office format, or is locked with a password. "
            "Open it, and save it with no password as Excel (.xlsx) or Word (.docx)."
        )
    if suffix in _BOARDS:
        return read_boards(path, encoding)
    if suffix and suffix not in READABLE:
        raise SpellerError(
            f"{path} is not named as a menu file. Use .txt, .csv, .xlsx, .docx, .obf or .obz."
        )
    text = read_text(path, encoding, limit_mb=limits.TEXT_FILE_MB)
    if DOCUMENT.match(text):
        raise SpellerError(
            f"{path} is rich text, a PDF, a web page or JSON, whatever its name says. "
            "Save it as plain text; if it is a board, end its name with .obf."
        )
    return _parse(text, path)


def _peek(path: Path) -> tuple[bytes, list[str]]:
    """The file's first bytes, and its members' names if it is a zip."""
    with path.open("rb") as file:
        start = file.read(MEGABYTE)
    if start.startswith(b"PK") and path.stat().st_size <= limits.BOARD_FILE_MB * MEGABYTE:
        # Each reader has its own words for a damaged archive.
        with suppress(*ZIP_ERRORS), zipfile.ZipFile(path) as archive:
            return start, archive.namelist()
    return start, []


def _parse(text: str, path: Path) -> Imported:
    is_table = path.suffix.lower() in _TABLES or looks_like_table(text)
    return (parse_table if is_table else parse_outline)(text, str(path))


def write_menus(menus: MenuSet, path: Path, language: str = "en") -> tuple[str, ...]:
    """Write the file atomically, and say what its format could not hold."""
    suffix = path.suffix.lower()
    if suffix == ".csv":
        write_rows(path, format_table(menus))
    elif suffix == ".txt":
        with replacing(path) as scratch:
            scratch.write_text(format_outline(menus), encoding="utf-8")
    elif suffix in _BOARD_WRITERS:
        with replacing(path) as scratch:
            _BOARD_WRITERS[suffix](menus, scratch, language)
    else:
        raise SpellerError(f"{path} is not named as a menu file. Use .txt, .csv, .obf or .obz.")
    return tuple(_losses(menus, suffix))


def _losses(menus: MenuSet, suffix: str) -> list[str]:
    if suffix == ".obz":
        return []
    if suffix == ".obf":
        warning = (
            "Other apps will see only the home menu, because an .obf is one board; Speller reads "
            "all the menus back. Use .obz to share them all."
        )
        return [warning] if len(menus.menus) > 1 else []
    counts = {
        "pictures": sum(tile.picture is not None for tile in menus.tiles()),
        "sounds": sum(tile.sound is not None for tile in menus.tiles()),
        "boards’ licences": sum(menu.license is not None for menu in menus.menus.values()),
    }
    return [
        f"A {suffix} file cannot hold {what}, so {count:,} stayed behind. Use .obz to keep them."
        for what, count in counts.items()
        if count
    ]
