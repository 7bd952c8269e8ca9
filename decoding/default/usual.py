"""The second view: the field's usual features, which assume next to nothing about the response."""

import numpy as np

from decoding.trials import Floats

BASELINE_S = 2.0
RISES_S = 2.0


def mean_and_slope(changes: Floats, marks_s: Floats) -> Floats:
    """(trials, 2 * columns): the level from 2 s on, less the 2 s before the onset; its slope."""
    levels, times_s = np.cumsum(changes, axis=1), marks_s[1:]
    before = (times_s >= -BASELINE_S) & (times_s < 0)
    during = times_s >= min(RISES_S, times_s[-2])
    centred_s = times_s[during] - times_s[during].mean()
    rise = levels[:, during].mean(axis=1) - levels[:, before].mean(axis=1)
    return np.hstack([rise, centred_s @ levels[:, during] / (centred_s @ centred_s)])
