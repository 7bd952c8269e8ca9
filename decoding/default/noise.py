"""The noise as a vector autoregression (VAR). Its prediction errors are the innovations."""

import numpy as np

from decoding.trials import Floats

MEMORY_S = 8
SLOW_S = 5
# Both weaken as the seconds to learn from outnumber the columns.
AR_SHRINKAGE = 5.0
COVARIANCE_SHRINKAGE = 0.7


def with_past(changes: Floats, memory: int = MEMORY_S) -> Floats:
    """(..., seconds - memory, (memory + 1) * columns): each second, then those before it."""
    seconds = changes.shape[-2]
    lagged = [changes[..., memory - lag : seconds - lag, :] for lag in range(memory + 1)]
    return np.concatenate(lagged, axis=-1)


def whitened(changes: Floats, whitener: Floats) -> Floats:
    """(..., seconds - memory, columns): the innovations, independent and of variance 1."""
    memory, seconds = len(whitener) - 1, changes.shape[-2]
    rows = changes.reshape(-1, changes.shape[-1])  # one product is quicker than a stack of them
    innovations = np.zeros((*changes.shape[:-2], seconds - memory, whitener.shape[2]))
    for lag, taps in enumerate(whitener):
        innovations += (rows @ taps).reshape(changes.shape)[..., memory - lag : seconds - lag, :]
    return innovations


def robust_weights(innovations: Floats) -> Floats:
    """(..., seconds): the square root of a Student's t weight, which discounts movement."""
    return np.asarray(np.sqrt(2 / (1 + np.mean(innovations**2, axis=-1))))


def slow_moments(noise: Floats) -> Floats:
    """(columns, columns): how the columns move together over about as long as a response rises."""
    levels = np.cumsum(noise, axis=1)
    slow = (levels[:, SLOW_S:] - levels[:, :-SLOW_S]).reshape(-1, noise.shape[2])
    return np.asarray(slow.T @ slow / len(slow))


def fit_whitener(noise: Floats, weights: Floats) -> Floats:
    """(memory + 1, columns, columns), from `noise` (trials, seconds, columns).

    `weights` (trials, seconds - memory) multiply the seconds that are predicted.
    """
    columns = noise.shape[2]
    rows = (with_past(noise) * weights[..., None]).reshape(weights.size, -1)
    moments = rows.T @ rows / max(1, int(np.count_nonzero(weights))) + 1e-6 * np.eye(rows.shape[1])
    scarcity = columns * np.sum(weights**4) / (np.sum(weights**2) ** 2 + 1e-9)
    error_filter = np.vstack([np.eye(columns), -_forecast(moments, columns, scarcity)])
    left = _shrunk(error_filter.T @ moments @ error_filter, scarcity)
    taps: Floats = error_filter @ np.linalg.cholesky(np.linalg.inv(left))
    return taps.reshape(-1, columns, columns)


def _shrunk(covariance: Floats, scarcity: float) -> Floats:
    shrinkage = np.clip(COVARIANCE_SHRINKAGE * scarcity, 1e-3, 1)
    return np.asarray((1 - shrinkage) * covariance + shrinkage * np.diag(np.diag(covariance)))


def _forecast(moments: Floats, columns: int, scarcity: float) -> Floats:
    """Ridge regression of each second on its past, shrunk toward far simpler forecasts."""
    past, onward = moments[columns:, columns:], moments[columns:, :columns]
    by_lag = moments.reshape(MEMORY_S + 1, columns, MEMORY_S + 1, columns)
    simple = np.mean([_from_own_past(by_lag, axes) for axes in _sources(by_lag, scarcity)], axis=0)
    ridge = AR_SHRINKAGE * MEMORY_S * scarcity * np.eye(len(past))
    return np.asarray(simple + np.linalg.solve(past + ridge, onward - past @ simple))


def _sources(by_lag: Floats, scarcity: float) -> tuple[Floats, Floats]:
    """Two guesses at the noise's sources: by size, which few seconds tell, and by slowness."""
    quick = _shrunk(by_lag[0, :, 0], scarcity)
    slow = _shrunk(by_lag[:SLOW_S, :, :SLOW_S].sum(axis=(0, 2)), scarcity)
    sphere = np.linalg.inv(np.linalg.cholesky(quick))
    return np.linalg.eigh(quick)[1], sphere.T @ np.linalg.eigh(sphere @ slow @ sphere.T)[1]


def _from_own_past(by_lag: Floats, axes: Floats) -> Floats:
    """The forecast in which the course along each axis depends on its own past alone."""
    own = np.einsum("lamc,ac->clm", by_lag @ axes, axes)
    gains = np.linalg.solve(own[:, 1:, 1:], own[:, 1:, :1])[..., 0]
    return np.asarray(((axes * gains.T[:, None]) @ np.linalg.inv(axes)).reshape(-1, len(axes)))
