"""The trial loop: show the switch's view, wait for the samples, decide, step the switch."""

from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future
from functools import partial
from typing import Protocol

from decoding.trials import LOOKBACK_S
from drivers.recording import Recording
from speller.sessions.feed import Feed
from speller.sessions.timing import Phase, Timing, TrialTimes
from speller.switches.switch import Outcome, Probabilities, Switch, View


class Decoder(Protocol):
    def decide(
        self, recording: Recording, onset_s: float, onsets_s: Sequence[float]
    ) -> Probabilities | None:
        """Which task began at `onset_s`, among the trials at `onsets_s`; None if it cannot tell."""


class Listener:
    """Follows a session. Override what you need."""

    def ready_for(self, view: View) -> bool:
        """Whether a trial may begin: not while a message or a spoken prompt is playing."""
        return True

    def trial_began(self, view: View, times: TrialTimes) -> None:
        pass

    def trial_ended(
        self, view: View, times: TrialTimes, probabilities: Probabilities | None
    ) -> None:
        """The switch has already stepped; `view` is what the trial was done on."""

    def said(self, outcome: Outcome) -> None:
        pass


class Session:
    """Time comes from the samples' stamps alone, so a session runs at its source's speed.

    Whoever owns it fills the feed and calls `advance`. Without a decoder, as in a calibration,
    the switch steps on no evidence. `timing` may be replaced; it holds from the next trial.
    Given a `worker`, the decoder runs there, and a trial ends in the first `advance` after it has.
    """

    def __init__(
        self,
        feed: Feed,
        decoder: Decoder | None,
        switch: Switch,
        listener: Listener,
        timing: Timing,
    ) -> None:
        self.feed = feed
        self.decoder = decoder
        self.switch = switch
        self.listener = listener
        self.timing = timing
        self.trial: TrialTimes | None = None
        self.worker: Executor | None = None
        self._deciding: Future[Probabilities | None] | None = None
        self._breaks = feed.breaks
        self._onsets_s: deque[float] = deque(maxlen=16)

    @property
    def phase(self) -> tuple[Phase, float]:
        """The phase, and the share of it that has passed."""
        return self.trial.phase_at(self.feed.now_s) if self.trial else (Phase.WAIT, 0.0)

    def advance(self) -> None:
        if self._breaks != self.feed.breaks:
            self._breaks = self.feed.breaks
            self.drop_trial()
        if self.trial and self.feed.now_s >= self.trial.decision_s:
            self._decide(self.trial)
        if not self.trial and self.feed.live and self.listener.ready_for(self.switch.view):
            # From now, not from the last decision: nobody can read tiles before they are shown.
            self.trial = TrialTimes(self.feed.now_s, self.timing)
            self.listener.trial_began(self.switch.view, self.trial)

    def drop_trial(self) -> None:
        """Forget the running trial. The belief and the view stay, and it begins again."""
        if self.trial and self.feed.now_s > self.trial.onset_s and not self._deciding:
            self._onsets_s.append(self.trial.onset_s)  # its response is still decaying
        self.trial = self._deciding = None

    def _decide(self, trial: TrialTimes) -> None:
        if self._deciding is None:
            self._onsets_s.append(trial.onset_s)
            signal = self.feed.between(trial.onset_s - LOOKBACK_S, trial.decision_s)
            decode = partial(self._decode, signal, trial.onset_s, tuple(self._onsets_s))
            if self.worker is None:
                self._end(trial, decode)
                return
            self._deciding = self.worker.submit(decode)
        if self._deciding.done():
            self._end(trial, self._deciding.result)

    def _decode(
        self, signal: Recording, onset_s: float, onsets_s: Sequence[float]
    ) -> Probabilities | None:
        return self.decoder.decide(signal, onset_s, onsets_s) if self.decoder else None

    def _end(self, trial: TrialTimes, result: Callable[[], Probabilities | None]) -> None:
        self.trial = self._deciding = None  # first, so that an exception costs this trial alone
        view, probabilities = self.switch.view, result()
        outcome = self.switch.step(probabilities)
        self.listener.trial_ended(view, trial, probabilities)
        if outcome:
            self.listener.said(outcome)
