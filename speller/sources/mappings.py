"""The column mappings that people have given on this computer, so that each is asked for once."""

import hashlib
import json
from functools import partial
from pathlib import Path

from drivers.layouts.mapping import ColumnMapping, UndescribedColumns, load_mapping, save_mapping
from drivers.recording import Recording
from speller.home import home_folder, make_private_folder


def remember_mapping(columns: UndescribedColumns, mapping: ColumnMapping) -> None:
    """Store the mapping for all later streams and files with these columns."""
    path = _path(columns)
    make_private_folder(path.parent)
    save_mapping(mapping, path)


def recall_mapping(columns: UndescribedColumns) -> ColumnMapping | None:
    """The mapping last given for columns of this name, number and labels, live or in a file."""
    path = _path(columns)
    return load_mapping(path) if path.exists() else None


def read_with_recall(
    path: Path,
    *,
    mapping: ColumnMapping | None = None,
    distance_mm: float | None = None,
    stream: str | None = None,
    run: int | None = None,
) -> dict[Path, Recording]:
    """As `read_runs`, but a file that describes nothing gets its remembered mapping.

    Each run is under its name for messages: the path, with the run's number if there are several.
    """
    from drivers.files.reading import read_runs

    read = partial(read_runs, path, distance_mm=distance_mm, stream=stream, run=run)
    try:
        runs = read(mapping=mapping)
    except UndescribedColumns as columns:
        if (mapping := recall_mapping(columns)) is None:
            raise
        runs = read(mapping=mapping)
    if len(runs) == 1 and run is None:
        return {path: runs[0]}
    named = path if path.name else path.absolute()
    return {Path(f"{named}, run {n}"): each for n, each in enumerate(runs, start=run or 1)}


def _path(columns: UndescribedColumns) -> Path:
    # A stream's name is anybody's text, so it never becomes a file's name.
    identity = json.dumps([columns.name, columns.column_count, columns.labels])
    return home_folder() / "mappings" / f"{hashlib.sha256(identity.encode()).hexdigest()[:16]}.json"
