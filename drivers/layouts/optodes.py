"""Numbers and places for the sources or detectors that a description names."""

import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element

import numpy as np

from drivers.layouts.vendors import number_in, text_of
from drivers.recording import Floats

_NUMBERED = re.compile(  # OxySoft puts its device's number in front
    r"(?:\[\d+\])*(?:s|d|tx|rx|src|det|source|detector)?[ _-]?(\d{1,5})(?:[ _].*)?", re.IGNORECASE
)
_LUMO = re.compile(r"N([1-9]\d{0,3})/([A-C1-4])")


def number_optodes(labels: Iterable[str]) -> dict[str, int]:
    """A number from 1 for each label. It never depends on the order of the labels."""
    distinct = set(labels)
    own = {label: number for label in distinct if (number := _own_number(label)) is not None}
    if len(set(own.values())) == len(distinct):
        counted_from_zero = 0 in own.values()
        return {label: number + counted_from_zero for label, number in own.items()}
    return {label: rank for rank, label in enumerate(sorted(distinct), 1)}


def _own_number(label: str) -> int | None:
    if found := _LUMO.fullmatch(label):
        places = "ABC" if found[2].isalpha() else "1234"  # a tile's sources, or its detectors
        return (int(found[1]) - 1) * len(places) + places.index(found[2]) + 1
    found = _NUMBERED.fullmatch(label)
    return int(found[1]) if found else None


def optode_table(desc: Element, role: str, numbers: dict[str, int]) -> Floats:
    """Row n - 1 is where "source" or "detector" n is, in the description's unit, or NaN."""
    listed = dict(enumerate(desc.findall(f"montage/optodes/{role}s/{role}"), 1))
    for optode in [*desc.findall("optodes/optode"), *desc.findall("probes/probe")]:
        label = text_of(optode, "label")
        if label in numbers and text_of(optode, "function").lower() in (role, ""):
            listed[numbers[label]] = optode
    table = np.full((max(listed, default=1), 3), np.nan)
    for number, optode in listed.items():
        x, y, z = (_coordinate(optode, axis) for axis in "xyz")
        table[number - 1] = np.array([x, y, z or 0.0], dtype=float)
    return table


def _coordinate(optode: Element, axis: str) -> float | None:
    lower, upper = (text_of(optode, f"location/{name}") for name in (axis, axis.upper()))
    return number_in(lower or upper)
