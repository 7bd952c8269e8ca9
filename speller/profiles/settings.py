"""One person's settings. A field that is added later needs a default, so that old files open."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Literal

from pydantic import Field

from speller.sessions.timing import Timing


@dataclass(frozen=True)
class VoiceSettings:
    voice: str = ""  # empty: the best one for the person's language
    rate: Annotated[float, Field(gt=0)] = 1.0  # times the voice's usual rate
    volume: Annotated[float, Field(ge=0, le=1)] = 1.0
    attention_sound: bool = False
    message_device: str = ""  # empty: the system's default output
    cue_device: str = ""
    piper_folder: str = ""


@dataclass(frozen=True)
class Look:
    theme: Literal["dark", "light"] = "dark"
    text_scale: Annotated[float, Field(gt=0)] = 1.0
    tiles_per_page: Annotated[int, Field(ge=2)] = 12


@dataclass(frozen=True)
class Choosing:
    switch: Literal["pooled", "multi-task", "binary"] = "pooled"
    sureness: int = 2
    by_ear: bool = False
    question_minutes: Annotated[float, Field(gt=0)] = 5.0


@dataclass(frozen=True)
class Settings:
    name: str
    language: str = "en"
    tasks: tuple[str, ...] = ("calculation", "stroop", "graphic")  # for the next calibration
    paces_s: Mapping[str, float] = field(default_factory=dict)  # by task: seconds a problem
    timing: Timing = field(default_factory=Timing)
    choosing: Choosing = field(default_factory=Choosing)
    voice: VoiceSettings = field(default_factory=VoiceSettings)
    look: Look = field(default_factory=Look)
