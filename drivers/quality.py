"""Which pairs can be trusted, what to do about the others, and whether a trial was spoiled."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from drivers import quality_measures as measures
from drivers.beer_lambert import to_optical_density
from drivers.quality_measures import Mask
from drivers.recording import Floats, Kind, Recording

GOOD_COUPLING = 0.6
TRIAL_S = 12.0


class PairProblem(StrEnum):
    """What can be wrong with a pair, causes before their symptoms."""

    DARK = "dark"
    MISSING = "missing"
    FLAT = "flat"
    SATURATED = "saturated"
    NOISE = "only noise"
    MOVEMENT = "moving"
    NO_PULSE = "no pulse"


_ADVICE = {
    PairProblem.DARK: "Too little light arrives. Part the hair, and check the optodes and cables.",
    PairProblem.MISSING: "Its values are missing. Check its cables, and the device's own software.",
    PairProblem.FLAT: "Its value never changes. Check its cables, and set the device's gain again.",
    PairProblem.SATURATED: "Too much light arrives. Shade the sensor, or lower the device's gain.",
    PairProblem.NOISE: "It shows only noise. Part the hair, and seat both optodes on the skin.",
    PairProblem.MOVEMENT: "Its light keeps jumping. Tighten the band, and support the cables.",
    PairProblem.NO_PULSE: "No pulse is seen. Part the hair, and seat both optodes on the skin.",
}


@dataclass(frozen=True)
class PairQuality:
    """One pair's rating: its scalp coupling, and what is wrong with it."""

    name: str
    coupling: float | None  # up to 1; None if the rate, the length or the kind hides the pulse
    problems: tuple[PairProblem, ...]
    short: bool = False  # it sees only the scalp, and serves the others

    @property
    def poor(self) -> bool:
        """Whether it has any problem."""
        return bool(self.problems)

    @property
    def weak(self) -> bool:
        """Usable, but a better fit would help."""
        return not self.poor and self.coupling is not None and self.coupling < GOOD_COUPLING

    @property
    def advice(self) -> str:
        """What to do first; empty for a good pair."""
        if self.problems:
            return _ADVICE[self.problems[0]]
        return "The pulse is faint. Parting the hair may help." if self.weak else ""


def rate_pairs(recording: Recording) -> tuple[PairQuality, ...]:
    """Judge each pair on the whole recording. The pulse needs 8 s of it, and 20 s is better."""
    signal = _signal(recording)
    found = _failures(signal, recording.rate_hz)
    density = to_optical_density(recording.montage, recording.values)
    found[PairProblem.MOVEMENT] = measures.movement(density, recording.rate_hz).bad
    couplings = np.full(signal.shape[1], np.nan)
    if recording.montage.kind is not Kind.HAEMOGLOBIN:  # which has lost the two wavelengths
        pulse = measures.coupling(density, recording.rate_hz)
        couplings, found[PairProblem.NO_PULSE] = pulse.value, pulse.bad
        found[PairProblem.SATURATED] = measures.saturation(density).bad & ~found[PairProblem.FLAT]
    if recording.montage.kind is Kind.INTENSITY:
        dim = measures.darkness(density).bad & (
            found[PairProblem.NOISE] | found[PairProblem.NO_PULSE]
        )
        found[PairProblem.DARK] = (
            dim | measures.absence(np.where(recording.values <= 0, np.nan, 0)).bad
        )
        found[PairProblem.MISSING] &= ~found[PairProblem.DARK]
    sees_brain = recording.montage.sees_brain
    return tuple(
        PairQuality(
            name,
            None if np.isnan(couplings[index]) else float(couplings[index]),
            tuple(problem for problem in PairProblem if problem in found and found[problem][index]),
            short=not sees_brain[index],
        )
        for index, name in enumerate(recording.montage.names)
    )


def failed_pairs(recording: Recording) -> Mask:
    """The pairs that plainly carry nothing in this window: absent, flat or white noise."""
    signal, rate_hz = _signal(recording), recording.rate_hz
    failed = np.any(list(_failures(signal, rate_hz).values()), axis=0)
    return np.asarray(failed | _newly_failed(signal, rate_hz))


def is_spoiled(recording: Recording, onset_s: float, duration_s: float = TRIAL_S) -> bool:
    """Whether most pairs jumped at once during the trial. Nothing after the trial is looked at."""
    start, end = np.searchsorted(recording.times_s, [onset_s, onset_s + duration_s], side="right")
    density = to_optical_density(recording.montage, recording.values[:end])
    jumping = measures.jumps(density, recording.rate_hz)[start:].sum(axis=1)
    working = ~(measures.absence(density).bad | measures.flatness(density).bad)
    return bool((jumping > working.sum() / 2).any())


def _signal(recording: Recording) -> Floats:
    """Optical density, or haemoglobin as it is: mixing HbO and HbR would hide a dead one."""
    if recording.montage.kind is Kind.HAEMOGLOBIN:
        return np.where(np.isfinite(recording.values), recording.values, np.nan)
    return to_optical_density(recording.montage, recording.values)


def _failures(signal: Floats, rate_hz: float) -> dict[PairProblem, Mask]:
    missing, flat = measures.absence(signal).bad, measures.flatness(signal).bad
    noise = measures.structure(signal, rate_hz).bad & ~missing & ~flat
    return {PairProblem.MISSING: missing, PairProblem.FLAT: flat, PairProblem.NOISE: noise}


def _newly_failed(signal: Floats, rate_hz: float) -> Mask:
    """Pairs that went during the last trial, which the window as a whole would not yet show."""
    count = max(2, round(TRIAL_S * rate_hz))
    latest = signal[-count:]
    noisy = measures.surge(signal, count).bad
    if noisy.any():  # so few samples can look white by chance, so the surge must come first
        noisy &= measures.structure(latest, rate_hz).bad
    return noisy | measures.absence(latest).bad | measures.flatness(latest).bad
