"""A calibrated decoder, and its plain-array form. Restoring and deciding need NumPy alone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from decoding.default.fitted import Arrays, FittedDefault
from decoding.errors import DecodingError
from decoding.trials import Floats, Trial

# Saved models decide the same in every later release. To change what their arrays mean, add a
# version and keep the code that reads this one.
ARRAYS_VERSION = 1
# In this share of trials the mind wanders and anything may show, so no one trial is ever certain.
LAPSES = 0.02
MISSED = 0.05  # the share of tasks that are meant but not done; tables do not include it

_AXES: dict[str, tuple[str | int, ...]] = {
    "classes": ("classes",),
    "columns": ("columns",),
    "scales": ("columns",),
    "covariance": ("columns", "columns"),
    "basis": ("shapes", "steps"),
    "shape": (2, "shapes"),
    "patterns": ("classes", "columns"),
    "shared": ("shapes", "columns"),
    "whitener": ("lags", "columns", "columns"),
    "usual_weights": ("features", "classes"),
    "usual_offsets": ("classes",),
    "view_weights": (2,),
    "class_offsets": ("classes",),
    "lapses": (),
}
_TABLE_AXES: dict[str, tuple[str | int, ...]] = {"table_weights": (2,)}
_PLACEMENT_AXES: dict[str, tuple[str | int, ...]] = {
    "placement_chances": ("placements",),
    "placement_patterns": ("placements", "classes", "columns"),
}


class FittedMethod(Protocol):
    """What calibration and a decoder need of any method."""

    def evidence(self, trials: Sequence[Trial]) -> Floats:
        """(trials, views, classes): log-odds of any scale, from each of the method's views."""

    def tables(self, trials: Sequence[Trial]) -> Floats | None:
        """(trials, views, classes, classes, classes); None if it knows single trials only."""

    def arrays(self) -> Arrays | None:
        """All that it has learned, or None if it has to be refitted instead."""


@dataclass(frozen=True, eq=False)
class TemperatureScaling:
    """An inverse temperature for each view's evidence, and an offset for each class."""

    weights: Floats  # (views,)
    offsets: Floats  # (classes,), which even the odds
    lapses: float = LAPSES

    def probabilities(self, evidence: Floats) -> Floats:
        """(trials, classes), from `evidence` (trials, views, classes)."""
        shares = softmax(self.weights @ evidence + self.offsets)
        return (1 - self.lapses) * shares + self.lapses / len(self.offsets)


@dataclass(frozen=True, eq=False)
class Decoder:
    """Trials in, calibrated probabilities out."""

    classes: tuple[str, ...]
    fitted: FittedMethod
    temperature: TemperatureScaling
    table_weights: Floats | None = None  # (views,); if None, the temperature's weights serve

    @property
    def weights_for_tables(self) -> Floats:
        """(views,): the inverse temperature of each view's table."""
        return self.temperature.weights if self.table_weights is None else self.table_weights

    def probabilities(self, trials: Sequence[Trial]) -> Floats:
        """(trials, classes), as if every class were equally likely beforehand."""
        if not len(trials):
            return np.empty((0, len(self.classes)))
        return self.temperature.probabilities(self.fitted.evidence(trials))

    def table(self, trial: Trial) -> Floats | None:
        """How likely the seconds since the last decision are, by the last three trials' classes.

        The axes are two trials ago, the last trial and this one, and the mean is 1. None for a
        method that knows single trials only.
        """
        if (views := self.fitted.tables([trial])) is None:
            return None
        offsets = self.temperature.offsets if self.table_weights is None else 0.0
        return tempered_tables(np.tensordot(self.weights_for_tables, views[0], 1) + offsets)

    def arrays(self) -> Arrays | None:
        """What `restore` needs, or None for a method that is refitted from its recordings."""
        learned = self.fitted.arrays()
        if learned is None:
            return None
        if self.table_weights is not None:
            learned["table_weights"] = self.table_weights
        return learned | {
            "version": np.array(ARRAYS_VERSION),
            "classes": np.array(self.classes),
            "view_weights": self.temperature.weights,
            "class_offsets": self.temperature.offsets,
            "lapses": np.array(self.temperature.lapses),
        }


def restore(method: str, arrays: Mapping[str, NDArray[Any]]) -> Decoder:
    """The decoder that gave `arrays`."""
    if method != "default" or not np.array_equal(arrays.get("version", 0), ARRAYS_VERSION):
        raise DecodingError(
            f"This release cannot read the saved '{method}' model. Update, or calibrate again."
        )
    if not _sound(arrays):
        raise DecodingError("The saved model is damaged. Calibrate again.")
    temperature = TemperatureScaling(
        arrays["view_weights"], arrays["class_offsets"], float(arrays["lapses"])
    )
    classes = tuple(map(str, arrays["classes"]))
    return Decoder(
        classes, FittedDefault.from_arrays(arrays), temperature, arrays.get("table_weights")
    )


def _sound(arrays: Mapping[str, NDArray[Any]]) -> bool:
    """Every array is there, finite, and agrees with the others in size."""
    sizes: dict[str | int, int] = {2: 2}
    wanted = dict(_AXES)
    for optional in (_TABLE_AXES, _PLACEMENT_AXES):
        wanted |= optional if optional.keys() & arrays.keys() else {}
    for name, axes in wanted.items():
        if name not in arrays or arrays[name].ndim != len(axes):
            return False
        if any(sizes.setdefault(a, n) != n for a, n in zip(axes, arrays[name].shape, strict=True)):
            return False
    finite = all(np.isfinite(arrays[name]).all() for name in wanted if name != "classes")
    return finite and sizes["features"] == 2 * sizes["columns"]


def tempered_tables(log_tables: Floats) -> Floats:
    """From (..., classes, classes, classes) logarithms: a mean of 1, and `LAPSES` spread evenly."""
    flat = log_tables.reshape(*log_tables.shape[:-3], -1)
    return np.reshape((1 - LAPSES) * flat.shape[-1] * softmax(flat) + LAPSES, log_tables.shape)


def shown_tasks(classes: int, rest: int | None) -> Floats:
    """(meant, shown): now and then a task is missed, and that mostly looks like rest."""
    anything = np.full(classes, 1 / classes)
    missing = anything if rest is None else (anything + np.eye(classes)[rest]) / 2
    return np.asarray((1 - MISSED) * np.eye(classes) + MISSED * missing)


def softmax(log_odds: Floats) -> Floats:
    """Probabilities along the last axis."""
    odds = np.exp(log_odds - log_odds.max(axis=-1, keepdims=True))
    return np.asarray(odds / odds.sum(axis=-1, keepdims=True))
