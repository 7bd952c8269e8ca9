"""The one filter: deal a page to the tasks, take a forward step, and say when the belief is enough.

The belief is over the wish, the patient's state, and the last tasks that they did. Its rows are
each talk mode with each *history* of tasks, and then one row for not talking. How someone idles
says nothing of their wish, so that row's modes and histories are kept apart, once for all wishes.
docs/switches.md gives the equation.
"""

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from drivers.recording import Floats
from speller.switches.belief import Belief
from speller.switches.dealing import share_out
from speller.switches.pages import END, Choice, Page
from speller.switches.patient_model import LONG_WAY, TALK_MODES, PatientModel
from speller.switches.smoothing import FilterStep, label_trials
from speller.switches.switch import Evidence, Options, Probabilities, Role, View

LEAST_PROBABILITY = 1e-3  # no decoder is as sure as it may claim
REMEMBERED_TRIALS = 240

# Anyone may change their mind, so no tile on the screen falls below its floor.
FLOORS = {Role.HELP: 0.005, Role.BACK: 5e-4, Role.LEAVE: 5e-4}
LEAST_FLOOR = 1e-5


@dataclass(frozen=True, eq=False)
class Observation:
    """One trial's `Evidence`, checked, and in the order of a switch's classes."""

    probabilities: Floats
    table: Floats | None = None
    onset_s: float | None = None
    after_s: float | None = None


def observed(probabilities: Probabilities | None, classes: Sequence[str]) -> Observation | None:
    """What the decoder gave, checked; None if the trial tells nothing."""
    if probabilities is None:
        return None
    shares = np.array([probabilities.get(name, 0.0) for name in classes], dtype=float)
    if not np.isfinite(shares).all() or shares.min() < 0 or not shares.any():
        return None
    shares = np.maximum(shares / shares.sum(), LEAST_PROBABILITY)
    if not isinstance(probabilities, Evidence):
        return Observation(shares)
    table, keys = probabilities.table, list(probabilities)
    if table is None or set(keys) != set(classes) or not np.isfinite(table).all():
        return Observation(shares, None, probabilities.onset_s)
    order = [keys.index(name) for name in classes]
    table = table[np.ix_(order, order, order)]
    return Observation(shares, table, probabilities.onset_s, probabilities.after_s)


