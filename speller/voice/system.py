"""The operating system's voices. The import fails where Qt's libraries for them are missing.

PySide cannot take their samples, so they play by themselves, on the default output.
"""

from collections.abc import Iterable
from math import log2

from PySide6.QtCore import QObject
from PySide6.QtTextToSpeech import QTextToSpeech, QVoice

from speller.voice.line import Reply, Stop
from speller.voice.voices import Voice, VoiceError

_FAILED = "The system's voice failed to speak. Choose another voice."


def real_engines() -> list[str]:
    """Qt's `mock` reports success, and makes no sound."""
    return [name for name in QTextToSpeech.availableEngines() if name != "mock"]


class SystemVoices(QObject):
    def __init__(self, parent: QObject | None, engines: Iterable[str]) -> None:
        super().__init__(parent)
        self.voices: list[Voice] = []
        self._found: dict[str, tuple[QTextToSpeech, QVoice]] = {}
        self._reply: Reply | None = None
        self._started = False
        for name in engines:
            engine = QTextToSpeech(name, self)
            if engine.state() != QTextToSpeech.State.Error:
                self._list(engine)
                engine.stateChanged.connect(self._follow)

    def speak(self, voice: Voice, text: str, rate: float, volume: float, reply: Reply) -> Stop:
        engine, found = self._found[voice.id]
        engine.setVoice(found)
        engine.setRate(min(max(log2(rate), -1), 1))
        engine.setVolume(volume)
        self._reply, self._started = reply, False
        engine.say(text)
        if engine.state() == QTextToSpeech.State.Error:
            reply(VoiceError(_FAILED))

        def stop() -> None:
            self._reply = None
            engine.stop(QTextToSpeech.BoundaryHint.Immediate)

        return stop

    def _list(self, engine: QTextToSpeech) -> None:
        found = [engine.voice()]  # the user's own choice comes first
        for available in engine.availableLocales():
            engine.setLocale(available)
            found += engine.availableVoices()
        for voice in found:
            name, locale = voice.name(), voice.locale().name()
            key = f"{engine.engine()}:{locale}:{name}"
            # Speech Dispatcher lists thousands of "+" variants, and a dummy if it has no voice.
            if name and "+" not in name and name != "dummy" and key not in self._found:
                self._found[key] = engine, voice
                self.voices.append(Voice(key, f"{name} ({locale})", locale.partition("_")[0]))

    def _follow(self, state: QTextToSpeech.State) -> None:
        if self._reply is None:
            return
        if state == QTextToSpeech.State.Speaking:
            self._started = True
        elif state == QTextToSpeech.State.Error:
            self._reply(VoiceError(_FAILED))
        elif state == QTextToSpeech.State.Ready and self._started:
            self._reply(None)
