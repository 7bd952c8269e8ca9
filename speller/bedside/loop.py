"""The trial loop: show the switch's view, wait for the samples, decide, step the switch."""

from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future
from dataclasses import replace
from functools import partial
from typing import Protocol

from decoding.trials import LOOKBACK_S
from drivers.lsl.outlet import UNCUED
from drivers.recording import REST, Event, Origin, Recording
from speller.bedside.prompts import Prompter
from speller.bedside.sensor import Sensor
from speller.bedside.surroundings import Surroundings
from speller.sessions.timing import Phase, Timing, TrialTimes
from speller.switches.switch import Outcome, Probabilities, Switch, View
from speller.voice.sound import Tone

AFTER_PROMPT_S = 0.7
PROMPT_AGAIN_S = 2.0  # the wait before a prompt that could not be played is tried again
STAND_IN_STEP_S = 1.0  # between trials, a hurried stand-in's clock runs this far ahead at most


class TrialDecoder(Protocol):
    """A model, as the loop sees it."""

    def decide(
        self, recording: Recording, onset_s: float, onsets_s: Sequence[float]
    ) -> Probabilities | None:
        """Which task began at `onset_s`, among the trials at `onsets_s`; None if it cannot tell."""


class TrialLoop:
    """Trials on a sensor, with their prompts, tones and markers. `Bedside.begin` runs one.

    Time comes from the samples' stamps, so it runs at its source's speed. Without a decoder, as in
    a calibration, the switch steps on no evidence. Given a `worker`, the decoder runs there, and a
    trial ends in the first `advance` after it has.
    """

    def __init__(
        self,
        surroundings: Surroundings,
        sensor: Sensor,
        decoder: TrialDecoder | None,
        switch: Switch,
        timing: Timing,
        tasks: tuple[str, ...],
    ) -> None:
        self.surroundings, self.sensor = surroundings, sensor
        self.profile, self.speaker = surroundings.profile, surroundings.speaker
        self.decoder, self.switch = decoder, switch
        self.timing = timing  # may be replaced; it holds from the next trial
        self.tasks = tasks  # without rest
        self.rest = self.profile.settings.rest
        self.trial: TrialTimes | None = None
        self.worker: Executor | None = None
        self.in_sight = True  # whether the patient's screen is showing anywhere
        self.seed = surroundings.random.getrandbits(32)  # of this or the next trial's problems
        self._phase = Phase.WAIT  # as far as it has been marked and sounded
        self._deciding: Future[Probabilities | None] | None = None
        self._breaks = sensor.feed.breaks
        self._onsets_s: deque[float] = deque(maxlen=16)
        self._prompt_again_s = 0.0
        self._prompted: View | None = None
        self._last_prompted: View | None = None

    @property
    def view(self) -> View | None:
        """What the patient sees; None while there is only a `notice`."""
        return self.switch.view

    @property
    def phase(self) -> tuple[Phase, float]:
        """The phase, and the share of it that has passed."""
        return self.trial.phase_at(self.sensor.feed.now_s) if self.trial else (Phase.WAIT, 0.0)

    @property
    def notice(self) -> str:
        """Why no trial can begin, in words for the patient's screen."""
        return ""

    @property
    def preface(self) -> str:
        """What is spoken before the next prompt."""
        return ""

    @property
    def by_ear(self) -> bool:
        """Whether the person chooses from spoken prompts, with closed eyes."""
        return self.profile.settings.choosing.by_ear

    @property
    def hushed(self) -> bool:
        """Whether trials go without their spoken prompts just now."""
        return False

    @property
    def unseen(self) -> bool:
        """Whether trials wait, because the patient needs a screen that is hidden."""
        return not (self.in_sight or self.by_ear)

    @property
    def unheard(self) -> bool:
        """Whether trials wait, because the patient needs prompts that cannot be spoken."""
        listening = self.by_ear and not self.hushed and self.sensor.feed.origin is Origin.SENSOR
        return listening and self._prompt_again_s > 0 and not self.speaker.prompt_heard

    def advance(self) -> None:
        """Move on as far as the samples in the sensor's feed allow."""
        feed = self.sensor.feed
        if self.unseen:
            self.interrupt()
        self._follow_phase()
        try:
            if self._breaks != feed.breaks:
                self._breaks = feed.breaks
                self._drop_trial()
            if self.trial and feed.now_s >= self.trial.decision_s:
                self._decide(self.trial)
            if not self.trial and feed.live and self.ready_for(self.switch.view):
                self._begin_trial()
        finally:
            self._pace_stand_in()

    def interrupt(self) -> None:
        """Drop the running trial or prompt. The belief and the view stay, and it begins again."""
        self._drop_trial()
        if self._prompted:
            self._prompted = None
            self.speaker.cut_prompt()

    def close(self) -> None:
        """End the loop for good."""
        self.interrupt()
        if stand_in := self.sensor.stand_in:
            stand_in.hold_at(None)

    def direct_stand_in(self) -> None:
        """Tell the stand-in, if there is one, its `intent` for the running trial."""
        if self.trial:
            self._perform(self.intent(self.switch.view), self.trial)

    # What a conversation or a cued run does in its own way.

    def intent(self, view: View) -> str | None:
        """What a stand-in does in a trial on `view`; None if someone else tells it."""
        return view.cue or REST

    def event_name(self, view: View) -> str:
        """The trial's name in the recording and on LSL. Never what was shown or said."""
        return view.cue or UNCUED

    def timing_for(self, view: View) -> Timing:
        """The phases of a trial on `view`."""
        prompted = self.by_ear and not self.hushed
        return replace(self.timing, read_s=AFTER_PROMPT_S) if prompted else self.timing

    def ready_for(self, view: View) -> bool:
        """Whether a trial may begin: not while a message or a spoken prompt is playing."""
        if self.unseen or self.notice:
            return False
        if self.hushed:
            self._last_prompted = None
        elif self.by_ear and self._prompted is not view:
            prompter = Prompter(self.profile.settings.language, self.rest, self.seed)
            self.speaker.prompt(
                f"{self.preface} {prompter.prompt(view, self._last_prompted)}".strip()
            )
            self._prompted = self._last_prompted = view
        if self.speaker.busy:
            self._prompt_again_s = self.surroundings.clock() + PROMPT_AGAIN_S
            return False
        if self.unheard and self.surroundings.clock() >= self._prompt_again_s:
            self._prompted = self._last_prompted = None
        return not self.unheard

    def task_began(self) -> None:
        """Called when the reading is over and the trial has been marked in the recording."""

    def trial_dropped(self, times: TrialTimes) -> None:
        """Called when a trial is cut short after its task has begun."""

    def trial_ended(
        self, view: View, times: TrialTimes, probabilities: Probabilities | None
    ) -> None:
        """Called after the switch has stepped. `view` is what was shown during the trial."""

    def said(self, outcome: Outcome) -> None:
        """Called when the trial that has just ended gave an outcome."""

    def _begin_trial(self) -> None:
        # From now, not from the last decision: nobody can read tiles before they are shown.
        self.trial = TrialTimes(self.sensor.feed.now_s, self.timing_for(self.switch.view))
        self._phase, self._prompted = Phase.READ, None
        self.direct_stand_in()

    def _follow_phase(self) -> None:
        before, (self._phase, _) = self._phase, self.phase
        if self.trial is None or self._phase is before:
            return
        if before is Phase.READ:
            name = self.event_name(self.switch.view)
            self.sensor.mark(Event(self.trial.onset_s, self.trial.timing.task_s, name))
            self.task_began()
        if self.by_ear and (self.profile.settings.night.tones or not self.hushed):
            self.speaker.tone(Tone.START if self._phase is Phase.TASK else Tone.STOP)

    def _drop_trial(self) -> None:
        dropped, deciding = self.trial, self._deciding
        self.trial = self._deciding = None
        if dropped is None:
            return
        if self.sensor.feed.now_s > dropped.onset_s and not deciding:
            self._onsets_s.append(dropped.onset_s)  # its response is still decaying
        if self._phase is not Phase.SETTLE:
            self._perform(REST, dropped)
        if self._phase in (Phase.TASK, Phase.SETTLE):
            self.trial_dropped(dropped)

    def _decide(self, trial: TrialTimes) -> None:
        if self._deciding is None:
            self._onsets_s.append(trial.onset_s)
            signal = self.sensor.feed.between(trial.onset_s - LOOKBACK_S, trial.decision_s)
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
        with self.surroundings.troubles.guarding("decoder", "A trial could not be decoded."):
            return self.decoder.decide(signal, onset_s, onsets_s) if self.decoder else None
        return None

    def _end(self, trial: TrialTimes, result: Callable[[], Probabilities | None]) -> None:
        self.trial = self._deciding = None  # first, so that an exception costs this trial alone
        view, probabilities = self.switch.view, result()
        outcome = self.switch.step(probabilities)
        self.seed = self.surroundings.random.getrandbits(32)
        self.sensor.probabilities = probabilities
        self.trial_ended(view, trial, probabilities)
        if outcome:
            self.said(outcome)

    def _perform(self, task: str | None, times: TrialTimes) -> None:
        if task and (stand_in := self.sensor.stand_in):
            stand_in.perform(task, times.onset_s, times.timing.task_s)

    def _pace_stand_in(self) -> None:
        """Hold a fast stand-in at the decision, until it has seen the next view."""
        if stand_in := self.sensor.stand_in:
            trial, now_s = self.trial, self.sensor.feed.now_s
            stand_in.hold_at(trial.decision_s if trial else now_s + STAND_IN_STEP_S)
