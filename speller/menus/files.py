"""Read and write menus in whichever format a file's name says."""

from pathlib import Path

from drivers.atomic import replacing
from drivers.text_files import read_text
from speller.menus import limits
from speller.menus.entries import Imported
from speller.menus.outline import format_outline, parse_outline
from speller.menus.tree import MenuSet

__all__ = ["Imported", "read_menus", "write_menus"]


def read_menus(path: Path, encoding: str | None = None) -> Imported:
    return parse_outline(read_text(path, encoding, limit_mb=limits.TEXT_FILE_MB), str(path))


def write_menus(menus: MenuSet, path: Path) -> None:
    with replacing(path) as scratch:
        scratch.write_text(format_outline(menus), encoding="utf-8")
