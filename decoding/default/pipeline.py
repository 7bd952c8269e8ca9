"""The default method as a scikit-learn pipeline: thin steps over this package's functions."""

from collections.abc import Sequence
from typing import Self

import numpy as np
from sklearn.base import BaseEstimator, ClassifierMixin, TransformerMixin
from sklearn.covariance import ledoit_wolf
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import FunctionTransformer

from decoding.default.estimation import TrainingSet, learn_by_sitting, learn_responses
from decoding.default.fitted import FittedDefault, Views, mean_and_slope
from decoding.default.preprocessing import (
    all_imputed,
    choose_columns,
    fit_covariance,
    robust_scales,
    scaled,
)
from decoding.default.seconds import Seconds, to_seconds
from decoding.scoring import Codes
from decoding.trials import Flags, Floats, Names, Trial


def default_pipeline() -> Pipeline:
    """An unfitted pipeline, from a sequence of `Trial` to class names."""
    return Pipeline(
        [
            ("seconds", FunctionTransformer(to_seconds)),
            ("pairs", PairChooser()),
            ("scale", ClippingScaler()),
            ("views", TwoViews()),
        ]
    )


def fit_default(
    trials: Sequence[Trial], labels: Sequence[str] | Names, today: Flags | None = None
) -> FittedDefault:
    """Fit the default method. `today` marks the trials of a check, which top it up."""
    names = np.asarray(labels, dtype=str)
    return fitted_default(default_pipeline().fit(trials, names, views__today=today))


def fitted_default(pipeline: Pipeline) -> FittedDefault:
    """A fitted pipeline's arrays, which decide with NumPy alone."""
    return FittedDefault(
        pipeline["pairs"].columns_, pipeline["scale"].scales_, pipeline["views"].views_
    )


class PairChooser(TransformerMixin, BaseEstimator):
    """Drops dead pairs, and the least telling ones of a dense montage."""

    def fit(self, X: Seconds, y: Names) -> Self:
        """Choose `columns_`."""
        self.columns_ = choose_columns(X, np.unique(y, return_inverse=True)[1])
        return self

    def transform(self, X: Seconds) -> Seconds:
        """Keep those columns."""
        return X.of_columns(self.columns_)


class ClippingScaler(TransformerMixin, BaseEstimator):
    """Divides each column by its usual change, and clips the spikes."""

    def fit(self, X: Seconds, y: Names | None = None) -> Self:
        """Learn `scales_` (columns,), in µmol/L a second."""
        scales = robust_scales(X)
        self.scales_ = np.where(scales > 0, scales, 1)
        return self

    def transform(self, X: Seconds) -> Seconds:
        """Divide by those, and clip."""
        return scaled(X, self.scales_)


class TwoViews(ClassifierMixin, BaseEstimator):
    """The model of responses, and shrinkage LDA on means and slopes. Calibration weighs the two."""

    def fit(
        self, X: Seconds, y: Names, today: Flags | None = None, sittings: Floats | None = None
    ) -> Self:
        """`today` marks the trials that were done with the sensor as it now sits.

        Or `sittings` (sittings, trials) weighs each sitting's trials, and `sittings_` is learned.
        """
        self.classes_, truth = np.unique(y, return_inverse=True)
        covariance = fit_covariance(X.changes)
        changes = all_imputed(X.changes, covariance)
        usual = fit_lda(mean_and_slope(changes, X.marks_s), truth)
        training = TrainingSet(X, changes, truth)
        if sittings is None:
            responses = learn_responses(
                training, np.zeros(len(X), bool) if today is None else today
            )
        else:
            responses, self.sittings_ = learn_by_sitting(training, sittings)
        self.views_ = Views(covariance, responses, *usual)
        return self

    def decision_function(self, X: Seconds) -> Floats:
        """The model of responses alone: only held-out trials can say what the other view adds."""
        scores = self.views_.evidence(X)[:, 0]
        return scores[:, 1] - scores[:, 0] if len(self.classes_) == 2 else scores

    def predict(self, X: Seconds) -> Names:
        """(trials,): the likeliest class under the model of responses."""
        return np.asarray(self.classes_[self.views_.evidence(X)[:, 0].argmax(axis=1)])


def fit_lda(features: Floats, truth: Codes) -> tuple[Floats, Floats]:
    """Shrinkage LDA's weights and offsets, with the classes equally likely."""
    means = np.array([features[truth == k].mean(axis=0) for k in range(truth.max() + 1)])
    spread = (features - means[truth]).std(axis=0) + 1e-6
    covariance = ledoit_wolf((features - means[truth]) / spread, assume_centered=True)[0]
    covariance = (covariance + 1e-3 * np.eye(len(spread))) * np.outer(spread, spread)
    weights = np.linalg.solve(covariance, means.T)
    return weights, -np.sum(means.T * weights, axis=0) / 2
