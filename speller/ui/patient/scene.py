"""Everything that the patient's screen shows at one moment."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from drivers.recording import REST
from speller.sessions.timing import Phase
from speller.switches.switch import Layout, ShownTile, View
from speller.tasks.catalogue import Task, task_named
from speller.tasks.translations import translated

SIGN_OF_TALKING = 0.25  # a belief that rest alone seldom reaches
MAYBE_BEGINNING = 0.15  # from this belief, a calm screen shows new problems in each trial
SPENT_FROM = 0.92  # the share of the task at which its marks go, so that new ones stand out


@dataclass(frozen=True)
class Scene:
    """The content of the patient's screen as a value, with no Qt in it."""

    view: View | None = None
    tasks: tuple[str, ...] = ()  # in the order of their panels, shapes and colours
    paces_s: Mapping[str, float] = field(default_factory=dict)  # where not the task's default
    phase: Phase = Phase.WAIT
    progress: float = 0.0  # through the phase, from 0 to 1
    task_s: float = 0.0  # since the task began
    seed: int = 0  # for this trial's problems
    rest: str = REST  # or the catalogue's ALPHABET
    last_said: str = ""
    last_said_at: str = ""  # shown so that an old Yes is not taken for a new answer
    last_answered: str = ""  # the question, if what was last said was an answer
    asked: str = ""  # an open question that awaits its reply
    message: str = ""  # shown large, in place of the tiles
    unverified: bool = False  # the message came from a model that is not usable
    notice: str = ""  # a fault or a break; large between trials, and a line during one
    ringing: bool = False
    wish: str | None = None  # the key of the tile that the demo's stand-in wants
    text_scale: float = 1.0
    language: str = "en"  # of the screen's own words
    rest_answers: bool = False  # resting is dealt to tiles like a task
    threshold: float = 0.99  # the belief at which a message is spoken
    night: bool = False
    still_seed: int = 0  # changes only every few minutes
    unheard: bool = False  # the patient can neither talk nor call just now
    fault: bool = False  # and that is because something is wrong

    @property
    def layout(self) -> Layout | None:
        """The view's layout; None if there is no view."""
        return self.view.layout if self.view else None

    @property
    def dimmed(self) -> bool:
        """Whether nobody seems to be talking, or the patient has paused."""
        return self.layout is Layout.STANDBY or (self.view is not None and self.view.dimmed)

    @property
    def dark(self) -> bool:
        """Whether the screen is dark whatever the theme."""
        return self.night or (self.dimmed and not self.message)

    @property
    def calm(self) -> bool:
        """Whether it is dark, with no sign of talking: then nothing may invite a task."""
        if not self.dark or self.message or self.layout is Layout.QUESTION:
            return False
        if self.view is None or not self.tasks:  # nobody is listening, unless to a hand switch
            return not (self.view and any(tile.task for tile in self.view.tiles))
        return self.view.talking < SIGN_OF_TALKING

    @property
    def standing_seed(self) -> int:
        """For a calm screen's problems."""
        return self.seed if self.view and self.view.talking >= MAYBE_BEGINNING else self.still_seed

    @property
    def marked(self) -> bool:
        """Whether the tiles show their tasks: only while a trial on them can still be done."""
        return self.phase is Phase.READ or (self.phase is Phase.TASK and self.progress < SPENT_FROM)

    @property
    def about_to_say(self) -> ShownTile | None:
        """Not between trials, where it could stand for minutes with no way to stop it."""
        running = self.phase is not Phase.WAIT and not self.message
        return self.view.about_to_say if self.view and running else None

    @property
    def rest_picks(self) -> bool:
        """Whether rest is one of the tasks on the tiles."""
        tiles = self.view.tiles if self.view and self.view.cue is None else ()
        return self.rest_answers or any(tile.task == REST for tile in tiles)

    @property
    def dealt(self) -> bool:
        """Whether the tasks are dealt anew in every round, as they are not in a scan."""
        return self.view is not None and any(tile.belief is not None for tile in self.view.tiles)

    @property
    def active_tasks(self) -> tuple[str, ...]:
        """The tasks other than rest."""
        return tuple(task for task in self.tasks if task != REST)

    def task(self, name: str) -> Task:
        """The task behind a name, with rest as this person does it."""
        return task_named(self.rest if name == REST else name, self.language)

    def worded(self, english: str) -> str:
        """An English text in the patient's language."""
        return translated(english, self.language)
