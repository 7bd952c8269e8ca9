"""Pooling evidence: deal a page to the tasks, weigh the trial, and say when it is enough."""

from collections.abc import Mapping, Sequence

import numpy as np

from drivers.recording import Floats
from speller.switches.attention import IDLE, LONG_WAY, Attention
from speller.switches.belief import Belief
from speller.switches.dealing import share_out
from speller.switches.options import Options
from speller.switches.pages import END, Choice, Page
from speller.switches.switch import Probabilities, Role, View

LEAST_PROBABILITY = 1e-3  # no decoder is as sure as it may claim

# Anyone may change their mind, so no tile on the screen falls below its floor.
FLOORS = {Role.HELP: 0.005, Role.BACK: 5e-4, Role.LEAVE: 5e-4}
LEAST_FLOOR = 1e-5


def evidence(probabilities: Probabilities | None, classes: Sequence[str]) -> Floats | None:
    """A trial's probabilities in the order of `classes`, or None if they tell nothing."""
    if probabilities is None:
        return None
    seen = np.array([probabilities.get(name, 0.0) for name in classes], dtype=float)
    if not np.isfinite(seen).all() or seen.min() < 0 or not seen.any():
        return None
    return np.asarray(np.maximum(seen / seen.sum(), LEAST_PROBABILITY))


class Pool:
    """Call `begin` for each message, then `deal` and `weigh` for each trial."""

    belief: Belief

    def __init__(
        self,
        classes: Sequence[str],
        answers: Sequence[str],
        options: Options,
        rng: np.random.Generator,
    ) -> None:
        self.classes = classes
        self.answers = answers
        self.attention = Attention(classes, answers, options.level.doubt)
        self._options = options
        self._rng = rng

    @property
    def talking(self) -> float:
        return 1 - float(self.belief.states[IDLE])

    def begin(self, priors: Mapping[str, float], talking: float) -> None:
        self.belief = Belief(priors, self.attention.states(talking))

    def assume(self, talking: float) -> None:
        """Take the patient to be talking with that probability, whatever their wish."""
        self.belief.shift(np.tile(self.attention.states(talking), (IDLE + 1, 1)))

    def deal(self, page: Page) -> View:
        self._offered = page.offered
        self._owners = self.belief.owners(list(self._offered))
        self._long_ways = _long_ways(self._offered)
        totals = self._raise_to_floors()
        totals[LONG_WAY] = np.bincount(self._long_ways, totals[LONG_WAY], len(self._offered))
        beliefs = totals[:IDLE].sum(axis=0)
        groups = share_out(beliefs, len(self.answers), self._options.name_at_most)
        order = self._rng.permutation(len(self.answers))
        self._dealt = order[groups]
        return page.view(
            {
                at: self.answers[answer]
                for at, answer in zip(self._offered, self._dealt, strict=True)
            },
            dict(zip(self._offered, beliefs.clip(0, 1).tolist(), strict=True)),
            self.answers[order[0]] if self._options.name_at_most else None,
        )

    def weigh(self, seen: Floats) -> tuple[str, float] | None:
        """Weigh a trial on the dealt page. If a shown message is sure: its address and belief."""
        by_answer = self.attention.likelihoods(seen)
        by_tile = by_answer[:, self._dealt]
        by_tile[LONG_WAY] = by_tile[LONG_WAY, self._long_ways]
        self.belief.weigh(self._owners, by_tile)
        totals = self.belief.totals(self._owners, len(self._offered))
        beliefs = totals[:IDLE].sum(axis=0)
        self.attention.follow_fit(totals.sum(axis=1))
        best = int(beliefs.argmax())
        address = list(self._offered)[best]
        if address.endswith(END) and beliefs[best] >= self._options.level.threshold:
            self.attention.remember(totals[:, best])
            return address, min(float(beliefs[best]), 1.0)
        self.attention.follow_drift(seen, totals.sum(axis=1))
        self.belief.shift(self.attention.transitions())
        return None

    def _raise_to_floors(self) -> Floats:
        """Returns the belief by state and tile."""
        floors = [FLOORS.get(choice.tile.role, LEAST_FLOOR) for choice in self._offered.values()]
        totals = self.belief.totals(self._owners, len(floors))
        states = totals.sum(axis=1, keepdims=True)
        raised = np.maximum(totals, states * floors * self._options.level.doubt)
        raised *= states / raised.sum(axis=1, keepdims=True)
        factors = np.divide(raised, totals, out=np.ones_like(totals), where=totals > 0)
        self.belief.weigh(self._owners, factors)
        return np.asarray(raised)


def _long_ways(offered: Mapping[str, Choice]) -> list[int]:
    """For each tile, the one that a patient who passes over shortcuts takes in its place."""
    plain = {at: place for place, (at, choice) in enumerate(offered.items()) if not choice.shortcut}
    ways = []
    for address in offered:
        while address not in plain:
            address = address[:-1]
        ways.append(plain[address])
    return ways
