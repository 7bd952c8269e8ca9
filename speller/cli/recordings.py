"""The flags and the reading shared by every command that takes recordings."""

import argparse
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from speller.cli.output import warn

if TYPE_CHECKING:
    from drivers.recording import Recording


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--mapping",
        type=Path,
        metavar="FILE",
        help="which columns hold which pair, for XDF or CSV that does not say; or `cortivision`",
    )
    parser.add_argument(
        "--distance-mm",
        type=float,
        metavar="MM",
        help="the distance from source to detector, where the file gives none (default: 30)",
    )


def read_recordings(paths: Iterable[Path], args: argparse.Namespace) -> list["Recording"]:
    """Read each file as the flags say, and print what had to be assumed."""
    from drivers.layouts.mapping import load_mapping
    from speller.sources.mappings import read_with_recall

    mapping = load_mapping(args.mapping) if args.mapping else None
    recordings = []
    for path in paths:
        recordings.append(read_with_recall(path, mapping=mapping, distance_mm=args.distance_mm))
        for warning in recordings[-1].warnings:
            warn(f"{path}: {warning}")
    return recordings
