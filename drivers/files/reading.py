"""Read any recording that Speller knows, telling its format by its contents."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from drivers.beer_lambert import DEFAULT_DISTANCE_MM
from drivers.errors import DriverError
from drivers.files.homer import read_homer
from drivers.files.limits import FORMATS, MAX_RATE_HZ
from drivers.files.nirx import is_in_nirx_folder, read_nirx
from drivers.recording import Kind, Recording

if TYPE_CHECKING:
    from drivers.layouts.mapping import ColumnMapping

SUFFIXES = (".snirf", ".nirs", ".xdf", ".csv", ".tsv", ".txt", ".hdr")  # for file dialogs
_BINARY = {".snirf": "SNIRF", ".nirs": "Homer", ".xdf": "XDF"}


def read_recording(
    path: Path, *, mapping: "ColumnMapping | None" = None, distance_mm: float | None = None
) -> Recording:
    """`mapping` describes the columns of XDF or CSV; `distance_mm` serves pairs that have none."""
    if distance_mm is not None and not 5 <= distance_mm <= 100:
        raise DriverError(f"A distance of {distance_mm:g} mm cannot be. Give 5 to 100, in mm.")
    try:
        with np.errstate(all="ignore"):
            recording = _checked(_read(Path(path), mapping))
    except DriverError as error:
        if not str(error).startswith(str(path)):
            error.args = (f"{path}: {error}",)
        raise
    except MemoryError:
        raise DriverError(f"{path}: it does not fit in memory. Export a smaller part.") from None
    except Exception as error:  # HDF5, SciPy and MNE each fail in many ways on a damaged file
        if isinstance(error, OSError) and error.filename:
            raise
        raise DriverError(
            f"{path}: it is cut off or damaged. Copy or export it again from where it was recorded."
        ) from error
    return _with_distance(recording, distance_mm)


def _read(path: Path, mapping: "ColumnMapping | None") -> Recording:
    """Each reader's libraries are imported only for its own files."""
    if path.is_dir() or is_in_nirx_folder(path):
        return read_nirx(path)
    start = _first_bytes(path)
    if start.startswith(b"\x89HDF"):
        from drivers.files.snirf_reader import read_snirf

        return read_snirf(path)
    if start.startswith(b"MATLAB "):
        return read_homer(path, is_hdf5=start.startswith(b"MATLAB 7.3"))
    if start.startswith(b"XDF:"):
        from drivers.files.xdf import read_xdf

        return read_xdf(path, mapping)
    if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b")):
        raise DriverError("it is a workbook or an archive. Save it as CSV, or unpack it.")
    if promised := _BINARY.get(path.suffix.lower()):
        raise DriverError(f"it is not a {promised} file, whatever its name says. {FORMATS}")
    from drivers.files.csv_reader import read_csv

    return read_csv(path, mapping)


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
