"""Bayesian regression for the patterns and their shape, on whitened signal.

The patterns' prior is fitted to the person (empirical Bayes), in turn with the shape (EM).
Subscripts: k, j classes; c, d pairs; i, h HbO or HbR; s, t shapes; l, m lags.
"""

from dataclasses import dataclass

import numpy as np

from decoding.default.noise import whitened, with_past
from decoding.trials import Floats

ROUNDS = 10
HBR_OWN_SHAPE = 0.4  # how far HbR's shape strays from HbO's, as a share of how far people's do


@dataclass(frozen=True, eq=False)
class SufficientStatistics:
    """All that the seconds say about any patterns and shape."""

    design: Floats  # (s, t, kj, lm)
    noise: Floats  # (i, h, lm, cd)
    signal: Floats  # (k, c, i, s)

    def pattern_equations(self, shape: Floats) -> tuple[Floats, Floats]:
        """The normal equations' matrix and right side, with the patterns laid end to end."""
        classes, pairs = self.signal.shape[:2]
        design = np.einsum("is,ht,stkl->ihkl", shape, shape, self.design, optimize=True)
        blocks = (design @ self.noise).reshape(2, 2, classes, classes, pairs, pairs)
        side = np.einsum("kcis,is->kci", self.signal, shape).ravel()
        return blocks.transpose(2, 4, 0, 3, 5, 1).reshape(len(side), -1), side

    def shape_equations(self, patterns: Floats, covariance: Floats) -> tuple[Floats, Floats]:
        """The same for the shape, averaged over what the patterns may be."""
        layout = self.signal.shape[:3]
        products = (np.outer(patterns, patterns) + covariance).reshape(*layout, *layout)
        moments = products.transpose(2, 5, 0, 3, 1, 4).reshape(2, 2, layout[0] ** 2, -1)
        matrix = np.einsum("ihkl,stkl->isht", moments @ self.noise.mT, self.design, optimize=True)
        side = np.einsum("kcis,kci->is", self.signal, patterns.reshape(layout)).ravel()
        return matrix.reshape(len(side), -1), side


@dataclass(frozen=True, eq=False)
class Posterior:
    """The Gaussian posterior of the patterns, at the most probable shape."""

    shape: Floats  # (2, shapes)
    patterns: Floats  # (classes, columns)
    covariance: Floats  # (columns, columns): of each pattern
    prior: Floats  # (columns, columns): the fitted prior covariance


def sufficient_statistics(
    design: Floats, changes: Floats, whitener: Floats, weights: Floats
) -> SufficientStatistics:
    """`design` is (trials, seconds, classes, shapes), and `changes` (trials, seconds, columns)."""
    classes, shapes = design.shape[2:]
    lags, pairs = len(whitener), whitener.shape[1] // 2
    causes = with_past(design.reshape(*design.shape[:2], -1)) * weights[..., None]
    causes = causes.reshape(weights.size, -1)
    innovations = (whitened(changes, whitener) * weights[..., None]).reshape(weights.size, -1)
    taps = whitener.reshape(-1, 2 * pairs)
    by_cause = (causes.T @ causes).reshape((lags, classes, shapes) * 2).transpose(2, 5, 1, 4, 0, 3)
    by_tap = (taps @ taps.T).reshape((lags, pairs, 2) * 2).transpose(2, 5, 0, 3, 1, 4)
    matched = (causes.T @ innovations).reshape(lags, classes, shapes, -1)
    return SufficientStatistics(
        design=by_cause.reshape(shapes, shapes, classes**2, lags**2),
        noise=by_tap.reshape(2, 2, lags**2, pairs**2),
        signal=np.einsum(
            "lkse,lcie->kcis", matched, whitener.reshape(lags, pairs, 2, -1), optimize=True
        ),
    )


def estimate(
    sums: SufficientStatistics, components: Floats, known_shape: Floats | None = None
) -> Posterior:
    """The posterior, under a prior that is a fitted sum of `components` (n, columns, columns)."""
    classes, columns = len(sums.signal), components.shape[1]
    shape = np.eye(sums.signal.shape[3])[[0, 0]] if known_shape is None else known_shape
    matrix, side = sums.pattern_equations(shape)
    precisions = np.tensordot(components, _summed(matrix, classes)) + 1e-12
    variances = len(side) / len(components) / precisions
    for _ in range(ROUNDS):
        prior = np.tensordot(variances, components, 1)
        spread = (prior @ matrix.reshape(classes, columns, -1)).reshape(matrix.shape)
        damping = np.linalg.inv(np.eye(len(side)) + spread.T)
        pull = (damping @ side).reshape(classes, columns)
        covariance = (prior @ damping.reshape(classes, columns, -1)).reshape(matrix.shape)
        found = Posterior(shape, pull @ prior, _summed(covariance, classes) / classes, prior)
        # MacKay's update: each component grows if it explains more than noise would.
        explained = np.tensordot(components, pull.T @ pull)
        by_noise = np.tensordot(components, _summed(damping @ matrix, classes))
        variances = variances * ((explained + 1e-12) / (by_noise + 1e-12)) ** 0.7
        if known_shape is None:
            shape = _likeliest_shape(*sums.shape_equations(found.patterns, covariance))
            matrix, side = sums.pattern_equations(shape)
    return found


def _summed(matrix: Floats, classes: int) -> Floats:
    """The sum of the classes' own blocks."""
    return np.asarray(np.einsum("kckd->cd", matrix.reshape((classes, len(matrix) // classes) * 2)))


def _likeliest_shape(matrix: Floats, side: Floats) -> Floats:
    """The first of the basis keeps a weight of 1, since the patterns hold the size."""
    shapes = len(side) // 2
    together = np.linalg.inv(1 + HBR_OWN_SHAPE**2 * np.eye(2))
    firmness = np.kron(together, np.diag([1e6, *np.ones(shapes - 1)]))
    textbook = np.eye(shapes)[[0, 0]].ravel()
    return np.asarray(np.linalg.solve(matrix + firmness, side + firmness @ textbook)).reshape(2, -1)
