"""Read and write menus in whichever format a file's name says."""

from pathlib import Path

from drivers.atomic import replacing
from drivers.text_files import read_text, write_rows
from speller.errors import SpellerError
from speller.menus import limits
from speller.menus.boards.reading import read_boards
from speller.menus.boards.writing import write_obf, write_obz
from speller.menus.entries import Imported
from speller.menus.outline import DOCUMENT, format_outline, parse_outline
from speller.menus.table import format_table, looks_like_table, parse_table
from speller.menus.tree import MenuSet

__all__ = ["READABLE", "Imported", "read_menus", "write_menus"]

_BOARDS = (".obz", ".obf", ".zip", ".json")
_BOARD_WRITERS = {".obz": write_obz, ".obf": write_obf}
_TABLES = (".csv", ".tsv")
READABLE = (*_BOARDS, *_TABLES, ".txt", ".md")


def read_menus(path: Path, encoding: str | None = None) -> Imported:
    """The menus that can be reached from the file's home, and what was skipped."""
    imported = _read(path, encoding)
    limits.check_limits(imported.menus, str(path))
    if not imported.menus.messages():
        raise SpellerError(f"{path} holds no messages. Add some, or choose another file.")
    return imported


def _read(path: Path, encoding: str | None) -> Imported:
    suffix = path.suffix.lower()
    if suffix in _BOARDS:
        return read_boards(path, encoding)
    if suffix and suffix not in READABLE:
        raise _unknown_format(path)
    text = read_text(path, encoding, limit_mb=limits.TEXT_FILE_MB)
    if DOCUMENT.match(text):
        raise SpellerError(
            f"{path} is rich text, a PDF, a web page or JSON, whatever its name says. "
            "Save it as plain text; if it is a board, end its name with .obf."
        )
    parse = parse_table if suffix in _TABLES or looks_like_table(text) else parse_outline
    return parse(text, str(path))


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
        raise _unknown_format(path)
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


def _unknown_format(path: Path) -> SpellerError:
    return SpellerError(f"{path} is not named as a menu file. Use .txt, .csv, .obf or .obz.")
