"""Read any recording that Speller knows, telling its format by its contents."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from drivers.beer_lambert import DEFAULT_DISTANCE_MM
from drivers.errors import DriverError
from drivers.files.bbci import is_bbci, read_bbci
from drivers.files.bids import with_bids_events
from drivers.files.events import in_one_spelling
from drivers.files.homer import read_homer
from drivers.files.limits import FORMATS, MAX_RATE_HZ, pick_run
from drivers.files.nirx import is_in_nirx_folder, read_nirx
from drivers.files.timeline import SEGMENT_GAP_S
from drivers.recording import Event, Kind, Recording
from drivers.units import SLOWEST_STEP_S
from fileio.errors import FileError

if TYPE_CHECKING:
    from drivers.layouts.mapping import ColumnMapping

# For file dialogs, in which a folder is chosen by its .hdr or .mat file.
SUFFIXES = (".snirf", ".nirs", ".xdf", ".csv", ".tsv", ".txt", ".nir", ".hdr", ".mat")
_BINARY = {".snirf": "SNIRF", ".nirs": "Homer", ".xdf": "XDF"}
_CLOSED_FORMATS = {
    **dict.fromkeys((".oxy3", ".oxy4", ".oxy5", ".oxyproj"), ("OxySoft", "SNIRF, or as text")),
    ".omm": ("Shimadzu", "text, with oxyHb and deoxyHb"),
}


def read_recording(
    path: Path,
    *,
    mapping: "ColumnMapping | None" = None,
    distance_mm: float | None = None,
    stream: str | None = None,
    run: int | None = None,
) -> Recording:
    """As `read_runs`, but the sessions of a folder are joined into one recording."""
    runs = read_runs(path, mapping=mapping, distance_mm=distance_mm, stream=stream, run=run)
    return joined(runs)


def read_runs(
    path: Path,
    *,
    mapping: "ColumnMapping | None" = None,
    distance_mm: float | None = None,
    stream: str | None = None,
    run: int | None = None,
) -> list[Recording]:
    """The run in a file, or one for each session of a BBCI folder.

    `mapping` describes the columns of XDF or CSV, and `distance_mm` serves pairs that have none.
    `stream` picks one of an XDF file by name or type, and `run` one of several, from 1.
    """
    if distance_mm is not None and not 5 <= distance_mm <= 100:
        raise DriverError(f"A distance of {distance_mm:g} mm cannot be. Give 5 to 100, in mm.")
    path = Path(path)
    with _blaming(path), np.errstate(all="ignore"):
        if is_bbci(path):
            runs = read_bbci(path)
            runs = runs if run is None else [pick_run(runs, run)]
        else:
            runs = [with_bids_events(_read(path, mapping, stream, run), path)]
        return [_with_distance(_checked(each), distance_mm) for each in runs]


def stream_choices(path: Path) -> list[str]:
    """What `stream` may be, the likeliest first; empty if the file leaves no doubt."""
    with _blaming(path):
        if not (path.is_file() and _first_bytes(path).startswith(b"XDF:")):
            return []
        from drivers.files.xdf import streams_to_choose_from

        return streams_to_choose_from(path)


def joined(runs: Sequence[Recording]) -> Recording:
    """Runs of one montage, each after a gap that nothing is filtered across."""
    if len(runs) == 1:
        return runs[0]
    times_s, events, start_s = [], list[Event](), 0.0
    for run in runs:
        shift_s = start_s - float(run.times_s[0])
        times_s.append(run.times_s + shift_s)
        events += [replace(event, onset_s=event.onset_s + shift_s) for event in run.events]
        start_s = float(times_s[-1][-1]) + SEGMENT_GAP_S
    warnings = [
        *dict.fromkeys(warning for run in runs for warning in run.warnings),
        f"Its {len(runs)} runs are joined, {SEGMENT_GAP_S:g} s apart. Choose one with --run.",
    ]
    values = np.concatenate([run.values for run in runs])
    return Recording(
        runs[0].montage, np.concatenate(times_s), values, tuple(events), tuple(warnings)
    )


@contextmanager
def _blaming(path: Path) -> Iterator[None]:
    """Whatever goes wrong within the block becomes one message that names the file."""
    try:
        yield
    except DriverError as error:
        if not str(error).startswith(str(path)):
            error.args = (f"{path}: {error}",)
        raise
    except FileError as error:
        is_named = str(error).startswith(str(path))
        raise DriverError(str(error) if is_named else f"{path}: {error}") from None
    except MemoryError:
        raise DriverError(f"{path}: it does not fit in memory. Export a smaller part.") from None
    except Exception as error:  # HDF5, SciPy and MNE each fail in many ways on a damaged file
        if isinstance(error, OSError) and error.filename:
            raise
        raise DriverError(
            f"{path}: it is cut off or damaged. Copy or export it again from where it was recorded."
        ) from error


def _read(
    path: Path, mapping: "ColumnMapping | None", stream: str | None, run: int | None
) -> Recording:
    """Each reader's libraries are imported only for its own files."""
    is_folder = path.is_dir() or is_in_nirx_folder(path)
    start = b"" if is_folder else _first_bytes(path)
    if start.startswith(b"\x89HDF"):
        from drivers.files.snirf_reader import read_snirf

        return read_snirf(path, run)  # it unifies spellings itself, except in our own files
    if is_folder:
        recording = read_nirx(path)
    elif start.startswith(b"MATLAB "):
        recording = read_homer(path)
    elif start.startswith(b"XDF:"):
        from drivers.files.xdf import read_xdf

        recording = read_xdf(path, mapping, stream)
    else:
        from drivers.files.csv_reader import read_csv

        _check_is_text(path, start)
        recording = read_csv(path, mapping)
    return pick_run(in_one_spelling([recording]), 1 if run is None else run)


