"""A stretch of trials on a live sensor: what a conversation and a cued run have in common."""

import random
import time
from dataclasses import replace
from typing import TYPE_CHECKING

from drivers.lsl.trial_markers import UNCUED
from drivers.recording import REST, Event, Origin
from speller.bedside.prompts import Prompter
from speller.bedside.sensor import Sensor
from speller.profiles.profile import Profile
from speller.sessions.session import Decoder, Listener, Session
from speller.sessions.timing import Phase, Timing, TrialTimes
from speller.switches.switch import Probabilities, Switch, View
from speller.voice.sound import Tone

if TYPE_CHECKING:
    from speller.voice.speaker import Speaker

AFTER_PROMPT_S = 0.7
PROMPT_AGAIN_S = 2.0  # after one that was not heard
STAND_IN_STEP_S = 1.0  # between trials, a hurried stand-in's clock runs this far ahead at most


class Sitting(Listener):
    """Adds sound, markers and a stand-in's part to a session. `Bedside.begin` runs one.

    A subclass that overrides a method of `Listener` calls this one's too.
    """

    def __init__(
        self,
        profile: Profile,
        sensor: Sensor,
        speaker: "Speaker",
        decoder: Decoder | None,
        switch: Switch,
        timing: Timing,
        tasks: tuple[str, ...],
    ) -> None:
        self.profile, self.sensor, self.speaker = profile, sensor, speaker
        self.session = Session(sensor.feed, decoder, switch, self, timing)
        self.timing = timing  # may be replaced; it holds from the next trial
        self.tasks = tasks  # without rest
        self.rest = profile.settings.rest
        self.in_sight = True  # whether the patient's screen is showing anywhere
        self.seed = random.getrandbits(32)  # of the running or the next trial's problems
        self._running: TrialTimes | None = None
        self._phase = Phase.WAIT
        self._prompt_again_s = 0.0
        self._prompted: View | None = None
        self._last_prompted: View | None = None

    @property
    def view(self) -> View | None:
        return self.session.switch.view

    @property
    def notice(self) -> str:
        """Why no trial can begin, in words for the patient's screen."""
        return ""

    @property
    def by_ear(self) -> bool:
        return self.profile.settings.choosing.by_ear

    @property
    def unseen(self) -> bool:
        """Whether trials wait, because the patient needs a screen that is hidden."""
        return not (self.in_sight or self.by_ear)

    @property
    def unheard(self) -> bool:
        """Whether trials wait, because the patient needs prompts that cannot be spoken."""
        listening = self.by_ear and self.sensor.feed.origin is Origin.SENSOR
        return listening and self._prompt_again_s > 0 and not self.speaker.prompt_heard

    def intent(self, view: View) -> str:
        """What a stand-in does in a trial on `view`."""
        return view.cue or REST

    def event_name(self, view: View) -> str:
        """The trial's name in the recording and on LSL. Never what was shown or said."""
        return view.cue or UNCUED

    def advance(self) -> None:
        if self.unseen:
            self.interrupt()
        self._follow_phase()
        self.session.timing = (
            replace(self.timing, read_s=AFTER_PROMPT_S) if self.by_ear else self.timing
        )
        try:
            self.session.advance()
        finally:
            self._notice_drop()
            self._pace_stand_in()

    def interrupt(self) -> None:
        """Drop the running trial or prompt. It begins again when it can."""
        self.session.drop_trial()
        self._notice_drop()
        if self._prompted:
            self._prompted = None
            self.speaker.cut_prompt()

    def close(self) -> None:
        self.interrupt()
        if stand_in := self.sensor.stand_in:
            stand_in.hold_at(None)

    def ready_for(self, view: View) -> bool:
        if self.unseen or self.notice:
            return False
        if self.by_ear and self._prompted is not view:
            prompter = Prompter(self.profile.settings.language, self.rest, self.seed)
            self.speaker.prompt(prompter.prompt(view, self._last_prompted))
            self._prompted = self._last_prompted = view
        if self.speaker.busy:
            self._prompt_again_s = time.monotonic() + PROMPT_AGAIN_S
            return False
        if self.unheard and time.monotonic() >= self._prompt_again_s:
            self._prompted = self._last_prompted = None
        return not self.unheard

    def trial_began(self, view: View, times: TrialTimes) -> None:
        self._notice_drop()
        self._running, self._phase, self._prompted = times, Phase.READ, None
        self.direct_stand_in()

    def trial_ended(
        self, view: View, times: TrialTimes, probabilities: Probabilities | None
    ) -> None:
        self._running, self.seed = None, random.getrandbits(32)
        self.sensor.probabilities = probabilities

    def task_began(self) -> None:
        """The reading is over, and the trial is marked in the recording."""

    def trial_dropped(self, times: TrialTimes) -> None:
        """A trial whose task had begun, and was marked, was cut short."""

    def direct_stand_in(self) -> None:
        """Tell the stand-in, if there is one, its `intent` for the running trial."""
        if self._running:
            self._perform(self.intent(self.session.switch.view), self._running)

    def _perform(self, task: str, times: TrialTimes) -> None:
        if stand_in := self.sensor.stand_in:
            stand_in.perform(task, times.onset_s, times.timing.task_s)

    def _follow_phase(self) -> None:
        trial, before = self.session.trial, self._phase
        self._phase, _ = self.session.phase
        if trial is None or self._phase is before:
            return
        if before is Phase.READ:
            name = self.event_name(self.session.switch.view)
            self.sensor.mark(Event(trial.onset_s, trial.timing.task_s, name))
            self.task_began()
        if self.by_ear:
            self.speaker.tone(Tone.START if self._phase is Phase.TASK else Tone.STOP)

    def _notice_drop(self) -> None:
        dropped = self._running
        if dropped is None or dropped is self.session.trial:
            return
        self._running = None
        if self._phase is not Phase.SETTLE:
            self._perform(REST, dropped)
        if self._phase in (Phase.TASK, Phase.SETTLE):
            self.trial_dropped(dropped)

    def _pace_stand_in(self) -> None:
        """However fast it runs, it must not pass a decision before it sees the next view."""
        if stand_in := self.sensor.stand_in:
            trial, now_s = self.session.trial, self.sensor.feed.now_s
            stand_in.hold_at(trial.decision_s if trial else now_s + STAND_IN_STEP_S)
