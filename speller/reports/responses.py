"""What the trials themselves show, whatever the method: when and where the tasks differ."""

import numpy as np
from sklearn.impute import SimpleImputer
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from decoding.folds import all_but, make_folds
from decoding.published.epochs import Epochs, known_mean, resample, subtract_baseline
from decoding.published.features import means_and_slopes
from decoding.published.shrinkage import ShrinkageLDA
from decoding.scoring import Codes, encode, even_weights
from decoding.trials import Floats
from speller.models.examples import Examples

WINDOW_S = 3.0
MOST_WINDOWS = 13


def responses(examples: Examples) -> Epochs:
    """Each trial from a window before its onset, less its baseline."""
    return subtract_baseline(resample(examples.trials, before_s=WINDOW_S))


def r_values(epochs: Epochs, truth: Codes) -> Floats:
    """(classes, pairs, 2): each class against the others, by the mean of the trial's second half.

    This is the point-biserial correlation of Shin 2016. It is NaN for a pair that never worked.
    """
    sizes = epochs.between(epochs.times_s[-1] / 2).values.mean(axis=-1)
    member = np.eye(truth.max() + 1)[truth].T[:, :, None, None] * np.where(
        np.isnan(sizes), np.nan, 1
    )
    sizes, member = sizes - known_mean(sizes, 0), member - known_mean(member, 1)[:, None]
    spread = np.sqrt(known_mean(sizes**2, 0) * known_mean(member**2, 1))
    return np.asarray(known_mean(member * sizes, 1) / np.maximum(spread, 1e-12))


def accuracy_in_trial(examples: Examples, epochs: Epochs) -> tuple[Floats, Floats]:
    """When each window ends, and the held-out accuracy of its means and slopes (Shin 2016)."""
    decide_s = examples.timing.decide_s
    ends_s = np.linspace(0, decide_s, min(round(decide_s) + 1, MOST_WINDOWS))
    windows = (epochs.between(end_s - WINDOW_S, end_s) for end_s in ends_s)
    return ends_s, np.array([_accuracy(examples, means_and_slopes(each)) for each in windows])


def _accuracy(examples: Examples, features: Floats) -> float:
    truth = encode(examples.classes, examples.labels)
    decoded = np.empty_like(truth)
    model = make_pipeline(SimpleImputer(keep_empty_features=True), StandardScaler(), ShrinkageLDA())
    for fold in make_folds(examples.trials, np.asarray(examples.labels)).held_out:
        learned = all_but(fold, len(truth))
        decoded[fold] = model.fit(features[learned], truth[learned]).predict(features[fold])
    return float(even_weights(truth) @ (decoded == truth))
