"""A conversation through the sensor."""

import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from threadpoolctl import threadpool_limits

from decoding.trials import LOOKBACK_S
from drivers.quality import failed_pairs
from drivers.recording import Origin
from speller.bedside.announcer import Announcer, Said
from speller.bedside.learner import Learner
from speller.bedside.loop import TrialLoop
from speller.bedside.night import Night
from speller.bedside.prompts import Prompter
from speller.bedside.readiness import signal_refusal
from speller.bedside.sensor import Sensor
from speller.bedside.surroundings import Surroundings
from speller.bedside.switchboard import Switchboard
from speller.bedside.troubles import Watch
from speller.profiles.history import ROUTES
from speller.rehearsal.stand_in import Wish, task_for, wish_for
from speller.sessions.timing import Timing, TrialTimes
from speller.switches.switch import Activity, Evidence, Layout, Outcome, Probabilities, View

RECORDING_S = 600.0  # short files keep saving quick and memory flat
MANY_PAIRS = 64  # with more, a decision would hold up the window
BLIND_AFTER = 3  # trials in a row that gave no evidence


class Talk(TrialLoop):
    """The trial loop in which the patient chooses, and a model reads what they do."""

    def __init__(
        self,
        surroundings: Surroundings,
        sensor: Sensor,
        learner: Learner,
        switchboard: Switchboard,
        announcer: Announcer,
        watch: Watch,
        night: Night,
    ) -> None:
        learner.take_over()
        model, self._switchboard, self._learner = learner.model, switchboard, learner
        card = model.card
        super().__init__(surroundings, sensor, model, switchboard, card.recipe.timing, card.tasks)
        if surroundings.live:  # a decision's products are small, and a refit may hold a core
            threadpool_limits(1)
            sys.setswitchinterval(0.001)  # or a busy thread costs it 5 ms at each NumPy call
        if len(card.pairs) > MANY_PAIRS and surroundings.live:
            self.worker = ThreadPoolExecutor(1, "decoder")
        self.model = model
        self.refusal = ""  # why the signal does not suit the model
        self.failed_pairs = 0  # how many failed in the latest signal
        self.wish: Wish | None = None  # what a stand-in is trying to choose
        self.held: str | None = None  # the task that a stand-in is made to do
        self._announcer, self._troubles = announcer, surroundings.troubles
        self._watch, self._night = watch, night
        self._warning = ""  # the last one in the earpiece
        self._checked: object = None
        self._blind_trials = 0
        self._next_recording_s = -float("inf")
        self._check_signal()

    @property
    def notice(self) -> str:
        """A request to wait, while the signal does not suit the model."""
        return "The sensor needs an operator. Please wait." if self.refusal else ""

    @property
    def hushed(self) -> bool:
        """Whether night mode leaves out the spoken prompts just now."""
        return self._night.hushes(self._switchboard.view)

    @property
    def preface(self) -> str:
        """An open question, until the first trial after it has been done."""
        return self._switchboard.open_question if self._switchboard.just_asked else ""

    @property
    def blind(self) -> bool:
        """Whether samples arrive, but no trial can be read from them."""
        return self._blind_trials >= BLIND_AFTER

    @property
    def awaits_wish(self) -> bool:
        """Whether a stand-in has reached its goal, so that trials wait for another."""
        arrived = self.wish is not None and self.wish.tile_in(self._switchboard.view) is None
        return arrived and not self.held

    def want(self, key: str | None) -> None:
        """Make the stand-in go after a shown tile, or rest."""
        tree, view = self._switchboard.menu_switch.tree, self._switchboard.view
        self.wish = wish_for(tree, view, key) if key else None
        self.interrupt()

    def hold(self, task: str | None) -> None:
        """Make the stand-in do one task until this is called with None."""
        self.held, self.wish = task, None
        self.direct_stand_in()

    def intent(self, view: View) -> str | None:
        """The task that a stand-in holds or needs for its wish; None without a window."""
        return (self.held or task_for(self.wish, view)) if self.surroundings.live else None

    def timing_for(self, view: View) -> Timing:
        """The usual phases, with the longer reading time on the keyboard."""
        timing, longer_s = super().timing_for(view), self.profile.settings.keyboard_read_s
        if view.layout is Layout.KEYBOARD and not self.by_ear:
            return replace(timing, read_s=max(timing.read_s, longer_s))
        return timing

    def advance(self) -> None:
        """Take up the latest model and settings, keep recording, and advance the trial."""
        self._check_signal()
        if self._switchboard.between_messages or self._announcer.showing:
            self._learner.take_over()
        self.decoder = self.model = self._learner.model
        self.timing = replace(self.timing, read_s=self.profile.settings.timing.read_s)
        if self.sensor.feed.live and self.sensor.feed.now_s >= self._next_recording_s:
            self._begin_recording()
        super().advance()

    def task_began(self) -> None:
        """Track the sensor's placement now, so that the decision need not wait for that."""
        self._learner.track()
        if self.surroundings.live:  # only a screen shows it
            self.failed_pairs = int(failed_pairs(self.sensor.feed.latest(LOOKBACK_S)).sum())

    def close(self) -> None:
        """End the conversation, and save its recording."""
        super().close()
        self._finish_recording()

    def ready_for(self, view: View) -> bool:
        """Also wait while a message is shown, an edit is due, or a stand-in has no wish."""
        waiting = self._announcer.showing or self._switchboard.update_is_due or self.awaits_wish
        ready = not waiting and super().ready_for(view)
        if ready and not self.by_ear:
            self._warn(view)
        return ready

    def trial_ended(
        self, view: View, times: TrialTimes, probabilities: Probabilities | None
    ) -> None:
        """Pass the trial on to night mode, the learner and the watch for silence."""
        self._blind_trials = 0 if probabilities else self._blind_trials + 1
        self._night.listen(probabilities, self._switchboard.view)
        if isinstance(probabilities, Evidence) and self.sensor.feed.origin is self._learner.origin:
            self._learner.note(probabilities.trial)
        if self._switchboard.menu_switch.activity is not Activity.PAUSED:
            self._watch.listened(times.timing.trial_s)

    def said(self, outcome: Outcome) -> None:
        """Announce the outcome, and let the learner label the trials that led to it."""
        self.wish, stand_in = None, self.sensor.stand_in
        said = Said(outcome, ROUTES[self.sensor.feed.origin], not self.model.card.score.usable)
        entry = self._announcer.announce(said, stand_in.speed if stand_in else 1.0)
        self._watch.said(outcome)
        if entry is not None:
            self._learner.said(outcome, entry)

    def _warn(self, view: View) -> None:
        """Say what is about to be said, but only in an earpiece, lest the room take it as said."""
        settings = self.profile.settings
        before, self._warning = self._warning, Prompter(settings.language).warning(view)
        private = settings.voice.cue_device not in ("", settings.voice.message_device)
        if self._warning not in ("", before) and private and not self.speaker.problem:
            self.speaker.prompt(self._warning)

    def _check_signal(self) -> None:
        feed = self.sensor.feed
        if self._checked == (feed.montage, feed.origin):
            return
        self._checked = (feed.montage, feed.origin)
        self.interrupt()
        if feed.montage:
            self.refusal = signal_refusal(self.model.card, feed.montage, feed.origin)
        if feed.montage and not self.refusal:
            stand_in = feed.origin is not Origin.SENSOR
            self._switchboard.listen_to(self.model.card, stand_in=stand_in)

    def _begin_recording(self) -> None:
        self._next_recording_s = self.sensor.feed.now_s + RECORDING_S
        self._finish_recording()
        if self.profile.settings.recordings_limit_mb:
            try:
                self.sensor.record_to(self.profile.conversations.new_path())
            except OSError as error:
                self._troubles.note("recording", error, "The signal is not being recorded.")

    def _finish_recording(self) -> None:
        store, limit_mb = self.profile.conversations, self.profile.settings.recordings_limit_mb
        self.sensor.finish_recording().add_done_callback(lambda _: store.trim(limit_mb))
