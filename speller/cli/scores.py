"""The `--tasks` flag and a score's JSON keys, for the commands that train or score a model."""

import argparse
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from decoding.scoring import Score


def add_tasks_flag(parser: argparse.ArgumentParser) -> None:
    """Add `--tasks`, which picks some of the events' names."""
    parser.add_argument(
        "--tasks",
        type=comma_list,
        default=(),
        metavar="A,B",
        help="the events to tell apart (default: all; 'rest' is the rest class)",
    )


def comma_list(text: str) -> tuple[str, ...]:
    """A flag's value as the names between its commas."""
    return tuple(name.strip() for name in text.split(",") if name.strip())


def score_fields(score: "Score") -> dict[str, object]:
    """A score under the keys that `--json` documents."""
    return {
        "method": score.method,
        "trials": score.trials,
        "accuracy": score.accuracy,
        "interval": score.interval,
        "chance": score.chance,
        "p_value": score.p_value,
        "bits_per_trial": score.bits_per_trial,
        "minutes_per_message": score.minutes_per_message,
        "confusion": score.confusion,
        "classes": score.classes,
        "split": score.split,
    }
