"""The hidden Markov model of the patient: their states, the transitions, and each state's tasks.

The patient either follows the tiles, in one of a few *talk modes*, or is in an *idle mode*. Tasks
are dealt to tiles at random, so a signal that ignores the tiles fits a wish no better, on average,
than it fits the idle mode `CHANCE`. The odds of talking against `CHANCE` are therefore the guard.
They are constants: neither a run of messages nor a restful night moves them.
"""

from collections.abc import Sequence

import numpy as np

from decoding.decoder import shown_tasks
from drivers.recording import REST, Floats

# CLEAR: the model fits. LONG_WAY: it fits, and the patient passes over shortcuts such as words.
# FAINT, FADED: the model has gone stale, or the patient is tired.
CLEAR, LONG_WAY, FAINT, FADED = range(4)
TALK_MODES = 4
COMPLIANCE = np.array([0.998, 0.998, 0.55, 0.25])  # the share of trials that show the wanted task
LAPSING_TO_REST = np.array([0.5, 0.5, 0.6, 0.8])  # a weak task mostly looks like rest
USUAL_TALK_MODES = np.array([0.9, 0.05, 0.04, 0.01])
CHANGING_TALK_MODE = np.array(
    [[0, 0.002, 0.0005, 0], [0.01, 0, 0.0005, 0], [0.002, 0.0001, 0, 0.001], [0, 0, 0.002, 0]]
)

# CHANCE: any answer, at random. ASTRAY: the same with rest, or without it if it is an answer.
# DREAMING: mostly rest. After these comes one idle mode for being stuck on each task.
CHANCE, RESTING, ASTRAY, DREAMING = range(4)
USUAL_IDLE_MODES = (0.25, 0.5, 0.09, 0.08)  # and being stuck has what is left
# If rest is an answer, then ASTRAY is the one who plays along with the tasks, and weighs as much.
# Only a filter that expects talk after a message needs that. The others start from lower odds.
USUAL_IF_REST_ANSWERS = (0.25, 0.34, 0.25, 0.08)

# The belief that the patient is talking, straight after a message: 4 to 1 against CHANCE.
AFTER_MESSAGE = 0.5

# The chances of a change, each trial.
STOPPING = 0.0005
STARTING = 0.012
STARTING_FROM_CHANCE = 0.004
STARTING_WHEN_STUCK = 0.004
TO_CHANCE = 0.012  # from any other idle mode, so that a start is never better than even against it
CHANGING_IDLE_MODE = 0.008

SURELY_TALKING = 0.8
FORGETTING_RATE = 0.01  # at which talk modes are forgotten, each message

# The share of recent talk that was faint: above which the model is stale, and below which it fits.
STALE, FITTING = 0.6, 0.1
FAINTNESS_RATE = 0.02


class PatientModel:
    """The transition and emission probabilities, and the talk modes that this patient shows today.

    Its states are the talk modes, and then the idle modes.
    """

    def __init__(
        self,
        classes: Sequence[str],
        answers: Sequence[str],
        floor_scale: float,
        *,
        expects_talk: bool,
    ) -> None:
        self._rest = classes.index(REST) if REST in classes else None
        self._answers = np.eye(len(classes))[[classes.index(answer) for answer in answers]]
        self._idle_modes = _idle_modes(self._answers, self._rest)
        usual = USUAL_IF_REST_ANSWERS if REST in answers and expects_talk else USUAL_IDLE_MODES
        stuck = len(self._idle_modes) - len(usual)
        self.idle_modes = np.append(usual, [(1 - sum(usual)) / stuck] * stuck)
        self.talk_modes = USUAL_TALK_MODES
        self.stale = False
        self._stopping = STOPPING * floor_scale
        self._faintness = 0.0
        self.transitions = self._transitions()
        self._emissions = {late: self._tasks_done(late) for late in (False, True)}

    def states(self, talking: float) -> Floats:
        """(states,): the usual belief, given that of talking."""
        return np.append(talking * self.talk_modes, (1 - talking) * self.idle_modes)

    def emissions(self, late: bool) -> tuple[Floats, Floats]:
        """The chance of each class: (talk modes, answers, classes), and (idle modes, classes).

        Single trials' probabilities allow for tasks that are missed. `late` evidence does not.
        """
        return self._emissions[late]

    def remember(self, talk_modes: Floats) -> None:
        """Keep how a message was chosen, for the next one."""
        self.talk_modes = _toward(talk_modes / talk_modes.sum(), USUAL_TALK_MODES, FORGETTING_RATE)
        self.transitions = self._transitions()

    def follow_fit(self, talk_modes: Floats) -> None:
        """Judge the model by the trials in which the patient was surely talking."""
        if talk_modes.sum() > SURELY_TALKING:
            faint = float((talk_modes[FAINT] + talk_modes[FADED]) / talk_modes.sum())
            self._faintness += FAINTNESS_RATE * (faint - self._faintness)
            self.stale = self._faintness > (FITTING if self.stale else STALE)

    def _tasks_done(self, late: bool) -> tuple[Floats, Floats]:
        to_rest = LAPSING_TO_REST[:, None, None]
        lapses = _toward(self._idle_modes[CHANCE], self._idle_modes[RESTING], to_rest)
        talking = _toward(lapses, self._answers, COMPLIANCE[:, None, None])
        idle = self._idle_modes.copy()
        idle[CHANCE] = talking[CLEAR].mean(axis=0)
        classes = idle.shape[1]
        shown = shown_tasks(classes, self._rest) if late else np.eye(classes)
        return talking @ shown, idle @ shown

    def _transitions(self) -> Floats:
        """From state (row) to state (column), between two trials."""
        starting = np.full(len(self.idle_modes), STARTING)
        starting[CHANCE], starting[len(USUAL_IDLE_MODES) :] = (
            STARTING_FROM_CHANCE,
            STARTING_WHEN_STUCK,
        )
        changing = np.tile(CHANGING_IDLE_MODE * self.idle_modes, (len(self.idle_modes), 1))
        changing[:, CHANCE] = TO_CHANCE
        stopping = np.tile(self._stopping * self.idle_modes, (TALK_MODES, 1))
        changes = np.block(
            [[CHANGING_TALK_MODE, stopping], [np.outer(starting, self.talk_modes), changing]]
        )
        np.fill_diagonal(changes, 0)
        return np.asarray(changes + np.diag(1 - changes.sum(axis=1)))


def _toward(now: Floats, goal: Floats, share: float | Floats) -> Floats:
    return now + share * (goal - now)


def _idle_modes(answers: Floats, rest: int | None) -> Floats:
    """(idle modes, classes): the mixtures of classes that an idle signal may look like."""
    each = np.eye(answers.shape[1])
    tasks = each if rest is None else np.delete(each, rest, axis=0)
    chance = answers.mean(axis=0)
    resting = chance if rest is None else each[rest]
    astray = (tasks if len(answers) == len(each) else each).mean(axis=0)
    return np.array([chance, resting, astray, _toward(resting, chance, 0.4), *tasks])
