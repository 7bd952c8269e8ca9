"""Outputs that keep what is played: `Speaker(settings, outputs=CapturedOutputs())`."""

import shutil

import pytest

from speller.voice.line import at_once
from speller.voice.sound import Tone

needs_espeak = pytest.mark.skipif(not shutil.which("espeak-ng"), reason="needs espeak-ng")
needs_a_voice = pytest.mark.usefixtures("any_voice")


class CapturedOutputs:
    """Each sound ends at once, or with `hold` when `finish` is called."""

    def __init__(self, hold=False):
        self.played = []  # (sound, device)
        self.names = {"room": "Loudspeaker", "ear": "Earpiece"}
        self.playing = []
        self._hold = hold

    @property
    def heard(self):
        """Words and tones alike."""
        return [sound.name for sound, _ in self.played]

    @property
    def words(self):
        return [name for name in self.heard if not isinstance(name, Tone)]

    def devices(self):
        return dict(self.names)

    def play(self, sound, device, reply):
        self.played.append((sound, device))
        if not self._hold:
            return at_once(None, reply)
        self.playing.append(reply)
        return lambda: self.playing.remove(reply)

    def finish(self, error=None):
        self.playing[0](error)
