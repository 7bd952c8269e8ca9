"""What happens when the person says something: it is spoken, shown and written down."""

from dataclasses import dataclass

from speller.bedside.surroundings import Surroundings
from speller.bedside.switchboard import Switchboard
from speller.profiles.history import Route
from speller.switches.switch import Meaning, Outcome

SHOWN_S = 6.0
SHOWN_AT_LEAST_S = 1.5  # by hand, or however fast a stand-in runs


@dataclass(frozen=True)
class Said:
    outcome: Outcome
    route: Route
    unverified: bool


class Announcer:
    def __init__(self, surroundings: Surroundings, switchboard: Switchboard) -> None:
        self._history, self._switchboard = surroundings.profile.history, switchboard
        self._speaker, self._troubles = surroundings.speaker, surroundings.troubles
        self._clock = surroundings.clock
        self.last: Said | None = None
        self._shown_until_s = 0.0

    @property
    def showing(self) -> Said | None:
        """What is on the patient's screen in place of the tiles."""
        return self.last if self._clock() < self._shown_until_s else None

    def announce(self, said: Said, speed: float = 1.0) -> int | None:
        """Gives its id in the history, if it could be written there."""
        outcome, entry = said.outcome, None
        self.last = said
        shown_s = 0 if said.route is Route.HAND else SHOWN_S / speed
        self._shown_until_s = self._clock() + max(shown_s, SHOWN_AT_LEAST_S)
        with self._troubles.guarding("voice", "A message could not be spoken."):
            self._voice(outcome)
        with self._troubles.guarding("history", "A message is missing from the history."):
            entry = self._history.add(outcome, said.route, unverified=said.unverified)
        self._switchboard.change()
        return entry

    def put_away(self) -> None:
        self._shown_until_s = 0.0

    def _voice(self, outcome: Outcome) -> None:
        try:
            if outcome.meaning is not Meaning.NO_ANSWER:
                self._speaker.say(outcome.text, outcome.tile.sound if outcome.tile else None)
        finally:
            if outcome.meaning is Meaning.CALL:
                self._speaker.ring()
