"""The real session, driven one trial at a time by a stand-in, as fast as it can go."""

from collections.abc import Callable

from drivers.people.person import Person
from drivers.source import Connected
from speller.sessions.feed import Feed
from speller.sessions.session import Decoder, Listener, Session
from speller.sessions.timing import Timing, TrialTimes
from speller.switches.switch import Outcome, Switch, View

LEAD_IN_S = 60.0  # so that the first trial has a past, as it has in the app

Behaviour = Callable[[View], str]  # the task that someone does on seeing a view


class Rehearsal(Listener):
    def __init__(self, person: Person, decoder: Decoder, switch: Switch, timing: Timing) -> None:
        self._person = person
        self._behaviour: Behaviour | None = None
        self._outcome: Outcome | None = None
        feed = Feed()
        feed.receive([Connected(person.montage, person.origin), person.advance(LEAD_IN_S)])
        self.session = Session(feed, decoder, switch, self, timing)

    def trial(self, behaviour: Behaviour) -> Outcome | None:
        """Run one trial, and give what it made the switch say."""
        self._behaviour, self._outcome = behaviour, None
        self.session.advance()
        while self.session.trial:
            self.session.feed.receive([self._person.advance(self.session.trial.decision_s)])
            self.session.advance()
        return self._outcome

    def until_said(self, behaviour: Behaviour, most_trials: int) -> tuple[Outcome | None, int]:
        """The first outcome, if there is one in time, and the trials that it took."""
        for trials in range(1, most_trials + 1):
            if outcome := self.trial(behaviour):
                return outcome, trials
        return None, most_trials

    def ready_for(self, view: View) -> bool:
        return self._behaviour is not None

    def trial_began(self, view: View, times: TrialTimes) -> None:
        if self._behaviour:
            self._person.perform(self._behaviour(view), times.onset_s, times.timing.task_s)
        self._behaviour = None

    def said(self, outcome: Outcome) -> None:
        self._outcome = outcome
