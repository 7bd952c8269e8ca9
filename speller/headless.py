"""The whole product without a window, for benchmarks and for a simulated user of one's own."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random

from decoding.folds import FEWEST_TRIALS_A_CLASS
from decoding.scoring import Score
from drivers.people.paced import SteppedSource
from drivers.people.person import Person
from speller.bedside.bedside import Bedside
from speller.bedside.readiness import load_for_talking
from speller.bedside.surroundings import Clock, Surroundings
from speller.bedside.talk import Talk
from speller.bench.adoption import keep_model
from speller.bench.check import heed_last_check
from speller.bench.cued_run import TAIL_S, CuedRun, Plan
from speller.bench.protocols import Protocol, ProtocolStore, Step
from speller.bench.selection import recipe_for
from speller.errors import SpellerError
from speller.menus.files import read_menus
from speller.menus.tree import Media
from speller.models.model import Model
from speller.models.training import train
from speller.profiles.profile import Profile, create_profile, exists, open_profile
from speller.profiles.runs import Purpose
from speller.profiles.settings import VoiceSettings
from speller.rehearsal.exercises import Behaviour, Rehearsal
from speller.switches.switch import Outcome, View
from speller.voice.sound import Tone

STEP_S = 0.5  # between trials
LONGEST_WAIT_S = 600.0  # for a trial to begin
LONGEST_CLOCK_S = 2.0**24  # how far a person's clock may already have run
BEFORE_SPEECH_S, A_CHARACTER_S = 0.3, 0.065  # about 160 words a minute


@dataclass(frozen=True)
class OpenTrial:
    """A trial whose reading has just begun. Times are on the person's clock."""

    view: View
    onset_s: float
    task_s: float


