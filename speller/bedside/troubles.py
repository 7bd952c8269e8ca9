"""What is wrong just now, and when a check is advisable. No error may end a conversation."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from speller.errors import explain
from speller.switches.switch import Meaning, Outcome

log = logging.getLogger(__name__)

# These tell of something that happened once. All other topics tell of something that lasts.
PASSING = frozenset(
    ("conversation", "decoder", "keeping", "run", "saving", "set-up", "settings", "start", "window")
)

CHECK_WANTED = "check wanted"
SILENT_MINUTES = 60
UNANSWERED_QUESTIONS = 3  # in a row

_CHECK = "an operator should look at the fit, and run a check under Set-up."
SILENT = f"Nothing has been said in an hour of listening. If the person has been trying, {_CHECK}"
UNANSWERED = f"The last questions got no reliable answer. If the person was awake, {_CHECK}"


class Troubles:
    """One message a topic, until that topic works again."""

    def __init__(self) -> None:
        self._messages: dict[str, str] = {}
        self._logged: set[tuple[str, type]] = set()

    @property
    def messages(self) -> list[str]:
        """The current messages, each once."""
        return list(dict.fromkeys(self._messages.copy().values()))  # other threads may report

    def report(self, topic: str, message: str) -> None:
        """Set the topic's message, in place of any other."""
        self._messages[topic] = message

    def note(self, topic: str, error: BaseException, consequence: str = "") -> None:
        """Report an error after its `consequence` for the user, and log its first occurrence."""
        if (topic, type(error)) not in self._logged:  # it may recur thirty times a second
            self._logged.add((topic, type(error)))
            log.error("Trouble with the %s", topic, exc_info=error)
        self.report(topic, f"{consequence} {explain(error)}".strip())

    def clear(self, topic: str) -> None:
        """Remove the topic's message, if it has one."""
        self._messages.pop(topic, None)

    def dismiss(self) -> None:
        """Clear the topics in `PASSING`. Lasting troubles stay."""
        for topic in PASSING:
            self.clear(topic)
        self._logged.clear()

    @contextmanager
    def guarding(self, topic: str, consequence: str = "") -> Iterator[None]:
        """Note an error in the block instead of raising it. Success clears the topic."""
        try:
            yield
        except Exception as error:
            self.note(topic, error, consequence)
        else:
            self.clear(topic)


class Watch:
    """Advises a check after a long silence, since a lost signal looks like someone at rest."""

    def __init__(self, troubles: Troubles) -> None:
        self._troubles = troubles
        self._silent_s = 0.0
        self._unanswered = 0

    def listened(self, seconds: float) -> None:
        """Count a trial's length as silence. Call it unless the person has paused."""
        before_s, self._silent_s = self._silent_s, self._silent_s + seconds
        if before_s < 60 * SILENT_MINUTES <= self._silent_s:
            self._troubles.report(CHECK_WANTED, SILENT)

    def said(self, outcome: Outcome) -> None:
        """Note an outcome that came through the sensor."""
        if outcome.meaning is not Meaning.NO_ANSWER:
            self.reassure()
            return
        self._unanswered += 1
        if self._unanswered == UNANSWERED_QUESTIONS:
            self._troubles.report(CHECK_WANTED, UNANSWERED)

    def reassure(self) -> None:
        """Start counting afresh, because the person was heard or was checked."""
        self._silent_s, self._unanswered = 0.0, 0
        self._troubles.clear(CHECK_WANTED)
