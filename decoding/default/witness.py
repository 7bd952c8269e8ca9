"""All that the default has learned, as plain arrays that decide with NumPy alone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from decoding.default.cleaning import all_filled, scaled
from decoding.default.placement import Placements
from decoding.default.responses import Responses
from decoding.default.seconds import Seconds, to_seconds, two_trials_s
from decoding.default.usual import mean_and_slope
from decoding.trials import Floats, Trial

Arrays = dict[str, NDArray[Any]]


@dataclass(frozen=True, eq=False)
class Views:
    covariance: Floats  # (columns, columns), to fill in what is missing
    responses: Responses
    usual_weights: Floats  # (2 * columns, classes)
    usual_offsets: Floats  # (classes,)

    def evidence(self, seconds: Seconds) -> Floats:
        """(trials, 2, classes)"""
        modelled = [
            self.responses.log_likelihoods(changes, seconds.marks_s, onsets_s, self.covariance)
            for changes, onsets_s in zip(seconds.changes, seconds.onsets_s, strict=True)
        ]
        both = np.stack([modelled, self._usual(seconds)], axis=1)
        return np.asarray(both - both.mean(axis=2, keepdims=True))

    def tables(self, seconds: Seconds) -> Floats:
        """(trials, 2, classes, classes, classes). The usual view speaks of the last axis alone."""
        table = self.responses.log_likelihood_table
        modelled = [
            table(changes, seconds.marks_s, onsets_s, self.covariance)
            for changes, onsets_s in zip(seconds.changes, seconds.onsets_s, strict=True)
        ]
        return np.stack(np.broadcast_arrays(modelled, self._usual(seconds)[:, None, None]), axis=1)

    def _usual(self, seconds: Seconds) -> Floats:
        features = mean_and_slope(all_filled(seconds.changes, self.covariance), seconds.marks_s)
        seen = np.isfinite(seconds.changes[:, seconds.marks_s[1:] > -0.5]).mean(axis=(1, 2))
        return np.asarray(seen[:, None] * (features @ self.usual_weights + self.usual_offsets))


@dataclass(frozen=True, eq=False)
class DefaultWitness:
    columns: NDArray[np.intp]
    scales: Floats  # (columns,), in µmol/L a second
    views: Views
    placements: Placements | None = None  # learning in use finds them

    def evidence(self, trials: Sequence[Trial]) -> Floats:
        return self.views.evidence(scaled(to_seconds(trials).of_columns(self.columns), self.scales))

    def tables(self, trials: Sequence[Trial]) -> Floats:
        return self.views.tables(self._with_two_earlier(trials))

    def tables_by_placement(self, trial: Trial, placements: Floats) -> Floats:
        """(placements, classes, classes, classes), from the model of responses alone."""
        seconds, views = self._with_two_earlier([trial]), self.views
        (changes,), (onsets_s,) = all_filled(seconds.changes, views.covariance), seconds.onsets_s
        return views.responses.tables_by_placement(changes, seconds.marks_s, onsets_s, placements)

    def with_responses(self, **changed: Floats) -> Self:
        """A copy with those fields of its `Responses` replaced."""
        responses = replace(self.views.responses, **changed)
        return replace(self, views=replace(self.views, responses=responses))

    def arrays(self) -> Arrays:
        parts = vars(self) | vars(self.views) | vars(self.views.responses)
        if self.placements:
            parts |= {f"placement_{name}": part for name, part in vars(self.placements).items()}
        return {name: part for name, part in parts.items() if isinstance(part, np.ndarray)}

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, NDArray[Any]]) -> Self:
        responses = Responses(*(arrays[field.name] for field in fields(Responses)))
        usual = arrays["usual_weights"], arrays["usual_offsets"]
        views, placements = Views(arrays["covariance"], responses, *usual), None
        if "placement_chances" in arrays:
            placements = Placements(arrays["placement_chances"], arrays["placement_patterns"])
        return cls(arrays["columns"], arrays["scales"], views, placements)

    def _with_two_earlier(self, trials: Sequence[Trial]) -> Seconds:
        seconds = to_seconds(trials, two_trials_s(trials[0].decide_s))
        return scaled(seconds.of_columns(self.columns), self.scales)
