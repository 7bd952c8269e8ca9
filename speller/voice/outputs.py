"""Playing and decoding through Qt Multimedia. The import fails where its libraries are missing."""

import ctypes
import sys
import time
from collections.abc import Callable
from functools import cache

from PySide6.QtCore import QBuffer, QIODevice, QObject, QTimer
from PySide6.QtMultimedia import (
    QAudioDecoder,
    QAudioDevice,
    QAudioFormat,
    QAudioSink,
    QMediaDevices,
)

from speller.voice.line import Reply, Result, Stop, at_once
from speller.voice.sound import Sound
from speller.voice.voices import VoiceError

LONGEST_RECORDING_S = 120
_RECORDING_RATE_HZ = 44100
_TAIL_S = 0.2  # of silence: a sink reports its end while the device still holds the last samples
_OVERDUE_S = 0.3  # Qt 6.8 on PulseAudio often stays active after it has played all
# WAV, MP3, Ogg, FLAC, WebM and AIFF. The decoder would also follow the links in a playlist.
_SOUND_STARTS = (b"RIFF", b"ID3", b"\xff", b"OggS", b"fLaC", b"\x1aE\xdf\xa3", b"FORM")
_UNREADABLE = "A tile's sound file cannot be played. Replace it in the menu editor."
_UNPLAYABLE = "The sound output failed. Check the loudspeaker, or choose another."

_PLAYBACK, _UNSIGNED_8_BIT = 1, 0


class QtOutputs(QObject):
    """The computer's sound outputs.

    With PulseAudio, Qt goes on listing a device that was unplugged, so those that fail to play
    are left out here.
    """

    def __init__(self, parent: QObject, on_change: Callable[[], None]) -> None:
        super().__init__(parent)
        self._failed: set[str] = set()
        self._on_pulse = sink_opens(bytes(output_for("").id().data()))
        self._on_change, self._known = on_change, self.devices()
        QMediaDevices(self).audioOutputsChanged.connect(self._take_new_list)

    def devices(self) -> dict[str, str]:
        """The working outputs' names by id."""
        listed = _devices().items()
        return {key: device.description() for key, device in listed if key not in self._failed}

    def play(self, sound: Sound, device: str, reply: Reply) -> Stop:
        """Play on `device`, or on the default if that fails. A failed one is always tried again."""
        output = output_for(device)
        if output.id() == output_for("").id():
            return self._start_on_default(sound, reply)
        if not self._opens(output):
            self._note(device, failed=True)
            return self._start_on_default(sound, reply)

        stop: Stop

        def fall_back(result: Result) -> None:
            nonlocal stop
            self._note(device, failed=result is not None)
            if result is None:
                reply(None)
            else:
                stop()
                stop = self._start_on_default(sound, reply)

        stop = self._start(output, sound, fall_back)
        return lambda: stop()

    def _opens(self, output: QAudioDevice) -> bool:
        """Whether the output can play. PulseAudio decides, once it has known any of Qt's ids."""
        known = sink_opens(bytes(output.id().data()))
        self._on_pulse |= known
        return known or not (self._on_pulse or output.isNull())

    def _note(self, device: str, *, failed: bool) -> None:
        self._failed = self._failed | {device} if failed else self._failed - {device}
        self._compare()

    def _start_on_default(self, sound: Sound, reply: Reply) -> Stop:
        if self._opens(output := output_for("")):
            return self._start(output, sound, reply)
        return at_once(VoiceError(_UNPLAYABLE), reply)

    def _start(self, output: QAudioDevice, sound: Sound, reply: Reply) -> Stop:
        layout = _format(sound.rate_hz, 1)
        if not output.isFormatSupported(layout):
            preferred = output.preferredFormat()
            layout = _format(preferred.sampleRate(), preferred.channelCount())
        return _Playback(self, output, layout, sound, reply).stop

    def _take_new_list(self) -> None:
        self._failed.clear()
        self._compare()

    def _compare(self) -> None:
        before, self._known = self._known, self.devices()
        if self._known != before:
            self._on_change()


def output_for(device: str) -> QAudioDevice:
    """The output of that id, or else the default. It is null if there is none at all."""
    return _devices().get(device, QMediaDevices.defaultAudioOutput())


def is_listed(output: QAudioDevice) -> bool:
    """Whether the system still has that output."""
    return any(each.id() == output.id() for each in _devices().values())


def decode(parent: QObject, name: str, content: bytes, reply: Reply) -> Stop:
    """Start reading a sound file."""
    if content.startswith(_SOUND_STARTS) or content[4:8] == b"ftyp":
        return _Decoding(parent, name, content, reply).stop
    return at_once(VoiceError(_UNREADABLE), reply)


