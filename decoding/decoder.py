"""A calibrated decoder, and its plain-array form. Restoring and deciding need NumPy alone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from decoding.errors import DecodingError
from decoding.trials import Floats, Trial

Arrays = dict[str, NDArray[Any]]


class Witness(Protocol):
    """A fitted method."""

    def evidence(self, trials: Sequence[Trial]) -> Floats:
        """(trials, views, classes): log-odds of any scale, from each of the method's views."""

    def arrays(self) -> Arrays | None:
        """All that it has learned, or None if it has to be refitted instead."""


@dataclass(frozen=True, eq=False)
class Sharpness:
    """How far each view's evidence is to be believed."""

    weights: Floats  # (views,)
    offsets: Floats  # (classes,), which even the odds

    def probabilities(self, evidence: Floats) -> Floats:
        return softmax(self.weights @ evidence + self.offsets)


@dataclass(frozen=True, eq=False)
class Decoder:
    """Trials in, honest probabilities out."""

    classes: tuple[str, ...]
    witness: Witness
    sharpness: Sharpness

    def probabilities(self, trials: Sequence[Trial]) -> Floats:
        """(trials, classes), as if every class were equally likely beforehand."""
        if not len(trials):
            return np.empty((0, len(self.classes)))
        return self.sharpness.probabilities(self.witness.evidence(trials))

    def arrays(self) -> Arrays | None:
        """What `restore` needs, or None for a method that is refitted from its recordings."""
        return self.witness.arrays()


def restore(method: str, arrays: Mapping[str, NDArray[Any]]) -> Decoder:
    """The decoder that gave `arrays`."""
    raise DecodingError(f"A saved '{method}' model cannot be restored. Calibrate again.")


def softmax(log_odds: Floats) -> Floats:
    odds = np.exp(log_odds - log_odds.max(axis=-1, keepdims=True))
    return np.asarray(odds / odds.sum(axis=-1, keepdims=True))
