"""Publish on LSL: samples described by the XDF convention, their events, and trial markers."""

import uuid
from typing import Any

from drivers.errors import DriverError
from drivers.layouts.description import MARKER_LABELS
from drivers.lsl.inlet import LslSource
from drivers.lsl.library import load_pylsl
from drivers.recording import Event, Kind, Montage, Origin, Pair
from drivers.source import Chunk, Source

BUFFER_S = 3600

_TYPES = {
    Kind.INTENSITY: ("Intensity", "Intensity"),
    Kind.OPTICAL_DENSITY: ("OpticalDensity", "OpticalDensity"),
    Kind.HAEMOGLOBIN: ("HbO", "HbR"),
}

STREAM_NAME = "Speller trials"
UNCUED = "trial"


def markers_of(name: str) -> str:
    """The name of the marker stream that goes with one of our streams."""
    return f"{name} events"


class Outlet:
    """A published stream of samples, and optionally one of events.

    It listens on every network interface, so open one only when the user asks. Stamps keep their
    spacing however fast they are pushed: LSL's are ours plus `offset_s`.
    """

    def __init__(
        self, name: str, montage: Montage, rate_hz: float, origin: Origin, *, events: bool = False
    ) -> None:
        if not name.strip() or not name.isprintable():
            raise DriverError("A stream's name must be printable and not blank. Give another.")
        lsl = load_pylsl()
        self.offset_s: float = lsl.local_clock()
        self._markers = open_markers(markers_of(name)) if events else None
        width = 2 * len(montage.pairs)
        info = lsl.StreamInfo(name, "NIRS", width, rate_hz, "double64", uuid.uuid4().hex)
        _describe(info.desc(), montage, origin)
        self._samples = _open(info)

    def wait_for_listener(self, timeout_s: float) -> bool:
        """Samples pushed before anyone listens are gone."""
        return bool(self._samples.wait_for_consumers(timeout_s))

    def push(self, chunk: Chunk) -> None:
        """Publish samples, with each pair's two values side by side."""
        if count := len(chunk.times_s):
            stamps_s = (chunk.times_s + self.offset_s).tolist()
            self._samples.push_chunk(chunk.values.reshape(count, -1), stamps_s)

    def mark(self, event: Event) -> None:
        """Publish an event, if the outlet was opened with `events`."""
        if self._markers:
            sample = [event.name, str(event.duration_s)]
            self._markers.push_sample(sample, event.onset_s + self.offset_s)

    def close(self) -> None:
        # pylsl closes an outlet when its last reference goes.
        self._samples = self._markers = None


def _open(info: Any) -> Any:
    try:
        return load_pylsl().StreamOutlet(info, max_buffered=BUFFER_S)
    except RuntimeError:
        raise DriverError("LSL cannot open another stream. Close some, and try again.") from None


def open_markers(name: str) -> Any:
    """A pylsl outlet whose samples are two texts: an event's name, and its duration in seconds."""
    info = load_pylsl().StreamInfo(name, "Markers", 2, 0, "string", uuid.uuid4().hex)
    info.set_channel_labels(list(MARKER_LABELS))
    return _open(info)


def _describe(desc: Any, montage: Montage, origin: Origin) -> None:
    _add(desc, "speller", origin=origin)
    channels = desc.append_child("channels")
    for pair in montage.pairs:
        _describe_pair(channels, pair, montage.kind)
    probes = desc.append_child("probes")
    places = {(f"S{pair.source}", "Source"): pair.source_mm for pair in montage.pairs}
    places |= {(f"D{pair.detector}", "Detector"): pair.detector_mm for pair in montage.pairs}
    for (label, function), place in places.items():
        if place:
            probe = _add(probes, "probe", label=label, function=function)
            _add(probe, "location", **dict(zip("XYZ", place, strict=True)))


def _describe_pair(channels: Any, pair: Pair, kind: Kind) -> None:
    haemoglobin = kind is Kind.HAEMOGLOBIN
    for meaning, nm in zip(_TYPES[kind], pair.wavelengths_nm or (None, None), strict=True):
        _add(
            channels,
            "channel",
            label=f"{pair.name} {meaning if haemoglobin or not nm else format(nm, 'g')}",
            type=meaning,
            unit="umol/L" if haemoglobin else None,
            source=f"S{pair.source}",
            detector=f"D{pair.detector}",
            wavelen=nm,
            distance_mm=pair.distance_mm,
        )


def _add(parent: Any, tag: str, **fields: object) -> Any:
    element = parent.append_child(tag)
    for key, value in fields.items():
        if value is not None:
            element.append_child_value(key, str(value))
    return element


class TrialMarkers:
    """A stream that marks when each trial's task begins, for other instruments to record.

    It listens on every network interface, so open one only when the user asks. It is given only
    cues, never decisions, tiles or messages, so nothing that is said can leak.
    """

    def __init__(self, source: Source, name: str = STREAM_NAME) -> None:
        self._source = source
        self._outlet = open_markers(name)

    def mark(self, onset_s: float, duration_s: float, cue: str | None = None) -> None:
        """Call as a task begins. `cue` is the task that the app asked for; None while talking."""
        self._outlet.push_sample([cue or UNCUED, str(duration_s)], self._stamp_s(onset_s))

    def _stamp_s(self, onset_s: float) -> float:
        if isinstance(self._source, LslSource):
            return self._source.lsl_stamp_s(onset_s)
        return float(load_pylsl().local_clock())  # a stand-in's clock means nothing to others
