"""Numbers and places for the sources or detectors that a description names."""

import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from drivers.layouts.vendors import number_in, text_of
from drivers.recording import Position

_NUMBERED = re.compile(r"(?:s|d|tx|rx|src|det|source|detector)?[ _-]?(\d{1,6})(?:[ _].*)?", re.I)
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


def place_optodes(desc: Element, role: str, numbers: dict[str, int]) -> dict[int, Position]:
    """Where each numbered "source" or "detector" is, in the description's own unit."""
    listed = dict(enumerate(desc.findall(f"montage/optodes/{role}s/{role}"), 1))
    for optode in [*desc.findall("optodes/optode"), *desc.findall("probes/probe")]:
        label = text_of(optode, "label")
        if label in numbers and text_of(optode, "function").lower() in (role, ""):
            listed[numbers[label]] = optode
    return {number: place for number, optode in listed.items() if (place := _location(optode))}


def _location(optode: Element) -> Position | None:
    x, y, z = (
        number_in(
            text_of(optode, f"location/{axis}") or text_of(optode, f"location/{axis.upper()}")
        )
        for axis in "xyz"
    )
    return None if x is None or y is None else (x, y, z or 0.0)
