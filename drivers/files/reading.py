"""Read any recording that Speller knows."""

from pathlib import Path

from drivers.errors import DriverError
from drivers.files.snirf_reader import read_snirf
from drivers.recording import Recording


def read_recording(
    path: Path, *, mapping: object | None = None, distance_mm: float | None = None
) -> Recording:
    try:
        return read_snirf(Path(path))
    except DriverError as error:
        raise DriverError(f"{path}: {error}") from error
