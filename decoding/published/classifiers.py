"""Classifiers that are built from others, and the inner folds in which they tune themselves."""

from itertools import combinations
from typing import Self

import numpy as np
from scipy.spatial.distance import cdist
from sklearn.base import BaseEstimator, ClassifierMixin, clone

from decoding.folds import Indices
from decoding.scoring import Codes, even_weights
from decoding.trials import Floats, Names

INNER_FOLDS = 5


def inner_folds(labels: Names | Codes) -> list[tuple[Indices, Indices]]:
    """The trials to learn from and to test on. Each class is cut into contiguous blocks.

    Every fold learns from every class, so the only trial of a class is never tested.
    """
    folds = np.full(len(labels), -1)
    for name in np.unique(labels):
        own = np.flatnonzero(labels == name)
        if len(own) > 1:
            folds[own] = np.arange(len(own)) * INNER_FOLDS // len(own)
    numbers = np.unique(folds[folds >= 0])
    return [(np.flatnonzero(folds != each), np.flatnonzero(folds == each)) for each in numbers]


def trial_weights(labels: Names | Codes) -> Floats:
    """With these, the weight of the trials that are right is the balanced accuracy."""
    return even_weights(np.unique(labels, return_inverse=True)[1])


def as_decisions(scores: Floats) -> Floats:
    """(trials, classes) in scikit-learn's form, in which two classes share one column."""
    return scores[:, 1] - scores[:, 0] if scores.shape[1] == 2 else scores


class Decider(ClassifierMixin, BaseEstimator):
    """A classifier that predicts by its `decision_function`."""

    def predict(self, X: Floats) -> Names:
        """(trials,): the class with the highest score."""
        decisions = self.decision_function(X)
        codes = (decisions > 0).astype(np.intp) if decisions.ndim == 1 else decisions.argmax(axis=1)
        return np.asarray(self.classes_[codes])


class Pairwise(Decider):
    """A two-class `estimator` for every two classes; a class scores as in its worst duel.

    So a class that wins all its duels is decided, as by votes, but the scores are graded.
    """

    def __init__(self, estimator: BaseEstimator) -> None:
        self.estimator = estimator

    def fit(self, X: Floats, y: Names) -> Self:
        """Fit one estimator for every two classes, on X (trials, features)."""
        self.classes_, codes = np.unique(y, return_inverse=True)
        self.duels_ = {}
        for duel in combinations(range(len(self.classes_)), 2):
            own = np.isin(codes, duel)
            self.duels_[duel] = clone(self.estimator).fit(X[own], codes[own])
        return self

    def decision_function(self, X: Floats) -> Floats:
        """Each class's lowest output against any other."""
        scores = np.full((len(X), len(self.classes_)), np.inf)
        for duel, estimator in self.duels_.items():
            outputs = np.outer(estimator.decision_function(X), [-1, 1])
            scores[:, duel] = np.minimum(scores[:, duel], outputs)
        return as_decisions(scores)


class MetaClassifier(Decider):
    """One `estimator` for each half of the features, and a third over their outputs (Shin 2016).

    The third learns from outputs on inner folds, since those on training trials are too good.
    """

    def __init__(self, estimator: BaseEstimator) -> None:
        self.estimator = estimator

    def fit(self, X: Floats, y: Names) -> Self:
        """Fit on X (trials, features), whose first half is HbO's and second half HbR's."""
        y = np.asarray(y)
        self.classes_, self.halves_ = np.unique(y), self._fit_halves(X, y)
        outputs = _outputs(self.halves_, X)
        for learned, tested in inner_folds(y):
            outputs[tested] = _outputs(self._fit_halves(X[learned], y[learned]), X[tested])
        self.scale_ = outputs.std(axis=0) + 1e-12
        self.meta_ = clone(self.estimator).fit(outputs / self.scale_, y)
        return self

    def decision_function(self, X: Floats) -> Floats:
        """The third estimator's output."""
        return np.asarray(self.meta_.decision_function(_outputs(self.halves_, X) / self.scale_))

    def _fit_halves(self, X: Floats, y: Names) -> list[BaseEstimator]:
        return [clone(self.estimator).fit(half, y) for half in np.hsplit(X, 2)]


class BetterHalf(Decider):
    """`estimator` on whichever half of the features does better in inner folds."""

    def __init__(self, estimator: BaseEstimator) -> None:
        self.estimator = estimator

    def fit(self, X: Floats, y: Names) -> Self:
        """Choose `half_` of X (trials, features), and fit on it."""
        halves, y = np.hsplit(X, 2), np.asarray(y)
        self.half_ = int(np.argmax([self._inner_accuracy(half, y) for half in halves]))
        self.estimator_ = clone(self.estimator).fit(halves[self.half_], y)
        self.classes_ = self.estimator_.classes_
        return self

    def decision_function(self, X: Floats) -> Floats:
        """The estimator's output on that half."""
        return np.asarray(self.estimator_.decision_function(np.hsplit(X, 2)[self.half_]))

    def _inner_accuracy(self, X: Floats, y: Names) -> float:
        right = np.zeros(len(y))
        for learned, tested in inner_folds(y):
            estimator = clone(self.estimator).fit(X[learned], y[learned])
            right[tested] = estimator.predict(X[tested]) == y[tested]
        return float(trial_weights(y) @ right)


class NearestTrials(Decider):
    """kNN at even odds: a neighbour's vote is divided by the size of its class."""

    def __init__(self, neighbours: int = 5) -> None:
        self.neighbours = neighbours

    def fit(self, X: Floats, y: Names) -> Self:
        """Keep X (trials, features), and each trial's vote."""
        self.classes_, codes, counts = np.unique(y, return_inverse=True, return_counts=True)
        self.trials_, self.votes_ = X, np.diag(counts.mean() / counts)[codes]
        return self

    def decision_function(self, X: Floats) -> Floats:
        """Each class's votes. The nearer neighbour breaks a tie."""
        nearest = cdist(X, self.trials_).argsort(axis=1, kind="stable")[:, : self.neighbours]
        return as_decisions((1 + 1e-6 * 0.5 ** np.arange(nearest.shape[1])) @ self.votes_[nearest])


def _outputs(estimators: list[BaseEstimator], X: Floats) -> Floats:
    halves = zip(estimators, np.hsplit(X, 2), strict=True)
    return np.column_stack([estimator.decision_function(half) for estimator, half in halves])
