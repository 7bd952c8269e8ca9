"""The flags, reading and checks that are shared by every command that takes recordings."""

import argparse
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from decoding.errors import DecodingError
from speller.cli.terminal import warn
from speller.errors import SpellerError

if TYPE_CHECKING:
    from drivers.recording import Recording

MOST_NAMED = 3


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    """Add `--mapping`, `--distance-mm`, `--stream` and `--run`."""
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
    parser.add_argument(
        "--stream", metavar="NAME", help="which stream of an XDF file, by its name or its type"
    )
    parser.add_argument(
        "--run",
        type=int,
        dest="run_number",
        metavar="N",
        help="only this session of a BBCI folder, or this run of a SNIRF file, from 1",
    )


def read_named_runs(
    paths: Iterable[Path], args: argparse.Namespace
) -> list[tuple[Path, "Recording"]]:
    """Every run in the files, read as the flags say, and print what had to be assumed."""
    from drivers.files.events import in_one_spelling

    read = [(path, *run) for path in paths for run in _read(path, args).items()]
    runs = in_one_spelling([recording for _, _, recording in read])
    said = (
        f"{path}: {it}" for (path, _, _), run in zip(read, runs, strict=True) for it in run.warnings
    )
    for warning in dict.fromkeys(said):
        warn(warning)
    return [(name, run) for (_, name, _), run in zip(read, runs, strict=True)]


def read_recordings(paths: Iterable[Path], args: argparse.Namespace) -> list["Recording"]:
    """As `read_named_runs`, without the names."""
    return [run for _, run in read_named_runs(paths, args)]


def read_as_one(path: Path, args: argparse.Namespace) -> "Recording":
    """For commands that take one recording: a folder's runs are joined."""
    from drivers.files.reading import joined

    runs = read_recordings([path], args)
    recording = joined(runs)
    if runs[1:]:
        warn(f"{path}: {recording.warnings[-1]}")
    return recording


def _read(path: Path, args: argparse.Namespace) -> dict[Path, "Recording"]:
    from drivers.layouts.mapping import load_mapping
    from speller.sources.mappings import read_with_recall

    return read_with_recall(
        path,
        mapping=load_mapping(args.mapping) if args.mapping else None,
        distance_mm=args.distance_mm,
        stream=args.stream,
        run=args.run_number,
    )


def read_runs(paths: Sequence[Path], args: argparse.Namespace) -> dict[Path, "Recording"]:
    """One person's runs, which must share a montage. Copies are dropped with a warning."""
    from drivers.copies import is_copy

    runs: dict[Path, Recording] = {}
    for path, recording in read_named_runs(paths, args):
        if original := next((each for each in runs if is_copy(recording, runs[each])), None):
            warn(f"{path} is the same recording as {original}, so it is used only once.")
        else:
            runs[path] = recording
    _check_montages(runs)
    _warn_of_events(runs)
    return runs


@contextmanager
def naming(paths: Iterable[Path]) -> Iterator[None]:
    """Put these files' names before the message of any expected error in the block."""
    names = list(map(str, paths))
    more = f" and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
    try:
        yield
    except (SpellerError, DecodingError) as error:
        raise SpellerError(f"{', '.join(names[:MOST_NAMED])}{more}: {error}") from error


def _check_montages(runs: dict[Path, "Recording"]) -> None:
    from speller.models.signal_path import montage_difference

    first = next(iter(runs))
    for path, recording in runs.items():
        if difference := montage_difference(recording.montage, runs[first].montage.names):
            raise SpellerError(
                f"{path} has another montage than {first}: it {difference}. "
                "Give only runs of one montage."
            )


def _warn_of_events(runs: dict[Path, "Recording"]) -> None:
    from drivers.recording import REST

    names = {event.name for recording in runs.values() for event in recording.events}
    for path, recording in runs.items():
        if names and not recording.events:
            warn(f"{path} has no events, so it adds no trials.")
    for name in sorted(name for name in names if name != REST == name.casefold()):
        warn(f"“{name}” counts as a task: only the event “{REST}”, in lower case, is rest.")
