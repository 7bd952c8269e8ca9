"""The operating system's voices. The import fails where Qt's libraries for them are missing.

PySide cannot take their samples, so they play by themselves.
"""

import re
import time
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from math import copysign, log, log2

from PySide6.QtCore import QLocale, QObject, QTimer
from PySide6.QtMultimedia import QAudioDevice
from PySide6.QtTextToSpeech import QTextToSpeech, QVoice

from speller.voice.line import Reply, Stop, at_once
from speller.voice.outputs import is_listed, output_for
from speller.voice.voices import Voice, VoiceError

BEST_FIRST = ("winrt", "sapi", "darwin", "macos", "speechd", "flite")
ROUTABLE = ("winrt", "flite")  # they take an output when they are made, and keep it
TELLING_EVERY_WORD = ("winrt",)
MOST_LETTERS_A_SECOND = 50  # at the usual rate; real voices say about 13
SETTLE_MS = 200  # the news that an output has gone may come after the end of the speech

_FAILED = "The system's voice failed to speak. Choose another voice."
_CUT_SHORT = "The system's voice was cut short. Check the loudspeaker."


def real_engines() -> list[str]:
    """Qt's speech engines, the best first, without its silent `mock`."""
    found = set(QTextToSpeech.availableEngines()) - {"mock"}
    return [name for name in BEST_FIRST if name in found] + sorted(found - set(BEST_FIRST))


class SystemVoices(QObject):
    """Lists the voices of Qt's speech engines, and speaks with them."""

    def __init__(self, parent: QObject | None, engines: Iterable[str]) -> None:
        super().__init__(parent)
        self.voices: list[Voice] = []
        self._found: dict[str, tuple[QTextToSpeech, QVoice]] = {}
        self._routed: dict[tuple[str, bytes], QTextToSpeech] = {}
        for name in engines:
            engine = QTextToSpeech(name, self)
            if engine.state() != QTextToSpeech.State.Error:
                self._list(engine)

    def speak(
        self, voice: Voice, text: str, rate: float, volume: float, device: str, reply: Reply
    ) -> Stop:
        """Speak on `device` if the voice is routable and it exists, and else on the default."""
        engine, found = self._found[voice.id]
        output = output_for(device if voice.routable else "")
        if output.isNull():
            return at_once(VoiceError(_FAILED), reply)
        if voice.routable:
            engine = self._routed_to(output, engine.engine())
        engine.setVoice(found)
        engine.setRate(qt_rate(engine.engine(), rate))
        engine.setVolume(volume)
        return _Utterance(engine, output, text, rate, reply).stop

    def _routed_to(self, output: QAudioDevice, name: str) -> QTextToSpeech:
        """An engine for that output. It is kept, as deleting a flite engine frees all voices."""
        key = name, bytes(output.id().data())
        if key not in self._routed:
            self._routed[key] = QTextToSpeech(name, {"audioDevice": output}, self)
        return self._routed[key]

    def _list(self, engine: QTextToSpeech) -> None:
        routable = engine.engine() in ROUTABLE
        for voice in _in_order(engine):
            name, locale = voice.name(), voice.locale().name()
            key = f"{engine.engine()}:{locale}:{name}"
            # Speech Dispatcher lists thousands of "+" variants, and a dummy if it has no voice.
            if name and "+" not in name and name != "dummy" and key not in self._found:
                self._found[key] = engine, voice
                language = locale.partition("_")[0]
                self.voices.append(Voice(key, f"{name} ({locale})", language, routable=routable))


def _in_order(engine: QTextToSpeech) -> Iterator[QVoice]:
    """The user's own choice, then each locale's. Qt's order of locales changes at each start."""

    def rank(locale: QLocale) -> tuple[bool, bool, str]:
        at_home = locale.territory() == QLocale.system().territory()
        return not at_home, locale.name() != QLocale(locale.language()).name(), locale.bcp47Name()

    has_defaults = engine.engine() != "speechd"  # there Qt takes any, such as Caribbean English
    if has_defaults:
        yield engine.voice()
    for locale in sorted(engine.availableLocales(), key=rank):
        engine.setLocale(locale)
        if has_defaults:
            yield engine.voice()
        yield from sorted(engine.availableVoices(), key=QVoice.name)


