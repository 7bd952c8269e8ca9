"""Read the folder that NIRx's NIRStar or Aurora saves: light through MNE, and events here."""

import re
import shutil
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from drivers.errors import DriverError
from drivers.files.columns import recording_from
from drivers.files.events import read_trigger_rows, without_echoes
from drivers.files.limits import FORMATS, MAX_EVENTS_MB, MAX_FOLDER_BYTES, check_count
from drivers.layouts.vendors import number_in
from drivers.recording import Event, Recording
from fileio.text_files import read_text

ECHO_FRAMES = 1.5  # one trigger, listed in two files
MOST_BITS = 32
_FOR_MNE = ("wl1", "wl2", "probeInfo.mat", "probeInfo.json")
_NEEDED = (".hdr", ".evt", ".tri", *_FOR_MNE)
# MNE demands these too, and fails on a name with an accent or an age that is no whole number.
_BLANKS = {
    ".inf": "[Subject Demographics]\nName=\nAge=\nGender=\n",
    "description.json": '{"subject": "", "age": "", "gender": ""}',
    **dict.fromkeys((".set", ".tpl", "config.txt"), ""),
}
_BESIDE = (*_BLANKS, ".dat", ".avg", "config.json", "calibration.json", "digpts.txt")


def is_in_nirx_folder(path: Path) -> bool:
    """Whether `path` is a file that NIRx saves, in a folder that holds a .wl1 file."""
    return (
        path.name.endswith(_NEEDED + _BESIDE) and path.exists() and any(path.parent.glob("*.wl1"))
    )


@dataclass(frozen=True)
class _NirxHeader:
    text: str
    rate_hz: float
    is_aurora: bool
    for_mne: str


def read_nirx(path: Path) -> Recording:
    """Raw light and triggers. `path` is the folder, or a file in it."""
    light = _light_file(path)
    parts = _parts(light)
    check_count(sum(part.stat().st_size for part in parts), MAX_FOLDER_BYTES, "bytes")
    _check_whole(light)
    header = _read_header(parts)
    # MNE trips over a second recording, or brackets in the folder's name.
    with TemporaryDirectory() as folder:
        _copy_for_mne(parts, header, Path(folder))
        raw = _read_with_mne(folder)
    warnings: list[str] = []
    return recording_from(raw, _events(parts, header, warnings), warnings)


def _read_header(parts: list[Path]) -> _NirxHeader:
    """MNE gets only the settings that it needs, in the one form and version that it accepts.

    It would fail on the notes, which are free text.
    """
    file = next((part for part in parts if part.name.endswith(".hdr")), None)
    if file is None:
        raise DriverError("its .hdr file is missing or empty. Copy the whole folder again.")
    text = read_text(file, limit_mb=MAX_EVENTS_MB, guess=True)

    def setting(key: str, value: str, place: int = 0) -> str:
        if found := re.findall(rf'^{key} *=\s*"?({value})', text, re.MULTILINE | re.IGNORECASE):
            return str(found[place])
        raise DriverError(f"{file.name} does not state “{key}”. Copy it again, or export SNIRF.")

    # The notes lie after the rate and the wavelengths, and before the pairs.
    is_aurora = not re.search(r"^(NIRStar|S-D-Key|SamplingRate) *=", text, re.MULTILINE)
    rate = setting("Sampling rate" if is_aurora else "SamplingRate", r"0*[1-9]\d*(?:[.,]\d+)?")
    rate = rate.replace(",", ".")
    if is_aurora:
        pairs = " ".join(setting("Channel indices", r"\d[\d\s,-]*", -1).split())
        general = f"Version=2021.9.0-6-g14ef4a71\nDate=2000-01-01 00:00:00.0\nSampling rate={rate}"
        structure = f"Channel indices=\n{pairs}"
    else:
        lights = " ".join(re.findall(r"(\d+)(?:\.\d*)?", setting("Wavelengths", r'\d[^"\n]*')))
        general = (
            'NIRStar="15.2"\nDevice="NIRScout"\nDate="Sat, Jan 1, 2000"\nTime="00:00:00.0"\n'
            f"[ImagingParameters]\nSamplingRate={rate}\nWavelengths={lights}"
        )
        structure = "S-D-Key=" + "".join(setting("S-D-Key", r"\d[\d\s,:-]*", -1).split())
    for_mne = f"[GeneralInfo]\n{general}\n[DataStructure]\n{structure}\n"
    return _NirxHeader(text, float(rate), is_aurora, for_mne)


