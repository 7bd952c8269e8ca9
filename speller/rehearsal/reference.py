"""The reference person, who stands for the published results, and their exact decoder.

In a trial the decoder sees x ~ N(d·e_k, I) for task k, and x ~ N(0, I) for rest. With three
tasks, d = 1.3612 gives the 73.2% of Misawa 2014, and the 75% against rest of Shin 2016.
"""

from bisect import bisect_left
from statistics import NormalDist

import numpy as np

from decoding.decoder import softmax
from drivers.recording import REST
from speller.errors import SpellerError
from speller.switches.switch import Probabilities

TASKS = ("calculation", "stroop", "graphic", "imagery")
REFERENCE_ACCURACY = 0.732
CLEAREST = 12.0  # no trial is ever wrong at this separation
_STEP = 1e-7
_below = np.vectorize(NormalDist().cdf)  # SciPy's would cost the window 60 MB


def separation(accuracy: float, tasks: int) -> float:
    """The d at which that many tasks, or one task and rest, are told apart with `accuracy`."""
    chance = 1 / max(tasks, 2)
    if not chance <= accuracy <= 1:
        raise SpellerError(
            f"An accuracy of {accuracy:g} is not possible with {tasks} task(s). "
            f"Give a fraction from {chance:.3g} (chance) to 1."
        )
    steps = range(round(CLEAREST / _STEP))
    return _STEP * bisect_left(steps, accuracy - 1e-12, key=lambda n: _accuracy(n * _STEP, tasks))


def bits_at(accuracy: float, tasks: int) -> float:
    """The mutual information, in bits, between one trial and its task at that accuracy."""
    d = separation(accuracy, tasks)
    x = np.random.default_rng(0).standard_normal((20_000, tasks)) + d * np.eye(tasks)[0]
    log_odds = d * x if tasks > 1 else np.column_stack([d * x - d**2 / 2, np.zeros(len(x))])
    return float(np.mean(np.log2(softmax(log_odds)[:, 0] * log_odds.shape[1])))


def _accuracy(d: float, tasks: int) -> float:
    if tasks == 1:
        return float(_below(d / 2))
    points, weights = np.polynomial.hermite_e.hermegauss(60)
    return float(np.average(_below(points + d) ** (tasks - 1), weights=weights))


class ReferencePerson:
    """Gives each trial's exact posterior. With a `true_accuracy`, `accuracy` is only claimed."""

    def __init__(
        self,
        accuracy: float,
        tasks: int,
        rng: np.random.Generator,
        true_accuracy: float | None = None,
    ) -> None:
        self.tasks = TASKS[:tasks]
        self.classes = (*self.tasks, REST)
        self._claimed = separation(accuracy, tasks)
        self._true = self._claimed if true_accuracy is None else separation(true_accuracy, tasks)
        self._rng = rng

    def do(self, task: str) -> Probabilities:
        """The probabilities of the classes, after one trial of `task`."""
        x = self._rng.standard_normal(len(self.tasks))
        x += [self._true * (each == task) for each in self.tasks]
        log_odds = np.append(self._claimed * x - self._claimed**2 / 2, 0.0)
        return dict(zip(self.classes, softmax(log_odds).tolist(), strict=True))
