"""The first view: how likely a trial is under each class, whatever the trial before it was."""

from dataclasses import dataclass

import numpy as np

from decoding.default.cleaning import filled
from decoding.default.noise import calmness, whitened
from decoding.default.shapes import courses
from decoding.trials import Floats

# How one person's efforts differ from trial to trial, as standard deviations.
VIGOUR = 0.4
LATENESS_S = 0.5


@dataclass(frozen=True, eq=False)
class Responses:
    """Signal = the class's pattern x shape + what all classes share besides + noise."""

    basis: Floats  # (shapes, steps)
    shared: Floats  # (shapes, columns)
    shape: Floats  # (2, shapes): HbO's and HbR's mix of the basis
    patterns: Floats  # (classes, columns)
    whitener: Floats  # (memory + 1, columns, columns)

    def log_likelihoods(
        self, changes: Floats, marks_s: Floats, onsets_s: Floats, covariance: Floats
    ) -> Floats:
        """(classes,) for one trial. What is missing from it is taken from the templates too."""
        seen = changes - self._expected(courses(self.basis, marks_s, onsets_s))
        starts_s = np.array([0, LATENESS_S, -LATENESS_S, onsets_s[1]])
        templates = map(self._templates, courses(self.basis, marks_s, starts_s))
        signals = filled(np.concatenate([seen[None], *templates]), np.isnan(changes), covariance)
        news = whitened(signals, self.whitener)
        news = (news * calmness(news[0])[:, None]).reshape(len(signals), -1)
        own, late, early, previous = np.split(news[1:], len(starts_s))
        own, lateness, previous = np.broadcast_arrays(
            own[:, None], (late - early)[:, None] / 2, previous
        )
        varies = np.stack([VIGOUR * own, lateness, VIGOUR * previous], axis=2)
        return np.asarray(np.logaddexp.reduce(log_density(news[0] - own - previous, varies), 1))

    def _expected(self, waves: Floats) -> Floats:
        """What is there whatever the last two trials were."""
        older = self._templates(waves[2:].sum(axis=0)).mean(axis=0)
        return np.asarray(waves.sum(axis=0) @ self.shared + older)

    def _templates(self, waves: Floats) -> Floats:
        """(classes, seconds, columns)"""
        by_column = np.tile(waves @ self.shape.T, self.patterns.shape[1] // 2)
        return np.asarray(self.patterns[:, None] * by_column)


def log_density(miss: Floats, varies: Floats) -> Floats:
    """Of `miss` (..., n) under N(0, I + VᵀV), with V = `varies` (..., m, n), less a constant."""
    inner, along = np.eye(varies.shape[-2]) + varies @ varies.mT, varies @ miss[..., None]
    forgiven = np.sum(along * np.linalg.solve(inner, along), axis=(-2, -1))
    return np.asarray((forgiven - np.sum(miss**2, axis=-1) - np.linalg.slogdet(inner)[1]) / 2)
