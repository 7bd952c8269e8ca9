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
    """Mono audio in memory."""

    name: str  # its words, or which tone it is
    samples: NDArray[np.float32]  # one channel, from -1 to 1
    rate_hz: int

    @classmethod
    def from_pcm(cls, name: str, pcm: bytes, rate_hz: int) -> "Sound":
        """Read one channel of little-endian 16-bit samples."""
        samples = np.frombuffer(pcm, "<i2", count=len(pcm) // 2).astype(np.float32)
        return cls(name, samples / np.float32(FULL_SCALE), rate_hz)

    @classmethod
    def from_wav(cls, name: str, content: bytes) -> "Sound":
        """Read a WAV file with one channel of 16 bits, as the engines write it."""
        with wave.open(io.BytesIO(content)) as reader:
            return cls.from_pcm(name, reader.readframes(len(content)), reader.getframerate())

    @property
    def duration_s(self) -> float:
        return len(self.samples) / self.rate_hz

    @property
    def is_silent(self) -> bool:
        """Whether the peak is below about -50 dB of full scale."""
        return float(np.abs(self.samples).max(initial=0)) < 0.003

    def at_volume(self, volume: float) -> "Sound":
        """Scale the amplitude by the square of `volume` (0 to 1), which is closer to loudness."""
        return replace(self, samples=self.samples * np.float32(volume**2))

    def pcm(self, rate_hz: int, channels: int) -> bytes:
        """Interleaved 16-bit samples, resampled linearly to `rate_hz`."""
        places = np.arange(round(self.duration_s * rate_hz)) * (self.rate_hz / rate_hz)
        samples = np.interp(places, np.arange(len(self.samples)), self.samples)
        whole: NDArray[np.int16] = (np.clip(samples, -1, 1) * FULL_SCALE).astype(np.int16)
        return whole.repeat(channels).tobytes()


class Tone(StrEnum):
    """The signals that are not speech."""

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
    """Synthesise a tone's short melody."""
    pitches_hz, note_s = _MELODIES[tone]
    time_s = np.arange(round(note_s * _TONE_RATE_HZ)) / _TONE_RATE_HZ
    # Each note swells and dies away, or it would click.
    envelope = np.minimum(time_s / 0.008, 1) * (1 - time_s / note_s)
    angles = 2 * np.pi * np.outer(pitches_hz, time_s)
    notes = (0.65 * np.sin(angles) + 0.2 * np.sin(2 * angles)) * envelope
    return Sound(tone, notes.ravel().astype(np.float32), _TONE_RATE_HZ)