class Headless(Rehearsal):
    """The objects that the window runs, on the clock of `person`'s signal.

    The profile `name` is made under `SPELLER_HOME`, or opened if it is there. `menus` is a menu
    file to use from now on. What the window does in the background is awaited, so a `seed` and
    the person's own fix the result.
    """

    def __init__(
        self,
        name: str | Profile,
        person: Person,
        *,
        menus: Path | None = None,
        seed: int | None = None,
    ) -> None:
        if isinstance(name, str):
            name = open_profile(name) if exists(name) else create_profile(name)
        self.profile, self.person = name, person
        if menus is not None:
            self.profile.menus.save(read_menus(Path(menus)).menus)
        self._source = SteppedSource(person, "Stand-in")
        self._random = Random(seed)
        speaker = _SilentSpeaker(self._clock)
        speaker.configure(self.profile.settings.voice)
        self.bedside = Bedside(
            Surroundings(self.profile, speaker, clock=self._clock, random=self._random, live=False)
        )
        self.bedside.connect(self._source)
        self._find_clock()

    @property
    def now_s(self) -> float:
        """The timestamp of the person's latest sample, in seconds."""
        return self.bedside.sensor.feed.now_s if self.bedside.sensor else 0.0

    @property
    def warnings(self) -> list[str]:
        """What the window would be warning of."""
        return [*filter(None, [self.bedside.fault]), *self.bedside.troubles.messages]

    def calibrate(self, tasks: Sequence[str], minutes: float = 12.0) -> Score:
        """Cue the person for about that long, breaks included, and learn from all their runs."""
        self.bedside.change_settings(tasks=tuple(tasks))
        protocol, end_s = ProtocolStore(self.profile.folder).chosen(), self.now_s + 60 * minutes
        timing, least = protocol.timing or self.profile.settings.timing, FEWEST_TRIALS_A_CLASS
        while steps := self._block(protocol, end_s - self.now_s, least):
            plan = Plan(
                Purpose.CALIBRATION, protocol.name, tuple(tasks), timing, steps, protocol.lead_s
            )
            self._run(CuedRun(self.bedside, plan))
            least -= len(steps) // (len(tasks) + 1)
        runs = self.profile.runs
        model = train(recipe_for(runs.all(), self.profile.settings), runs.read).model
        keep_model(self.profile, model)
        return model.card.score

    def talk(self, model: Model | None = None) -> Talk:
        """Start talking, as `begin` does by itself: with the model in use, unless one is given."""
        if model or self.bedside.talk is None:
            self.bedside.start_talking(model or load_for_talking(self.profile))
            heed_last_check(self.bedside)
        if self.bedside.talk is None or self.bedside.talk.refusal:
            raise SpellerError(self.bedside.fault)
        return self.bedside.talk

    def begin(self) -> OpenTrial:
        """Wait for the next trial. Then tell the person what to do in it, and call `finish`."""
        talk = self.talk()
        self._wait_until(lambda: talk.trial is not None)
        assert talk.trial
        return OpenTrial(talk.switch.view, talk.trial.onset_s, talk.trial.timing.task_s)

    def finish(self) -> Outcome | None:
        """Draw the person's signal until the trial is decided, and give what it said."""
        talk, before = self.bedside.talk, self.bedside.announcer.last
        if talk is None or (trial := talk.trial) is None:
            raise SpellerError("No trial is running. Call begin() before finish().")
        self._step_to(trial.onset_s)
        self._step_to(trial.decision_s)
        self._wait_until(lambda: talk.trial is not trial)
        said = self.bedside.announcer.last
        return said.outcome if said and said is not before else None

    def trial(self, behaviour: Behaviour) -> Outcome | None:
        """One whole trial, in which the person does what `behaviour` gives for its view."""
        trial = self.begin()
        self.person.perform(behaviour(trial.view), trial.onset_s, trial.task_s)
        return self.finish()

    def ask(self, question: str, answers: Sequence[str] | None = None) -> None:
        """Put a question, with yes and no unless `answers` are given. The next trials are its."""
        self.talk()
        self.bedside.ask(question, answers)

    def ask_openly(self, question: str) -> None:
        """Put a question that the next message replies to, from the menus or the keyboard."""
        self.talk()
        self.bedside.ask_openly(question)

    def close(self) -> None:
        """Save what is unsaved, and stop all threads."""
        if not self._source.stopping.is_set():
            self.bedside.close()

    def _clock(self) -> float:
        return self.now_s

    def _find_clock(self) -> None:
        """A person who has been used before goes on from wherever their clock stands."""
        until_s = 0.0
        while not (self.bedside.sensor and self.bedside.sensor.feed.live):
            if until_s > LONGEST_CLOCK_S:
                raise SpellerError("The person gives no samples. Check their advance().")
            self._step_to(until_s)
            until_s += max(STEP_S, until_s / 1000)

    def _block(self, protocol: Protocol, left_s: float, least: int) -> tuple[Step, ...]:
        """The next block, shortened to the time that is left, but to no fewer than `least` each."""
        settings = self.profile.settings
        fitting = protocol.trials_within(left_s - TAIL_S, settings.tasks, settings.timing)
        each = min(protocol.block_trials, max(fitting, least))
        return tuple(protocol.steps(settings.tasks, each, self._random))

    def _run(self, run: CuedRun) -> None:
        while not run.saved:
            self._wait_until(lambda: run.over or run.trial is not None)
            if trial := run.trial:
                self._step_to(trial.onset_s)
                self._step_to(trial.decision_s)
        run.saved.result()
        self.bedside.end()
        if run.problem:
            raise SpellerError(run.problem)

    def _wait_until(self, reached: Callable[[], bool]) -> None:
        if not reached():
            self.bedside.tick()
        for _ in range(round(LONGEST_WAIT_S / STEP_S)):
            if reached():
                return
            self._step_to(self.now_s + STEP_S)
        raise SpellerError(" ".join(["The trials have stopped.", *self.warnings]))

    def _step_to(self, time_s: float) -> None:
        self._source.step_to(time_s)
        self.bedside.tick()


class _SilentSpeaker:
    """Makes no sound, but takes as long as speech does."""

    problem = ""
    prompt_heard = True
    ringing = False

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._rate = 1.0
        self._message_end_s = self._prompt_end_s = 0.0

    @property
    def busy(self) -> bool:
        return self._clock() < max(self._message_end_s, self._prompt_end_s)

    def configure(self, settings: VoiceSettings, language: str | None = None) -> None:
        self._rate = settings.rate

    def say(self, text: str, sound: Media | None = None) -> None:
        self._message_end_s = self._end_of(text)

    def prompt(self, text: str) -> None:
        self._prompt_end_s = self._end_of(text)

    def cut_prompt(self) -> None:
        self._prompt_end_s = 0.0

    def ring(self) -> None:
        self.ringing = True

    def stop_ringing(self) -> None:
        self.ringing = False

    def tone(self, tone: Tone) -> None:
        pass

    def alert(self) -> None:
        pass

    def close(self) -> None:
        pass

    def _end_of(self, text: str) -> float:
        start_s = max(self._clock(), self._message_end_s)
        return start_s + BEFORE_SPEECH_S + A_CHARACTER_S * len(text) / self._rate
