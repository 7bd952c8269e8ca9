"""Whether Yes and No have become slow. Each message that is added takes a share from them."""

import math
from collections.abc import Mapping
from dataclasses import replace

from speller.menus.editing import update_tile
from speller.menus.limits import HIGHEST_PRIORITY
from speller.menus.starter import starter_menus
from speller.menus.tree import Action, MenuSet, Tile
from speller.switches.estimates import Pace
from speller.switches.switch import Options
from speller.switches.tree import Tree
from speller.switches.unfolding import labels_in

NOTICEABLE = 1.1  # times as long as in the starter menus


def slowdown(menus: MenuSet, options: Options, uses: Mapping[str, int]) -> float:
    """How many times as long the slower of Yes and No takes as in the starter menus."""
    now = _least_share(menus, options, uses)
    usual = _least_share(starter_menus(options.language), options, {})
    if not (now and usual):
        return 1.0
    pace = Pace(bits=1.0, trial_s=1.0, options=options)  # the person's own cancel out
    return pace.message_minutes(now) / pace.message_minutes(usual)


def with_quick_answers(menus: MenuSet, options: Options) -> MenuSet:
    """Yes and No get the part of all priorities that they have in the starter menus."""
    starter = starter_menus(options.language)
    usual = max(tile.priority for tile in _answers(starter, options)) / _weight(starter)
    priority = min(HIGHEST_PRIORITY, float(math.ceil(usual * _weight(menus))))
    for tile in _answers(menus, options):
        menus = update_tile(menus, replace(tile, priority=max(priority, tile.priority)))
    return menus


def _least_share(menus: MenuSet, options: Options, uses: Mapping[str, int]) -> float | None:
    tree, ids = Tree(menus, options, uses), {tile.id for tile in _answers(menus, options)}
    return min((tree.priors[at] for at, tile in tree.ends.items() if tile.id in ids), default=None)


def _answers(menus: MenuSet, options: Options) -> list[Tile]:
    """The likeliest tile that says each, since a board may repeat them on every page."""
    labels, found = labels_in(options.language), []
    for words in ({"yes", labels.yes.casefold()}, {"no", labels.no.casefold()}):
        saying = [
            tile
            for tile in menus.tiles()
            if tile.action is Action.SAY and tile.label.casefold().strip(" .!¡") in words
        ]
        found += [max(saying, key=lambda tile: tile.priority)] if saying else []
    return found


def _weight(menus: MenuSet) -> float:
    return sum(tile.priority for tile in menus.tiles() if tile.speaks)
