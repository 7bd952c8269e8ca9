"""One person's settings. A field that is added later needs a default, so that old files open."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated, Literal

from pydantic import Field

from decoding.scoring import Score
from drivers.recording import REST
from speller.sessions.timing import SHORT_TRIAL, Timing
from speller.sources.choice import SourceChoice
from speller.switches.estimates import rest_is_quicker
from speller.switches.switch import Options

NAMED_BY_EAR = 3
KEYBOARD_READ_S = 6.0


@dataclass(frozen=True)
class VoiceSettings:
    """How messages and prompts are spoken, and on which outputs."""

    voice: str = ""  # empty: the best one for the person's language
    rate: Annotated[float, Field(gt=0)] = 1.0  # times the voice's usual rate
    volume: Annotated[float, Field(ge=0, le=1)] = 1.0
    attention_sound: bool = False
    message_device: str = ""  # empty: the system's default output
    cue_device: str = ""
    piper_folder: str = ""


@dataclass(frozen=True)
class Look:
    """How the patient's screen is drawn, and whether it is on a second monitor."""

    theme: Literal["dark", "light"] = "dark"
    text_scale: Annotated[float, Field(gt=0)] = 1.0
    tiles_per_page: Annotated[int, Field(ge=2)] = 12
    second_screen: bool = False


@dataclass(frozen=True)
class NightSettings:
    """When night mode holds, and which sounds go on during it."""

    by_hand: bool = False
    by_clock: bool = False
    from_minute: Annotated[int, Field(ge=0, lt=24 * 60)] = 22 * 60  # of the local day
    until_minute: Annotated[int, Field(ge=0, lt=24 * 60)] = 7 * 60
    tones: bool = True  # by ear: whether the tones that time the tasks go on
    alerts: bool = True  # whether a fault that lasts for minutes sounds


@dataclass(frozen=True)
class Choosing:
    """How the person chooses: the switch, its sureness, by ear, or with a hand switch."""

    switch: Literal["pooled", "multi-task", "binary"] = "pooled"
    sureness: int = 2
    by_ear: bool = False
    question_minutes: Annotated[float, Field(gt=0)] = 8.0
    hand_switch: bool = False  # the tiles light up in turn, and a key takes the lit one
    hand_key: str = "Space"
    hand_step_s: Annotated[float, Field(gt=0)] = 2.0
    rest_answers: Literal["auto", "always", "never"] = "auto"  # auto: if it makes them quicker


@dataclass(frozen=True)
class Settings:
    """All that `profile.json` holds."""

    name: str
    language: str = "en"
    tasks: tuple[str, ...] = ("calculation", "stroop", "graphic")  # for the next calibration
    paces_s: Mapping[str, float] = field(default_factory=dict)  # by task: seconds a problem
    rest: str = REST  # or a task that stands for it, like the silent alphabet
    timing: Timing = field(default_factory=Timing)
    choosing: Choosing = field(default_factory=Choosing)
    voice: VoiceSettings = field(default_factory=VoiceSettings)
    look: Look = field(default_factory=Look)
    source: SourceChoice | None = None  # the last one used
    recordings_limit_mb: Annotated[int, Field(ge=0)] = 2000  # for conversations; 0 keeps none
    publish_markers: bool = False
    keyboard_read_s: Annotated[float, Field(ge=0, le=60)] = 0.0  # if longer than `timing`'s
    learning: bool = True  # whether the model goes on learning while the person talks
    night: NightSettings = field(default_factory=NightSettings)
    caregiver_language: str = "en"  # of the window around the patient's screen

    @classmethod
    def for_new_person(cls, name: str, language: str = "en") -> "Settings":
        """A new person's settings. The fields' own defaults are for older files."""
        return cls(name, language, timing=SHORT_TRIAL, keyboard_read_s=KEYBOARD_READ_S)

    @property
    def switch_options(self) -> Options:
        """The switch's options, as far as they do not depend on a model."""
        named = NAMED_BY_EAR if self.choosing.by_ear else None
        return Options(self.choosing.sureness, self.look.tiles_per_page, named, self.language)

    def options_with(self, score: Score) -> Options:
        """The switch's options, for talking with a model that has this score."""
        rest = self.choosing.rest_answers
        answers = rest_is_quicker(score) if rest == "auto" else rest == "always"
        return replace(self.switch_options, rest_answers=answers)
