"""How likely each message is before any trial: likelier things cost less, and none costs much."""

from collections.abc import Mapping, Sequence

import numpy as np

from drivers.recording import Floats
from speller.menus.tree import Action, Tile

FLOOR = 0.5  # of a message's share in an even menu, so it is at most one bit dearer
HEAVIEST = 1e6
ESSENTIAL_SHARES = {
    Action.CALL: 0.05,
    Action.KEYBOARD: 0.03,
    Action.MISTAKE: 0.015,
    Action.PAUSE: 0.008,
}


def prior_shares(tiles: Sequence[Tile], uses: Mapping[str, int]) -> Floats:
    """The share of each tile, from its priority and from how often it was chosen."""
    weights = np.array([tile.priority + uses.get(tile.id, 0) for tile in tiles], dtype=float)
    weights = np.nan_to_num(weights, nan=1.0).clip(1 / HEAVIEST, HEAVIEST)
    floors = np.full(len(tiles), FLOOR / len(tiles))
    actions = [tile.action for tile in tiles]
    for action, share in ESSENTIAL_SHARES.items():
        if action in actions:
            first = actions.index(action)
            floors[first] = max(floors[first], share)
    excess = np.maximum(weights / weights.sum() - floors, 0)
    return np.asarray(floors + (1 - floors.sum()) * excess / excess.sum())
