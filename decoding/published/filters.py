"""Filters along time: epochs in, epochs out.

The papers filter whole runs forward and backward, which looks into the future. Here the same is
done to what is known at the decision, mirrored at both ends. An epoch's length is fixed, so each
filter is one matrix.
"""

from dataclasses import replace

import numpy as np
from scipy import signal

from decoding.published.epochs import RATE_HZ, Epochs
from decoding.trials import Floats

STOP_BAND_DB = 40


def butterworth(order: int, band_hz: tuple[float, float]) -> Floats:
    """The second-order sections of a band-pass filter."""
    return np.asarray(signal.butter(order, band_hz, "bandpass", fs=RATE_HZ, output="sos"))


def chebyshev_ii(
    pass_hz: float | tuple[float, float], stop_hz: float | tuple[float, float], loss_db: float
) -> Floats:
    """The second-order sections of the lowest order that loses only `loss_db` in `pass_hz`."""
    design = {"ftype": "cheby2", "fs": RATE_HZ, "output": "sos"}
    return np.asarray(signal.iirdesign(pass_hz, stop_hz, loss_db, STOP_BAND_DB, **design))


def zero_phase(epochs: Epochs, sections: Floats) -> Epochs:
    impulses = np.eye(len(epochs.times_s))
    matrix = signal.sosfiltfilt(sections, impulses, padtype="even", padlen=len(impulses) - 1)
    return _times(epochs, matrix)


def savitzky_golay(epochs: Epochs, window_s: float, degree: int) -> Epochs:
    window = round(window_s * RATE_HZ) // 2 * 2 + 1
    return _times(epochs, signal.savgol_filter(np.eye(len(epochs.times_s)), window, degree))


def detrend(epochs: Epochs) -> Epochs:
    """Less each course's least-squares line."""
    return _times(epochs, signal.detrend(np.eye(len(epochs.times_s))))


def _times(epochs: Epochs, matrix: Floats) -> Epochs:
    return replace(epochs, values=np.tensordot(epochs.values, matrix, 1))
