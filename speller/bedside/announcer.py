"""What happens when the person says something: it is spoken, shown and written down.

It then stays unread, even through a restart, until someone acknowledges it.
"""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime

from speller.bedside.surroundings import Surroundings
from speller.bedside.switchboard import Switchboard
from speller.errors import SpellerError
from speller.profiles.history import OWN_ROUTES, Entry, Route, entry_for
from speller.switches.switch import Meaning, Outcome

SHOWN_S = 6.0
SHOWN_AT_LEAST_S = 1.5  # also for a choice by hand, and however fast a stand-in runs


@dataclass(frozen=True)
class Said:
    """An outcome, how it was chosen, and whether it came from a model that does not beat chance."""

    outcome: Outcome
    route: Route
    unverified: bool
    time: datetime = field(default_factory=datetime.now)


class Announcer:
    """Speaks, shows and stores each outcome, and tracks unread messages and ringing calls."""

    def __init__(self, surroundings: Surroundings, switchboard: Switchboard) -> None:
        self._history, self._switchboard = surroundings.profile.history, switchboard
        self._speaker, self._troubles = surroundings.speaker, surroundings.troubles
        self._clock = surroundings.clock
        self.last: Said | None = None
        self.check_failed = False  # whether the last check before this conversation failed
        self.unread: tuple[Entry, ...] = ()  # oldest first
        self.calls: tuple[Entry, ...] = ()  # those that ring, oldest first
        self._shown_until_s = 0.0
        with self._troubles.guarding("history"):
            self.unread = tuple(each for each in self._history.unread() if each.route in OWN_ROUTES)

    @property
    def showing(self) -> Said | None:
        """What is on the patient's screen in place of the tiles."""
        return self.last if self._clock() < self._shown_until_s else None

    def announce(self, said: Said, speed: float = 1.0) -> int | None:
        """Speak, show and store an outcome. Returns its history id, or None if not stored."""
        outcome, written = said.outcome, None
        self.last = said
        with self._troubles.guarding("voice", "A message could not be spoken."):
            self._voice(outcome)
        entry = entry_for(outcome, said.route, unverified=said.unverified)
        decoded = said.route is not Route.HAND and outcome.meaning is not Meaning.NO_ANSWER
        entry = replace(entry, after_failed_check=decoded and self.check_failed)
        with self._troubles.guarding("history", "A message is missing from the history."):
            written = self._history.add(
                outcome,
                said.route,
                unverified=said.unverified,
                after_failed_check=entry.after_failed_check,
            )
        self._keep_unread(replace(entry, id=written or 0))
        self._switchboard.change()
        shown_s = 0 if said.route is Route.HAND else SHOWN_S / speed
        self._shown_until_s = self._clock() + max(shown_s, SHOWN_AT_LEAST_S)
        return written

    def put_away(self) -> None:
        """Stop showing the last message, so that the tiles come back."""
        self._shown_until_s = 0.0

    def acknowledge(self) -> None:
        """Mark all unread messages as read, except calls that still ring."""
        self._mark_read(set(self.unread) - set(self.calls))

    def answer_call(self) -> None:
        """Stop the ringing, and note the time."""
        self._speaker.stop_ringing()
        calls, self.calls = self.calls, ()
        self._mark_read(calls)

    def ring_again(self) -> None:
        """After a restart, ring for any unanswered calls, without speaking their words."""
        self.calls = tuple(entry for entry in self.unread if entry.meaning is Meaning.CALL)
        if self.calls:
            self._speaker.ring()

    def forget(self, ids: Collection[int]) -> None:
        """Drop these entries, which were deleted from the history."""
        self.last = None
        self.unread = tuple(entry for entry in self.unread if entry.id not in ids)

    def _keep_unread(self, entry: Entry) -> None:
        if entry.meaning is Meaning.MISTAKE and self.unread:
            self._follow_withdrawal()
        self.unread += (entry,)
        if entry.meaning is Meaning.CALL:
            self.calls += (entry,)

    def _follow_withdrawal(self) -> None:
        """Words that were taken back must not be left to be read as meant."""
        gone = set() if self.unread[-1].id else {self.unread[-1]}  # the history never had it
        with suppress(SpellerError):  # the failed write has already reported it
            standing = self._history.standing([entry.id for entry in self.unread])
            gone |= {entry for entry in self.unread if entry.id and entry.id not in standing}
        self.unread, self.calls = (
            tuple(replace(entry, withdrawn=True) if entry in gone else entry for entry in entries)
            for entries in (self.unread, self.calls)
        )

    def _mark_read(self, entries: Collection[Entry]) -> None:
        self.unread = tuple(entry for entry in self.unread if entry not in entries)
        with self._troubles.guarding("history", "The history lacks the time of an answer."):
            self._history.acknowledge([entry.id for entry in entries])

    def _voice(self, outcome: Outcome) -> None:
        try:
            if outcome.meaning is not Meaning.NO_ANSWER:
                self._speaker.say(outcome.text, outcome.tile.sound if outcome.tile else None)
        finally:
            if outcome.meaning is Meaning.CALL:
                self._speaker.ring()
