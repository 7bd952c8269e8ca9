"""Everything that the patient's screen shows at one moment."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from drivers.recording import REST
from speller.sessions.timing import Phase
from speller.switches.switch import Layout, View
from speller.tasks.catalogue import Task, task_named
from speller.tasks.translations import translated


@dataclass(frozen=True)
class Scene:
    view: View | None = None
    tasks: tuple[str, ...] = ()  # in the order of their panels, shapes and colours
    paces_s: Mapping[str, float] = field(default_factory=dict)  # where not the task's default
    phase: Phase = Phase.WAIT
    progress: float = 0.0  # through the phase, from 0 to 1
    task_s: float = 0.0  # since the task began
    seed: int = 0  # for this trial's problems
    rest: str = REST  # or the catalogue's ALPHABET
    last_said: str = ""
    message: str = ""  # shown large, in place of the tiles
    unverified: bool = False  # the message came from a model that is not usable
    notice: str = ""  # a fault or a break; large between trials, and a line during one
    ringing: bool = False
    banner: str = ""  # like "Simulated person"
    wish: str | None = None  # the key of the tile that the demo's stand-in wants
    text_scale: float = 1.0
    language: str = "en"  # of the screen's own words

    @property
    def layout(self) -> Layout | None:
        return self.view.layout if self.view else None

    @property
    def dimmed(self) -> bool:
        """Whether nobody seems to be talking, or the patient has paused."""
        return self.layout is Layout.STANDBY or (self.view is not None and self.view.dimmed)

    @property
    def active_tasks(self) -> tuple[str, ...]:
        return tuple(task for task in self.tasks if task != REST)

    def task(self, name: str) -> Task:
        """The task behind a name, with rest as this person does it."""
        return task_named(self.rest if name == REST else name, self.language)

    def worded(self, english: str) -> str:
        return translated(english, self.language)
