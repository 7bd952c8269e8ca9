"""Read the folder that NIRx's NIRStar or Aurora saves, through MNE."""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from drivers.errors import DriverError
from drivers.files.from_mne import recording_from
from drivers.files.limits import FORMATS, MAX_NIRX_BYTES, check_count
from drivers.files.timeline import event_name
from drivers.recording import Event, Recording

_NEEDED = (".hdr", ".evt", ".tri", "wl1", "wl2", "probeInfo.mat", "probeInfo.json")
# MNE demands these too, and fails on a name with an accent or an age that is no whole number.
_BLANKS = {
    ".inf": "[Subject Demographics]\nName=\nAge=\nGender=\n",
    "description.json": '{"subject": "", "age": "", "gender": ""}',
    **dict.fromkeys((".set", ".tpl", "config.txt"), ""),
}
_BESIDE = (*_BLANKS, ".dat", ".avg", "config.json", "calibration.json", "digpts.txt")


def is_in_nirx_folder(path: Path) -> bool:
    return (
        path.name.endswith(_NEEDED + _BESIDE) and path.exists() and any(path.parent.glob("*.wl1"))
    )


def read_nirx(path: Path) -> Recording:
    """`path` is the folder, or a file in it."""
    light = _light_file(path)
    parts = _parts(light)
    check_count(sum(part.stat().st_size for part in parts), MAX_NIRX_BYTES, "bytes")
    _check_whole(light)
    # MNE trips over a second recording, an empty list of events, or brackets in the folder's name.
    with TemporaryDirectory() as folder:
        _copy_for_mne(parts, Path(folder))
        raw = _read_with_mne(folder)
    marks = zip(raw.annotations.onset, raw.annotations.description, strict=True)
    return recording_from(raw, [Event(float(at_s), 0.0, event_name(str(it))) for at_s, it in marks])


def _copy_for_mne(parts: list[Path], folder: Path) -> None:
    for part in parts:
        shutil.copyfile(part, folder / part.name)
    for ending, text in _BLANKS.items():
        (folder / f"blank{ending}").write_text(text, encoding="ascii")
    if not any(b"NIRStar=" in header.read_bytes() for header in folder.glob("*.hdr")):
        (folder / "config.json").touch()  # by which MNE knows Aurora


def _read_with_mne(folder: str) -> Any:
    from mne.io import read_raw_nirx

    try:
        return read_raw_nirx(folder, saturated="nan", preload=True, verbose="error")
    except RuntimeError as error:
        raise DriverError(
            f"this NIRx folder cannot be read ({error}). Copy all of it, or export SNIRF."
        ) from error


def _light_file(path: Path) -> Path:
    """The .wl1 file, after which all the files of a recording are named."""
    found = _visible(path if path.is_dir() else path.parent, ".wl1")
    if not found:
        raise DriverError(f"this folder has no .wl1 file, so name a file in it. {FORMATS}")
    named = [light for light in found if path.is_file() and path.name.startswith(light.stem)]
    if len(found) > 1 and not named:
        raise DriverError(f"the folder holds {len(found)} recordings. Name the .hdr file of one.")
    return max(named or found, key=lambda light: len(light.name))


def _visible(folder: Path, ending: str | tuple[str, ...]) -> list[Path]:
    """Without the shadows that macOS leaves on a memory stick."""
    return [
        file
        for file in sorted(folder.iterdir())
        if file.name.endswith(ending) and not file.name.startswith(".") and file.is_file()
    ]


def _parts(light: Path) -> list[Path]:
    files = [file for file in _visible(light.parent, _NEEDED) if file.stat().st_size]
    return [file for file in files if _belongs(file, light)]


def _belongs(file: Path, light: Path) -> bool:
    try:
        return _light_file(file) == light
    except DriverError:  # named after none of several recordings, so shared by all
        return True


def _check_whole(light: Path) -> None:
    """MNE would take a cut-off file for a shorter recording."""
    other = light.with_suffix(".wl2")
    if not other.is_file():
        raise DriverError(f"{other.name} is missing. Copy the whole folder again.")
    first, second = light.read_bytes(), other.read_bytes()
    ended = first.endswith(b"\n") and second.endswith(b"\n")
    if not ended or first.count(b"\n") != second.count(b"\n"):
        raise DriverError("its .wl1 or .wl2 file is cut off. Copy the whole folder again.")
