"""One interface to every speech engine on this computer, with the slow ones on threads."""

import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from speller.voice.line import Reply, Result, Stop, at_once
from speller.voice.problems import NO_LIBRARIES
from speller.voice.programs import espeak_voices, piper_voices
from speller.voice.voices import Voice, VoiceError, as_voice_error

if TYPE_CHECKING:
    from speller.voice.system import SystemVoices

log = logging.getLogger(__name__)


class Engines(QObject):
    """Finds voices and makes sound. Each request replies later, and returns a way to stop it."""

    def __init__(self, parent: QObject, with_system: bool) -> None:
        super().__init__(parent)
        self.voices: tuple[Voice, ...] = ()  # the more natural ones first
        self._with_system = with_system
        self._system: SystemVoices | None = None
        # Two, so that a voice which hangs does not hold up the one that replaces it.
        self._workers = ThreadPoolExecutor(2, "voice")

    def discover(self, piper_folder: str, reply: Reply) -> Stop:
        """Fill `voices` with Piper's, the system's and eSpeak NG's, and then reply."""
        if self._with_system and self._system is None:
            self._system = self._system_voices()
        system = self._system.voices if self._system else []

        def gather() -> None:
            self.voices = (*piper_voices(piper_folder), *system, *espeak_voices())

        return self._in_background(gather, reply)

    def speak(
        self, voice: Voice, text: str, rate: float, volume: float, device: str, reply: Reply
    ) -> Stop:
        """Replies with the sound to play, unless the voice plays by itself, on `device`."""
        synthesise = voice.synthesise
        if synthesise is None:
            assert self._system is not None
            return self._system.speak(voice, text, rate, volume, device, reply)

        def checked() -> Result:
            sound = synthesise(text, rate)
            if sound.is_silent and any(map(str.isalnum, text)):
                raise VoiceError(f"The voice {voice.name} made no sound. Choose another voice.")
            return sound

        return self._in_background(checked, reply)

    def decode(self, name: str, recording: bytes, reply: Reply) -> Stop:
        """Reply with the sound in a tile's sound file."""
        try:
            from speller.voice.outputs import decode
        except ImportError:
            return at_once(VoiceError(NO_LIBRARIES), reply)
        return decode(self, name, recording, reply)

    def close(self) -> None:
        """Cancel the waiting work, and join the threads."""
        self._workers.shutdown(cancel_futures=True)

    def _system_voices(self) -> "SystemVoices | None":
        try:
            from speller.voice.system import SystemVoices, real_engines

            return SystemVoices(self, real_engines())
        except Exception as error:  # the other engines must still be found
            log.warning("The system's voices cannot be used: %r", error)
            return None

    def _in_background(self, work: Callable[[], Result], reply: Reply) -> Stop:
        def run() -> None:
            try:
                result = work()
            except Exception as error:
                result = as_voice_error(error)
            reply(result)

        return self._workers.submit(run).cancel
