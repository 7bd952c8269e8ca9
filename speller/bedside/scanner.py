"""Choosing with one key or switch, for a person who still has a movement."""

from dataclasses import replace
from math import ceil, sqrt

from speller.switches.switch import Role, ShownTile, View

LIT = "press"  # stands where a task would, to mark the lit tiles
ONE_BY_ONE = 8  # more tiles than this are lit in groups first
FIRST_STEP_LONGER = 0.5  # steps: a new screen has to be read
BOUNCE_S = 0.3  # nobody answers a new highlight this soon: it is the last press again


class Scanner:
    """The tiles light up in turn, and a press takes the lit group or tile."""

    def __init__(self, view: View, now_s: float, step_s: float) -> None:
        self.view, self._step_s = view, step_s
        self._pressed_s = now_s  # a press may have brought this view
        self._tiles = [tile for tile in view.tiles if tile.role is not Role.BLANK]
        self._scan(self._tiles, now_s)

    def lit(self, now_s: float) -> list[ShownTile]:
        """The tile, or the group of tiles, that is lit at that time."""
        steps = int(max(0.0, (now_s - self._began_s) / self._step_s - FIRST_STEP_LONGER))
        if self._inside_group and steps >= 2 * len(self._groups):  # it was the wrong group
            self._scan(self._tiles, now_s)
            steps = 0
        return self._groups[steps % len(self._groups)]

    def lit_view(self, now_s: float) -> View:
        """The view with the lit tiles marked as `LIT`, and with no tasks or beliefs."""
        keys = {tile.key for tile in self.lit(now_s)}
        marked = (
            replace(t, task=LIT if t.key in keys else None, belief=None) for t in self.view.tiles
        )
        return replace(self.view, tiles=tuple(marked), otherwise=None)

    def press(self, now_s: float) -> str | None:
        """The key of the tile that was taken, or None if it was a group or a bounce."""
        if now_s - self._pressed_s < BOUNCE_S:
            return None
        self._pressed_s = now_s
        lit = self.lit(now_s)
        self._scan(lit if len(lit) > 1 else self._tiles, now_s)
        return lit[0].key if len(lit) == 1 else None

    def _scan(self, tiles: list[ShownTile], now_s: float) -> None:
        size = ceil(sqrt(len(tiles))) if len(tiles) > ONE_BY_ONE else 1
        self._groups = [tiles[first : first + size] for first in range(0, len(tiles), size)]
        self._inside_group, self._began_s = tiles is not self._tiles, now_s
