"""What one `<channel>` element says, in each vendor's dialect."""

import math
import re
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from drivers.files.units import micromolar_per
from drivers.layouts.mapping import BASE_10
from drivers.recording import Kind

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


@dataclass(frozen=True)
class Column:
    """One of the two values of a pair."""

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


def read_column(channel: Element) -> Column | None:
    """None for whatever is not fNIRS: counters, motion, triggers, total haemoglobin."""
    return _artinis(text_of(channel, "label")) or _typed(channel)


def text_of(element: Element, path: str) -> str:
    return (element.findtext(path) or "").strip()


def number_in(text: str) -> float | None:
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


def _artinis(label: str) -> Column | None:
    if not (optodes := artinis_optodes(label)):
        return None
    if found := _ARTINIS_LIGHT.search(label):
        wavelength_nm = float(found[1])
        return Column(*optodes, Kind.OPTICAL_DENSITY, wavelength_nm, BASE_10, unused_at=4.816)
    found = _ARTINIS_HB.search(label)
    return Column(*optodes, _MEANINGS[found[1].lower()]) if found else None


def _typed(channel: Element) -> Column | None:
    """NIRx, LUMO and the XDF convention all give each channel a type; MNE's names are read too."""
    optodes = _optodes(channel)
    named = _PAIR_LABEL.search(text_of(channel, "label"))
    suffix = named[3] if named else ""
    meaning = _meaning(text_of(channel, "type")) or _meaning(suffix)
    if not optodes or not meaning or text_of(channel, "measure").lower() == "phase":
        return None
    wavelength = text_of(channel, "wavelen") or text_of(channel, "wavelength") or suffix
    unit = text_of(channel, "unit") if meaning in (HBO, HBR) else ""
    return Column(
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
