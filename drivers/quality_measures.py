"""Measures of each pair's signal. Arrays are (samples, pairs, 2); all of this is plain numpy."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from drivers.recording import Floats

Mask = NDArray[np.bool_]
Spectra = NDArray[np.complex128]

PULSE_HZ = (0.7, 2.5)
PULSE_WINDOW_S = 8.0
PULSE_HALF_WIDTH_HZ = 0.2
LEAST_PULSE_RATE_HZ = 4.0
LEAST_PULSE = 0.3
PULSE_FLANK_HZ = 0.75
LEAST_PULSE_PEAK = 8.0  # times the power at the frequencies beside it
MOST_PULSE_WINDOWS = 100
LEAST_NOISE_SAMPLES = 64
NOISE_SIGMAS = 4.0
JUMP_S = 0.5
JUMP_RATIO = 10.0  # times the pair's usual change
LEAST_JUMP = 0.03  # in optical density, so 3% of the light


@dataclass(frozen=True, eq=False)
class Measure:
    """One measure of every pair, and which pairs fail it. Both are shaped (pairs,)."""

    value: Floats  # for each pair; NaN where it cannot be measured
    bad: Mask


def absence(signal: Floats) -> Measure:
    """The share of samples that are NaN at either wavelength."""
    share = _share(_either(np.isnan(signal)))
    return Measure(share, share > 0.25)


def flatness(signal: Floats) -> Measure:
    """The share of samples that only repeat the one before."""
    share = _share(_either(signal[1:] == signal[:-1]))
    return Measure(share, share > 0.95)


def saturation(density: Floats) -> Measure:
    """The share of samples that stay at the brightest level that the pair ever shows."""
    brightest = density == np.fmin.reduce(density, axis=0, initial=np.inf)
    share = _share(_either(brightest[1:] & brightest[:-1]))
    return Measure(share, share > 0.1)


def darkness(density: Floats) -> Measure:
    """Each pair's light as a share of the median pair's; units differ from device to device."""
    level = _quantiles(density, 0.5)[0].max(axis=1)
    with np.errstate(over="ignore"):
        share = np.exp(_quantiles(level, 0.5)[0] - level)
    return Measure(share, share < 0.02)


def structure(signal: Floats, rate_hz: float) -> Measure:
    """How far a pair is from white noise of any size, in standard deviations.

    Living tissue shows slow waves, a pulse, or what the other pairs show. Bad is none of these.
    """
    if len(signal) < LEAST_NOISE_SAMPLES:
        return _unmeasured(signal)
    scores = _standardised(signal)
    block = int(np.clip(4 * rate_hz, 2, len(signal) // 8))
    sigmas = np.max([_slow_sigmas(scores, block), _quick_sigmas(scores), _shared_sigmas(scores)], 0)
    return Measure(sigmas, sigmas < NOISE_SIGMAS)


def surge(signal: Floats, latest: int) -> Measure:
    """How many times rougher the `latest` samples are than the earliest as many."""
    early, late = (
        _quantiles(np.abs(np.diff(part, axis=0)), 0.5)[0]
        for part in (signal[:latest], signal[-latest:])
    )
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = (late / early).max(axis=1)
    return Measure(ratio, ratio > 4)


def coupling(density: Floats, rate_hz: float) -> Measure:
    """The correlation of the two wavelengths around the heart rate: near 1 on the scalp, 0 off it.

    It is the median over short windows, so that it follows the heart and ignores jolts. A pair is
    not bad if one wavelength alone beats with the other pairs: the shorter one's pulse is fainter.
    """
    length = round(PULSE_WINDOW_S * rate_hz)
    if rate_hz < LEAST_PULSE_RATE_HZ or len(density) < length:
        return _unmeasured(density)
    starts = range(len(density) - length, -1, -(length // 2))
    pulses = (_pulse(density[start : start + length], rate_hz) for start in starts)
    medians = _quantiles(np.array([_correlations(pulse) for pulse in pulses]), 0.5)[0]
    return Measure(medians[:, 0], np.fmax.reduce(medians, axis=1) < LEAST_PULSE)


def beats(light: Floats, rate_hz: float) -> tuple[Mask, Floats] | None:
    """Which of (samples, columns) show the pulse, and how deep it is for their light.

    Each column is judged alone, by the median of short windows. None if there are under three.
    """
    length = round(PULSE_WINDOW_S * rate_hz)
    if round(rate_hz) < LEAST_PULSE_RATE_HZ or len(light) < 1.9 * length:
        return None
    count = min(MOST_PULSE_WINDOWS, round(2 * len(light) / length) - 1)
    starts = np.linspace(0, len(light) - length, count, dtype=int)
    with np.errstate(divide="ignore", invalid="ignore"):
        peaks = [_pulse_peak(-np.log(light[start : start + length]), rate_hz) for start in starts]
    heights, depths = np.median(np.nan_to_num(peaks), axis=0)
    return heights > LEAST_PULSE_PEAK, depths


def movement(density: Floats, rate_hz: float) -> Measure:
    """The share of the time in which the light jumps."""
    share = _share(jumps(density, rate_hz))
    return Measure(share, share > 0.05)


def jumps(density: Floats, rate_hz: float) -> Mask:
    """(samples, pairs): where the light changed far more in the last half second than is usual."""
    lag = max(1, round(JUMP_S * rate_hz))
    change = np.abs(density[lag:] - density[:-lag])
    found = np.zeros(density.shape[:2], dtype=bool)
    found[lag:] = _either(change > np.maximum(JUMP_RATIO * _quantiles(change, 0.5)[0], LEAST_JUMP))
    return found


def _either(mask: Mask) -> Mask:
    return mask[..., 0] | mask[..., 1]


def _share(mask: Mask) -> Floats:
    return np.asarray(np.count_nonzero(mask, axis=0) / max(1, len(mask)))


def _unmeasured(signal: Floats) -> Measure:
    return Measure(np.full(signal.shape[1], np.nan), np.zeros(signal.shape[1], dtype=bool))


def _quantiles(values: Floats, *shares: float) -> Floats:
    """Along time, leaving NaN out; many times quicker than `np.nanquantile`, and silent."""
    if not len(values):
        return np.full((len(shares), *values.shape[1:]), np.nan)
    last = np.maximum(np.count_nonzero(~np.isnan(values), axis=0) - 1, 0)
    ranks = np.multiply.outer(shares, last).round().astype(int)
    return np.take_along_axis(np.sort(values, axis=0), ranks, axis=0)


def _standardised(signal: Floats) -> Floats:
    """Mean 0 and variance 1, clipped first so that one spike cannot drown the rest."""
    low, middle, high = _quantiles(signal, 0.05, 0.5, 0.95)
    scores = np.clip(signal, low, high) - middle
    scores[np.isnan(scores)] = 0
    scores -= scores.mean(axis=0)
    spread = np.sqrt(np.einsum("spw,spw->pw", scores, scores) / len(scores))
    return np.asarray(scores / np.where(spread > 0, spread, 1))


def _slow_sigmas(scores: Floats, block: int) -> Floats:
    count = len(scores) // block
    sums = scores[-count * block :].reshape(count, block, -1, 2).sum(axis=1)
    return _sigmas((sums**2).sum(axis=0) / block, count - 1)


def _quick_sigmas(scores: Floats) -> Floats:
    products = np.array([np.einsum("spw,spw->pw", scores[n:], scores[:-n]) for n in range(1, 5)])
    return _sigmas((products**2).sum(axis=0) / len(scores), len(products))


def _shared_sigmas(scores: Floats) -> Floats:
    """The correlation with the sum of all other pairs."""
    own = scores[..., 0] + scores[..., 1]
    others = own.sum(axis=1, keepdims=True) - own
    spread = np.sqrt((own**2).mean(axis=0) * (others**2).sum(axis=0))
    return np.asarray((own * others).sum(axis=0) / np.where(spread > 0, spread, np.inf))


def _sigmas(chi_square: Floats, freedom: int) -> Floats:
    """The larger of a pair's two chi-squares as a normal score, by Wilson and Hilferty."""
    variance = 2 / (9 * freedom)
    return np.asarray((np.cbrt(chi_square.max(axis=1) / freedom) - 1 + variance) / variance**0.5)