class BayesFilter:
    """Call `begin` for each message, then `deal` and `update` for each trial."""

    belief: Belief

    def __init__(
        self,
        classes: Sequence[str],
        answers: Sequence[str],
        options: Options,
        rng: np.random.Generator,
        *,
        expects_talk: bool = False,
    ) -> None:
        """`expects_talk` is for a caller who will `assume` `AFTER_MESSAGE` after each message."""
        self.classes = classes
        self.answers = answers
        self.patient = PatientModel(
            classes, answers, options.level.floor_scale, expects_talk=expects_talk
        )
        self._options = options
        self._rng = rng
        self._last_onset_s: float | None = None
        self._steps: deque[FilterStep] = deque(maxlen=REMEMBERED_TRIALS)
        self._idle = self.patient.idle_modes[:, None] / np.full(len(classes), len(classes))
        self.belief = Belief({END: 1.0}, np.append(np.zeros(TALK_MODES * len(classes)), 1.0))

    @property
    def talking(self) -> float:
        """The belief that the patient is following the tiles."""
        return 1 - float(self.belief.mass[-1].sum())

    def begin(self, priors: Mapping[str, float], talking: float | None = None) -> None:
        """Forget the wish. Without `talking`, the belief in the patient's state stays as it is."""
        self.belief = Belief(priors, self.belief.states if talking is None else self._rows(talking))
        self.forget_trials()

    def assume(self, talking: float) -> None:
        """Take the patient to be talking with that probability, whatever their wish."""
        rows = self._rows(talking)
        self.belief.predict(np.tile(rows, (len(rows), 1)))

    def forget_trials(self) -> None:
        """Leave the trials so far out of `hindsight`."""
        self._steps.clear()

    def hindsight(self, address: str) -> Callable[[], Mapping[float, str]]:
        """A way to label the trials since `begin`, now that `address` is known to be the wish."""
        return partial(label_trials, tuple(self._steps), address, self.patient, self.classes)

    def deal(self, page: Page, *, dimmed: bool = False) -> View:
        """The page, with its tiles shared evenly among the answers, and those dealt at random."""
        self._offered = page.offered
        self._owners = self.belief.owners(list(self._offered))
        self._long_ways = _long_ways(self._offered)
        totals = self._raise_to_floors()
        by_talk_mode = totals[:-1]
        by_talk_mode[LONG_WAY] = np.bincount(
            self._long_ways, by_talk_mode[LONG_WAY], len(self._offered)
        )
        beliefs = by_talk_mode.sum(axis=0)
        starts = self.patient.transitions[TALK_MODES:, :TALK_MODES].sum(axis=1)
        soon = beliefs + self._idle.sum(axis=1) @ starts * totals[-1]
        groups = share_out(soon, len(self.answers), self._options.name_at_most)
        order = self._rng.permutation(len(self.answers))
        self._dealt = order[groups]
        tasks = [self.answers[answer] for answer in self._dealt]
        return page.view(
            dict(zip(self._offered, tasks, strict=True)),
            dict(zip(self._offered, beliefs.clip(0, 1).tolist(), strict=True)),
            self.answers[order[0]] if self._options.name_at_most else None,
            dimmed=dimmed,
        )

    def update(self, trial: Observation) -> tuple[str, float] | None:
        """Take in a trial on the dealt page. If a shown message is sure: its address and belief."""
        link, late = self._link(trial), trial.table is not None
        by_talk_mode, by_idle_mode = self.patient.emissions(late)
        dealt = np.tile(self._dealt, (TALK_MODES, 1))
        dealt[LONG_WAY] = self._dealt[self._long_ways]
        repeats = link.shape[1] // len(self.classes)  # a history ends with this trial's task
        self._step(link, np.tile(by_idle_mode, repeats))
        by_tile = np.tile(by_talk_mode[np.arange(TALK_MODES)[:, None], dealt].mT, (1, repeats, 1))
        by_row = np.vstack([by_tile.reshape(-1, dealt.shape[1]), np.ones(dealt.shape[1])])
        totals = self._by_talk_mode(self.belief.update(self._owners, by_row))
        if trial.onset_s is not None:
            self._steps.append(FilterStep(trial.onset_s, link, late, tuple(self._offered), dealt))
        self.patient.follow_fit(totals.sum(axis=1))
        beliefs = totals.sum(axis=0)
        best = int(beliefs.argmax())
        address = list(self._offered)[best]
        if address.endswith(END) and beliefs[best] >= self._options.level.threshold:
            self.patient.remember(totals[:, best])
            return address, min(float(beliefs[best]), 1.0)
        return None

    def _link(self, trial: Observation) -> Floats:
        """The trial's likelihood, from each history before it (row) to each after it (column).

        A history is the last two tasks; or the last alone, if the one before it is unknown.
        """
        classes, histories = len(self.classes), self._idle.shape[1]
        follows, self._last_onset_s = trial.after_s == self._last_onset_s, trial.onset_s
        if trial.table is None or not follows:
            return np.tile(trial.probabilities, (histories, 1))
        table = trial.table if histories > classes else trial.table.mean(axis=0, keepdims=True)
        return np.asarray(np.einsum("abc,bd->abdc", table, np.eye(classes)).reshape(histories, -1))

    def _step(self, link: Floats, by_idle_mode: Floats) -> None:
        """Let the state change and the history grow. What each wish would do is weighed after."""
        changes, rows = self.patient.transitions, self.belief.states
        talk, stop = changes[:TALK_MODES, :TALK_MODES], changes[:TALK_MODES, TALK_MODES:]
        start, drift = changes[TALK_MODES:, :TALK_MODES], changes[TALK_MODES:, TALK_MODES:]
        stayed = (drift.T @ self._idle @ link) * by_idle_mode
        step = np.empty((len(rows), TALK_MODES * link.shape[1] + 1))
        step[:-1, :-1] = (talk[:, None, :, None] * link[:, None]).reshape(len(rows) - 1, -1)
        step[:-1, -1] = (stop @ by_idle_mode @ link.T).ravel()
        step[-1] = np.append(start.T @ self._idle @ link, stayed.sum())
        stopped = (stop.T @ rows[:-1].reshape(TALK_MODES, -1) @ link) * by_idle_mode
        idle = rows[-1] * stayed + stopped
        self._idle = idle / idle.sum()
        self.belief.predict(step)

    def _rows(self, talking: float) -> Floats:
        """The usual states for that belief in talking. The last tasks stay as they are believed."""
        rows = self.belief.states
        history = rows[:-1].reshape(TALK_MODES, -1).sum(axis=0) + rows[-1] * self._idle.sum(axis=0)
        self._idle = np.outer(self.patient.idle_modes, history)
        return np.append(talking * np.outer(self.patient.talk_modes, history), 1 - talking)

    def _by_talk_mode(self, totals: Floats) -> Floats:
        """(talk modes, tiles), summed over the histories."""
        return np.asarray(totals[:-1].reshape(TALK_MODES, -1, totals.shape[1]).sum(axis=1))

    def _raise_to_floors(self) -> Floats:
        """Gives the belief by talk mode, then not talking, and by tile. No state gains by it."""
        floors = [FLOORS.get(choice.tile.role, LEAST_FLOOR) for choice in self._offered.values()]
        by_row = self.belief.totals(self._owners, len(floors))
        totals = np.vstack([self._by_talk_mode(by_row), by_row[-1]])
        states = totals.sum(axis=1, keepdims=True)
        raised = np.maximum(totals, states * floors * self._options.level.floor_scale)
        raised *= states / (raised.sum(axis=1, keepdims=True) + 1e-300)
        factors = np.divide(raised, totals, out=np.ones_like(totals), where=totals > 0)
        rows = [self._idle.shape[1]] * TALK_MODES + [1]
        self.belief.update(self._owners, factors.repeat(rows, axis=0), by_row)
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
