"""A stand-in at a switch, one trial at a time, as fast as it can go."""

from abc import ABC, abstractmethod
from collections.abc import Callable

from speller.rehearsal.reference import ReferencePerson
from speller.sessions.timing import Timing
from speller.switches.switch import Outcome, Switch, View

Behaviour = Callable[[View], str]  # the task that someone does on seeing a view


class Rehearsal(ABC):
    """Whoever can be put through the exercises."""

    @property
    @abstractmethod
    def now_s(self) -> float:
        """The patient's time so far."""

    @abstractmethod
    def trial(self, behaviour: Behaviour) -> Outcome | None:
        """Run one trial, and give what it made the switch say."""

    def until_said(self, behaviour: Behaviour, most_trials: int) -> tuple[Outcome | None, int]:
        """The first outcome, if there is one in time, and the trials that it took."""
        for trials in range(1, most_trials + 1):
            if outcome := self.trial(behaviour):
                return outcome, trials
        return None, most_trials


class ReferenceRehearsal(Rehearsal):
    """The reference person has no signal to decode, so they step the switch directly."""

    def __init__(self, person: ReferencePerson, switch: Switch) -> None:
        self.person, self.switch = person, switch
        self._trials = 0

    @property
    def now_s(self) -> float:
        return self._trials * Timing().trial_s

    def trial(self, behaviour: Behaviour) -> Outcome | None:
        self._trials += 1
        return self.switch.step(self.person.do(behaviour(self.switch.view)))
