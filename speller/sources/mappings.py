"""The column mappings that people have given on this computer, so that each is asked for once."""

import hashlib
import json
from pathlib import Path

from drivers.layouts.mapping import ColumnMapping, UndescribedColumns, load_mapping, save_mapping
from drivers.recording import Recording
from speller.home import home_folder
from speller.storage import make_private_folder


def remember_mapping(columns: UndescribedColumns, mapping: ColumnMapping) -> None:
    path = _path(columns)
    make_private_folder(path.parent)
    save_mapping(mapping, path)


def recall_mapping(columns: UndescribedColumns) -> ColumnMapping | None:
    """The mapping last given for columns of this name, number and labels, live or in a file."""
    path = _path(columns)
    return load_mapping(path) if path.exists() else None


def read_with_recall(
    path: Path, *, mapping: ColumnMapping | None = None, distance_mm: float | None = None
) -> Recording:
    """As `read_recording`, but a file that describes nothing gets its remembered mapping."""
    from drivers.files.reading import read_recording

    try:
        return read_recording(path, mapping=mapping, distance_mm=distance_mm)
    except UndescribedColumns as columns:
        if (mapping := recall_mapping(columns)) is None:
            raise
    return read_recording(path, mapping=mapping, distance_mm=distance_mm)


def _path(columns: UndescribedColumns) -> Path:
    # A stream's name is anybody's text, so it never becomes a file's name.
    identity = json.dumps([columns.name, columns.column_count, columns.labels])
    return home_folder() / "mappings" / f"{hashlib.sha256(identity.encode()).hexdigest()[:16]}.json"
