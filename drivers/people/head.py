"""The seeded spatial patterns of a simulated person, which are the same on every day."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from drivers.errors import DriverError
from drivers.recording import Floats, Montage

WAVES = 64


def seeded(seed: int, *names: object) -> np.random.Generator:
    """Random numbers that depend on the seed and the names alone, on any machine."""
    return np.random.default_rng(list(repr((int(seed), *map(str, names))).encode()))


def midpoints_mm(montage: Montage) -> Floats:
    """Where each pair looks, shaped (pairs, 3)."""
    if (ends_mm := montage.ends_mm) is None:
        raise DriverError("A simulated sensor needs the position of every source and detector.")
    return np.asarray(ends_mm.mean(axis=1))


@dataclass(frozen=True, eq=False)
class Head:
    """One person's head, as seen from the places where the pairs now sit."""

    seed: int
    places_mm: Floats  # (pairs, 3)
    sees_brain: NDArray[np.bool_]  # (pairs,)

    def pattern(self, name: str, width_mm: float) -> Floats:
        """A smooth random map with patches about `width_mm` in radius, and a mean square of 1."""
        random = seeded(self.seed, "pattern", name)
        waves_per_mm = random.normal(size=(3, WAVES)) / width_mm
        phases = random.uniform(0, 2 * np.pi, WAVES)
        heights = np.cos(self.places_mm @ waves_per_mm + phases).sum(axis=1)
        return np.asarray(heights / np.sqrt(np.mean(heights**2)))

    def blur(self, width_mm: float) -> Floats:
        """A matrix that makes neighbours' independent noise alike, and keeps its variance."""
        apart_mm = np.linalg.norm(self.places_mm[:, None] - self.places_mm, axis=2)
        weights = np.exp(-apart_mm / width_mm)
        return np.asarray(weights / np.linalg.norm(weights, axis=0))
