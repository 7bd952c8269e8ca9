"""One belief over all that can be said, and over the states that the patient may be in."""

import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from drivers.recording import Floats

Owners = NDArray[np.intp]

SLIVER = 0.01  # the share of its prior that a cell keeps, whatever the cells under it claim
LEAST_MASS = 1e-200
MANY_CELLS = 1000  # from which it is quicker to weigh them run by run


class Belief:
    """`mass[state, cell]` is the probability that the patient is in that state, with that wish.

    A cell is an address. It holds all the wishes under it that no deeper cell holds. No trial has
    told those apart, so the cell can be split by the prior at any time and no evidence is lost.
    The cells are sorted, which makes every subtree a slice.
    """

    def __init__(self, priors: Mapping[str, float], states: Floats) -> None:
        self._cells = sorted(priors)
        self._log_priors: dict[str, float] = {}  # of whole subtrees; long texts would underflow
        self._gone: set[str] = set()  # cells that were split
        self.mass = np.outer(states, [priors[cell] for cell in self._cells])

    @property
    def states(self) -> Floats:
        """(states,): the marginal belief in each."""
        return np.asarray(self.mass.sum(axis=1))

    def under(self, address: str) -> float:
        """The belief that the wish lies under `address`, whether or not it is pursued now."""
        return float(self.mass[:, self._span(address)].sum())

    def owners(self, addresses: Sequence[str]) -> Owners:
        """For each cell, the place in `addresses` of the deepest one above it."""
        owners = np.zeros(len(self._cells), dtype=np.intp)
        for place in sorted(range(len(addresses)), key=lambda place: len(addresses[place])):
            owners[self._span(addresses[place])] = place
        return owners

    def totals(self, owners: Owners, count: int) -> Floats:
        """The mass by state and owner."""
        starts = _run_starts(owners)
        runs = np.add.reduceat(self.mass, starts, axis=1)
        return np.asarray(runs @ np.eye(count)[owners[starts]])

    def update(self, owners: Owners, likelihoods: Floats, totals: Floats | None = None) -> Floats:
        """Bayes' rule, with likelihoods by state and owner. Gives the new `totals`."""
        totals = self.totals(owners, likelihoods.shape[1]) if totals is None else totals
        factors = likelihoods / np.sum(totals * likelihoods)
        if len(owners) < MANY_CELLS:
            self.mass *= factors[:, owners]
        else:
            for start, stop in pairwise([*_run_starts(owners).tolist(), len(owners)]):
                self.mass[:, start:stop] *= factors[:, owners[start], None]
        np.maximum(self.mass, LEAST_MASS, out=self.mass)
        return totals * factors

    def predict(self, transitions: Floats) -> None:
        """Let the state change (from row to column) and the wish stay."""
        self.mass = transitions.T @ self.mass

    def set_share(self, address: str, share: float, *, within: str = "") -> None:
        """Give `address` that share of what lies under `within`. The states keep their belief."""
        outer, inner = self._span(within), self._span(address)
        parts = [slice(outer.start, inner.start), slice(inner.stop, outer.stop)]
        inside = self.mass[:, inner].sum(axis=1, keepdims=True)
        outside = sum(self.mass[:, part].sum(axis=1, keepdims=True) for part in parts)
        if np.all(inside) and np.all(outside):
            self.mass[:, inner] *= share * (inside + outside) / inside
            for part in parts:
                self.mass[:, part] *= (1 - share) * (inside + outside) / outside

    def split(self, address: str, shares: Mapping[str, float]) -> None:
        """Split the cell `address` among those under it, which have these shares of its prior.

        It may be split again, with deeper cells among the shares.
        """
        self._gone.add(address)
        whole = self._log_priors.setdefault(address, 0.0)
        for cell, share in shares.items():
            self._log_priors.setdefault(cell, whole + math.log(share))
        span = self._span(address)
        old = {cell: place for place, cell in enumerate(self._cells[span], span.start)}
        cells = sorted((old.keys() | shares.keys()) - self._gone)
        priors = [math.exp(self._log_priors[cell] - whole) for cell in cells]
        donors, claims = _claims(cells, priors, old, span.start)
        parts = self.mass[:, donors] * claims / np.bincount(donors, claims)[donors]
        self.mass = np.hstack([self.mass[:, : span.start], parts, self.mass[:, span.stop :]])
        self._cells[span] = cells

    def merge(self, address: str, but: str) -> None:
        """Make one cell of all that lies under `address` and not under `but`.

        The evidence among those wishes is lost. The cell can be split again.
        """
        outer, inner, mass = self._span(address), self._span(but), self.mass
        others = np.hstack([mass[:, outer.start : inner.start], mass[:, inner.stop : outer.stop]])
        merged = np.maximum(others.sum(axis=1, keepdims=True), LEAST_MASS)
        self.mass = np.hstack(
            [mass[:, : outer.start], merged, mass[:, inner], mass[:, outer.stop :]]
        )
        self._cells[outer] = [address, *self._cells[inner]]
        self._gone = {at for at in self._gone if at.startswith(but) or not at.startswith(address)}

    def _span(self, address: str) -> slice:
        if not address:
            return slice(0, len(self._cells))
        beyond = address[:-1] + chr(ord(address[-1]) + 1)
        start = bisect_left(self._cells, address)
        return slice(start, bisect_left(self._cells, beyond, start))


def _run_starts(owners: Owners) -> Owners:
    """A long sentence has thousands of cells, but they lie in a few runs with one owner each."""
    return np.concatenate([[0], (owners[1:] != owners[:-1]).nonzero()[0] + 1])


def _claims(
    cells: Sequence[str], priors: Sequence[float], old: Mapping[str, int], split: int
) -> tuple[list[int], Floats]:
    """For each cell, the old cell that held its wishes, and the prior that is its own."""
    donors: list[int] = []
    claims = list(priors)
    above: list[int] = []
    for place, cell in enumerate(cells):
        while above and not cell.startswith(cells[above[-1]]):
            above.pop()
        donors.append(old.get(cell, donors[above[-1]] if above else split))
        if above:
            claims[above[-1]] -= priors[place]
        above.append(place)
    return donors, np.maximum(claims, SLIVER * np.array(priors))
