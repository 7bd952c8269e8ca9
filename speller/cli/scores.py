"""What the commands that train or score a model share."""

import argparse
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from decoding.scoring import Score


def add_tasks_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--tasks",
        type=comma_list,
        default=(),
        metavar="A,B",
        help="the events to tell apart (default: all; 'rest' is the rest class)",
    )


def comma_list(text: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in text.split(",") if name.strip())


def score_fields(score: "Score") -> dict[str, object]:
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
