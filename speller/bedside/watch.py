"""Asking for a check when there is reason to. A lost signal looks just like someone at rest."""

from speller.bedside.troubles import Troubles
from speller.switches.switch import Meaning, Outcome

TOPIC = "check wanted"
SILENT_MINUTES = 60
UNANSWERED_QUESTIONS = 3  # in a row

_CHECK = "an operator should look at the fit, and run a check under Set-up."
SILENT = f"Nothing has been said in an hour of listening. If the person has been trying, {_CHECK}"
UNANSWERED = f"The last questions got no reliable answer. If the person was awake, {_CHECK}"


class Watch:
    """Tells of each silence once, and takes that back when the person is heard again."""

    def __init__(self, troubles: Troubles) -> None:
        self._troubles = troubles
        self._silent_s = 0.0
        self._unanswered = 0

    def listened(self, seconds: float) -> None:
        """A trial has ended, and the person had not paused."""
        before_s, self._silent_s = self._silent_s, self._silent_s + seconds
        if before_s < 60 * SILENT_MINUTES <= self._silent_s:
            self._troubles.report(TOPIC, SILENT)

    def said(self, outcome: Outcome) -> None:
        """The sensor's trials gave that outcome."""
        if outcome.meaning is not Meaning.NO_ANSWER:
            self.reassure()
            return
        self._unanswered += 1
        if self._unanswered == UNANSWERED_QUESTIONS:
            self._troubles.report(TOPIC, UNANSWERED)

    def reassure(self) -> None:
        """The person was heard, or was checked."""
        self._silent_s, self._unanswered = 0.0, 0
        self._troubles.clear(TOPIC)
