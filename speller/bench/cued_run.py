"""One block of trials with known answers: its screen of cues, and its recording as one run."""

from collections import deque
from collections.abc import Iterable
from concurrent.futures import Future
from dataclasses import dataclass, replace
from itertools import cycle
from pathlib import Path
from random import Random
from typing import Any

from drivers.people.recorded import RecordedPerson
from drivers.recording import REST, Event
from speller.bedside.bedside import Bedside
from speller.bedside.loop import TrialDecoder, TrialLoop
from speller.bedside.sensor import Sensor
from speller.bench.protocols import Step
from speller.bench.tasks import task_refusal
from speller.errors import SpellerError
from speller.profiles.runs import Purpose, RunNotes
from speller.sessions.timing import Phase, Timing, TrialTimes
from speller.switches.dealing import answers_of
from speller.switches.making import make_switch
from speller.switches.switch import Outcome, Probabilities, Role, SwitchKind, View
from speller.tasks.translations import translated
from speller.voice.sound import Tone

AFTER_CUT_S = 6.0  # for a broken-off response to fade a little
TAIL_S = 6.0  # so that the last response is in the recording too

NO_SIGNAL = "No signal is arriving. Connect the sensor under Source first."
CUT_OFF = (
    "The recording stopped: the sensor changed, or the disk failed. The trials so far are kept."
)
PAUSED = "Paused"
BREAK = "Thank you. Take a break."


class Cues:
    """A `Switch` that shows the home menu with one tile cued, and never gives an outcome."""

    def __init__(
        self, home: View, tasks: tuple[str, ...], steps: Iterable[Step], rng: Random
    ) -> None:
        self.left = deque(steps)  # the first is the one in view
        self.pause_s = 0.0  # after the step that was done last
        self._home, self._rng = home, rng
        self._answers = answers_of((*tasks, REST))
        self.view = self._deal(self.left[0].cue)

    def step(self, probabilities: Probabilities | None) -> Outcome | None:
        """Move on to the next cue, whatever the trial showed."""
        self.pause_s = self.left.popleft().pause_s
        if self.left:
            self.view = self._deal(self.left[0].cue)
        return None

    def press(self, key: str) -> Outcome | None:
        """Ignore a choice by hand."""
        return None

    def repeat(self, cue: str) -> None:
        """Ask for that cue once more, at the end."""
        self.left.append(Step(cue, self.pause_s))
        if len(self.left) == 1:
            self.view = self._deal(cue)

    def _deal(self, cue: str) -> View:
        keys = [tile.key for tile in self._home.tiles if tile.role is not Role.BLANK]
        self._rng.shuffle(keys)
        cue_first = sorted(self._answers, key=lambda task: (task != cue, self._rng.random()))
        dealt = dict(zip(keys, cycle(cue_first)))
        cued = keys[0] if cue in self._answers else None
        tiles = tuple(
            replace(tile, task=dealt.get(tile.key), cued=tile.key == cued)
            for tile in self._home.tiles
        )
        return replace(self._home, tiles=tiles, otherwise=None, cue=cue)


@dataclass(frozen=True)
class Plan:
    """What a cued run asks for. `lead_s` is the rest before its first trial."""

    purpose: Purpose
    title: str
    tasks: tuple[str, ...]
    timing: Timing
    steps: tuple[Step, ...]
    lead_s: float


