"""Sharing a page's tiles among the answers, so that the next trial tells most."""

from collections.abc import Sequence

from drivers.recording import REST, Floats
from speller.errors import SpellerError
from speller.tasks.catalogue import MOST_TASKS

WORTH_NAMING = 0.02  # of "anything else": a less likely tile would only lengthen the prompt

Ranked = Sequence[tuple[int, float]]  # tiles and their beliefs, likeliest first


def answers_of(
    classes: Sequence[str], *, binary: bool = False, with_rest: bool = False
) -> tuple[str, ...]:
    """The classes that can choose a tile. Rest is one `with_rest`, or for a person with one task.

    Someone who uses the binary switch may have several, but cannot be asked to tell them apart.
    """
    tasks = tuple(name for name in classes if name != REST)
    if len(set(classes)) != len(classes) or len(classes) < 2 or len(tasks) > MOST_TASKS:
        raise SpellerError(
            f"Choosing takes 2 to {MOST_TASKS} different tasks, or one task and rest, but the model"
            f" knows {', '.join(classes) or 'none'}. Calibrate again with such tasks."
        )
    if REST in classes and (binary or len(tasks) == 1):
        return (tasks[0], REST)
    return (*tasks, REST) if REST in classes and with_rest else tasks


def share_out(beliefs: Floats, groups: int, name_at_most: int | None = None) -> list[int]:
    """A group for each tile, so that the groups' beliefs are about even.

    By ear, group 0 is "anything else", and the other groups hold `name_at_most` tiles in all.
    """
    ranked = sorted(enumerate(beliefs.tolist()), key=lambda tile: -tile[1])
    places = _named(ranked, groups, name_at_most) if name_at_most else _all(ranked, groups)
    return [places.get(tile, 0) for tile in range(len(beliefs))]


def _all(ranked: Ranked, groups: int) -> dict[int, int]:
    places, totals = {}, [0.0] * groups
    for tile, belief in ranked:
        places[tile] = lightest = totals.index(min(totals))
        totals[lightest] += belief
    return places


def _named(ranked: Ranked, groups: int, most: int) -> dict[int, int]:
    """The likeliest tiles leave "anything else", as long as that evens the groups out."""
    places: dict[int, int] = {}
    totals = [sum(belief for _, belief in ranked)] + [0.0] * (groups - 1)
    for tile, belief in ranked:
        lightest = totals.index(min(totals[1:]), 1)
        gap = totals[0] - totals[lightest]
        worth_naming = not totals[lightest] or belief >= WORTH_NAMING * totals[0]
        if len(places) < most and (not places or (belief < gap and worth_naming)):
            places[tile] = lightest
            totals[0] -= belief
            totals[lightest] += belief
    return places
