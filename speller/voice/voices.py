"""What a voice is, and which to use."""

import logging
import re
import traceback
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from speller.errors import SpellerError
from speller.voice.sound import Sound

LONGEST_TEXT = 2000  # characters

log = logging.getLogger(__name__)


class VoiceError(SpellerError):
    """Something could not be heard. The text never holds the message itself."""


def as_voice_error(error: Exception) -> VoiceError:
    """Log an engine's failure. Its own text could quote the message, so that is left out."""
    cause = error.__cause__ or error
    places = "".join(traceback.format_tb(cause.__traceback__))
    log.error("Speech failed with %s\n%s", type(cause).__name__, places)
    if isinstance(error, VoiceError):
        return error
    return VoiceError(f"Speech failed ({type(error).__name__}). Try another voice or output.")


@dataclass(frozen=True)
class Voice:
    """One voice of one engine. Its id starts with the engine's name and a colon."""

    id: str  # stored in the profile
    name: str
    language: str  # like "en"
    # From text and rate. None for the system's voices, which play by themselves.
    synthesise: Callable[[str, float], Sound] | None = field(default=None, compare=False)
    routable: bool = True  # whether it can be sent to a device other than the default


def ranked(voices: Sequence[Voice], chosen: str, language: str, routed: bool) -> list[Voice]:
    """The voices to try in turn: the best one, then the best of each other engine.

    `routed` prefers the routable ones.
    """

    def rank(voice: Voice) -> tuple[bool, bool, bool, bool]:
        stuck = routed and not voice.routable
        return voice.id != chosen, voice.language != language, stuck, voice.language != "en"

    best: dict[str, Voice] = {}
    for voice in sorted(voices, key=rank):
        best.setdefault(voice.id.partition(":")[0], voice)
    return list(best.values())


def speakable(text: str) -> str:
    """The text without what some engine would obey: [[phonemes]], <tags> and control codes."""
    kept = (" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in text[:LONGEST_TEXT])
    return " ".join(re.sub(r"[<>\[\]]", " ", "".join(kept)).split())
