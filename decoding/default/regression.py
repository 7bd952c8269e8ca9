"""Patterns and their shape from whitened regression, each pulled toward what is plausible.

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
class Sums:
    """All that the seconds say about any patterns and shape."""

    design: Floats  # (s, t, kj, lm)
    noise: Floats  # (i, h, lm, cd)
    signal: Floats  # (k, c, i, s)

    def about_patterns(self, shape: Floats) -> tuple[Floats, Floats]:
        """The normal equations' matrix and right side, with the patterns laid end to end."""
        classes, pairs = self.signal.shape[:2]
        design = np.einsum("is,ht,stkl->ihkl", shape, shape, self.design, optimize=True)
        blocks = (design @ self.noise).reshape(2, 2, classes, classes, pairs, pairs)
        side = np.einsum("kcis,is->kci", self.signal, shape).ravel()
        return blocks.transpose(2, 4, 0, 3, 5, 1).reshape(len(side), -1), side

    def about_shape(self, patterns: Floats, doubt: Floats) -> tuple[Floats, Floats]:
        """The same for the shape, averaged over what the patterns may be."""
        layout = self.signal.shape[:3]
        products = (np.outer(patterns, patterns) + doubt).reshape(*layout, *layout)
        moments = products.transpose(2, 5, 0, 3, 1, 4).reshape(2, 2, layout[0] ** 2, -1)
        matrix = np.einsum("ihkl,stkl->isht", moments @ self.noise.mT, self.design, optimize=True)
        side = np.einsum("kcis,kci->is", self.signal, patterns.reshape(layout)).ravel()
        return matrix.reshape(len(side), -1), side


@dataclass(frozen=True, eq=False)
class Estimate:
    shape: Floats  # (2, shapes)
    patterns: Floats  # (classes, columns)
    doubt: Floats  # (columns, columns): a pattern's covariance, given the seconds
    prior: Floats  # and beforehand


def sum_up(design: Floats, changes: Floats, whitener: Floats, weights: Floats) -> Sums:
    """`design` is (trials, seconds, classes, shapes), and `changes` (trials, seconds, columns)."""
    classes, shapes = design.shape[2:]
    lags, pairs = len(whitener), whitener.shape[1] // 2
    causes = with_past(design.reshape(*design.shape[:2], -1)) * weights[..., None]
    causes = causes.reshape(weights.size, -1)
    news = (whitened(changes, whitener) * weights[..., None]).reshape(weights.size, -1)
    taps = whitener.reshape(-1, 2 * pairs)
    by_cause = (causes.T @ causes).reshape((lags, classes, shapes) * 2).transpose(2, 5, 1, 4, 0, 3)
    by_tap = (taps @ taps.T).reshape((lags, pairs, 2) * 2).transpose(2, 5, 0, 3, 1, 4)
    matched = (causes.T @ news).reshape(lags, classes, shapes, -1)
    return Sums(
        design=by_cause.reshape(shapes, shapes, classes**2, lags**2),
        noise=by_tap.reshape(2, 2, lags**2, pairs**2),
        signal=np.einsum(
            "lkse,lcie->kcis", matched, whitener.reshape(lags, pairs, 2, -1), optimize=True
        ),
    )


def estimate(sums: Sums, kinds: Floats, known_shape: Floats | None = None) -> Estimate:
    """A pattern's prior is a sum of the covariances `kinds`, in the amounts that suit the data."""
    classes, columns = len(sums.signal), kinds.shape[1]
    shape = np.eye(sums.signal.shape[3])[[0, 0]] if known_shape is None else known_shape
    matrix, side = sums.about_patterns(shape)
    amounts = len(side) / len(kinds) / (np.tensordot(kinds, _summed(matrix, classes)) + 1e-12)
    for _ in range(ROUNDS):
        prior = np.tensordot(amounts, kinds, 1)
        spread = (prior @ matrix.reshape(classes, columns, -1)).reshape(matrix.shape)
        damping = np.linalg.inv(np.eye(len(side)) + spread.T)
        pull = (damping @ side).reshape(classes, columns)
        doubt = (prior @ damping.reshape(classes, columns, -1)).reshape(matrix.shape)
        found = Estimate(shape, pull @ prior, _summed(doubt, classes) / classes, prior)
        # MacKay's update: each kind grows if it explains more than noise would.
        explained = np.tensordot(kinds, pull.T @ pull)
        by_noise = np.tensordot(kinds, _summed(damping @ matrix, classes))
        amounts = amounts * ((explained + 1e-12) / (by_noise + 1e-12)) ** 0.7
        if known_shape is None:
            shape = _likeliest_shape(*sums.about_shape(found.patterns, doubt))
            matrix, side = sums.about_patterns(shape)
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
