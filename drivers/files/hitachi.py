"""Read the raw-light (MES) CSV of a Hitachi ETG, through MNE."""

import re
from pathlib import Path
from tempfile import TemporaryDirectory

from drivers.errors import DriverError
from drivers.files.from_mne import recording_from
from drivers.files.sheet import Rows
from drivers.files.timeline import marked_events
from drivers.recording import Recording

_SETTINGS = ("AnalyzeMode", "Mode", "Wave[nm]", "Wave Length", "Sampling Period[s]")


def is_hitachi(rows: Rows) -> bool:
    firsts = [cells[0] for _, cells in rows]
    return "Header" in firsts and "File Version" in firsts


def read_hitachi(rows: Rows) -> Recording:
    lines = _as_exported([cells for _, cells in rows])
    from mne.io import read_raw_hitachi

    with TemporaryDirectory() as folder:
        clean = Path(folder, "probe.csv")
        clean.write_bytes("\n".join(lines).encode("latin-1", errors="replace"))
        try:
            raw = read_raw_hitachi(clean, preload=True, verbose="error")
        except (RuntimeError, ValueError) as error:
            raise DriverError(
                f"this Hitachi file cannot be read ({error}). Export the continuous MES file again."
            ) from error
    codes = raw.get_data("Mark")[0].tolist() if "Mark" in raw.ch_names else [0]
    marks = [f"{code:g}" if code else "" for code in codes]
    return recording_from(raw, marked_events(raw.times, marks))


def _as_exported(rows: list[list[str]]) -> list[str]:
    """The lines that MNE needs, as the device writes them, whatever a spreadsheet made of them.

    The patient's details are left out: MNE fails on a blank age, and we have no use for them.
    """
    start = next((n for n, cells in enumerate(rows) if re.fullmatch(r"Probe\d+", cells[0])), 0)
    names, *samples = rows[start:]
    if start and not any(re.fullmatch(r"CH\d+\([\d.,]+\)", name) for name in names):
        raise DriverError("this Hitachi file holds no raw light. Export the MES file instead.")
    kept = [n for n, name in enumerate(names) if re.match(r"Probe|CH|Mark$", name)]
    width = len(list(filter(None, names)))
    if not start or not samples or min(map(len, samples)) < width:
        raise DriverError("this Hitachi file is cut off. Copy or export it again.")
    table = ([cells[n] for n in kept] for cells in rows[start:])
    settings = [cells for cells in rows[:start] if cells[0] in _SETTINGS]
    return [
        ",".join(cell.replace(",", ".") for cell in cells)
        for cells in (["Header"], *settings, ["Data"], *table)
    ]
