"""Versioned storage: JSON documents that are replaced atomically, and SQLite migrations."""

import json
import re
import sqlite3
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import pydantic.fields  # noqa: F401  If Qt's import hook finds pydantic half loaded, it fails.
from pydantic import TypeAdapter, ValidationError

from fileio.atomic import replacing
from speller.errors import SpellerError
from speller.home import make_private_folder

T = TypeVar("T")

_adapter: Callable[[type], TypeAdapter[Any]] = cache(TypeAdapter)  # slow to make


def save_document(path: Path, document: object, *, version: int) -> None:
    """Write a dataclass as a JSON object with its format's `version`."""
    fields = _adapter(type(document)).dump_python(document, mode="json")
    make_private_folder(path.parent)
    with replacing(path) as scratch:
        text = json.dumps({"version": version, **fields}, ensure_ascii=False, indent=1)
        scratch.write_text(text, encoding="utf-8")


def load_document(path: Path, shape: type[T], *, version: int) -> T:
    """Read a dataclass back. A damaged or newer file is refused, and left as it is."""
    try:
        fields = json.loads(path.read_bytes())
        refuse_newer(path, fields.pop("version"), version)
        return cast(T, _adapter(shape).validate_python(fields))
    except (ValueError, ValidationError, LookupError, TypeError, AttributeError, RecursionError):
        raise SpellerError(
            f"{path} is damaged, so it was left untouched. Restore the person from a backup, "
            "or move this file away to start that part afresh."
        ) from None


def refuse_newer(path: Path, found: int, known: int) -> None:
    """Raise if the file's format version, `found`, is above the highest `known` one."""
    if found > known:
        raise SpellerError(
            f"{path} was saved by a newer Speller (format {found}; this one reads up to {known}). "
            "It was left untouched. Update Speller to open it."
        )


def migrate(database: sqlite3.Connection, steps: Sequence[str]) -> None:
    """Bring a database to version `len(steps)`, though another thread may be doing the same."""
    with database:
        database.execute("BEGIN IMMEDIATE")
        (version,) = database.execute("PRAGMA user_version").fetchone()
        for number, step in enumerate(steps[version:], version + 1):
            for statement in step.split(";"):
                database.execute(statement)
            database.execute(f"PRAGMA user_version = {number}")


def inside(folder: Path, name: str) -> Path:
    """The file of that name in `folder`. Refuses other paths, as a backup may supply the name."""
    if not re.fullmatch(r"\w[\w.-]*", name):
        raise SpellerError(f"A file in {folder} is damaged: it names {name!r}. Restore a backup.")
    return folder / name
