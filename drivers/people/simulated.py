"""A simulated person under a simulated sensor, about as hard to decode as published people."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from drivers.beer_lambert import to_intensity
from drivers.people.background import BLOCK, Background
from drivers.people.grids import OEG16, OEG16_RATE_HZ
from drivers.people.head import Head, midpoints_mm, seeded
from drivers.people.person import Clock
from drivers.recording import REST, Floats, Kind, Montage, Origin
from drivers.source import Chunk

LASTS_S = 32.0
HBR_SHARE = -0.3
HBR_LAG_S = 1.0
LONGEST_LAG_S = 1.5
AMPLITUDE_SPREAD = 0.25  # the standard deviation of its logarithm
LAPSE_RATE = 0.04  # the share of trials with no response

_AFTER_S = np.linspace(0, LASTS_S, 641)

# The difficulty: a task's HbO in µmol/L, as the root mean square over the pairs.
# `python -m tests.benchmarks.simulator` compares the result with the reference person.
RESPONSE_UMOL = 0.087

TASK_PATCH_MM = 15.0
DEFAULT_TASKS = ("calculation", "stroop", "graphic")


def _step_response() -> Floats:
    """The step response of the canonical double-gamma haemodynamic response, settling at 1."""
    peak, undershoot = (_AFTER_S**power * np.exp(-_AFTER_S) for power in (5, 15))
    step = np.cumsum(peak / peak.sum() - undershoot / undershoot.sum() / 6)
    return np.asarray(step / step[-1])


_STEP = _step_response()


@dataclass(frozen=True)
class Effort:
    """A task that was done from `start_s` to `end_s`, for the trial at `onset_s`."""

    task: str
    onset_s: float
    start_s: float
    end_s: float
    amplitude: float
    lag_s: float

    @property
    def faded_s(self) -> float:
        """When its response has died away."""
        return self.end_s + self.lag_s + HBR_LAG_S + LASTS_S

    def response(self, times_s: Floats) -> Floats:
        """HbO and HbR, shaped (samples, 2). A long and ordinary effort settles at an HbO of 1."""
        felt_s = times_s[:, None] - self.lag_s - np.array([0, HBR_LAG_S])
        rise, fall = (np.interp(felt_s - s, _AFTER_S, _STEP) for s in (self.start_s, self.end_s))
        return np.asarray((rise - fall) * self.amplitude * np.array([1, HBR_SHARE]))


def _draw_amplitude_and_lag(random: np.random.Generator) -> tuple[float, float]:
    """One trial's relative amplitude, which is 0 in a lapse, and its lag in seconds."""
    amplitude = random.lognormal(0, AMPLITUDE_SPREAD) * (random.random() >= LAPSE_RATE)
    return amplitude, random.uniform(0, LONGEST_LAG_S)


class SimulatedPerson:
    """Gives raw light. The same arguments and calls give the same samples, however chunked.

    `seed` is who the person is, and `day` draws fresh noise for the same person. Any task name
    has a pattern of its own; `tasks` only says which to offer. `strength` scales every response
    and `task_strengths` those of the tasks it names: 0 leaves nothing to decode.
    """

    origin = Origin.SIMULATED

    def __init__(
        self,
        tasks: Sequence[str] = DEFAULT_TASKS,
        *,
        seed: int = 0,
        day: int = 0,
        strength: float = 1.0,
        task_strengths: Mapping[str, float] | None = None,
        montage: Montage = OEG16,
        rate_hz: float = OEG16_RATE_HZ,
    ) -> None:
        self.tasks = tuple(tasks)
        self.montage = replace(montage, kind=Kind.INTENSITY)
        self._day = day
        self._strength = strength
        self._task_strengths = {**(task_strengths or {}), REST: 0.0}
        self._clock = Clock(rate_hz)
        self._head = Head(seed, midpoints_mm(montage), montage.sees_brain)
        self._patterns: dict[str, Floats] = {}
        self._efforts: list[Effort] = []
        random = seeded(seed, "day", day)
        self._brightness = random.lognormal(0, 0.25, (len(montage.pairs), 2))
        self._background = Background(self._head, random, rate_hz)
        self._unused_light = self._brightness[None][:0]

    def perform(self, task: str, onset_s: float, duration_s: float) -> None:
        """Do `task` from `onset_s`. Told late, the person changes task then, not in the past."""
        start_s, end_s = max(onset_s, self._clock.next_s), onset_s + duration_s
        self._efforts = [
            replace(effort, end_s=min(effort.end_s, start_s))
            if effort.onset_s == onset_s
            else effort
            for effort in self._efforts
        ]
        random = seeded(self._head.seed, "trial", self._day, round(onset_s * 1000))
        self._efforts.append(
            Effort(task, onset_s, start_s, end_s, *_draw_amplitude_and_lag(random))
        )
        self._forget_efforts()

    def advance(self, until_s: float) -> Chunk:
        """As `Person.advance`: the background's light, with the tasks' responses in it."""
        times_s = self._clock.tick(until_s)
        light = self._resting_light(times_s.size)
        if times_s.size:
            light = light * to_intensity(self.montage, self._responses(times_s))
            self._forget_efforts()
        return Chunk(times_s, light)

    def shift_sensor(self, mm: float) -> None:
        """Slide the sensor sideways over the brain and the scalp, as a refit would."""
        self._head = replace(self._head, places_mm=self._head.places_mm + np.array([mm, 0, 0]))
        self._patterns.clear()
        self._background.place(self._head)

    def _resting_light(self, samples: int) -> Floats:
        blocks = [self._unused_light]
        for _ in range(len(self._unused_light), samples, BLOCK):
            blood, density = self._background.block()
            blocks.append(self._brightness * to_intensity(self.montage, blood) * np.exp(-density))
        light = np.concatenate(blocks) if len(blocks) > 1 else blocks[0]
        self._unused_light = light[samples:]
        return light[:samples]

    def _responses(self, times_s: Floats) -> Floats:
        blood = np.zeros((times_s.size, *self._brightness.shape))
        for effort in self._efforts:
            during = slice(*np.searchsorted(times_s, [effort.start_s, effort.faded_s]))
            response = effort.response(times_s[during])
            blood[during] += response[:, None, :] * self._pattern(effort.task)[:, None]
        return blood

    def _pattern(self, task: str) -> Floats:
        if task not in self._patterns:
            size = RESPONSE_UMOL * self._strength * self._task_strengths.get(task, 1.0)
            pattern = self._head.pattern(f"task: {task}", TASK_PATCH_MM)
            self._patterns[task] = size * pattern * self._head.sees_brain
        return self._patterns[task]

    def _forget_efforts(self) -> None:
        self._efforts = [
            effort
            for effort in self._efforts
            if effort.start_s < effort.end_s and effort.faded_s > self._clock.next_s
        ]
