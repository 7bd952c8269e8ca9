"""From epochs to a row of features a trial, in the time domain."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from decoding.published.epochs import RATE_HZ, Epochs
from decoding.trials import Floats

FLAT_UMOL = 1e-9  # a course that varies less has no shape, only rounding errors


def flatten(features: Floats) -> Floats:
    """(trials, ...) to (trials, features)."""
    return features.reshape(len(features), -1)


def samples(epochs: Epochs) -> Floats:
    """(trials, pairs × kinds × samples): every sample is a feature (Misawa 2014)."""
    return flatten(epochs.values)


def means(epochs: Epochs) -> Floats:
    """(trials, pairs × kinds): Ang 2012, equation 4."""
    return flatten(epochs.values.mean(axis=-1))


def half_differences(epochs: Epochs) -> Floats:
    """(trials, pairs × kinds): the second half's mean less the first's (Ang 2012, equation 12)."""
    half = len(epochs.times_s) // 2
    return flatten((epochs.values[..., -half:] - epochs.values[..., :half]).mean(axis=-1))


def six_statistics(epochs: Epochs) -> Floats:
    """(trials, pairs × kinds × 6): mean, skewness, kurtosis, deviation, peak and variance.

    The four-class thesis, section 4.7. Its kurtosis is 3 for a normal distribution.
    """
    values = epochs.values
    mean, deviation = values.mean(axis=-1), values.std(axis=-1)
    standard = (values - mean[..., None]) / np.maximum(deviation, FLAT_UMOL)[..., None]
    skewness, kurtosis = (standard**3).mean(axis=-1), (standard**4).mean(axis=-1)
    statistics = [mean, skewness, kurtosis, deviation, values.max(axis=-1), deviation**2]
    return flatten(np.stack(statistics, axis=-1))


def windows(epochs: Epochs, width_s: float, step_s: float) -> Floats:
    """(trials, pairs, kinds, windows, samples). The last window ends where the epochs do."""
    count = len(epochs.times_s)
    width, step = min(round(width_s * RATE_HZ), count), round(step_s * RATE_HZ)
    return sliding_window_view(epochs.values, width, axis=-1)[
        ..., (count - width) % step :: step, :
    ]


def means_and_slopes(epochs: Epochs, width_s: float = 3.0, step_s: float = 1.0) -> Floats:
    """(trials, kinds × pairs × windows × 2), in sliding windows (Shin 2016). HbO's come first."""
    cut = windows(epochs, width_s, step_s)
    centred_s = (np.arange(cut.shape[-1]) - (cut.shape[-1] - 1) / 2) / RATE_HZ
    both = np.stack([cut.mean(axis=-1), cut @ centred_s / (centred_s @ centred_s)], axis=-1)
    return flatten(both.swapaxes(1, 2))
