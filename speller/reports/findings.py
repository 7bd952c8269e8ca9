"""What a report is made from."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from decoding.scoring import Codes, Result, Score, encode
from decoding.trials import Floats
from drivers.recording import Montage
from speller.models.examples import Examples

TIED_TO_RUNS = (
    "Some tasks were never recorded in the same run, so they differ by session as well as by task. "
    "Whatever changed between sessions can pass for a response. Mix all the tasks in every run."
)


@dataclass(frozen=True, eq=False)
class Findings:
    """One person's trials, and each method's held-out result on them."""

    examples: Examples
    results: tuple[Result, ...]  # the first is the one shown in detail
    montage: Montage | None = None  # for the map; without positions, pairs are laid out in rows
    simulated: bool = False  # whether any of the recordings was

    @property
    def score(self) -> Score:
        """The first method's score."""
        return self.results[0].score

    @property
    def classes(self) -> tuple[str, ...]:
        """The classes in the person's order, with rest last. A score orders its own otherwise."""
        return self.examples.classes

    @property
    def truth(self) -> Codes:
        """(trials,): each trial's true class, as an index into `classes`."""
        return encode(self.classes, self.examples.labels)

    @property
    def held_out(self) -> Floats:
        """(trials, classes) of the first result, in the order of `classes`."""
        return np.asarray(self.results[0].held_out[:, encode(self.score.classes, self.classes)])

    @property
    def warnings(self) -> tuple[str, ...]:
        """Why the scores may mislead."""
        from decoding.evaluation import order_warnings  # SciPy is slow to import

        found = order_warnings(self.examples.trials, self.examples.labels)
        return (*found, TIED_TO_RUNS) if self._are_tasks_tied_to_runs else found

    @property
    def _are_tasks_tied_to_runs(self) -> bool:
        """Whether two tasks never share a run."""
        runs: dict[str, set[int]] = {name: set() for name in self.classes}
        for trial, name in zip(self.examples.trials, self.examples.labels, strict=True):
            runs[name].add(trial.run)
        return any(one.isdisjoint(other) for one, other in combinations(runs.values(), 2))