class _Playback(QObject):
    def __init__(
        self,
        parent: QObject,
        output: QAudioDevice,
        layout: QAudioFormat,
        sound: Sound,
        reply: Reply,
    ) -> None:
        super().__init__(parent)
        self._reply = reply
        self._sink = QAudioSink(output, layout, self)
        tail = bytes(layout.bytesForDuration(round(_TAIL_S * 1e6)))
        self._source = _buffer(sound.pcm(layout.sampleRate(), layout.channelCount()) + tail, self)
        self._sink.start(self._source)
        self._length_us = sound.duration_s * 1e6
        self._overdue_s = time.monotonic() + sound.duration_s + _TAIL_S + _OVERDUE_S
        # Polled, because the type of `stateChanged` was renamed between the versions we support.
        self._timer = QTimer(self, interval=25)
        self._timer.timeout.connect(self._check)
        self._timer.start()

    def stop(self) -> None:
        self._timer.stop()
        self._sink.reset()
        self._sink.stop()
        self.deleteLater()

    def _check(self) -> None:
        state = self._sink.state().name
        played = self._sink.processedUSecs() >= self._length_us
        overdue = state == "ActiveState" and played and time.monotonic() > self._overdue_s
        if (state == "IdleState" or overdue) and self._source.atEnd():
            self._reply(None)
        elif state == "StoppedState":
            self._reply(VoiceError(_UNPLAYABLE))


class _Decoding(QObject):
    def __init__(self, parent: QObject, name: str, content: bytes, reply: Reply) -> None:
        super().__init__(parent)
        self._name, self._reply, self._pcm = name, reply, bytearray()
        self._decoder = QAudioDecoder(self)
        self._decoder.setAudioFormat(_format(_RECORDING_RATE_HZ, 1))
        self._decoder.setSourceDevice(_buffer(content, self))
        self._decoder.bufferReady.connect(self._read)
        self._decoder.finished.connect(self._finish)
        self._decoder.isDecodingChanged.connect(self._check)
        self._decoder.start()
        self._check()

    def stop(self) -> None:
        self._decoder.stop()
        self.deleteLater()

    def _read(self) -> None:
        self._pcm += bytes(self._decoder.read().constData())
        if len(self._pcm) > LONGEST_RECORDING_S * _RECORDING_RATE_HZ * 2:
            self._reply(VoiceError(f"A tile's sound is over {LONGEST_RECORDING_S} s. Shorten it."))

    def _check(self) -> None:
        if self._decoder.errorString():
            self._reply(VoiceError(_UNREADABLE))

    def _finish(self) -> None:
        sound = Sound.from_pcm(self._name, bytes(self._pcm), _RECORDING_RATE_HZ)
        self._reply(VoiceError(_UNREADABLE) if sound.is_silent else sound)


def _devices() -> dict[str, QAudioDevice]:
    return {
        bytes(each.id().data()).decode("latin-1"): each for each in QMediaDevices.audioOutputs()
    }


def _format(rate_hz: int, channels: int) -> QAudioFormat:
    layout = QAudioFormat()
    layout.setSampleRate(rate_hz)
    layout.setChannelCount(channels)
    layout.setSampleFormat(QAudioFormat.SampleFormat.Int16)
    return layout


def _buffer(content: bytes, parent: QObject) -> QBuffer:
    buffer = QBuffer(parent)
    buffer.setData(content)
    buffer.open(QIODevice.OpenModeFlag.ReadOnly)
    return buffer


class _SampleSpec(ctypes.Structure):
    _fields_ = (("format", ctypes.c_int), ("rate", ctypes.c_uint32), ("channels", ctypes.c_uint8))


def sink_opens(name: bytes) -> bool:
    """Whether PulseAudio can play on that sink; False without PulseAudio. Nothing is played.

    Qt must not be the first to find out: 6.8 waits for ever on a sink that has gone, and later
    versions abort if the server has.
    """
    if not name or (library := _library()) is None:
        return False
    spec = ctypes.byref(_SampleSpec(_UNSIGNED_8_BIT, 44100, 1))
    client = b"Speller check"
    stream = library.pa_simple_new(None, client, _PLAYBACK, name, client, spec, None, None, None)
    if stream:
        library.pa_simple_free(ctypes.c_void_p(stream))
    return bool(stream)


@cache
def _library() -> ctypes.CDLL | None:
    try:
        library = ctypes.CDLL("libpulse-simple.so.0") if sys.platform == "linux" else None
    except OSError:
        return None
    if library:
        library.pa_simple_new.restype = ctypes.c_void_p
    return library
