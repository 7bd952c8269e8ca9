"""Trials in a row. A response peaks during the next trial, so its evidence comes late.

A trial's *table* is the likelihood of its new seconds, by the tasks of two trials ago, the last
trial and this one. The forward algorithm joins the tables of a run, and counts each second once.
Here that says how far held-out tables can be believed, and how much they tell.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from decoding.decoder import shown_tasks, softmax, tempered_tables
from decoding.folds import Folds, all_but
from decoding.scoring import VARIANCE_INFLATION, Codes
from decoding.trials import Flags, Floats, Trial

SAME_ONSET_S = 1e-3
# The weights that the two views may deserve.
WEIGHTS = np.array(list(product((0.02, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 1.0), (0, 0.05, 0.15, 0.3))))


@dataclass(frozen=True, eq=False)
class Sequences:
    """Labelled trials in time order, with tables from models that did not learn from them."""

    views: Floats  # (trials, 2, classes, classes, classes): log-likelihoods of any scale
    follows: Flags  # (trials,): whether it came straight after the trial before it in this array
    truth: Codes
    rest: int | None  # its place among the classes

    def weights(self, counted: Flags | None = None) -> Floats:
        """(2,): each view's weight, as the mean of its posterior given the `counted` trials."""
        counted = np.ones(len(self.truth), dtype=bool) if counted is None else counted
        gains = self._gains(np.unique(self.truth[counted]).tolist())
        return np.asarray(_posterior(gains[:, counted].sum(axis=1)) @ WEIGHTS)

    def bits(self, answers: Sequence[int], folds: Folds) -> float:
        """What a trial tells about which of `answers` was meant, its late evidence included.

        Each fold is weighted by what the other folds showed.
        """
        fitting, gains = self._gains(self._classes), self._gains(answers)
        nats = sum(
            _posterior(fitting[:, all_but(fold, len(self.truth))].sum(axis=1))
            @ gains[:, fold].sum(axis=1)
            for fold in folds.held_out
        )
        return float(nats / np.isin(self.truth, answers).sum() / np.log(2))

    def posteriors(self, folds: Folds) -> Floats:
        """(trials, classes): given all the signal and no label, weighted by the other folds."""
        fitting, weights = self._gains(self._classes), np.empty((len(self.truth), 2))
        for fold in folds.held_out:
            others = all_but(fold, len(self.truth))
            weights[fold] = _posterior(fitting[:, others].sum(axis=1)) @ WEIGHTS
        tables = tempered_tables(np.einsum("nv,nvabc->nabc", weights, self.views))
        meant = smoothed(tables, self.follows) @ shown_tasks(len(self._classes), self.rest).T
        return np.asarray(meant / meant.sum(axis=1, keepdims=True))

    @property
    def _classes(self) -> range:
        return range(self.views.shape[-1])

    def _gains(self, answers: Sequence[int]) -> Floats:
        tables = tempered_tables(np.einsum("wv,nvabc->wnabc", WEIGHTS, self.views))
        return information(tables, self.follows, self.truth, answers, self.rest)


def information(
    tables: Floats, follows: Flags, truth: Codes, answers: Sequence[int], rest: int | None
) -> Floats:
    """How much likelier the signal is for knowing which of `answers` was meant, in nats.

    `tables` is (decoders, trials, classes, classes, classes), and the result (decoders, trials).
    """
    shown = shown_tasks(tables.shape[-1], rest)
    among = np.isin(truth, answers)[:, None]
    unknown = np.where(among, shown[list(answers)].mean(axis=0), shown[truth])
    return _forward(tables, shown[truth], follows) - _forward(tables, unknown, follows)


def following(trials: Sequence[Trial]) -> Flags:
    """For each trial, whether the one before it here is also the one before it in its run."""
    follows = np.zeros(len(trials), dtype=bool)
    for place in range(1, len(trials)):
        before, trial = trials[place - 1], trials[place]
        gap_s = trial.onset_s + max(trial.earlier_onsets_s, default=-np.inf) - before.onset_s
        follows[place] = before.run == trial.run and abs(gap_s) < SAME_ONSET_S
    return follows


def smoothed(tables: Floats, follows: Flags) -> Floats:
    """(trials, classes): the forward-backward posterior, with every class equally likely."""
    unknown = np.ones(tables.shape[1:3])
    forwards, later, posteriors = [unknown], unknown, []
    for table, joined in zip(tables, follows, strict=True):
        history = np.einsum("ab,abc->bc", forwards[-1] if joined else unknown, table)
        forwards.append(history / history.sum())
    for table, joined, forward in zip(tables[::-1], follows[::-1], forwards[:0:-1], strict=True):
        posteriors.append((forward * later).sum(axis=0) / (forward * later).sum())
        later = np.einsum("abc,bc->ab", table, later / later.max()) if joined else unknown
    return np.array(posteriors[::-1])


def _forward(tables: Floats, priors: Floats, follows: Flags) -> Floats:
    """(weights, trials): each trial's log-likelihood, given those before it."""
    weights, trials, classes = tables.shape[:3]
    unknown = np.full((weights, classes, classes), classes**-2.0)
    history, likelihoods = unknown, np.empty((weights, trials))
    for trial in range(trials):
        before = history if follows[trial] else unknown
        history = np.einsum("wab,wabc->wbc", before, tables[:, trial]) * priors[trial]
        likelihoods[:, trial] = history.sum(axis=(1, 2))
        history /= likelihoods[:, trial, None, None]
    return np.asarray(np.log(likelihoods))


def _posterior(gains: Floats) -> Floats:
    return softmax(gains / VARIANCE_INFLATION)
