"""What a person's settings decide about a switch."""

from dataclasses import dataclass
from enum import StrEnum


class SwitchKind(StrEnum):
    POOLED = "pooled"
    MULTI_TASK = "multi-task"
    BINARY = "binary"


@dataclass(frozen=True)
class Sureness:
    name: str
    threshold: float  # pooled evidence speaks at this probability
    confident: float  # in a scan, one trial decides at this probability

    @property
    def doubt(self) -> float:
        """How much of the usual doubt, such as a change of mind, this threshold leaves room for."""
        return min((1 - self.threshold) / 0.01, 1.0)


SURENESS = (
    Sureness("Quickest", 0.9, 0.6),
    Sureness("Quicker", 0.97, 0.7),
    Sureness("Balanced", 0.99, 0.8),
    Sureness("Surer", 0.995, 0.86),
    Sureness("Surest", 0.999, 0.92),
)


@dataclass(frozen=True)
class Options:
    sureness: int = 2  # a place in SURENESS
    tiles_per_page: int = 12  # Back and help included
    name_at_most: int | None = None  # by ear: the other tiles are `View.otherwise`
    language: str = "en"  # of the tiles that the switch adds, like Back
    rest_answers: bool = False  # whether resting chooses tiles too, beside several tasks

    @property
    def level(self) -> Sureness:
        return SURENESS[min(max(self.sureness, 0), len(SURENESS) - 1)]


DEFAULTS = Options()
