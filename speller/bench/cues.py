"""The screen of a cued run: the person's own home menu, with one tile asked for."""

from collections import deque
from collections.abc import Iterable
from dataclasses import replace
from itertools import cycle
from random import Random

from drivers.recording import REST
from speller.bench.protocols import Step
from speller.switches.dealing import answers_of
from speller.switches.switch import Outcome, Probabilities, Role, View


class Cues:
    """A `Switch` that says nothing, and moves on to the next cue whatever the trial showed."""

    def __init__(
        self, home: View, tasks: tuple[str, ...], steps: Iterable[Step], rng: Random
    ) -> None:
        self.left = deque(steps)  # the first is the one in view
        self.pause_s = 0.0  # after the step that was done last
        self._home, self._rng = home, rng
        self._answers = answers_of((*tasks, REST))
        self.view = self._deal(self.left[0].cue)

    def step(self, probabilities: Probabilities | None) -> Outcome | None:
        self.pause_s = self.left.popleft().pause_s
        if self.left:
            self.view = self._deal(self.left[0].cue)
        return None

    def press(self, key: str) -> Outcome | None:
        return None

    def repeat(self, cue: str) -> None:
        """Ask for it once more, at the end."""
        self.left.append(Step(cue, self.pause_s))
        if len(self.left) == 1:
            self.view = self._deal(cue)

    def _deal(self, cue: str) -> View:
        keys = [tile.key for tile in self._home.tiles if tile.role is not Role.BLANK]
        self._rng.shuffle(keys)
        cue_first = sorted(self._answers, key=lambda task: (task != cue, self._rng.random()))
        dealt = dict(zip(keys, cycle(cue_first)))
        cued = keys[0] if cue in self._answers else None
        tiles = tuple(
            replace(tile, task=dealt.get(tile.key), cued=tile.key == cued)
            for tile in self._home.tiles
        )
        return replace(self._home, tiles=tiles, otherwise=None, cue=cue)