def _pulse(window: Floats, rate_hz: float) -> Spectra:
    """Each column's spectrum around the heart rate."""
    spectra, from_heart_hz = _spectra(window, rate_hz)
    return np.asarray(spectra[from_heart_hz <= PULSE_HALF_WIDTH_HZ])


def _pulse_peak(density: Floats, rate_hz: float) -> tuple[Floats, Floats]:
    """For each column: the pulse's power over that beside it, and its amplitude in any unit."""
    window = np.where(np.isfinite(density), density, np.nan)[..., None]
    spectra, from_heart_hz = _spectra(window, rate_hz)
    power, near = np.abs(spectra[..., 0]) ** 2, from_heart_hz <= PULSE_HALF_WIDTH_HZ
    peak = power[near].mean(axis=0)
    return peak / np.median(power[~near & (from_heart_hz <= PULSE_FLANK_HZ)], axis=0), peak**0.5


def _spectra(window: Floats, rate_hz: float) -> tuple[Spectra, Floats]:
    """Each column's spectrum, and how far each frequency is from the heart rate."""
    changes = np.nan_to_num(np.diff(window, axis=0))  # flattens the drift
    spectra = np.fft.rfft(changes * np.hanning(len(changes))[:, None, None], axis=0)
    frequencies_hz = np.fft.rfftfreq(len(changes), 1 / rate_hz).astype(np.float64)
    heart_hz = _heart_hz(np.abs(spectra) ** 2, frequencies_hz)
    return np.asarray(spectra), np.abs(frequencies_hz - heart_hz)


def _correlations(pulse: Spectra) -> Floats:
    """(pairs, 3): of the two wavelengths with each other, then of each with the other pairs."""
    pulse = _unit_power(pulse)
    own = np.nan_to_num(pulse).sum(axis=2, keepdims=True)
    others = _unit_power(own.sum(axis=1, keepdims=True) - own)
    products = np.concatenate([pulse[..., :1] * pulse[..., 1:].conj(), pulse * others.conj()], 2)
    return np.asarray(products.real.sum(axis=0))


def _unit_power(spectra: Spectra) -> Spectra:
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.asarray(spectra / np.linalg.norm(spectra, axis=0))


def _heart_hz(power: Floats, frequencies_hz: Floats) -> float:
    """Where the spectra peak, each column having one vote."""
    band = (PULSE_HZ[0] <= frequencies_hz) & (frequencies_hz <= PULSE_HZ[1])
    # Differencing tilts white noise upward; undone, so that noise favours no frequency.
    level = (
        power[band]
        / np.sin(np.pi / 2 * frequencies_hz[band] / frequencies_hz[-1])[:, None, None] ** 2
    )
    votes = level / np.maximum(level.sum(axis=0), np.finfo(float).tiny)
    return float(frequencies_hz[band][(votes**2).sum(axis=(1, 2)).argmax()])
