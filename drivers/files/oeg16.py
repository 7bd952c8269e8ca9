"""Read the haemoglobin CSV of a Spectratech OEG-16. It has not been tried on a real file."""

import re
import unicodedata
from dataclasses import replace

import numpy as np

from drivers.files.columns import HBO, HBR, Column, pair_up
from drivers.files.sheet import Rows, SampleSheet, is_number
from drivers.files.timeline import in_order, marked_events
from drivers.recording import Kind, Recording, event_name
from drivers.units import micromolar_per

FINE_STEP_S, FAST_STEP_S = 0.65536, 0.08192
DISTANCE_MM = 30.0
USUAL_UNIT = "mM·mm"

_HEADING = re.compile(r"\D*(\d+)\s*\(([od])\)")
_UNIT = re.compile(r"[mμu]m(?:ol/l)? ?[*·・.x×] ?[mc]m")
_TOTALS = {"total", "sum", "mean", "average", "合計", "平均"}


def find_oeg16_header(rows: Rows) -> int | None:
    """The index of the row that has `evt` and headings like `ch1(O)`; None in other files."""
    for index, (_, cells) in enumerate(rows):
        if "evt" in map(_plain, cells) and any(_HEADING.match(_plain(cell)) for cell in cells):
            return index
    return None


def read_oeg16(rows: Rows, header: int) -> Recording:
    """Haemoglobin and events from the rows below `header`. Times follow from the device's mode."""
    names = [_plain(name) for name in rows[header][1]]
    samples = [(line, cells) for line, cells in rows[header + 1 :] if _is_sample(cells)]
    sheet = SampleSheet(samples, len(names))
    preamble = _plain(" ".join(cell for _, cells in rows[: header + 1] for cell in cells))
    step_s = FAST_STEP_S if re.search(r"\bfast\b|\b0[.,]08[12]", preamble) else FINE_STEP_S
    unit = stated[0] if (stated := _UNIT.search(preamble)) else USUAL_UNIT
    warnings = [
        f"Read as an OEG-16 export, with a sample every {step_s:.3f} s. "
        "This reader is untried on real files: check the length."
    ]
    if skipped := len(rows) - header - 1 - len(samples):
        warnings.append(f"{skipped} rows of notes or totals are left out.")
    found = {n: it for n, name in enumerate(names) if (it := _HEADING.match(name))}
    columns = [_column(place, match, unit) for place, match in enumerate(found.values())]
    montage, values = pair_up(columns, sheet.table(list(found)), warnings)
    pairs = tuple(replace(pair, distance_mm=DISTANCE_MM) for pair in montage.pairs)
    times_s = np.arange(len(values), dtype=np.float64) * step_s
    codes = [event_name(code).lstrip("0") for code in sheet.texts(names.index("evt"))]
    events = in_order(marked_events(times_s, codes))
    return Recording(replace(montage, pairs=pairs), times_s, values, events, tuple(warnings))


def _is_sample(cells: list[str]) -> bool:
    return cells[0].casefold().rstrip(":") not in _TOTALS and any(map(is_number, cells))


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()  # Japanese text has wide forms


def _column(place: int, heading: re.Match[str], unit: str) -> Column:
    channel, part = int(heading[1]), HBO if heading[2] == "o" else HBR
    return Column(place, Kind.HAEMOGLOBIN, channel, channel, part, micromolar_per(unit) or 1.0)
