"""The phases of a trial, and how long each lasts."""

from dataclasses import dataclass
from enum import StrEnum

LONGEST_DECISION_S = 60.0


class Phase(StrEnum):
    """The parts of a trial: reading the tiles, doing the task, and waiting for the response."""

    WAIT = "wait"  # between trials
    READ = "read"
    TASK = "task"
    SETTLE = "settle"


@dataclass(frozen=True)
class Timing:
    """Seconds for each phase. The defaults are the published studies' pace."""

    read_s: float = 4.0
    task_s: float = 10.0
    settle_s: float = 2.0

    def __post_init__(self) -> None:
        in_range = min(self.read_s, self.settle_s) >= 0 and self.task_s > 0
        if not (in_range and self.decide_s <= LONGEST_DECISION_S):
            raise ValueError(f"a task and its settling take up to {LONGEST_DECISION_S:g} s")

    @property
    def decide_s(self) -> float:
        """Seconds from the task's onset to the decision."""
        return self.task_s + self.settle_s

    @property
    def trial_s(self) -> float:
        """The length of a whole trial, with its reading."""
        return self.read_s + self.decide_s


# A new person's timing. It needs no settling, since a late response is used in the next trial.
SHORT_TRIAL = Timing(4.0, 6.0, 0.0)


@dataclass(frozen=True)
class TrialTimes:
    """One trial on the samples' clock."""

    start_s: float
    timing: Timing

    @property
    def onset_s(self) -> float:
        """When the task begins."""
        return self.start_s + self.timing.read_s

    @property
    def decision_s(self) -> float:
        """When the trial ends and is decoded."""
        return self.onset_s + self.timing.decide_s

    def phase_at(self, now_s: float) -> tuple[Phase, float]:
        """The phase, and the share of it that has passed."""
        elapsed_s = now_s - self.start_s
        for phase, length_s in (
            (Phase.READ, self.timing.read_s),
            (Phase.TASK, self.timing.task_s),
            (Phase.SETTLE, self.timing.settle_s),
        ):
            if elapsed_s < length_s:
                return phase, elapsed_s / length_s
            elapsed_s -= length_s
        return Phase.SETTLE, 1.0
