"""The default method as a scikit-learn pipeline: thin steps over this package's functions."""

from typing import Self

import numpy as np
from sklearn.base import BaseEstimator, ClassifierMixin, TransformerMixin
from sklearn.covariance import ledoit_wolf
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import FunctionTransformer

from decoding.default.cleaning import all_filled, fit_covariance, scaled, usual_changes
from decoding.default.learning import Lesson, learn_by_sitting, learn_responses
from decoding.default.pairs import choose_columns
from decoding.default.seconds import Seconds, to_seconds
from decoding.default.usual import mean_and_slope
from decoding.default.witness import DefaultWitness, Views
from decoding.scoring import Codes
from decoding.trials import Flags, Floats, Names


def default_pipeline() -> Pipeline:
    return Pipeline(
        [
            ("seconds", FunctionTransformer(to_seconds)),
            ("pairs", PairChooser()),
            ("scale", ClippingScaler()),
            ("views", TwoViews()),
        ]
    )


def as_witness(fitted: Pipeline) -> DefaultWitness:
    return DefaultWitness(fitted["pairs"].columns_, fitted["scale"].scales_, fitted["views"].views_)


class PairChooser(TransformerMixin, BaseEstimator):
    """Drops dead pairs, and the least telling ones of a dense montage."""

    def fit(self, X: Seconds, y: Names) -> Self:
        self.columns_ = choose_columns(X, np.unique(y, return_inverse=True)[1])
        return self

    def transform(self, X: Seconds) -> Seconds:
        return X.of_columns(self.columns_)


class ClippingScaler(TransformerMixin, BaseEstimator):
    """Divides each column by its usual change, and clips the spikes."""

    def fit(self, X: Seconds, y: Names | None = None) -> Self:
        scales = usual_changes(X)
        self.scales_ = np.where(scales > 0, scales, 1)
        return self

    def transform(self, X: Seconds) -> Seconds:
        return scaled(X, self.scales_)


class TwoViews(ClassifierMixin, BaseEstimator):
    """The model of responses, and the usual decoder. Calibration weighs the two."""

    def fit(
        self, X: Seconds, y: Names, today: Flags | None = None, sittings: Floats | None = None
    ) -> Self:
        """`today` marks the trials that were done with the sensor as it now sits.

        Or `sittings` (sittings, trials) weighs each sitting's trials, and `sittings_` is learned.
        """
        self.classes_, truth = np.unique(y, return_inverse=True)
        covariance = fit_covariance(X.changes)
        changes = all_filled(X.changes, covariance)
        usual = fit_usual(mean_and_slope(changes, X.marks_s), truth)
        lesson = Lesson(X, changes, truth)
        if sittings is None:
            responses = learn_responses(lesson, np.zeros(len(X), bool) if today is None else today)
        else:
            responses, self.sittings_ = learn_by_sitting(lesson, sittings)
        self.views_ = Views(covariance, responses, *usual)
        return self

    def decision_function(self, X: Seconds) -> Floats:
        """The model of responses alone: only held-out trials can say what the other view adds."""
        scores = self.views_.evidence(X)[:, 0]
        return scores[:, 1] - scores[:, 0] if len(self.classes_) == 2 else scores

    def predict(self, X: Seconds) -> Names:
        return np.asarray(self.classes_[self.views_.evidence(X)[:, 0].argmax(axis=1)])


def fit_usual(features: Floats, truth: Codes) -> tuple[Floats, Floats]:
    """Shrinkage LDA's weights and offsets, with the classes equally likely."""
    means = np.array([features[truth == k].mean(axis=0) for k in range(truth.max() + 1)])
    spread = (features - means[truth]).std(axis=0) + 1e-6
    covariance = ledoit_wolf((features - means[truth]) / spread, assume_centered=True)[0]
    covariance = (covariance + 1e-3 * np.eye(len(spread))) * np.outer(spread, spread)
    weights = np.linalg.solve(covariance, means.T)
    return weights, -np.sum(means.T * weights, axis=0) / 2
