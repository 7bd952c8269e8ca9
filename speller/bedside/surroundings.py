"""What a bedside needs of the computer: a profile, a voice, a clock, chance, and staying awake."""

import logging
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from random import Random
from typing import Protocol

from speller.bedside.troubles import Troubles
from speller.menus.tree import Media
from speller.profiles.profile import Profile
from speller.profiles.settings import VoiceSettings
from speller.voice.sound import Tone

Clock = Callable[[], float]  # in seconds

log = logging.getLogger(__name__)


class Speech(Protocol):
    """What a bedside needs of a voice. `speller.voice.speaker.Speaker` says what each part does."""

    problem: str
    prompt_heard: bool

    @property
    def busy(self) -> bool:
        """Whether a message or a prompt is still playing."""

    @property
    def ringing(self) -> bool:
        """Whether the call for help is sounding."""

    def configure(self, settings: VoiceSettings, language: str | None = None) -> None:
        """Use these settings, and this language if one is given."""

    def say(self, text: str, sound: Media | None = None) -> None:
        """Speak a message to the room, or play its recorded `sound`."""

    def prompt(self, text: str) -> None:
        """Speak to the patient."""

    def cut_prompt(self) -> None:
        """Stop the prompt that is playing."""

    def tone(self, tone: Tone) -> None:
        """Play a tone to the patient."""

    def alert(self) -> None:
        """Sound the alert for a fault."""

    def ring(self) -> None:
        """Sound the call for help until `stop_ringing`."""

    def stop_ringing(self) -> None: ...
    def close(self) -> None: ...


@dataclass(frozen=True)
class Surroundings:
    """One person, their voice, and where time and chance come from."""

    profile: Profile
    speaker: Speech
    troubles: Troubles = field(default_factory=Troubles)
    clock: Clock = time.monotonic  # for all that is not timed by the samples' stamps
    random: Random = field(default_factory=Random)
    live: bool = True  # if not, background work is awaited and the computer may sleep


class Wakefulness:
    """Keeps the computer and its screen awake. It uses a thread, as the system can be slow."""

    def __init__(self) -> None:
        self.refused = False
        self._released = threading.Event()
        self._thread = threading.Thread(target=self._hold, name="awake", daemon=True)
        self._thread.start()

    def release(self) -> None:
        """Let the computer sleep again."""
        self._released.set()

    def _hold(self) -> None:
        try:
            from wakepy import keep

            with keep.presenting(on_fail="error"):
                self._released.wait()
        except Exception as error:
            log.warning("The computer cannot be kept awake: %s", type(error).__name__)
            self.refused = True
