"""What a sensor measures: its pairs, their samples, and the events among them."""

import re
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Position = tuple[float, float, float]

REST = "rest"
SHORT_BELOW_MM = 15.0


class Kind(StrEnum):
    """What the two values of a pair are. Readers rely on the order: the rawest comes first."""

    INTENSITY = "intensity"  # at the pair's two wavelengths, in any unit
    OPTICAL_DENSITY = "optical_density"  # -ln(intensity) plus any constant
    HAEMOGLOBIN = "haemoglobin"  # HbO, then HbR, in µmol/L


class Origin(StrEnum):
    """Whose signal this is. Anything but a sensor's is named on every screen."""

    SENSOR = "sensor"
    SIMULATED = "simulated"
    RECORDED = "recorded"


@dataclass(frozen=True)
class Pair:
    """One source and one detector, numbered from 1. None means that the device did not say."""

    source: int
    detector: int
    wavelengths_nm: tuple[float, float] | None = None  # the shorter one first
    distance_mm: float | None = None
    source_mm: Position | None = None
    detector_mm: Position | None = None

    @property
    def name(self) -> str:
        """Such as `S1-D2`."""
        return f"S{self.source}-D{self.detector}"

    @property
    def short(self) -> bool:
        """Whether it sees the scalp alone, and not the brain."""
        return self.distance_mm is not None and self.distance_mm < SHORT_BELOW_MM


@dataclass(frozen=True)
class Montage:
    """The pairs of a sensor, in the order of its samples."""

    kind: Kind
    pairs: tuple[Pair, ...]

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(pair.name for pair in self.pairs)

    @property
    def sees_brain(self) -> NDArray[np.bool_]:
        """(pairs,): all but the short ones. If every pair is short, they have to serve."""
        short = np.array([pair.short for pair in self.pairs], dtype=bool)
        return np.asarray(~short | short.all())

    @property
    def ends_mm(self) -> Floats | None:
        """(pairs, 2, 3): where each source and detector sits; None unless all are known."""
        ends = [(pair.source_mm, pair.detector_mm) for pair in self.pairs]
        return None if not ends or any(None in both for both in ends) else np.array(ends, float)


@dataclass(frozen=True)
class Event:
    """A task that began at `onset_s`, on the samples' clock."""

    onset_s: float
    duration_s: float
    name: str


@dataclass(frozen=True, eq=False)
class Recording:
    """One run. Stamps rise strictly but may jitter or leave gaps; a missing value is NaN."""

    montage: Montage
    times_s: Floats  # (samples,)
    values: Floats  # (samples, pairs, 2)
    events: tuple[Event, ...] = ()  # in time order
    warnings: tuple[str, ...] = ()  # what a reader had to assume or correct
    origin: Origin = Origin.SENSOR

    @property
    def rate_hz(self) -> float:
        """The measured rate, leaving gaps out; 0 if there are too few samples to tell."""
        return measured_rate_hz(self.times_s)


def event_name(text: str) -> str:
    """A file's or stream's text as an event's name: trimmed, and with `1.0` written as `1`."""
    return re.sub(r"^(-?\d+)[.,]0*$", r"\1", text.strip())


def measured_rate_hz(times_s: Floats) -> float:
    """The rate of these stamps, leaving out gaps and jumps back."""
    steps_s = np.diff(times_s)
    steps_s = steps_s[steps_s > -1.0]
    if not steps_s.size:
        return 0.0
    step_s = steps_s[steps_s <= max(1.0, 3 * np.median(steps_s))].mean()
    return float(1 / step_s) if step_s > 0 else 0.0
