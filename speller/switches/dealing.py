"""Sharing a page's tiles among the answers, so that the next trial tells most."""

from collections.abc import Sequence

import numpy as np

from drivers.recording import REST, Floats
from speller.errors import SpellerError

MOST_TASKS = 4


def answers_of(classes: Sequence[str], *, binary: bool = False) -> tuple[str, ...]:
    """The classes that can choose a tile. Rest is one only for a person with one task.

    Someone who uses the binary switch may have several, but cannot be asked to tell them apart.
    """
    tasks = tuple(name for name in classes if name != REST)
    if len(set(classes)) != len(classes) or len(classes) < 2 or len(tasks) > MOST_TASKS:
        raise SpellerError(
            f"Choosing takes 2 to {MOST_TASKS} different tasks, or one task and rest, but the model"
            f" knows {', '.join(classes) or 'none'}. Calibrate again with such tasks."
        )
    return (tasks[0], REST) if REST in classes and (binary or len(tasks) == 1) else tasks


def share_out(beliefs: Floats, groups: int, name_at_most: int | None = None) -> list[int]:
    """A group for each tile, so that the groups' beliefs are about even.

    All but the `name_at_most` likeliest tiles are left in group 0.
    """
    named = np.argsort(-beliefs, kind="stable")[:name_at_most]
    totals = [max(float(beliefs.sum() - beliefs[named].sum()), 0.0)] + [0.0] * (groups - 1)
    grouping = [0] * len(beliefs)
    for tile, belief in zip(named.tolist(), beliefs[named].tolist(), strict=True):
        grouping[tile] = lightest = totals.index(min(totals))
        totals[lightest] += belief
    return grouping
