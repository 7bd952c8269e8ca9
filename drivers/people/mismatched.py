"""A person whose responses break the default decoder's assumptions, over any resting background.

The decoder takes one double gamma for all tasks and pairs, which adds up and repeats. Here each
task and pair has its own logistic rise and fall, the effort starts and ends late, overlapping
responses saturate, the size wanders by the minute, and any effort also raises HbO in the scalp.
"""

from dataclasses import dataclass, replace

import numpy as np

from drivers.beer_lambert import to_intensity
from drivers.people.head import Head, midpoints_mm, seeded
from drivers.people.person import Person
from drivers.recording import REST, SHORT_BELOW_MM, Floats, Kind
from drivers.source import Chunk

# The root mean square over the pairs. Over a simulated background, at the published studies' pace,
# three tasks are then told apart as well as in those studies.
RESPONSE_UMOL = 0.14
PATCH_MM = 18.0
SHARED = 0.4  # of each task's pattern is common to all tasks
MISSED = 0.06
SATURATES_AT = 1.4  # times one steady response
FLUSH = 0.5  # of the response's size, in every pair alike
LASTS_S = 40.0


@dataclass(frozen=True)
class _Effort:
    task: str
    start_s: float
    end_s: float
    size: float


class MismatchedPerson:
    """`background` is never told to do anything. `seed` is who the person is.

    `strength` scales every response, and may be changed at any time: 0 leaves nothing to decode.
    """

    def __init__(self, background: Person, *, seed: int = 0, strength: float = 1.0) -> None:
        self.montage, self.origin, self.strength = background.montage, background.origin, strength
        self._background, self._seed = background, seed
        self._places_mm = midpoints_mm(self.montage)
        self._efforts: dict[float, _Effort] = {}
        self._random = seeded(seed, "efforts")
        self.place_sensor(0.0, 0.0)

    def place_sensor(self, across_mm: float, up_mm: float) -> None:
        """Put the sensor that far from where it first sat."""
        axes = np.linalg.svd(self._places_mm - self._places_mm.mean(axis=0))[2][:2]
        distances_mm = [pair.distance_mm or SHORT_BELOW_MM for pair in self.montage.pairs]
        places_mm = self._places_mm + np.array([across_mm, up_mm]) @ axes
        self._head = Head(self._seed, places_mm, np.array(distances_mm) >= SHORT_BELOW_MM)
        self._maps: dict[str, tuple[Floats, Floats]] = {}

    def perform(self, task: str, onset_s: float, duration_s: float) -> None:
        """Do `task` from about `onset_s`, and for a little too long."""
        self._efforts.pop(onset_s, None)
        if task != REST and self._random.random() >= MISSED:
            late_s, on_s = self._random.exponential([0.6, 0.8])
            size = self._random.gamma(12, 1 / 12) * (1 + 0.25 * np.sin(onset_s / 170 + self._seed))
            end_s = onset_s + duration_s + on_s
            self._efforts[onset_s] = _Effort(task, min(onset_s + late_s, end_s), end_s, size)

    def advance(self, until_s: float) -> Chunk:
        """The background's samples, with the responses laid over them."""
        chunk = self._background.advance(until_s)
        if not chunk.times_s.size:
            return chunk
        since_s = chunk.times_s[0] - LASTS_S
        self._efforts = {at: each for at, each in self._efforts.items() if each.end_s > since_s}
        blood = RESPONSE_UMOL * self.strength * self._responses(chunk.times_s)
        if self.montage.kind is Kind.HAEMOGLOBIN:
            return replace(chunk, values=chunk.values + blood)
        light = to_intensity(self.montage, blood)
        is_light = self.montage.kind is Kind.INTENSITY
        return replace(
            chunk, values=chunk.values * light if is_light else chunk.values - np.log(light)
        )

    def _responses(self, times_s: Floats) -> Floats:
        """(samples, pairs, 2), in units of one steady response."""
        blood = np.zeros((len(times_s), len(self._places_mm), 2))
        for task in sorted({effort.task for effort in self._efforts.values()}):
            pattern, delays_s = self._map(task)
            felt_s = times_s[:, None, None] - delays_s
            efforts = [effort for effort in self._efforts.values() if effort.task == task]
            flow = sum(effort.size * _course(felt_s, effort) for effort in efforts)
            blood += pattern * SATURATES_AT * np.tanh(flow / SATURATES_AT)
        for effort in self._efforts.values():
            blood[..., 0] += FLUSH * effort.size * _course(times_s[:, None] - 9, effort)
        return blood

    def _map(self, task: str) -> tuple[Floats, Floats]:
        """(pairs, 2) each: how far HbO and HbR move, and after how many seconds."""
        if task not in self._maps:
            head, random = self._head, seeded(self._seed, "task", task)
            own, common = (head.pattern(name, PATCH_MM) for name in (f"task: {task}", "effort"))
            hbo = (np.sqrt(1 - SHARED) * own + np.sqrt(SHARED) * common) * head.sees_brain
            usual_s = seeded(self._seed, "delay").uniform(3.5, 6.0) + random.uniform(-0.7, 0.7)
            delays_s = usual_s + 0.6 * head.pattern("delay", PATCH_MM)
            self._maps[task] = (
                np.outer(hbo, [1, -random.uniform(0.15, 0.45)]),
                np.add.outer(delays_s, [0, 1.5]),
            )
        return self._maps[task]


def _course(felt_s: Floats, effort: _Effort) -> Floats:
    """A quick rise, a slower fall, and a shallow undershoot."""

    def step(at_s: float, width_s: float) -> Floats:
        return np.asarray((1 + np.tanh((felt_s - at_s) / width_s)) / 2)

    undershoot = step(effort.end_s + 4, 3.0) - step(effort.end_s + 14, 6.0)
    return step(effort.start_s, 2.0) - step(effort.end_s + 0.5, 3.2) - 0.12 * undershoot
