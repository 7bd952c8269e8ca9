"""The states that a patient may be in, and what each makes of a trial.

Tasks are dealt to tiles at random. The signal of someone who is not talking cannot follow the
deal, however it drifts, so on average no wish gains on "not talking".
"""

from collections.abc import Sequence

import numpy as np

from drivers.recording import REST, Floats

# CLEAR: the model fits. LONG_WAY: it fits, and the patient passes over shortcuts such as words.
# FAINT, FADED: the model has gone stale, or the patient is tired. IDLE: not talking.
CLEAR, LONG_WAY, FAINT, FADED, IDLE = range(5)
HEED = np.array([0.998, 0.998, 0.55, 0.25, 0.0])  # the share of trials that show the wanted task
LAPSING_TO_REST = np.array([0.5, 0.5, 0.6, 0.8, 0.0])  # a weak task mostly looks like rest
USUAL_HABITS = np.array([0.9, 0.05, 0.04, 0.01])

# The chances of a change, each trial.
STARTING = 0.004
STOPPING = 0.0005
CHANGING_HABIT = np.array(
    [[0, 0.002, 0.0005, 0], [0.01, 0, 0.0005, 0], [0.002, 0.0001, 0, 0.001], [0, 0, 0.002, 0]]
)
CHANGING_DRIFT = 0.01

# The belief that one message follows straight on another. Each that does raises it.
LEAST_EAGER, MOST_EAGER = 0.4, 0.95

# How far each message, or each idle trial, moves what is remembered.
EAGERNESS_RATE = 0.25
HABIT_RATE = 0.01
DRIFT_RATE = 0.02

WANDERING, RESTING = range(2)  # among the drifts

SURELY_IDLE, SURELY_TALKING = 0.98, 0.05  # both are beliefs in IDLE

# The share of recent talk that was faint: above which the model is stale, and below which it fits.
STALE, FITTING = 0.6, 0.1
FAINTNESS_RATE = 0.02


class Attention:
    """Outlives messages: it knows how this patient talks today, and how their signal idles."""

    def __init__(self, classes: Sequence[str], answers: Sequence[str], doubt: float) -> None:
        self._stopping = STOPPING * doubt
        self._habits = USUAL_HABITS
        self._answers = [classes.index(answer) for answer in answers]
        self._looks, self._usual_drifts = _drifts(classes, answers)
        self._drifts = self._recent_drifts = self._usual_drifts
        self._faintness = 0.0
        self.eagerness = LEAST_EAGER
        self.stale = False

    def states(self, talking: float) -> Floats:
        return np.append(talking * self._habits, 1 - talking)

    def likelihoods(self, seen: Floats) -> Floats:
        """By state and answer, for a trial with those probabilities of the classes."""
        by_drift = self._looks @ seen
        lapses = LAPSING_TO_REST * by_drift[RESTING] + (1 - LAPSING_TO_REST) * by_drift[WANDERING]
        likelihoods = np.outer(HEED, seen[self._answers]) + ((1 - HEED) * lapses)[:, None]
        likelihoods[IDLE] = self._drifts @ by_drift
        return np.asarray(likelihoods)

    def follow_drift(self, seen: Floats, states: Floats) -> None:
        """Learn what idling looks like now. One who has only just stopped has no drift yet."""
        drifts = self._drifts * (self._looks @ seen)
        drifts /= drifts.sum()
        if states[IDLE] > SURELY_IDLE:
            self._recent_drifts = _toward(self._recent_drifts, drifts, DRIFT_RATE)
            self.eagerness = LEAST_EAGER
        stopped = self._stopping * states[:IDLE].sum()
        fresh = max(CHANGING_DRIFT, stopped / (stopped + states[IDLE]))
        self._drifts = _toward(drifts, self._fresh_drifts, fresh)

    def transitions(self) -> Floats:
        """From state (row) to state (column), between two trials."""
        changes = np.zeros((IDLE + 1, IDLE + 1))
        changes[:IDLE, :IDLE] = CHANGING_HABIT
        changes[:IDLE, IDLE] = self._stopping
        changes[IDLE, :IDLE] = STARTING * self._habits
        return np.asarray(changes + np.diag(1 - changes.sum(axis=1)))

    def remember(self, states: Floats) -> None:
        """Keep how a message was chosen, for the next one."""
        habits = states[:IDLE] / states[:IDLE].sum()
        self._habits = _toward(habits, USUAL_HABITS, HABIT_RATE)
        self._drifts = self._fresh_drifts
        self.eagerness += EAGERNESS_RATE * (MOST_EAGER - self.eagerness)

    def follow_fit(self, states: Floats) -> None:
        """Judge the model by the trials in which the patient was surely talking."""
        if states[IDLE] < SURELY_TALKING:
            faint = float(states[FAINT] + states[FADED])
            self._faintness += FAINTNESS_RATE * (faint - self._faintness)
            self.stale = self._faintness > (FITTING if self.stale else STALE)

    @property
    def _fresh_drifts(self) -> Floats:
        return _toward(self._usual_drifts, self._recent_drifts, 0.5)


def _toward(now: Floats, goal: Floats, share: float) -> Floats:
    return now + share * (goal - now)


def _drifts(classes: Sequence[str], answers: Sequence[str]) -> tuple[Floats, Floats]:
    """The mixtures of classes that an idle signal may look like, and the usual belief in each."""
    stuck = np.eye(len(classes))[[classes.index(answer) for answer in answers]]
    wandering = stuck.mean(axis=0)
    resting = np.eye(len(classes))[classes.index(REST)] if REST in classes else wandering
    between = [_toward(resting, wandering, share) for share in (0.25, 0.5)]
    looks = np.array([wandering, resting, *between, *stuck])
    return looks, np.array([0.15, 0.55, 0.08, 0.07, *[0.15 / len(answers)] * len(answers)])
