"""`speller inspect`: describe a recording."""

import argparse
from collections import Counter
from pathlib import Path
from statistics import median
from typing import TYPE_CHECKING

from speller.cli.recordings import add_reading_flags, read_as_one
from speller.cli.terminal import Output, table

if TYPE_CHECKING:
    from drivers.recording import Recording

EXAMPLES = """\
speller inspect run1.snirf
speller inspect NIRS-2019-08-23_001 --json      a NIRx folder
speller inspect "subject 01" --run 2            one session of a BBCI folder
speller inspect session.xdf --stream Optics
speller inspect export.csv --distance-mm 35"""

MOST_LISTED = 12


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the recording, and the flags for reading it."""
    parser.add_argument(
        "file", type=Path, metavar="FILE", help="SNIRF, .nirs, XDF, text, or a NIRx or BBCI folder"
    )
    add_reading_flags(parser)


def run(args: argparse.Namespace) -> Output:
    """Read the file as one recording, and describe it."""
    return describe(read_as_one(args.file, args))


def describe(recording: "Recording") -> Output:
    """A recording's kind, pairs, rate, events and poor pairs."""
    from drivers.quality import rate_pairs

    pairs = recording.montage.pairs
    poor = [pair for pair in rate_pairs(recording) if pair.poor]
    events = dict(sorted(Counter(event.name for event in recording.events).items()))
    distances_mm = [pair.distance_mm for pair in pairs if pair.distance_mm]
    fields = {
        "kind": recording.montage.kind.value,
        "pairs": len(pairs),
        "rate_hz": round(recording.rate_hz, 4),
        "samples": len(recording.times_s),
        "events": events,
        "median_distance_mm": round(median(distances_mm), 4) if distances_mm else None,
        "poor_pairs": [pair.name for pair in poor],
        "warnings": list(recording.warnings),
        "origin": recording.origin.value,
    }
    rows = [
        ("Kind", recording.montage.kind.replace("_", " ")),
        ("Origin", recording.origin),
        ("Pairs", len(pairs)),
        ("Distance", f"{median(distances_mm):.1f} mm (median)" if distances_mm else "not stated"),
        ("Samples", f"{len(recording.times_s):,} at {recording.rate_hz:.4g} Hz"),
        *_listed("Events", [f"{name}: {count}" for name, count in events.items()]),
        *_listed("Poor pairs", [f"{pair.name}: {pair.advice}" for pair in poor]),
    ]
    return Output(fields, table(rows))


def _listed(title: str, lines: list[str]) -> list[tuple[str, object]]:
    if len(lines) > MOST_LISTED:
        lines = [*lines[:MOST_LISTED], f"and {len(lines) - MOST_LISTED} more; --json lists all"]
    return [("" if index else title, line) for index, line in enumerate(lines or ["none"])]
