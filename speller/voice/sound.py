"""Sound as samples, and the tones that the aid makes."""

import io
import wave
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cache

import numpy as np
from numpy.typing import NDArray

FULL_SCALE = 32767
_TONE_RATE_HZ = 44100


@dataclass(frozen=True, eq=False)
class Sound:
    name: str  # its words, or which tone it is
    samples: NDArray[np.float32]  # one channel, from -1 to 1
    rate_hz: int

    @classmethod
    def from_pcm(cls, name: str, pcm: bytes, rate_hz: int) -> "Sound":
        samples = np.frombuffer(pcm, "<i2", count=len(pcm) // 2).astype(np.float32)
        return cls(name, samples / np.float32(FULL_SCALE), rate_hz)

    @classmethod
    def from_wav(cls, name: str, content: bytes) -> "Sound":
        """One channel of 16 bits, as the engines write it."""
        with wave.open(io.BytesIO(content)) as reader:
            return cls.from_pcm(name, reader.readframes(len(content)), reader.getframerate())

    @property
    def duration_s(self) -> float:
        return len(self.samples) / self.rate_hz

    @property
    def is_silent(self) -> bool:
        return float(np.abs(self.samples).max(initial=0)) < 0.003

    def at_volume(self, volume: float) -> "Sound":
        """The square, because the ear hears half the amplitude as much more than half as loud."""
        return replace(self, samples=self.samples * np.float32(volume**2))

    def pcm(self, rate_hz: int, channels: int) -> bytes:
        places = np.arange(round(self.duration_s * rate_hz)) * (self.rate_hz / rate_hz)
        samples = np.interp(places, np.arange(len(self.samples)), self.samples)
        whole: NDArray[np.int16] = (np.clip(samples, -1, 1) * FULL_SCALE).astype(np.int16)
        return whole.repeat(channels).tobytes()


class Tone(StrEnum):
    START = "start"  # rises
    STOP = "stop"  # falls
    FAULT = "fault"  # three low beats
    ATTENTION = "attention"  # a chime before a message
    RING = "ring"  # the call for help


# The pitches in Hz, and the seconds that each lasts.
_MELODIES: dict[Tone, tuple[Sequence[float], float]] = {
    Tone.START: ((660, 990), 0.11),
    Tone.STOP: ((520, 350), 0.16),
    Tone.FAULT: ((233, 233, 233), 0.22),
    Tone.ATTENTION: ((784, 1047), 0.4),
    Tone.RING: ((1175, 880) * 3, 0.25),
}


@cache
def tone_sound(tone: Tone) -> Sound:
    pitches_hz, note_s = _MELODIES[tone]
    time_s = np.arange(round(note_s * _TONE_RATE_HZ)) / _TONE_RATE_HZ
    # Each note swells and dies away, or it would click.
    envelope = np.minimum(time_s / 0.008, 1) * (1 - time_s / note_s)
    angles = 2 * np.pi * np.outer(pitches_hz, time_s)
    notes = (0.65 * np.sin(angles) + 0.2 * np.sin(2 * angles)) * envelope
    return Sound(tone, notes.ravel().astype(np.float32), _TONE_RATE_HZ)
