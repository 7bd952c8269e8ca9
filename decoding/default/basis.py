"""The haemodynamic basis: the mean double-gamma response, and its principal variations."""

from functools import lru_cache
from itertools import product

import numpy as np

from decoding.trials import Floats

STEP_S = 0.25
FADES_S = 40.0
SHAPES = 6

# People's responses, as the spread of each of the double gamma's settings.
LAGS_S = np.array([-1.7, -0.6, 0, 0.6, 1.7])
SLOWNESSES = np.exp([-0.25, 0, 0.25])
UNDERSHOOTS = (0.03, 1 / 6, 0.3)
PERSISTENCES = np.exp([-0.18, 0, 0.18])


def double_gamma(
    times_s: Floats, task_s: float, slowness: float = 1.0, undershoot: float = 1 / 6
) -> Floats:
    """The response to a task that starts at 0. A long task's settles at 1."""
    after_s = np.linspace(0, FADES_S, 801)
    peak, dip = ((after_s / slowness) ** power * np.exp(-after_s / slowness) for power in (5, 15))
    step = np.cumsum(peak / peak.sum() - undershoot * dip / dip.sum()) / (1 - undershoot)
    return np.asarray(
        np.interp(times_s, after_s, step) - np.interp(times_s - task_s, after_s, step)
    )


@lru_cache(maxsize=8)
def shape_basis(task_s: float) -> Floats:
    """(SHAPES, steps): the mean response, then its main variations, one deviation of each."""
    times_s = np.arange(0, task_s + FADES_S, STEP_S)
    kinds = product(LAGS_S, PERSISTENCES, SLOWNESSES, UNDERSHOOTS)
    people = np.array([double_gamma(times_s - lag, task_s * p, s, u) for lag, p, s, u in kinds])
    people[:, 0] = 0
    people /= np.linalg.norm(np.diff(people), axis=1, keepdims=True)
    unusual = people - people.mean(axis=0)
    ways = np.linalg.svd(np.diff(unusual), full_matrices=False)[0][:, : SHAPES - 1]
    return np.vstack([people.mean(axis=0), ways.T @ unusual / np.sqrt(len(people))])


def courses(shapes: Floats, marks_s: Floats, onsets_s: Floats) -> Floats:
    """(*onsets, seconds, shapes): each second's change in responses that start at `onsets_s`."""
    steps = np.clip((marks_s - onsets_s[..., None]) / STEP_S, 0, shapes.shape[1] - 1)
    below = np.minimum(steps.astype(int), shapes.shape[1] - 2)
    levels = shapes.T[below] + (steps - below)[..., None] * np.diff(shapes).T[below]
    return np.asarray(levels[..., 1:, :] - levels[..., :-1, :])
