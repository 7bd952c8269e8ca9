"""The reference person, who stands for the published results, and their exact decoder.

In a trial the decoder sees x ~ N(d·e_k, I) for task k, and x ~ N(0, I) for rest. With three
tasks, d = 1.3612 gives the 73.2% of Misawa 2014, and the 75% against rest of Shin 2016.
"""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from decoding.decoder import softmax
from drivers.people.clock import Clock
from drivers.recording import REST, Floats, Kind, Montage, Origin, Pair, Recording
from drivers.source import Chunk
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
    """What a trial tells about which task, or for one task whether it, was done."""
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
    """One pair a task and a sample a second. Each trial's x is held for as long as its task."""

    origin = Origin.SIMULATED

    def __init__(self, tasks: Sequence[str], d: float, rng: np.random.Generator) -> None:
        self.montage = Montage(Kind.HAEMOGLOBIN, tuple(Pair(n + 1, 1) for n in range(len(tasks))))
        self._tasks = np.array(tasks)
        self._d = d
        self._rng = rng
        self._clock = Clock(1.0)
        self._trials: dict[float, tuple[float, Floats]] = {}  # the end and x, by onset

    def perform(self, task: str, onset_s: float, duration_s: float) -> None:
        x = self._rng.standard_normal(len(self._tasks)) + self._d * (self._tasks == task)
        self._trials[onset_s] = (onset_s + duration_s, x)

    def advance(self, until_s: float) -> Chunk:
        times_s = self._clock.tick(until_s)
        values = np.zeros((len(times_s), len(self._tasks), 2))
        for onset_s, (end_s, x) in list(self._trials.items()):
            values[(times_s >= onset_s) & (times_s <= end_s), :, 0] = x
            if end_s < self._clock.next_s:
                del self._trials[onset_s]
        return Chunk(times_s, values)


@dataclass(frozen=True)
class ReferenceDecoder:
    """The exact posterior, if the person's separation really is `d`."""

    tasks: tuple[str, ...]
    d: float

    @property
    def classes(self) -> tuple[str, ...]:
        return (*self.tasks, REST)

    def decide(
        self, recording: Recording, onset_s: float, onsets_s: Sequence[float]
    ) -> Probabilities:
        return self.posterior(recording.values[np.searchsorted(recording.times_s, onset_s), :, 0])

    def posterior(self, x: Floats) -> Probabilities:
        log_odds = np.append(self.d * x - self.d**2 / 2, 0.0)
        return dict(zip(self.classes, softmax(log_odds).tolist(), strict=True))
