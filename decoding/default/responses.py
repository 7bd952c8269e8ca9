"""The first view: how likely a trial is under each class, whatever the trial before it was."""

from dataclasses import dataclass

import numpy as np

from decoding.default.cleaning import filled
from decoding.default.noise import calmness, whitened
from decoding.default.shapes import courses
from decoding.trials import Floats


@dataclass(frozen=True, eq=False)
class Responses:
    """Signal = the response that all classes share + the class's pattern x shape + noise."""

    basis: Floats  # (shapes, steps)
    shared: Floats  # (shapes, columns)
    shape: Floats  # (2, shapes): HbO's and HbR's mix of the basis
    patterns: Floats  # (classes, columns)
    whitener: Floats  # (memory + 1, columns, columns)

    def log_likelihoods(
        self, changes: Floats, marks_s: Floats, onsets_s: Floats, covariance: Floats
    ) -> Floats:
        """(classes,) for one trial. What is missing from it is taken from the templates too."""
        waves = courses(self.basis, marks_s, onsets_s)
        seen = changes - waves.sum(axis=0) @ self.shared
        signals = np.concatenate([seen[None], *map(self._templates, waves[:2])])
        news = whitened(filled(signals, np.isnan(changes), covariance), self.whitener)
        news = (news * calmness(news[0])[:, None])[:, marks_s[len(self.whitener) :] > 0]
        own, previous = np.split(news[1:], 2)
        misfit = np.sum((news[0] - own[:, None] - previous) ** 2, axis=(2, 3))
        return np.asarray(np.logaddexp.reduce(-misfit / 2, axis=1))

    def _templates(self, waves: Floats) -> Floats:
        """(classes, seconds, columns)"""
        by_column = np.tile(waves @ self.shape.T, self.patterns.shape[1] // 2)
        return np.asarray(self.patterns[:, None] * by_column)
