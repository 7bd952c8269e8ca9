"""Turn the described columns of a file, or of MNE's reading of one, into pairs of one kind."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from drivers.beer_lambert import LONGEST_NM, SHORTEST_NM
from drivers.errors import DriverError
from drivers.files.limits import MAX_OPTODE_NUMBER
from drivers.files.timeline import in_order
from drivers.layouts.positions import place
from drivers.recording import Event, Floats, Kind, Montage, Pair, Recording

HBO, HBR = 0, 1


@dataclass(frozen=True)
class Column:
    """One column of a file's table: its pair, and which of the pair's two values it holds."""

    index: int  # in the file's table
    kind: Kind
    source: int
    detector: int
    part: float  # the wavelength in nm, or HBO or HBR
    scale: float = 1.0  # to the kind's unit


def pair_up(
    columns: Sequence[Column], table: Floats, warnings: list[str]
) -> tuple[Montage, Floats]:
    """The montage and its (samples, pairs, 2) values, from a (samples, columns) table.

    Of the kinds that are complete for the most pairs, the rawest is taken.
    """
    couples = best_couples(columns)
    if not couples:
        raise DriverError(
            f"no pair in it has two wavelengths from {SHORTEST_NM:g} to {LONGEST_NM:g} nm, "
            "or both HbO and HbR. Export it again with both."
        )
    kind = couples[0][0].kind
    chosen = [column for couple in couples for column in couple]
    if others := sorted({column.kind for column in columns} - {kind}):
        warnings.append(
            f"It also holds {' and '.join(map(_named, others))}; {_named(kind)} is used."
        )
    if unused := sum(column.kind is kind for column in columns) - len(chosen):
        warnings.append(
            f"{unused} columns are left out: they lack a partner, repeat another, "
            "or are at a third wavelength."
        )
    values = np.take(table, [column.index for column in chosen], axis=1)
    values *= [column.scale for column in chosen]
    montage = Montage(kind, tuple(_pair(*couple) for couple in couples))
    return montage, values.reshape(len(table), len(couples), 2)


def best_couples(columns: Sequence[Column]) -> list[tuple[Column, Column]]:
    """The two columns that `pair_up` takes for each pair."""
    return max((_couples(columns, kind) for kind in Kind), key=len)  # Kind lists the rawest first


def _couples(columns: Sequence[Column], kind: Kind) -> list[tuple[Column, Column]]:
    """For each pair its two columns; of several wavelengths, the two furthest apart."""
    parts: dict[tuple[int, int], dict[float, Column]] = defaultdict(dict)
    for column in columns:
        if column.kind is kind and (
            kind is Kind.HAEMOGLOBIN or SHORTEST_NM <= column.part <= LONGEST_NM
        ):
            parts[column.source, column.detector].setdefault(column.part, column)
    return [(found[min(found)], found[max(found)]) for found in parts.values() if len(found) > 1]


def _pair(first: Column, second: Column) -> Pair:
    if not all(1 <= number <= MAX_OPTODE_NUMBER for number in (first.source, first.detector)):
        raise DriverError(
            f"it names source {first.source} and detector {first.detector}. "
            f"Number them from 1 to {MAX_OPTODE_NUMBER:,}."
        )
    is_light = first.kind is not Kind.HAEMOGLOBIN
    return Pair(first.source, first.detector, (first.part, second.part) if is_light else None)


def _named(kind: Kind) -> str:
    return kind.replace("_", " ")


def recording_from(raw: Any, events: Iterable[Event], warnings: list[str]) -> Recording:
    """The raw light of an MNE `Raw`, with the given events.

    MNE names a channel like `S1_D2 760`, and keeps positions and wavelength in its `loc`.
    """
    columns = []
    sources_m, detectors_m = {}, {}
    for index, channel in enumerate(raw.info["chs"]):
        if match := re.match(r"S(\d+)_D(\d+) ", channel["ch_name"]):
            source, detector, loc = int(match[1]), int(match[2]), channel["loc"]
            columns.append(Column(index, Kind.INTENSITY, source, detector, float(loc[9])))
            sources_m[source], detectors_m[detector] = loc[3:6], loc[6:9]
    montage, values = pair_up(columns, raw.get_data().T, warnings)
    montage = place(montage, [(_table(sources_m), _table(detectors_m))], "m", warnings)
    return Recording(montage, np.array(raw.times), values, in_order(events), tuple(warnings))


def _table(positions: dict[int, Floats]) -> Floats:
    unknown = np.full(3, np.nan)
    return np.array([positions.get(number + 1, unknown) for number in range(max(positions))])
