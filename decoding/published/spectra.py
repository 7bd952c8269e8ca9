"""From epochs to a row of features a trial, in the frequency domain."""

import numpy as np
from scipy import fft

from decoding.published.epochs import RATE_HZ, Epochs, average_pairs, known_mean
from decoding.published.features import FLAT_UMOL, flatten, windows
from decoding.trials import Floats

TOP_HZ = 0.75  # below the pulse, and all that the slowest sensors can show
PADDED_S = 1024 * 0.08  # as in Misawa 2014: frequencies 0.012 Hz apart

FRAME_S, HOP_S = 8.0, 1.0
MFCC_POINTS, MEL_FILTERS, COEFFICIENTS = 512, 26, 13
# The mel scale bends at 700 Hz of speech's 8 kHz. Unless it is scaled down, it is straight here.
MEL_BEND_HZ = TOP_HZ * 700 / 8000


def amplitudes(epochs: Epochs) -> Floats:
    """(trials, pairs, kinds, frequencies): the zero-padded FFT, from 0 Hz to TOP_HZ."""
    points = round(PADDED_S * RATE_HZ)
    kept = fft.rfftfreq(points, 1 / RATE_HZ) <= TOP_HZ
    return np.asarray(np.abs(fft.rfft(epochs.values, points)[..., kept]))


def weber(amplitudes: Floats) -> Floats:
    """Along the last axis, (A[i + 1] - A[i]) / A[i + 1]: Misawa 2014, equation 1."""
    return np.asarray(np.diff(amplitudes) / np.maximum(amplitudes[..., 1:], FLAT_UMOL))


def mel_filters() -> Floats:
    """(filters, frequencies): triangles that are evenly spaced in mel, up to TOP_HZ."""
    mels = np.linspace(0, np.log1p(TOP_HZ / MEL_BEND_HZ), MEL_FILTERS + 2)
    corners_hz, bins_hz = MEL_BEND_HZ * np.expm1(mels), fft.rfftfreq(MFCC_POINTS, 1 / RATE_HZ)
    return np.array(
        [np.interp(bins_hz, corners_hz[n : n + 3], [0, 1, 0]) for n in range(MEL_FILTERS)]
    )


def mfccs(epochs: Epochs) -> Floats:
    """(trials, pairs, kinds, 13): the four-class thesis, section 4.7.1, averaged over frames."""
    frames, filters = windows(epochs, FRAME_S, HOP_S), mel_filters()
    taper = np.hamming(frames.shape[-1])
    # A trial at a time, since the spectra of a dense montage are large.
    energies = np.array(
        [np.abs(fft.rfft(each * taper, MFCC_POINTS)) ** 2 @ filters.T for each in frames]
    )
    logs = np.log(np.maximum(energies / len(taper), FLAT_UMOL**2)).mean(axis=-2)
    return np.asarray(fft.dct(logs, norm="ortho")[..., :COEFFICIENTS])


def mfccs_averaged_both_ways(epochs: Epochs) -> Floats:
    """(trials, 2 × kinds × 13): the mean of the pairs' MFCCs, then the MFCCs of the pairs' mean.

    These are the thesis's "vector averaging" and "channel averaging" (section 5.1.2).
    """
    vectors, channels = known_mean(mfccs(epochs), axis=1), mfccs(average_pairs(epochs))
    return np.hstack([flatten(vectors), flatten(channels)])
