"""Small channel descriptions in each vendor's dialect, with one row of samples to match."""

from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np


@dataclass(frozen=True)
class Layout:
    channels: list[dict]
    row: list[float]
    rest: tuple = ()  # (tag, content) of whatever else is in <desc>

    def desc(self):
        channels = [("channel", channel) for channel in self.channels]
        return element("desc", [("channels", channels), *self.rest] if channels else [])

    def reordered(self, order):
        channels, row = ([items[n] for n in order] for items in (self.channels, self.row))
        return replace(self, channels=channels, row=row)

    def rows(self, count):
        return np.tile(np.array(self.row, dtype=float), (count, 1))

    def xml(self, name="Device", type="NIRS", rate_hz=10, format="double64"):
        header = {"name": name, "type": type, "channel_count": len(self.row)}
        info = element("info", header | {"nominal_srate": rate_hz, "channel_format": format})
        info.append(self.desc())
        return tostring(info, encoding="unicode")


def element(tag, content, parent=None):
    made = Element(tag) if parent is None else SubElement(parent, tag)
    if isinstance(content, dict | list):
        for child in content.items() if isinstance(content, dict) else content:
            element(*child, made)
    else:
        made.text = str(content)
    return made


def nirx(raw=True, haemoglobin=True, unit_mm=1):
    """S1-D1, S1-D2 and S2-D2, 30 mm apart. Pair n holds 10n + 1 and 10n + 2, or n and -n."""
    channels, row = [{"label": "frame", "type": "nirs_frame"}], [0]
    blocks = [("raw", "760.0", 10, 1), ("raw", "850.0", 10, 2)] * raw
    blocks += [("hbo", None, 1, 0), ("hbr", None, -1, 0)] * haemoglobin
    for kind, nm, slope, base in blocks:
        for n, (source, detector) in enumerate([(1, 1), (1, 2), (2, 2)], 1):
            names = {"label": f"{source}-{detector}:{n}", "custom_name": f"S{source}-D{detector}"}
            channels.append(names | {"type": f"nirs_{kind}"} | ({"wavelength": nm} if nm else {}))
            row.append(slope * n + base)
    optodes = {
        f"{role}s": [(role, {"location": {"x": x / unit_mm, "y": 0, "z": 0}}) for x in xs]
        for role, xs in (("source", (30, 90)), ("detector", (0, 60)))
    }
    return Layout(channels, row, (("montage", {"optodes": optodes}),))


def artinis(dark=()):
    """Two receivers by eight transmitters: the first sees 1 to 4, the second 5 to 8."""
    channels, row = [], []
    for receiver in (1, 2):
        for light in range(1, 17):
            nm = (843 if light % 2 else 757) + light // 4
            channels.append({"label": f"[4021] Rx{receiver} - L{light} [{nm}nm]"})
            used = (light <= 8) == (receiver == 1) and (light + 1) // 2 not in dark
            row.append(light / 10 if used else 4.816)
    channels += [{"label": name} for name in ("HEADING", "PITCH", "ROLL")]
    return Layout(channels, [*row, 1, 2, 3])


def artinis_haemoglobin():
    names = [f"[4021] Rx1 - Tx{n} {part}" for n in (1, 2) for part in ("HHb", "O2Hb", "tHb")]
    return Layout([{"label": name} for name in names], [-1, 1, 0, -2, 2, 0])


def lumo(tiles=(1, 2), listed_as="optode"):
    """Every source with every detector. The values are the wavelengths."""
    sources = {f"N{n}/{name}": (40 * n, 9 * i) for n in tiles for i, name in enumerate("ABC")}
    detectors = {
        f"N{n}/{name}": (40 * n + 20, 9 * i) for n in tiles for i, name in enumerate("1234")
    }
    channels = [
        {"type": "Intensity", "source": source, "detector": detector, "wavelen": f"{nm:f}"}
        for nm in (735, 850)
        for source in sources
        for detector in detectors
    ]
    optodes = [
        (listed_as, {"label": name, "function": role, "location": {"X": x, "Y": y, "Z": 0}})
        for role, places in (("Source", sources), ("Detector", detectors))
        for name, (x, y) in places.items()
    ]
    row = [float(channel["wavelen"]) for channel in channels]
    return Layout(channels, row, ((f"{listed_as}s", optodes),))


def undescribed(columns=42):
    return Layout([], list(range(1, columns + 1)))
