"""Fit a method to one person, and find out on held-out trials how far to believe it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.stats import binom

from decoding.decoder import Decoder, Sharpness, Witness, restore
from decoding.default.pipeline import TwoViews, as_witness
from decoding.errors import DecodingError
from decoding.folds import Folds, Indices, all_but, check_labels, make_folds, with_check
from decoding.methods import METHODS, check_methods
from decoding.progress import Progress, unreported
from decoding.scoring import Codes, Score, encode, score_trials
from decoding.sharpness import fit_sharpness, tempered
from decoding.trials import Flags, Floats, Names, Trial
from decoding.witnesses import PipelineWitness

__all__ = ["Calibration", "Decoder", "calibrate", "restore"]

WORSE_TODAY_BELOW_P = 0.025


@dataclass(frozen=True, eq=False)
class Calibration:
    decoder: Decoder
    score: Score
    held_out: Floats  # (trials, classes): each trial's probabilities, from the other folds


@dataclass(frozen=True, eq=False)
class _Material:
    method: str
    trials: Sequence[Trial]
    labels: Names
    today: Flags

    def fit(self, indices: Indices) -> Witness:
        pipeline = METHODS[self.method]()
        trials, labels = self.pick(indices), self.labels[indices]
        if isinstance(pipeline[-1], TwoViews):
            return as_witness(pipeline.fit(trials, labels, views__today=self.today[indices]))
        return PipelineWitness(pipeline.fit(trials, labels))

    def pick(self, indices: Indices) -> list[Trial]:
        return [self.trials[index] for index in indices]

    def teachers(self, fold: Indices) -> Indices:
        """An earlier day's trials are decoded by a model that knows nothing of today."""
        others = all_but(fold, len(self.trials))
        return others if self.today[fold].any() else others[~self.today[others]]


def calibrate(
    method: str,
    trials: Sequence[Trial],
    labels: Sequence[str] | Names,
    *,
    today: Collection[int] = (),
    folds: Folds | None = None,
    progress: Progress | None = None,
) -> Calibration:
    """Learn from all the trials. `progress(done, total)` may raise to cancel.

    `today` holds the `Trial.run` of each check made with the sensor as it now sits. Without
    `folds`, whole runs or contiguous blocks are held out.
    """
    check_methods([method])
    names = np.asarray(labels, dtype=str)
    material = _Material(method, trials, names, _todays(trials, names, today))
    folds = folds or _folds(material)
    classes = tuple(map(str, np.unique(names)))
    truth = encode(classes, names)
    witness, evidence = _cross_examine(material, truth, folds, progress or unreported)
    held_out = _held_out_probabilities(evidence, truth, material.today, folds)
    decoder = Decoder(classes, witness, _sharpness(evidence, truth, material.today))
    counted, split = np.arange(len(truth)), folds.split
    if _worse_today(held_out.argmax(axis=1) == truth, material.today):
        counted, split = counted[material.today], "today's check alone, which fell short"
    score = score_trials(method, classes, names[counted], held_out[counted], split)
    return Calibration(decoder, score, held_out)


def _todays(trials: Sequence[Trial], labels: Names, runs: Collection[int]) -> Flags:
    """None, if the other trials are no calibration by themselves: then all count alike."""
    today = np.array([trial.run in runs for trial in trials], dtype=bool)
    try:
        check_labels(labels[~today])
    except DecodingError:
        return np.zeros_like(today)
    return today if set(labels[~today]) == set(labels) else np.zeros_like(today)


def _folds(material: _Material) -> Folds:
    earlier = np.flatnonzero(~material.today)
    folds = make_folds(material.pick(earlier), material.labels[earlier])
    return with_check(folds, material.today) if material.today.any() else folds


def _cross_examine(
    material: _Material, truth: Codes, folds: Folds, report: Progress
) -> tuple[Witness, Floats]:
    """The method fitted to all the trials, and each trial's evidence from the other folds."""
    total = len(folds.held_out) + 1
    report(0, total)
    witness = material.fit(np.arange(len(truth)))
    evidence = np.zeros((len(truth), *witness.evidence(material.trials[:1]).shape[1:]))
    for done, fold in enumerate(folds.held_out, 1):
        report(done, total)
        teachers = material.teachers(fold)
        known = np.unique(truth[teachers])
        if len(known) > 1:
            where = np.ix_(fold, np.arange(evidence.shape[1]), known)
            evidence[where] = material.fit(teachers).evidence(material.pick(fold))
    report(total, total)
    return witness, evidence


def _sharpness(evidence: Floats, truth: Codes, today: Flags) -> Sharpness:
    sharpness = fit_sharpness(evidence, truth)
    return tempered(sharpness, evidence[today], truth[today]) if today.any() else sharpness


def _held_out_probabilities(evidence: Floats, truth: Codes, today: Flags, folds: Folds) -> Floats:
    """Each fold is sharpened by what the other folds showed."""
    probabilities = np.empty((len(truth), evidence.shape[2]))
    for fold in folds.held_out:
        others = all_but(fold, len(truth))
        sharpness = _sharpness(evidence[others], truth[others], today[others] & today[fold].any())
        probabilities[fold] = sharpness.probabilities(evidence[fold])
    return probabilities


def _worse_today(right: Flags, today: Flags) -> bool:
    """A good day in the past must not vouch for a sensor that tells little today."""
    as_few = binom.cdf(right[today].sum(), today.sum(), right[~today].mean())
    return bool(as_few < WORSE_TODAY_BELOW_P)