def _events(parts: list[Path], header: _NirxHeader, warnings: list[str]) -> list[Event]:
    """From every list: Aurora keeps triggers that came by cable and by LSL in two."""
    lists = [_triggers(part, warnings) for part in parts if part.suffix in (".evt", ".tri")]
    if not any(lists):  # NIRStar repeats them in its header, as seconds, code and frame
        table = re.search(r'^Events="#([\d\s.,]*)#"', header.text, re.MULTILINE)
        rows = re.findall(r"^\S+[ \t]+(\d+)[ \t]+(\d+)", table[1] if table else "", re.MULTILINE)
        lists = [[(int(frame), int(code)) for code, frame in rows]]
    events = ([Event(at / header.rate_hz, 0.0, str(code)) for at, code in it] for it in lists)
    return without_echoes(events, ECHO_FRAMES / header.rate_hz)


def _triggers(file: Path, warnings: list[str]) -> list[tuple[int, int]]:
    """The frame and the code of each."""
    rows = read_trigger_rows(file)
    read = (_bits(row) if file.suffix == ".evt" else _fields(row) for row in rows)
    triggers = [trigger for trigger in read if trigger]
    if unread := len(rows) - len(triggers):
        warnings.append(f"{unread} lines of {file.name} are no triggers, and are left out.")
    return triggers


def _bits(cells: list[str]) -> tuple[int, int] | None:
    """NIRStar writes the frame, and then the code's bits from the lowest on."""
    frame, *bits = map(number_in, cells)
    if frame is None or not 0 < len(bits) <= MOST_BITS or not set(bits) <= {0, 1}:
        return None
    return int(frame), sum(1 << place for place, bit in enumerate(bits) if bit)


def _fields(cells: list[str]) -> tuple[int, int] | None:
    """Aurora writes `time;frame;code`, or `time;frame;…;…;code;…` for a trigger by cable."""
    if len(cells) < 3 or not cells[0][:1].isdigit():
        return None
    frame, code = number_in(cells[1]), number_in(cells[4 if cells[4:] else 2])
    return None if frame is None or code is None else (int(frame), int(code))


def _copy_for_mne(parts: list[Path], header: _NirxHeader, folder: Path) -> None:
    for part in parts:
        if part.name.endswith(_FOR_MNE):
            shutil.copyfile(part, folder / part.name)
    for ending, text in (_BLANKS | {".hdr": header.for_mne}).items():
        (folder / f"blank{ending}").write_text(text, encoding="utf-8")
    if header.is_aurora:
        (folder / "config.json").touch()  # by which MNE knows Aurora


def _read_with_mne(folder: str) -> Any:
    from mne.io import read_raw_nirx

    try:
        return read_raw_nirx(folder, saturated="nan", preload=True, verbose="error")
    except RuntimeError as error:
        raise DriverError(
            f"this NIRx folder cannot be read ({error}). Copy all of it, or export SNIRF."
        ) from error
    except IndexError as error:
        raise DriverError(
            "its .hdr, probeInfo and .wl1 files disagree about the pairs. "
            "Copy all of one recording's folder again, or export SNIRF."
        ) from error


def _light_file(path: Path) -> Path:
    """The .wl1 file, after which all the files of a recording are named."""
    found = _visible(path if path.is_dir() else path.parent, ".wl1")
    if not found:
        raise DriverError(
            f"this folder has no .wl1 file and no cnt.mat, so name a file in it. {FORMATS}"
        )
    named = [light for light in found if path.is_file() and path.name.startswith(light.stem)]
    if len(found) > 1 and not named:
        raise DriverError(f"the folder holds {len(found)} recordings. Name the .hdr file of one.")
    return max(named or found, key=lambda light: len(light.name))


def _visible(folder: Path, ending: str | tuple[str, ...]) -> list[Path]:
    """The files with that ending, without the hidden `._` copies that macOS leaves."""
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
    if not any(part.name.endswith(_FOR_MNE[2:]) for part in _parts(light)):
        raise DriverError(
            "its probeInfo.mat, which names the pairs, is missing. Copy it into the folder."
        )
    first, second = light.read_bytes(), other.read_bytes()
    ended = first.endswith(b"\n") and second.endswith(b"\n")
    if not ended or first.count(b"\n") != second.count(b"\n"):
        raise DriverError("its .wl1 or .wl2 file is cut off. Copy the whole folder again.")
