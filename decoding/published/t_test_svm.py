"""Two classes told apart as in Misawa 2014: t-tests choose the features for an RBF SVM."""

from collections.abc import Sequence
from typing import Self

import numpy as np
from scipy.special import fdtr, stdtr
from sklearn import config_context
from sklearn.svm import SVC

from decoding.folds import Indices
from decoding.published.classifiers import Decider, inner_folds, trial_weights
from decoding.trials import Floats, Names

UNEQUAL_BELOW_P = 0.05
LEAST_VARIANCE = 1e-24


def p_values(first: Floats, second: Floats) -> Floats:
    """(features,) from two (trials, features): Student's test, or Welch's if an F-test says so."""
    n, m = len(first), len(second)
    if min(n, m) < 2:
        return np.ones(first.shape[1])
    u, v = (np.maximum(group.var(axis=0, ddof=1), LEAST_VARIANCE) for group in (first, second))
    below = fdtr(n - 1, m - 1, u / v)
    unequal = 2 * np.minimum(below, 1 - below) < UNEQUAL_BELOW_P
    student = ((n - 1) * u + (m - 1) * v) / (n + m - 2) * (1 / n + 1 / m)
    welch = u / n + v / m
    welch_freedom = welch**2 / ((u / n) ** 2 / (n - 1) + (v / m) ** 2 / (m - 1))
    t = (first.mean(axis=0) - second.mean(axis=0)) / np.sqrt(np.where(unequal, welch, student))
    return np.asarray(2 * stdtr(np.where(unequal, welch_freedom, n + m - 2), -np.abs(t)))


def significant(p: Floats, threshold: float) -> Indices:
    """The features under the threshold, or else the best one."""
    return np.flatnonzero(p < threshold) if p.min() < threshold else np.array([p.argmin()])


class TTestSVM(Decider):
    """Takes the threshold and the kernel that do best in inner folds, which repeat the t-tests.

    The kernel is exp(-gamma × the mean squared difference of the standardised features).
    """

    def __init__(
        self,
        thresholds: Sequence[float] = (0.05, 0.01, 0.1, 0.001),
        gammas: Sequence[float] = (1.0, 0.25, 4.0),
    ) -> None:
        self.thresholds = thresholds
        self.gammas = gammas

    def fit(self, X: Floats, y: Names) -> Self:
        """Fit on X (trials, features) of two classes."""
        self.classes_, codes = np.unique(y, return_inverse=True)
        right = np.zeros((len(self.thresholds), len(self.gammas), len(codes)))
        with config_context(assume_finite=True, skip_parameter_validation=True):  # for speed
            for learned, tested in inner_folds(codes):
                decided = self._try_all(X[learned], codes[learned], X[tested])
                right[..., tested] = decided == codes[tested]
        accuracies = (right @ trial_weights(codes)).round(9)  # a tie goes to the first
        row, column = divmod(int(accuracies.argmax()), len(self.gammas))
        self.threshold_, self.gamma_ = self.thresholds[row], self.gammas[column]
        self.chosen_ = significant(p_values(X[codes == 0], X[codes == 1]), self.threshold_)
        self.trials_ = X[:, self.chosen_]
        self.svm_ = _svm(np.exp(-self.gamma_ * _apart(self.trials_, self.trials_)), codes)
        return self

    def decision_function(self, X: Floats) -> Floats:
        """(trials,): positive for the second class."""
        return _output(self.svm_, np.exp(-self.gamma_ * _apart(X[:, self.chosen_], self.trials_)))

    def _try_all(self, X: Floats, codes: Indices, tested: Floats) -> Floats:
        """(thresholds, gammas, tested trials): whether each decides for the second class."""
        p = p_values(X[codes == 0], X[codes == 1])
        decided = np.empty((len(self.thresholds), len(self.gammas), len(tested)))
        for row, threshold in enumerate(self.thresholds):
            chosen = significant(p, threshold)
            apart = _apart(np.vstack([X[:, chosen], tested[:, chosen]]), X[:, chosen])
            for column, gamma in enumerate(self.gammas):
                among, towards = np.vsplit(np.exp(-gamma * apart), [len(X)])
                decided[row, column] = _output(_svm(among, codes), towards) > 0
        return decided


def _apart(rows: Floats, learned: Floats) -> Floats:
    """(rows, learned): the mean squared difference, in standard deviations of `learned`."""
    mean, scale = learned.mean(axis=0), np.sqrt(learned.var(axis=0) + LEAST_VARIANCE)
    a, b = (rows - mean) / scale, (learned - mean) / scale
    squares = (a**2).sum(axis=1)[:, None] + (b**2).sum(axis=1) - 2 * a @ b.T
    return np.asarray(np.maximum(squares, 0) / learned.shape[1])


def _svm(kernel: Floats, codes: Indices) -> SVC:
    weights = dict(enumerate(len(codes) / 2 / np.bincount(codes)))
    return SVC(kernel="precomputed", class_weight=weights, random_state=0).fit(kernel, codes)


def _output(svm: SVC, kernel: Floats) -> Floats:
    return np.asarray(kernel[:, svm.support_] @ svm.dual_coef_[0] + svm.intercept_[0])
