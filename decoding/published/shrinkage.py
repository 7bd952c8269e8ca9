"""Linear discriminant analysis for more features than trials."""

from typing import Self

import numpy as np

from decoding.published.classifiers import Decider, as_decisions
from decoding.trials import Floats, Names

LEAST_SHRINKAGE = 1e-6  # keeps the covariance invertible
LEAST_VARIANCE = 1e-12


class ShrinkageLDA(Decider):
    """LDA with Ledoit and Wolf's shrinkage of the pooled covariance (Shin 2016), at even odds.

    It solves among the trials instead of among the features, so that the 7,000 features of a
    dense montage need no 7,000 × 7,000 matrix, as scikit-learn's would.
    A given `shrinkage` is used instead of theirs; LEAST_SHRINKAGE makes it plain LDA.
    """

    def __init__(self, shrinkage: float | None = None) -> None:
        self.shrinkage = shrinkage

    def fit(self, X: Floats, y: Names) -> Self:
        """Fit on X (trials, features)."""
        self.classes_, codes = np.unique(y, return_inverse=True)
        means = np.array([X[codes == code].mean(axis=0) for code in range(len(self.classes_))])
        self.coef_ = _solve_shrunk(X - means[codes], means.T, self.shrinkage).T
        self.intercept_ = -(self.coef_ * means).sum(axis=1) / 2
        return self

    def decision_function(self, X: Floats) -> Floats:
        """(trials, classes) of log-odds, or (trials,) for the second of two classes."""
        scores = X @ self.coef_.T + self.intercept_
        return as_decisions(scores - scores.mean(axis=1, keepdims=True))


def _solve_shrunk(residuals: Floats, targets: Floats, shrinkage: float | None) -> Floats:
    """The shrunk covariance's inverse times `targets`, by Woodbury's identity."""
    trials, features = residuals.shape
    gram = residuals @ residuals.T
    variance = max(np.trace(gram) / trials / features, LEAST_VARIANCE)
    shrinkage = shrinkage or _ledoit_wolf(gram, features)
    ridge, kept = shrinkage * variance, (1 - shrinkage) / trials
    within = np.linalg.solve(kept * gram + ridge * np.eye(trials), residuals @ targets)
    return np.asarray((targets - kept * residuals.T @ within) / ridge)


def _ledoit_wolf(gram: Floats, features: int) -> float:
    trials = len(gram)
    squares = (gram**2).sum() / trials**2
    error = ((np.diag(gram) ** 2).mean() - squares) / trials
    distance = squares - (np.trace(gram) / trials) ** 2 / features
    return float(np.clip(error / distance, LEAST_SHRINKAGE, 1)) if distance > 0 else 1.0
