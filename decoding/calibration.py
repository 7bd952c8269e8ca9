"""Fit a method to one person, and find out on held-out trials how far to believe it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from decoding.decoder import Decoder, Witness, restore
from decoding.default.pipeline import TwoViews, as_witness
from decoding.errors import DecodingError
from decoding.folds import Folds, Indices, all_but, make_folds
from decoding.methods import METHODS
from decoding.scoring import Codes, Score, encode, score_trials
from decoding.sharpness import fit_sharpness
from decoding.trials import Floats, Names, Trial
from decoding.witnesses import PipelineWitness

__all__ = ["Calibration", "Decoder", "calibrate", "restore"]

Progress = Callable[[int, int], None]


@dataclass(frozen=True, eq=False)
class Calibration:
    decoder: Decoder
    score: Score
    held_out: Floats  # (trials, classes): each trial's probabilities, from the other folds


def calibrate(
    method: str,
    trials: Sequence[Trial],
    labels: Sequence[str] | Names,
    *,
    progress: Progress | None = None,
) -> Calibration:
    """Learn from all the trials. `progress(done, total)` may raise to cancel."""
    if method not in METHODS:
        raise DecodingError(f"There is no method '{method}'. Choose from: {', '.join(METHODS)}.")
    names = np.asarray(labels, dtype=str)
    folds = make_folds(trials, names)
    classes = tuple(map(str, np.unique(names)))
    truth = encode(classes, names)
    report, total = progress or (lambda done, total: None), len(folds.held_out) + 1
    report(0, total)
    witness = _fit(method, trials, names)
    evidence = np.zeros((len(trials), *witness.evidence(trials[:1]).shape[1:]))
    for done, fold in enumerate(folds.held_out, 1):
        report(done, total)
        learned = all_but(fold, len(trials))
        known = np.unique(truth[learned])
        if len(known) > 1:
            partial = _fit(method, _pick(trials, learned), names[learned])
            where = np.ix_(fold, range(evidence.shape[1]), known)
            evidence[where] = partial.evidence(_pick(trials, fold))
    report(total, total)
    held_out = _held_out_probabilities(evidence, truth, folds)
    score = score_trials(method, classes, names, held_out, folds.split)
    return Calibration(Decoder(classes, witness, fit_sharpness(evidence, truth)), score, held_out)


def _fit(method: str, trials: Sequence[Trial], labels: Names) -> Witness:
    fitted = METHODS[method]().fit(trials, labels)
    return as_witness(fitted) if isinstance(fitted[-1], TwoViews) else PipelineWitness(fitted)


def _pick(trials: Sequence[Trial], indices: Indices) -> list[Trial]:
    return [trials[index] for index in indices]


def _held_out_probabilities(evidence: Floats, truth: Codes, folds: Folds) -> Floats:
    """Each fold is sharpened by what the other folds showed."""
    probabilities = np.empty((len(truth), evidence.shape[2]))
    for fold in folds.held_out:
        others = all_but(fold, len(truth))
        sharpness = fit_sharpness(evidence[others], truth[others])
        probabilities[fold] = sharpness.probabilities(evidence[fold])
    return probabilities
