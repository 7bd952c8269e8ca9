"""What a switch is told, shows and yields, and the interface that every switch has."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Protocol

from decoding.trials import Trial
from drivers.recording import Floats
from speller.menus.tree import Media, Tile

Probabilities = Mapping[str, float]  # by task, and for rest if it was calibrated; on a flat prior

NEARLY_SURE = 0.8  # the belief in a message at which the patient is warned of it


class Evidence(dict[str, float]):
    """A trial's probabilities, with what its signal also says about the two trials before it."""

    def __init__(
        self,
        probabilities: Probabilities,
        trial: Trial,
        table: Floats | None = None,
        after_s: float | None = None,
    ) -> None:
        super().__init__(probabilities)
        self.trial, self.onset_s = trial, trial.onset_s
        self.table = table  # see `decoding.decoder.Decoder.table`; its axes follow the keys
        self.after_s = after_s  # the onset of the trial that the table takes to be the last


class Layout(StrEnum):
    """How a view's tiles are arranged."""

    MENU = "menu"
    KEYBOARD = "keyboard"
    QUESTION = "question"  # bare: the question and its answers
    STANDBY = "standby"  # only the way to wake the screen: in a pause, and in a scan's standby


class Role(StrEnum):
    """What a shown tile is, for placing and drawing it."""

    MESSAGE = "message"
    MENU = "menu"
    BACK = "back"  # everything outside this view; on the keyboard it reads "Delete"
    HELP = "help"
    CHARACTER = "character"
    WORD = "word"
    SAY = "say"
    LEAVE = "leave"  # from the keyboard to the menus
    BLANK = "blank"  # holds a place, so that the others never move


@dataclass(frozen=True)
class ShownTile:
    """A tile in a view."""

    key: str  # unique in its view
    label: str
    role: Role
    task: str | None = None  # what to do to choose it (maybe rest); None outside the highlight
    belief: float | None = None  # from 0 to 1, if the switch keeps one
    cue: str = ""  # its name in a spoken prompt, if that is not the label
    pictogram: str = ""
    picture: Media | None = None
    cued: bool = False  # the tile that a calibration asks for
    says: str = ""  # what choosing it would speak
    section: int | None = None  # which of the home menu's menus it opens, or lies under


@dataclass(frozen=True)
class View:
    """All that the patient sees during one trial."""

    layout: Layout
    path: tuple[str, ...]  # like ("Home", "Drink"), or the question
    tiles: tuple[ShownTile, ...]
    text: str = ""  # the sentence so far
    otherwise: str | None = None  # by ear: the task that means "anything else"
    cue: str | None = None  # in a calibration: the task to do, or rest
    dimmed: bool = False  # nobody seems to be talking; the tiles can still be chosen
    doubted: int = 0  # how many characters at the end of `text` are only a guess

    @property
    def sure_text(self) -> str:
        """As much of the sentence as may be taken for the patient's."""
        return self.text[: len(self.text) - self.doubted]

    @property
    def about_to_say(self) -> ShownTile | None:
        """The tile whose words are nearly sure, if there is one."""
        return next((t for t in self.tiles if t.says and (t.belief or 0) >= NEARLY_SURE), None)

    @property
    def talking(self) -> float:
        """The belief that anyone is following the tiles; 1 from a switch that keeps none."""
        beliefs = [tile.belief for tile in self.tiles if tile.belief is not None]
        return sum(beliefs) if beliefs else 1.0


class Meaning(StrEnum):
    """What kind of thing an outcome is."""

    MESSAGE = "message"
    CALL = "call"
    MISTAKE = "mistake"
    ANSWER = "answer"
    NO_ANSWER = "no_answer"


@dataclass(frozen=True)
class Outcome:
    """Something that the patient said, or a question that got no reliable answer."""

    meaning: Meaning
    text: str
    probability: float | None  # None if it was chosen by hand
    trials: int
    tile: Tile | None = None  # None for a spelled sentence or an answer
    question: str = ""
    # Which task the trials before it were, by onset. It takes a moment, so it is left to be called.
    hindsight: Callable[[], Mapping[float, str]] | None = field(
        default=None, compare=False, repr=False
    )


class Activity(StrEnum):
    """What the patient seems to be doing."""

    CHOOSING = "choosing"
    RESTING = "resting"
    STANDBY = "standby"  # rested for so long that the screen has dimmed
    PAUSED = "paused"  # dimmed at their own wish


@dataclass(frozen=True)
class Draft:
    """An unfinished sentence, to store and to resume from."""

    text: str = ""
    beliefs: tuple[float, ...] = ()  # in each of its last characters, given those before
    showing: bool = False  # whether the keyboard was on the screen


class Switch(Protocol):
    """Turns each trial's evidence into the next view, and sometimes an outcome."""

    @property
    def view(self) -> View:
        """What to show now. It changes only in `step` and `press`."""

    def step(self, probabilities: Probabilities | None) -> Outcome | None:
        """Weigh one trial done on `view`. None is a trial that gave no evidence."""

    def press(self, key: str) -> Outcome | None:
        """Choose a shown tile by hand."""


class SwitchKind(StrEnum):
    """The ways of choosing that docs/switches.md compares."""

    POOLED = "pooled"
    MULTI_TASK = "multi-task"
    BINARY = "binary"


@dataclass(frozen=True)
class Sureness:
    """One level of the trade between speed and mistakes."""

    name: str
    threshold: float  # pooled evidence speaks at this probability
    confident: float  # in a scan, one trial decides at this probability

    @property
    def floor_scale(self) -> float:
        """Scales the tiles' floors and the chance of stopping, which would cap the belief."""
        return min((1 - self.threshold) / 0.01, 1.0)


SURENESS = (
    Sureness("Quickest", 0.9, 0.6),
    Sureness("Quicker", 0.97, 0.7),
    Sureness("Balanced", 0.99, 0.8),
    Sureness("Surer", 0.995, 0.86),
    Sureness("Surest", 0.999, 0.92),
)


@dataclass(frozen=True)
class Options:
    """What a person's settings decide about a switch."""

    sureness: int = 2  # a place in SURENESS
    tiles_per_page: int = 12  # Back and help included
    name_at_most: int | None = None  # by ear: the other tiles are `View.otherwise`
    language: str = "en"  # of the tiles that the switch adds, like Back
    rest_answers: bool = False  # whether resting chooses tiles too, beside several tasks

    @property
    def level(self) -> Sureness:
        """The thresholds of `sureness`."""
        return SURENESS[min(max(self.sureness, 0), len(SURENESS) - 1)]


DEFAULTS = Options()
