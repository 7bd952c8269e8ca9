"""All that the default has learned, as plain arrays that decide with NumPy alone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from decoding.default.likelihood import ResponseModel
from decoding.default.placement import Placements
from decoding.default.preprocessing import all_imputed, scaled
from decoding.default.seconds import Seconds, to_seconds, two_trials_s
from decoding.trials import Floats, Trial

Arrays = dict[str, NDArray[Any]]

BASELINE_S = 2.0
RISES_S = 2.0


@dataclass(frozen=True, eq=False)
class Views:
    """The two classifiers: the GLM, and shrinkage LDA on each column's mean and slope."""

    covariance: Floats  # (columns, columns), to fill in what is missing
    responses: ResponseModel
    usual_weights: Floats  # (2 * columns, classes)
    usual_offsets: Floats  # (classes,)

    def evidence(self, seconds: Seconds) -> Floats:
        """(trials, 2, classes)"""
        modelled = [
            self.responses.log_likelihoods(changes, seconds.marks_s, onsets_s, self.covariance)
            for changes, onsets_s in zip(seconds.changes, seconds.onsets_s, strict=True)
        ]
        both = np.stack([modelled, self._lda_scores(seconds)], axis=1)
        return np.asarray(both - both.mean(axis=2, keepdims=True))

    def tables(self, seconds: Seconds) -> Floats:
        """(trials, 2, classes, classes, classes). The LDA depends on the last axis alone."""
        table = self.responses.log_likelihood_table
        modelled = [
            table(changes, seconds.marks_s, onsets_s, self.covariance)
            for changes, onsets_s in zip(seconds.changes, seconds.onsets_s, strict=True)
        ]
        return np.stack(
            np.broadcast_arrays(modelled, self._lda_scores(seconds)[:, None, None]), axis=1
        )

    def _lda_scores(self, seconds: Seconds) -> Floats:
        features = mean_and_slope(all_imputed(seconds.changes, self.covariance), seconds.marks_s)
        seen = np.isfinite(seconds.changes[:, seconds.marks_s[1:] > -0.5]).mean(axis=(1, 2))
        return np.asarray(seen[:, None] * (features @ self.usual_weights + self.usual_offsets))


@dataclass(frozen=True, eq=False)
class FittedDefault:
    """The default method, as a `decoding.decoder.FittedMethod`."""

    columns: NDArray[np.intp]
    scales: Floats  # (columns,), in µmol/L a second
    views: Views
    placements: Placements | None = None  # learning in use finds them

    def evidence(self, trials: Sequence[Trial]) -> Floats:
        """(trials, 2, classes): each view's log-likelihoods, less their mean."""
        return self.views.evidence(scaled(to_seconds(trials).of_columns(self.columns), self.scales))

    def tables(self, trials: Sequence[Trial]) -> Floats:
        """(trials, 2, classes, classes, classes): the same by the last three trials' classes."""
        return self.views.tables(self._with_two_earlier(trials))

    def tables_by_placement(self, trial: Trial, placements: Floats) -> Floats:
        """(placements, classes, classes, classes), from the model of responses alone."""
        seconds, views = self._with_two_earlier([trial]), self.views
        (changes,), (onsets_s,) = all_imputed(seconds.changes, views.covariance), seconds.onsets_s
        return views.responses.tables_by_placement(changes, seconds.marks_s, onsets_s, placements)

    def with_responses(self, **changed: Floats) -> Self:
        """A copy with those fields of its `ResponseModel` replaced."""
        responses = replace(self.views.responses, **changed)
        return replace(self, views=replace(self.views, responses=responses))

    def arrays(self) -> Arrays:
        """All that it has learned, under the names in docs/decoder.md."""
        parts = vars(self) | vars(self.views) | vars(self.views.responses)
        if self.placements:
            parts |= {f"placement_{name}": part for name, part in vars(self.placements).items()}
        return {name: part for name, part in parts.items() if isinstance(part, np.ndarray)}

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, NDArray[Any]]) -> Self:
        """The inverse of `arrays`."""
        responses = ResponseModel(*(arrays[field.name] for field in fields(ResponseModel)))
        usual = arrays["usual_weights"], arrays["usual_offsets"]
        views, placements = Views(arrays["covariance"], responses, *usual), None
        if "placement_chances" in arrays:
            placements = Placements(arrays["placement_chances"], arrays["placement_patterns"])
        return cls(arrays["columns"], arrays["scales"], views, placements)

    def _with_two_earlier(self, trials: Sequence[Trial]) -> Seconds:
        seconds = to_seconds(trials, two_trials_s(trials[0].decide_s))
        return scaled(seconds.of_columns(self.columns), self.scales)


def mean_and_slope(changes: Floats, marks_s: Floats) -> Floats:
    """(trials, 2 * columns): the level from 2 s on, less the 2 s before the onset; its slope."""
    levels, times_s = np.cumsum(changes, axis=1), marks_s[1:]
    before = (times_s >= -BASELINE_S) & (times_s < 0)
    during = times_s >= min(RISES_S, times_s[-2])
    centred_s = times_s[during] - times_s[during].mean()
    rise = levels[:, during].mean(axis=1) - levels[:, before].mean(axis=1)
    return np.hstack([rise, centred_s @ levels[:, during] / (centred_s @ centred_s)])
