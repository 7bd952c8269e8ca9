"""The prewhitened general linear model (GLM): how likely a trial is under each class.

docs/decoder.md gives the equations.
"""

from dataclasses import dataclass

import numpy as np

from decoding.default.basis import courses
from decoding.default.noise import robust_weights, whitened, with_past
from decoding.default.preprocessing import imputed
from decoding.trials import Floats

# The random effects: how one person's responses differ from trial to trial.
AMPLITUDE_SD = 0.4
LATENCY_SD_S = 0.5


@dataclass(frozen=True, eq=False)
class ResponseModel:
    """Signal = the class's pattern × the response's shape + what all classes share + VAR noise."""

    basis: Floats  # (shapes, steps)
    shared: Floats  # (shapes, columns)
    shape: Floats  # (2, shapes): HbO's and HbR's mix of the basis
    patterns: Floats  # (classes, columns)
    whitener: Floats  # (memory + 1, columns, columns)

    def log_likelihoods(
        self, changes: Floats, marks_s: Floats, onsets_s: Floats, covariance: Floats
    ) -> Floats:
        """(classes,) for one trial, summed over the class of the trial before it.

        `changes` is (seconds, columns), and the other arguments are as in `Seconds`. Values that
        are missing from it are imputed by `covariance`, in the templates too.
        """
        seen = changes - self._expected(courses(self.basis, marks_s, onsets_s))
        starts_s = np.array([0, LATENCY_SD_S, -LATENCY_SD_S, onsets_s[1]])
        templates = map(self._templates, courses(self.basis, marks_s, starts_s))
        signals = imputed(np.concatenate([seen[None], *templates]), np.isnan(changes), covariance)
        innovations = whitened(signals, self.whitener)
        innovations = (innovations * robust_weights(innovations[0])[:, None]).reshape(
            len(signals), -1
        )
        own, late, early, previous = np.split(innovations[1:], len(starts_s))
        own, derivative, previous = np.broadcast_arrays(
            own[:, None], (late - early)[:, None] / 2, previous
        )
        effects = np.stack([AMPLITUDE_SD * own, derivative, AMPLITUDE_SD * previous], axis=2)
        return np.asarray(
            np.logaddexp.reduce(log_density(innovations[0] - own - previous, effects), 1)
        )

    def log_likelihood_table(
        self, changes: Floats, marks_s: Floats, onsets_s: Floats, covariance: Floats
    ) -> Floats:
        """(classes, classes, classes): by the tasks of two trials ago, the last trial and this one.

        It is the likelihood of the seconds since the last decision, given the seconds before.
        Those say how strong and how late the earlier efforts were, but are not counted again.
        """
        seen = changes - self._expected(courses(self.basis, marks_s, onsets_s), known=3)
        starts_s = onsets_s[2::-1] + np.array([[0], [LATENCY_SD_S], [-LATENCY_SD_S]])
        own, late, early = courses(self.basis, marks_s, starts_s)
        templates = map(self._templates, [*own, *(late - early) / 2])
        signals = imputed(np.concatenate([seen[None], *templates]), np.isnan(changes), covariance)
        innovations = whitened(signals, self.whitener)
        innovations *= robust_weights(innovations[0])[:, None]
        scored_before = innovations[:, : max(0, innovations.shape[1] - _fresh(marks_s, onsets_s))]
        return _by_three_tasks(innovations) - _by_three_tasks(scored_before)

    def tables_by_placement(
        self, changes: Floats, marks_s: Floats, onsets_s: Floats, placements: Floats
    ) -> Floats:
        """(placements, classes, classes, classes): a quick table for each set of patterns.

        `changes` has nothing missing, and every effort is taken to be of the usual size and lag.
        """
        lags, columns = self.whitener.shape[:2]
        count, classes = placements.shape[:2]
        waves, fresh = courses(self.basis, marks_s, onsets_s), _fresh(marks_s, onsets_s)
        seen = whitened(changes - self._expected(waves, known=3), self.whitener)[-fresh:]
        weights = robust_weights(seen)[:, None]
        causes = with_past(waves[2::-1] @ self.shape.T, lags - 1)[:, -fresh:] * weights
        by_kind = placements.reshape(count * classes, -1, 2).transpose(2, 0, 1)
        taps = by_kind @ self.whitener.reshape(lags, -1, 2, columns).transpose(0, 2, 1, 3)
        effects = (causes @ taps.reshape(2 * lags, -1)).reshape(3, -1, count, classes, columns)
        rows = effects.transpose(2, 0, 3, 1, 4).reshape(count, 3 * classes, -1)
        match, gram = rows @ (seen * weights).ravel(), rows @ rows.mT
        chosen = np.indices((classes,) * 3).reshape(3, -1).T + classes * np.arange(3)
        overlap = gram[:, chosen[:, :, None], chosen[:, None]].sum(axis=(2, 3))
        return np.reshape(match[:, chosen].sum(axis=2) - overlap / 2, (count, *(classes,) * 3))

    def _expected(self, waves: Floats, known: int = 2) -> Floats:
        """What is there whatever the last `known` trials were."""
        older = self._templates(waves[known:].sum(axis=0)).mean(axis=0)
        return np.asarray(waves.sum(axis=0) @ self.shared + older)

    def _templates(self, waves: Floats) -> Floats:
        """(classes, seconds, columns)"""
        by_column = np.tile(waves @ self.shape.T, self.patterns.shape[1] // 2)
        return np.asarray(self.patterns[:, None] * by_column)


def _fresh(marks_s: Floats, onsets_s: Floats) -> int:
    """How many seconds have passed since the last trial's decision."""
    return int(np.count_nonzero(marks_s > onsets_s[1] + marks_s[-1] + 0.5))


def _by_three_tasks(innovations: Floats) -> Floats:
    """The marginal log-likelihood of each three tasks, with their sizes and lags as random effects.

    `innovations` is (1 + 6 * classes, seconds, columns): the signal, each class's response in each
    of the three trials, and how each of those changes if it comes late.
    """
    classes = len(innovations) // 6
    rows = innovations.reshape(len(innovations), -1)
    products = rows[1:] @ rows.T
    tasks = np.indices((classes,) * 3).reshape(3, -1).T
    chosen = np.tile(tasks, 2) + classes * np.arange(6)
    match, gram = products[chosen, 0], products[chosen[:, :, None], 1 + chosen[:, None]]
    mean, spread = np.repeat([1.0, 0.0], 3), np.repeat([AMPLITUDE_SD, 1.0], 3)
    inner, along = np.eye(6) + gram * np.outer(spread, spread), spread * (match - gram @ mean)
    explained = np.sum(along * np.linalg.solve(inner, along[..., None])[..., 0], axis=1)
    fit = (match - gram @ mean / 2) @ mean + (explained - np.linalg.slogdet(inner)[1]) / 2
    return np.asarray(fit.reshape((classes,) * 3))


def log_density(residual: Floats, effects: Floats) -> Floats:
    """Of `residual` (..., n) under N(0, I + VᵀV), less a constant. V is `effects` (..., m, n)."""
    inner, along = np.eye(effects.shape[-2]) + effects @ effects.mT, effects @ residual[..., None]
    explained = np.sum(along * np.linalg.solve(inner, along), axis=(-2, -1))
    return np.asarray((explained - np.sum(residual**2, axis=-1) - np.linalg.slogdet(inner)[1]) / 2)
