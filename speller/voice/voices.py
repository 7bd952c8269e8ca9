"""What a voice is, and which to use."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from speller.errors import SpellerError
from speller.voice.sound import Sound

LONGEST_TEXT = 2000  # characters


class VoiceError(SpellerError):
    """Something could not be heard. The text never holds the message itself."""


@dataclass(frozen=True)
class Voice:
    id: str  # stored in the profile
    name: str
    language: str  # like "en"
    # From text and rate. None for the system's voices, which play by themselves.
    synthesise: Callable[[str, float], Sound] | None = field(default=None, compare=False)


def ranked(voices: Sequence[Voice], chosen: str, language: str, routed: bool) -> list[Voice]:
    """The voices to try in turn: the best one, then the best of each other engine.

    `routed` prefers those that can be sent to a device other than the default.
    """

    def rank(voice: Voice) -> tuple[bool, bool, bool, bool]:
        stuck = routed and voice.synthesise is None
        return voice.id != chosen, voice.language != language, stuck, voice.language != "en"

    best: dict[str, Voice] = {}
    for voice in sorted(voices, key=rank):
        best.setdefault(voice.id.partition(":")[0], voice)
    return list(best.values())


def speakable(text: str) -> str:
    """The text without what some engine would obey: [[phonemes]], <tags> and control codes."""
    kept = (" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in text[:LONGEST_TEXT])
    return " ".join(re.sub(r"[<>\[\]]", " ", "".join(kept)).split())
