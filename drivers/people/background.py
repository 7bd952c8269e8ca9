"""All that a simulated sensor sees besides the tasks: the body's rhythms, drift and movement."""

from dataclasses import dataclass

import numpy as np

from drivers.people.head import Head
from drivers.recording import Floats

# Noise is always drawn in whole blocks, so it does not depend on how it is asked for.
BLOCK = 128

SCALP_PATCH_MM = 20.0
NEIGHBOURS_MM = 12.0
MOVEMENT_EVERY_S = 240.0
MOVEMENT_S = 0.3
# In optical density:
MOVEMENT = 0.02
DRIFT = 0.03
DETECTOR_NOISE = 0.0008


@dataclass(frozen=True)
class Rhythm:
    """An oscillation of the whole scalp, whose rate and depth wander. Sizes are in µmol/L."""

    name: str
    rate_hz: float
    unsteadiness: float
    hbo: float
    hbr: float


RHYTHMS = (
    Rhythm("pulse", 1.15, 0.04, 0.40, 0.04),
    Rhythm("breathing", 0.25, 0.12, 0.12, 0.02),
    Rhythm("Mayer waves", 0.10, 0.20, 0.22, 0.03),
)
# HbO and HbR in µmol/L, for one standard deviation of each kind of slow noise.
SYSTEMIC = np.array([0.35, 0.06])
SPONTANEOUS = np.array([0.20, -0.06])
LOCAL = np.array([0.08, 0.06])


class RedNoise:
    """Independent AR(1) processes of unit variance, with a time constant of `memory_s`."""

    def __init__(
        self, random: np.random.Generator, courses: int, memory_s: float, rate_hz: float
    ) -> None:
        decay = np.exp(-1 / (memory_s * rate_hz))
        steps = np.arange(BLOCK)
        self._random = random
        self._carried = decay ** (steps + 1)
        self._filter = np.tril(decay ** np.abs(steps[:, None] - steps)) * np.sqrt(1 - decay**2)
        self._last = random.normal(size=courses)

    def block(self) -> Floats:
        """The next samples, shaped (BLOCK, courses)."""
        shocks = self._random.normal(size=(BLOCK, self._last.size))
        courses: Floats = self._filter @ shocks + np.outer(self._carried, self._last)
        self._last = courses[-1]
        return courses


class Background:
    """One day's noise. Every pair has some of its own, so no spatial filter can cancel it."""

    def __init__(self, head: Head, random: np.random.Generator, rate_hz: float) -> None:
        pairs = len(head.places_mm)
        self._sees_brain = head.sees_brain
        self._random = random
        self._rate_hz = rate_hz
        self._phases = random.uniform(0, 2 * np.pi, len(RHYTHMS))
        self._rhythms = RedNoise(random, 2 * len(RHYTHMS), 10.0, rate_hz)
        self._systemic = RedNoise(random, 1, 30.0, rate_hz)
        self._spontaneous = RedNoise(random, pairs, 8.0, rate_hz)
        self._local = RedNoise(random, 2 * pairs, 15.0, rate_hz)
        self._drift = RedNoise(random, pairs, 3600.0, rate_hz)
        self.place(head)

    def place(self, head: Head) -> None:
        """Look at the scalp's vessels from where the pairs now sit."""
        names = [*(rhythm.name for rhythm in RHYTHMS), "blood pressure"]
        sizes = [*((rhythm.hbo, rhythm.hbr) for rhythm in RHYTHMS), SYSTEMIC]
        gains = np.exp([0.25 * head.pattern(f"scalp: {name}", SCALP_PATCH_MM) for name in names])
        self._scalp = gains[:, :, None] * np.array(sizes)[:, None, :]
        self._blur = head.blur(NEIGHBOURS_MM)

    def block(self) -> tuple[Floats, Floats]:
        """The next haemoglobin, and optical density that is not blood's: each (BLOCK, pairs, 2)."""
        courses = np.hstack([self._oscillations(), self._systemic.block()])
        blood = np.tensordot(courses, self._scalp, axes=1)
        brain = (self._spontaneous.block() @ self._blur) * self._sees_brain
        blood += brain[:, :, None] * SPONTANEOUS
        blood += self._local.block().reshape(blood.shape) * LOCAL
        contact = DRIFT * self._drift.block() + self._movement()
        return blood, contact[:, :, None] + self._random.normal(0, DETECTOR_NOISE, blood.shape)

    def _oscillations(self) -> Floats:
        rate_change, depth = np.hsplit(self._rhythms.block(), 2)
        rates_hz = [r.rate_hz for r in RHYTHMS] * (
            1 + [r.unsteadiness for r in RHYTHMS] * rate_change
        )
        phases = self._phases + 2 * np.pi * np.cumsum(rates_hz, axis=0) / self._rate_hz
        self._phases = phases[-1] % (2 * np.pi)
        return np.asarray(np.sin(phases) * (1 + [r.unsteadiness for r in RHYTHMS] * depth))

    def _movement(self) -> Floats:
        """Now and then the sensor is jolted, and every pair's contact changes for a moment."""
        times_s = np.arange(BLOCK) / self._rate_hz
        jolts = np.zeros((BLOCK, len(self._blur)))
        for _ in range(self._random.poisson(BLOCK / self._rate_hz / MOVEMENT_EVERY_S)):
            moment_s = self._random.uniform(0.1, 0.9) * times_s[-1]
            shape = np.exp(-0.5 * ((times_s - moment_s) / MOVEMENT_S) ** 2)
            jolts += np.outer(shape, self._random.normal(MOVEMENT, MOVEMENT, len(self._blur)))
        return jolts