def _check_is_text(path: Path, start: bytes) -> None:
    if closed := _CLOSED_FORMATS.get(path.suffix.lower()):
        raise DriverError("it is in {}'s own format. Export it as {}.".format(*closed))
    if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b")):
        raise DriverError("it is a workbook or an archive. Save it as CSV, or unpack it.")
    if promised := _BINARY.get(path.suffix.lower()):
        raise DriverError(f"it is not a {promised} file, whatever its name says. {FORMATS}")


def _first_bytes(path: Path) -> bytes:
    if not path.stat().st_size:  # pipes and devices too, on which reading could wait for ever
        raise DriverError("it is empty. Copy or export it again from where it was recorded.")
    with path.open("rb") as file:
        return file.read(16)


def _checked(recording: Recording) -> Recording:
    times_s = recording.times_s
    rising = np.isfinite(times_s).all() and (np.diff(times_s) > 0).all()
    if not rising or recording.rate_hz > MAX_RATE_HZ:
        raise DriverError("its time stamps make no sense. Export it again with times in seconds.")
    recording.values[np.isinf(recording.values)] = np.nan
    if 0 < recording.rate_hz < 1 / SLOWEST_STEP_S:
        slow = f"Its samples are {1 / recording.rate_hz:g} s apart. Check the unit of its times."
        recording = _warned(recording, slow)
    outside = sum(not times_s[0] - 1 <= it.onset_s <= times_s[-1] + 1 for it in recording.events)
    if not outside:
        return recording
    return _warned(recording, f"{outside} events lie outside the time of its samples.")


def _warned(recording: Recording, warning: str) -> Recording:
    return replace(recording, warnings=(*recording.warnings, warning))


def _with_distance(recording: Recording, distance_mm: float | None) -> Recording:
    pairs = recording.montage.pairs
    unknown = sum(pair.distance_mm is None for pair in pairs)
    if unknown and distance_mm:
        pairs = tuple(replace(pair, distance_mm=pair.distance_mm or distance_mm) for pair in pairs)
        return replace(recording, montage=replace(recording.montage, pairs=pairs))
    if distance_mm:
        warning = "It states its own distances, so the one given is not used."
    elif unknown and recording.montage.kind is not Kind.HAEMOGLOBIN:
        warning = (
            f"{unknown} pairs have no stated distance; {DEFAULT_DISTANCE_MM:g} mm is assumed for "
            "haemoglobin. Give another with --distance-mm."
        )
    else:
        return recording
    return _warned(recording, warning)