class CuedRun(TrialLoop):
    """A block of cued trials. Making one starts it, in place of the bedside's other loop.

    A trial that is cut short is left out and asked for again. Afterwards the run shows a break.
    """

    def __init__(self, bedside: Bedside, plan: Plan, decoder: TrialDecoder | None = None) -> None:
        sensor, surroundings = ready_sensor(bedside, plan.tasks), bedside.surroundings
        self._cues = Cues(_home(bedside, plan.tasks), plan.tasks, plan.steps, surroundings.random)
        super().__init__(surroundings, sensor, decoder, self._cues, plan.timing, plan.tasks)
        self.planned = len(plan.steps)
        self.paused = False
        self.problem = ""
        self.saved: Future[Path | None] | None = None  # once it is over
        self._troubles = bedside.troubles
        self._rest_until_s = sensor.feed.now_s + plan.lead_s
        bedside.end()
        self.notes = self._begin_recording(plan)
        bedside.begin(self)
        self._tell(self.notice)

    @property
    def done(self) -> int:
        """How many of the planned trials are done."""
        return self.planned - len(self._cues.left)

    @property
    def over(self) -> bool:
        """Whether the run has stopped, and is saved or being saved."""
        return self.saved is not None

    @property
    def view(self) -> View | None:
        """The cued menu, or None while there is a notice."""
        return None if self.notice else self._cues.view

    @property
    def notice(self) -> str:
        """What the patient reads during a rest, a pause or the final break."""
        if self.over or self.paused:
            return BREAK if self.over else PAUSED
        resting = not self.trial and self.sensor.feed.now_s < self._rest_until_s
        if self.sensor.feed.fault or (self._cues.left and not resting):  # a fault has its own words
            return ""
        return "Just rest" if self.rest == REST else "Think through the alphabet"

    @property
    def unseen(self) -> bool:
        """Whether trials wait for a hidden screen. A finished run waits for nothing."""
        return super().unseen and not self.over

    def pause(self, paused: bool) -> None:
        """Pause or resume. A running trial is dropped, and a short rest follows."""
        self.paused = paused
        self.interrupt()
        self._rest_for(AFTER_CUT_S)
        self._tell(PAUSED if paused else "")

    def repeat_last(self) -> None:
        """Leave out the latest trial whose task has begun, and ask for it again."""
        if self.phase[0] in (Phase.TASK, Phase.SETTLE):
            self.interrupt()
        elif self.notes.trials and self.notes.trials[-1].onset_s not in self.notes.left_out_s:
            self._leave_out(self.notes.trials[-1].onset_s)
            self._cues.repeat(self.notes.trials[-1].name)

    def cut_short(self) -> None:
        """Ask for no more trials. The run then ends as if they had all been done."""
        self.planned = self.done
        self._cues.left.clear()

    def stop(self) -> None:
        """End the run, and save the trials so far. A run with none is deleted."""
        if self.over:
            return
        self.interrupt()
        self.saved = self.sensor.finish_recording()
        if not self.notes.trials:
            self.saved.add_done_callback(lambda _: self.profile.runs.remove(self.notes.id))

    def advance(self) -> None:
        """Advance the trial, and stop after the last one or if the recording fails."""
        feed = self.sensor.feed
        if not self.over and not (self.sensor.recording and feed.origin is self.notes.origin):
            self.problem = CUT_OFF
            self.stop()
        super().advance()
        if not (self.over or self._cues.left) and feed.now_s >= self._rest_until_s:
            self.stop()
            self._tell(BREAK)

    def close(self) -> None:
        """Save the trials so far, and end the loop."""
        self.stop()
        super().close()

    def trial_ended(
        self, view: View, times: TrialTimes, probabilities: Probabilities | None
    ) -> None:
        """Add the trial to the run's notes, and begin its rest."""
        trial = Event(times.onset_s, times.timing.task_s, self.event_name(view))
        self._note(trials=(*self.notes.trials, trial))
        self._rest_for(self._cues.pause_s if self._cues.left else TAIL_S)

    def trial_dropped(self, times: TrialTimes) -> None:
        """Note the trial as left out, and rest while its response fades."""
        self._leave_out(times.onset_s)
        if self.by_ear:
            self.speaker.tone(Tone.STOP)
        self._rest_for(AFTER_CUT_S)

    def _begin_recording(self, plan: Plan) -> RunNotes:
        feed, runs = self.sensor.feed, self.profile.runs
        notes = runs.begin(plan.purpose, plan.title, feed.origin, feed.latest(0).montage.names)
        self.sensor.record_to(runs.path(notes.id))
        return replace(notes, timing=plan.timing)

    def _rest_for(self, seconds: float) -> None:
        self._rest_until_s = max(self._rest_until_s, self.sensor.feed.now_s + seconds)

    def _leave_out(self, onset_s: float) -> None:
        self._note(left_out_s=(*self.notes.left_out_s, onset_s))

    def _note(self, **changes: Any) -> None:
        """Saved at once, so that a crash leaves the notes as far on as the journal."""
        self.notes = replace(self.notes, **changes)
        with self._troubles.guarding("run", "The run's notes are not being saved."):
            self.profile.runs.save_notes(self.notes)

    def _tell(self, words: str) -> None:
        if words and self.by_ear:
            self.speaker.prompt(translated(words, self.profile.settings.language))


def ready_sensor(bedside: Bedside, tasks: tuple[str, ...]) -> Sensor:
    """The sensor, if the person can do these tasks under it now."""
    sensor = bedside.sensor
    if sensor is None or not sensor.feed.live:
        raise SpellerError(NO_SIGNAL)
    by_ear = bedside.profile.settings.choosing.by_ear
    if refusal := task_refusal(tasks, by_ear=by_ear, recorded=recorded_tasks(bedside)):
        raise SpellerError(refusal)
    return sensor


def recorded_tasks(bedside: Bedside) -> tuple[str, ...] | None:
    """All that a recorded stand-in can do; None for anyone else."""
    stand_in = bedside.sensor.stand_in if bedside.sensor else None
    person = stand_in.person if stand_in else None
    return person.tasks if isinstance(person, RecordedPerson) else None


def _home(bedside: Bedside, tasks: tuple[str, ...]) -> View:
    switchboard, options = bedside.switchboard, bedside.profile.settings.switch_options
    classes = (*tasks, REST)
    return make_switch(
        SwitchKind.POOLED, switchboard.menus, classes, options, uses=switchboard.uses()
    ).view
