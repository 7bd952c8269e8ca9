"""What a stream's description says of its channels and optodes, in each vendor's dialect."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from xml.etree.ElementTree import Element

import numpy as np

from drivers.layouts.mapping import BASE_10
from drivers.recording import Floats, Kind
from drivers.units import micromolar_per

HBO, HBR = "hbo", "hbr"

_MEANINGS = {
    **dict.fromkeys(("intensity", "raw", "cwamplitude"), Kind.INTENSITY),
    **dict.fromkeys(("opticaldensity", "od", "dod"), Kind.OPTICAL_DENSITY),
    **dict.fromkeys(("hbo", "hbo2", "o2hb", "oxyhb"), HBO),
    **dict.fromkeys(("hbr", "hhb", "deoxyhb"), HBR),
}

_NIRX_LABEL = re.compile(r"^(\d{1,5})-(\d{1,5})(?::\d+)?$")
_PAIR_LABEL = re.compile(r"\bS(\d{1,5}) ?[-_ ] ?D(\d{1,5})(?!\d)[ _-]*(\w*)", re.IGNORECASE)
_ARTINIS_PAIR = re.compile(
    r"Rx ?(\d{1,5})([a-z]?)[\W_]*(Tx|L) ?(\d{1,5})([a-z]?(?![a-z\d])|(?=O2Hb|HHb))", re.IGNORECASE
)
_ARTINIS_DEVICE = re.compile(r"\[ *(\d+) *\]")
_ARTINIS_LIGHT = re.compile(r"L\d{1,5}\b.*?(\d{3}) ?nm", re.IGNORECASE)
_ARTINIS_HB = re.compile(r"Tx\d{1,5}[a-z]?\b.*?(O2Hb|HHb)\b", re.IGNORECASE)

_NUMBERED = re.compile(  # OxySoft puts its device's number in front
    r"(?:\[\d+\])*(?:s|d|tx|rx|src|det|source|detector)?[ _-]?(\d{1,5})(?:[ _].*)?", re.IGNORECASE
)
_LUMO = re.compile(r"N([1-9]\d{0,3})/([A-C1-4])")


@dataclass(frozen=True)
class StreamColumn:
    """One column of a stream, as its description names it: one of the two values of a pair."""

    source: str
    detector: str
    meaning: str  # a kind of light, HBO or HBR
    wavelength_nm: float | None = None
    scale: float = 1.0
    distance_mm: float | None = None
    unused_at: float | None = None  # the value that it holds if no optode is behind it

    @property
    def kind(self) -> Kind:
        return Kind.HAEMOGLOBIN if self.meaning in (HBO, HBR) else Kind(self.meaning)


def read_column(channel: Element) -> StreamColumn | None:
    """None for whatever is not fNIRS: counters, motion, triggers, total haemoglobin."""
    return _artinis(text_of(channel, "label")) or _typed(channel)


def text_of(element: Element, path: str) -> str:
    """The trimmed text at `path` below the element; empty if it is absent."""
    return (element.findtext(path) or "").strip()


def number_in(text: str) -> float | None:
    """The finite number that a text spells, allowing a decimal comma and `nm`; otherwise None."""
    try:
        number = float(text.removesuffix("nm").replace(",", "."))
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def artinis_optodes(label: str) -> tuple[str, str] | None:
    """The source and detector in an OxySoft label such as `[4021] Rx1a - Tx2 O2Hb`.

    The halves of a split receiver are two detectors, and each device has optodes of its own.
    """
    found = _ARTINIS_PAIR.search(label)
    if not found or re.match(r" ?, ?Tx", label[found.end() :]):  # a mean over several transmitters
        return None
    receiver, half, kind, number, branch = (part.lower() for part in found.groups())
    transmitter = (int(number) + 1) // 2 if kind == "l" else int(number)
    device = "".join(f"[{serial}]" for serial in _ARTINIS_DEVICE.findall(label))
    # Padded, so that they sort by number where they have to be numbered afresh.
    return f"{device}{transmitter:05}{branch}", f"{device}{int(receiver):05}{half}"


def _artinis(label: str) -> StreamColumn | None:
    if not (optodes := artinis_optodes(label)):
        return None
    if found := _ARTINIS_LIGHT.search(label):
        wavelength_nm = float(found[1])
        return StreamColumn(*optodes, Kind.OPTICAL_DENSITY, wavelength_nm, BASE_10, unused_at=4.816)
    found = _ARTINIS_HB.search(label)
    return StreamColumn(*optodes, _MEANINGS[found[1].lower()]) if found else None


def _typed(channel: Element) -> StreamColumn | None:
    """NIRx, LUMO and the XDF convention all give each channel a type; MNE's names are read too."""
    optodes = _optodes(channel)
    named = _PAIR_LABEL.search(text_of(channel, "label"))
    suffix = named[3] if named else ""
    meaning = _meaning(text_of(channel, "type")) or _meaning(suffix)
    if not optodes or not meaning or text_of(channel, "measure").lower() == "phase":
        return None
    wavelength = text_of(channel, "wavelen") or text_of(channel, "wavelength") or suffix
    unit = text_of(channel, "unit") if meaning in (HBO, HBR) else ""
    return StreamColumn(
        *optodes,
        meaning,
        _positive(wavelength),
        scale=micromolar_per(unit) or 1.0,
        distance_mm=_positive(text_of(channel, "distance_mm")),
    )


def _positive(text: str) -> float | None:
    number = number_in(text)
    return number if number and number > 0 else None


def _meaning(text: str) -> str | None:
    return _MEANINGS.get(re.sub(r"^f?nirs|[^a-z0-9]", "", text.lower()))


def _optodes(channel: Element) -> tuple[str, str] | None:
    label, name = text_of(channel, "label"), text_of(channel, "custom_name")
    if found := _NIRX_LABEL.match(label):
        return found[1], found[2]
    source, detector = text_of(channel, "source"), text_of(channel, "detector")
    if source and detector:
        return source, detector
    found = _PAIR_LABEL.search(name) or _PAIR_LABEL.search(label)
    return (found[1], found[2]) if found else None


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
