"""How a simulated person's blood answers an effort: late, slowly, and never twice alike."""

from dataclasses import dataclass

import numpy as np

from drivers.recording import Floats

LASTS_S = 32.0
HBR_SHARE = -0.3
HBR_LAG_S = 1.0
LONGEST_LAG_S = 1.5
SPREAD = 0.25
LAPSES = 0.04

_AFTER_S = np.linspace(0, LASTS_S, 641)


def _step_response() -> Floats:
    """The textbook double gamma, integrated: from 0, over a peak, to 1."""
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
    vigour: float
    lag_s: float

    @property
    def faded_s(self) -> float:
        return self.end_s + self.lag_s + HBR_LAG_S + LASTS_S

    def response(self, times_s: Floats) -> Floats:
        """HbO and HbR, shaped (samples, 2). A long and ordinary effort settles at an HbO of 1."""
        felt_s = times_s[:, None] - self.lag_s - np.array([0, HBR_LAG_S])
        rise, fall = (np.interp(felt_s - s, _AFTER_S, _STEP) for s in (self.start_s, self.end_s))
        return np.asarray((rise - fall) * self.vigour * np.array([1, HBR_SHARE]))


def draw_vigour_and_lag(random: np.random.Generator) -> tuple[float, float]:
    """How hard a person tries in one trial (now and then, not at all), and how late."""
    vigour = random.lognormal(0, SPREAD) * (random.random() >= LAPSES)
    return vigour, random.uniform(0, LONGEST_LAG_S)
