"""Night mode: when it holds, and when a patient who chooses by ear wants their prompts back."""

import math
from datetime import date, datetime, timedelta

from drivers.recording import REST
from speller.profiles.profile import Profile
from speller.switches.bayes_filter import LEAST_PROBABILITY
from speller.switches.switch import Layout, Probabilities, View

ROUSING_NATS = 8.0  # the evidence for one task against rest that brings the prompts back
ROUSED_TRIALS = 12
# The belief in talking below which the prompts stop, and above which they come back.
HUSHING, TALKING = 0.05, 0.9


class Night:
    """Night mode's state. It changes what is shown and heard, but never how trials are weighed."""

    def __init__(self, profile: Profile) -> None:
        self._profile, self.now = profile, datetime.now
        self._skipped = False
        self._effort: dict[str, float] = {}
        self._roused_for = 0  # trials
        self._quiet = False

    @property
    def active(self) -> bool:
        """Whether it is night, by hand or by the clock."""
        due = self._due()
        self._skipped &= due
        return self._profile.settings.night.by_hand or (due and not self._skipped)

    @property
    def skipped(self) -> bool:
        """Whether the clock's present night is being left out."""
        return self._skipped and self._due()

    @property
    def evening(self) -> date:
        """The day on which the clock's latest night began."""
        return (self.now() - timedelta(minutes=self._profile.settings.night.from_minute)).date()

    def skip(self, skipped: bool) -> bool:
        """Skip the rest of the scheduled night, or undo that. True within the set hours."""
        self._skipped = skipped
        return self._due()

    def hushes(self, view: View) -> bool:
        """Whether a trial on `view` goes without its spoken prompt."""
        return self._quiet and self.active and view.layout is not Layout.QUESTION

    def listen(self, probabilities: Probabilities | None, view: View) -> None:
        """Take in a trial, and the view that it led to.

        Unprompted trials cannot follow the tiles, so a CUSUM test watches for any steady task.
        A model with no rest class cannot tell that anyone is working, so its prompts go on.
        """
        if not probabilities:
            return
        self._roused_for = max(self._roused_for - 1, 0)
        rest = max(probabilities.get(REST, 0.0), LEAST_PROBABILITY)
        for task, probability in probabilities.items():
            gain = math.log(max(probability, LEAST_PROBABILITY) / rest)
            self._effort[task] = max(self._effort.get(task, 0.0) + gain, 0.0)
        if REST not in probabilities or max(self._effort.values()) >= ROUSING_NATS:
            self._effort, self._roused_for = {}, ROUSED_TRIALS
        self._quiet = not self._roused_for and view.talking < (TALKING if self._quiet else HUSHING)

    def _due(self) -> bool:
        night, now, day = self._profile.settings.night, self.now(), 24 * 60
        since = (now.hour * 60 + now.minute - night.from_minute) % day
        return night.by_clock and since < (night.until_minute - night.from_minute) % day