class _Utterance(QObject):
    """Follows one text to its end. An engine is `Ready` alike when it is done and when it broke."""

    def __init__(
        self, engine: QTextToSpeech, output: QAudioDevice, text: str, rate: float, reply: Reply
    ) -> None:
        super().__init__(engine)
        self._engine, self._output, self._text, self._reply = engine, output, text, reply
        letters = sum(map(str.isalnum, text))
        self._earliest_s = time.monotonic() + letters / (MOST_LETTERS_A_SECOND * rate)
        self._started = self._too_soon = False
        self._reached: int | None = None  # the end of the last word that was begun
        self._old_error = engine.errorReason()
        self._settling = QTimer(self, singleShot=True, interval=SETTLE_MS)
        self._settling.timeout.connect(self._judge)
        # WinRT and darwin note some errors without any signal.
        self._watch = QTimer(self, interval=100)
        self._watch.timeout.connect(self._look_for_error)
        self._watch.start()
        engine.stateChanged.connect(self._follow)
        engine.sayingWord.connect(self._note_word)
        engine.say(text)

    def stop(self) -> None:
        self._watch.stop()
        self._settling.stop()
        self._engine.stateChanged.disconnect(self._follow)
        self._engine.sayingWord.disconnect(self._note_word)
        self._engine.stop(QTextToSpeech.BoundaryHint.Immediate)
        self.deleteLater()

    def _follow(self, state: QTextToSpeech.State) -> None:
        if state == QTextToSpeech.State.Speaking:
            self._started = True
            self._settling.stop()
        elif state == QTextToSpeech.State.Error:
            self._reply(VoiceError(_FAILED))
        elif state == QTextToSpeech.State.Ready and self._started:
            self._too_soon = time.monotonic() < self._earliest_s
            self._settling.start()

    def _note_word(self, _word: str, _utterance: int, start: int, length: int) -> None:
        self._reached = max(self._reached or 0, start + length)

    def _look_for_error(self) -> None:
        if self._engine.errorReason() not in (self._old_error, QTextToSpeech.ErrorReason.NoError):
            self._reply(VoiceError(_FAILED))

    def _judge(self) -> None:
        whole = is_listed(self._output) and not self._too_soon and not self._words_are_left()
        self._reply(None if whole else VoiceError(_CUT_SHORT))

    def _words_are_left(self) -> bool:
        if self._reached is None or self._engine.engine() not in TELLING_EVERY_WORD:
            return False
        return bool(re.search(r"\s.*[^\W\d_]{2}", self._text[self._reached - 1 :]))


def qt_rate(engine: str, rate: float) -> float:
    """The value for `QTextToSpeech.setRate` that is nearest to `rate` times the usual speed.

    Qt takes a value from -1 to 1, and every engine reads it in its own way.
    """
    return min(max(_SCALES.get(engine, log2)(rate), -1.0), 1.0)


def _linear(slowest: float, fastest: float, rate: float) -> float:
    """One straight line from -1 to 0, and another from 0 to 1."""
    return (rate - 1) / (fastest - 1 if rate > 1 else 1 - slowest)


def _sapi(rate: float) -> float:
    """Ten whole steps triple the rate. Qt drops a step's fraction, so aim a little past it."""
    steps = round(10 * log(rate, 3))
    return (steps + copysign(0.1, steps)) / 10


def _flite(rate: float) -> float:
    """It stretches durations: threefold at -1, and to 75/175 at 1."""
    shortening = 1 - 1 / rate
    return shortening * 1.75 if rate > 1 else shortening / 2


_SCALES: dict[str, Callable[[float], float]] = {
    "winrt": partial(_linear, 0.5, 6.0),
    "sapi": _sapi,
    "darwin": partial(_linear, 0.5, 4.0),  # an estimate: Apple does not publish its scale
    "macos": partial(_linear, 0.0, 2.0),
    "speechd": partial(_linear, 80 / 170, 449 / 170),  # words a minute, with its eSpeak NG
    "flite": _flite,
}
