"""Several files as one person's runs."""

import argparse
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from decoding.errors import DecodingError
from speller.cli.output import warn
from speller.cli.recordings import read_named_runs
from speller.errors import SpellerError

if TYPE_CHECKING:
    from drivers.recording import Recording

MOST_NAMED = 3


def read_runs(paths: Sequence[Path], args: argparse.Namespace) -> dict[Path, "Recording"]:
    """Runs of one montage, each once: one that is given twice would be tested on its own copy."""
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
    """What goes wrong within the block is said of these files."""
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
