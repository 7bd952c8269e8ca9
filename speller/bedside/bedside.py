"""One person, their sensor and their voice. The window shows this object, and calls `tick`."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from drivers.recording import Origin
from drivers.source import Source
from speller.bedside.announcer import Announcer, Said
from speller.bedside.learner import Learner
from speller.bedside.loop import TrialLoop
from speller.bedside.night import Night
from speller.bedside.readiness import titles_needing_sight
from speller.bedside.scanner import Scanner
from speller.bedside.sensor import Sensor
from speller.bedside.surroundings import Surroundings, Wakefulness
from speller.bedside.switchboard import Switchboard
from speller.bedside.talk import Talk
from speller.bedside.troubles import Watch
from speller.errors import SpellerError
from speller.models.model import Model
from speller.profiles.history import Route
from speller.profiles.settings import Choosing
from speller.voice.sound import Tone

ALERT_EVERY_S = 30.0
NIGHT_ALERT_EVERY_S = 300.0  # and not before a fault has lasted this long
GUESS_KEPT_S = 60.0  # a shorter fault leaves the keyboard just as it was


class Bedside:
    """Owns the sensor, switchboard and announcer, and runs at most one `TrialLoop`."""

    def __init__(self, surroundings: Surroundings) -> None:
        self.surroundings, self.troubles = surroundings, surroundings.troubles
        self.profile, self.speaker = surroundings.profile, surroundings.speaker
        self.switchboard = Switchboard(surroundings)
        self.announcer = Announcer(surroundings, self.switchboard)
        self.watch = Watch(self.troubles)
        self.night = Night(self.profile)
        self.learner: Learner | None = None
        self._changes = 0  # the switchboard's count of changes when the learner last looked
        self.sensor: Sensor | None = None
        self.loop: TrialLoop | None = None
        self._awake: Wakefulness | None = None
        self._scanner: Scanner | None = None
        self._in_sight = True
        self._fault_since_s: float | None = None
        self._alerted_s = -math.inf

    @property
    def talk(self) -> Talk | None:
        """The running loop, if it is a conversation."""
        return self.loop if isinstance(self.loop, Talk) else None

    @property
    def in_cued_run(self) -> bool:
        """Whether a calibration block or a check is running."""
        return self.loop is not None and self.talk is None

    @property
    def origin(self) -> Origin:
        """Whether the signal is real, simulated or replayed. It counts as real with no source."""
        if self.sensor is None:
            return Origin.SENSOR
        stand_in = self.sensor.stand_in
        return stand_in.person.origin if stand_in else self.sensor.feed.origin

    @property
    def fault(self) -> str:
        """Why the patient's trials are not being read; empty if they are, or none are wanted."""
        if self.loop is None:
            return ""
        if self.loop.unheard:
            return "The spoken prompts cannot be heard. Check the earpiece, and Settings."
        if self.talk and self.talk.blind and not self.loop.sensor.feed.fault:
            return "The last trials could not be read. Check that the sensor sits well and still."
        return self.loop.sensor.feed.fault or (self.talk.refusal if self.talk else "")

    @property
    def fault_is_hushed(self) -> bool:
        """Whether night mode silences the alert: for five minutes, or always if so set."""
        if self._fault_since_s is None or not self.night.active or self.in_cued_run:
            return False
        return self._fault_lasted_s < NIGHT_ALERT_EVERY_S or not self.profile.settings.night.alerts

    @property
    def decision_in_s(self) -> float:
        """Seconds of signal until the trial is decided; infinite between trials."""
        trial = self.loop.trial if self.loop else None
        return trial.decision_s - self.sensor.feed.now_s if trial and self.sensor else math.inf

    @property
    def may_sleep(self) -> bool:
        """Whether the system refused to stay awake."""
        return self._awake is not None and self._awake.refused

    @property
    def by_switch(self) -> bool:
        """Whether the person chooses with their hand switch just now."""
        return self.loop is None and self.profile.settings.choosing.hand_switch

    @property
    def unseen(self) -> bool:
        """Whether the person would be choosing, if they could see their screen."""
        return self.loop.unseen if self.loop else self.by_switch and not self._in_sight

    @property
    def scanner(self) -> Scanner | None:
        """The hand switch's highlight, while that is how the person chooses."""
        choosing, view = self.profile.settings.choosing, self.switchboard.view
        if not self.by_switch or self.unseen or self.announcer.showing:
            self._scanner = None
        elif self._scanner is None or self._scanner.view is not view:
            self._scanner = Scanner(view, self.surroundings.clock(), choosing.hand_step_s)
        return self._scanner

    def connect(self, source: Source) -> None:
        """Start `source`, in place of any other."""
        self.disconnect()
        self.sensor = Sensor(source, self.troubles)
        self._publish_markers()

    def change_settings(self, **changes: object) -> None:
        """Save some of the profile's settings, and put them in force."""
        with self.troubles.guarding("settings", "The setting was not changed."):
            self._check_choosing(changes.get("choosing"))
            self.profile.change(**changes)
        settings, self._scanner = self.profile.settings, None
        if {"voice", "language"} & changes.keys():
            self.speaker.configure(settings.voice, settings.language)
        if {"choosing", "look", "language"} & changes.keys():
            self.switchboard.change()
        self._publish_markers()

    def turn_night(self, on: bool) -> None:
        """Turn night mode on or off by hand. Within the set hours, this holds for one night."""
        by_clock = self.night.skip(not on)
        self.change_settings(
            night=replace(self.profile.settings.night, by_hand=on and not by_clock)
        )

    def disconnect(self) -> None:
        """End the loop and the learning, and stop the source."""
        self.end()
        self._stop_learning()
        sensor, self.sensor = self.sensor, None
        if sensor:
            sensor.close()
        self.switchboard.leave_stand_in()

    def begin(self, loop: TrialLoop) -> None:
        """Run `loop`, in place of any other."""
        self.end()
        self.loop = loop

    def end(self) -> None:
        """Close the running loop, if there is one. The sensor stays connected."""
        loop, self.loop = self.loop, None
        if loop:
            loop.close()

    def start_talking(self, model: Model) -> None:
        """Begin a conversation that `model` decodes, in place of any other loop."""
        if self.sensor is None:
            raise SpellerError("No sensor is connected. Choose one under Set-up.")
        self.end()
        learner, parts = self._learner_for(model), (self.switchboard, self.announcer, self.watch)
        self.begin(Talk(self.surroundings, self.sensor, learner, *parts, self.night))

    def forget_learning(self, origin: Origin, since: date) -> None:
        """Forget what was learned in use from that day on, even by a refit that is under way."""
        talking, old = self.talk is not None, self.learner
        self._stop_learning()
        self.profile.learning(origin).forget_since(since)
        if talking and old:
            self.start_talking(old.calibrated)

    def ask(self, question: str, answers: Sequence[str] | None = None) -> None:
        """Put a question, with yes and no unless `answers` are given."""
        timing = self.talk.timing if self.talk else self.profile.settings.timing
        self.switchboard.ask(question, answers, timing.trial_s)
        self._change_view()
        if not self.profile.settings.choosing.by_ear:  # by ear, the first prompt says it
            self.speaker.prompt(question)

    def ask_openly(self, question: str) -> None:
        """Put a question that is answered from the menus or on the keyboard."""
        if not (question := " ".join(question.split())):
            raise SpellerError("There is no question yet. Type one, or pick one.")
        self.switchboard.ask_openly(question)
        self._change_view()
        if not self.profile.settings.choosing.by_ear:
            self.speaker.prompt(question)

    def withdraw_question(self) -> None:
        """Drop the caregiver's question, and the trial that is running."""
        self.switchboard.stop_asking()
        self._change_view()

    def start_again(self) -> None:
        """Go to the home menu, and discard the draft, any question and the running trial."""
        self.switchboard.start_again()
        self._change_view()

    def press(self, key: str) -> None:
        """Choose a tile by hand."""
        if self.in_cued_run:
            return
        self._change_view()
        if outcome := self.switchboard.press(key):
            self.announcer.announce(Said(outcome, Route.HAND, unverified=False))

    def press_switch(self) -> None:
        """Take the tile or group that is lit for the hand switch."""
        if self.scanner and (key := self.scanner.press(self.surroundings.clock())):
            self.press(key)

    def tick(self, in_sight: bool = True) -> None:
        """Take in what has arrived, and move on. An error costs one trial at most."""
        self._in_sight = in_sight
        try:
            self._advance()
        except Exception as error:
            self.troubles.note("conversation", error, "A trial was lost.")
        self._sound_fault()
        self._stay_awake(self.loop is not None or self.by_switch)

    def close(self) -> None:
        """Stop the loop, the source and all background work, and save the draft."""
        self.end()
        self._stop_learning()
        if self.sensor:
            self.sensor.close()
        self._stay_awake(False)
        self.switchboard.keep_draft()
        self.switchboard.prediction.close()

    @property
    def _fault_lasted_s(self) -> float:
        since_s = self._fault_since_s
        return 0.0 if since_s is None else self.surroundings.clock() - since_s

    def _check_choosing(self, choosing: object) -> None:
        """Refuse to switch to choosing by ear while tasks that need sight are running."""
        by_ear = isinstance(choosing, Choosing) and choosing.by_ear
        if by_ear and self.loop and not self.loop.by_ear and titles_needing_sight(self.loop.tasks):
            raise SpellerError(
                "Choosing by ear needs other tasks, because those in use must be seen "
                f"({', '.join(titles_needing_sight(self.loop.tasks))}). "
                "Pause first, then choose by ear, and calibrate with other tasks under Set-up."
            )

    def _advance(self) -> None:
        self.switchboard.keep_draft()
        if self.learner:
            if self._changes != self.switchboard.changes:
                self._changes = self.switchboard.changes
                self.learner.review()
            self.learner.advance()
        if self.sensor:
            self.sensor.poll()
        # A trial's task may be the first of a new message, so it is never cut for an update.
        if self.switchboard.update_is_due and not (self.talk and self.talk.trial):
            self.switchboard.update()
        if self.loop:
            self.loop.in_sight = self._in_sight
            self.loop.advance()
        switchboard = self.switchboard
        if self.talk is None or (self._fault_lasted_s > GUESS_KEPT_S and not self.talk.trial):
            switchboard.menu_switch.hide_guess()
        switchboard.prediction.look_ahead(switchboard.view, switchboard.menu_switch.draft.text)

    def _learner_for(self, model: Model) -> Learner:
        """The learner for `model`. It is kept across a pause, since the sensor stays on."""
        old = self.learner
        if old and old.calibrated.card == model.card and old.origin is self.origin:
            old.review()
            return old
        self._stop_learning()
        self.learner = Learner(self.surroundings, model, self.origin)
        return self.learner

    def _stop_learning(self) -> None:
        learner, self.learner = self.learner, None
        if learner:
            learner.close()

    def _publish_markers(self) -> None:
        if self.sensor:
            with self.troubles.guarding("markers", "Trial markers are not being published."):
                self.sensor.publish_markers(self.profile.settings.publish_markers)

    def _change_view(self) -> None:
        """Drop the running trial, which was meant for other tiles."""
        self.announcer.put_away()
        if self.talk:
            self.talk.wish = None
            self.talk.interrupt()

    def _sound_fault(self) -> None:
        now_s = self.surroundings.clock()
        if not self.fault:
            self._fault_since_s, self._alerted_s = None, -math.inf
            return
        if self._fault_since_s is None:
            self._fault_since_s = now_s
            if self.fault_is_hushed and self.talk and self.talk.by_ear and not self.talk.hushed:
                self.speaker.tone(Tone.FAULT)  # or their prompts would stop with no reason given
        every_s = NIGHT_ALERT_EVERY_S if self.night.active else ALERT_EVERY_S
        if not self.fault_is_hushed and now_s >= self._alerted_s + every_s:
            self._alerted_s = now_s
            self.speaker.alert()

    def _stay_awake(self, wanted: bool) -> None:
        if wanted and self.surroundings.live and self._awake is None:
            self._awake = Wakefulness()
        elif self._awake and not wanted:
            self._awake.release()
            self._awake = None
