"""The system's voices, through Qt's own silent engine, which is made to stand for the others."""

import random

import pytest
from PySide6.QtCore import QByteArray, QObject

from speller.voice.voices import Voice, ranked

system = pytest.importorskip("speller.voice.system", exc_type=ImportError)
outputs = pytest.importorskip("speller.voice.outputs", exc_type=ImportError)
QTextToSpeech, qt_rate = system.QTextToSpeech, system.qt_rate

# How many times its usual rate each engine speaks, by Qt's source and the engine's own manual.
SPEEDS = {
    "winrt": lambda value: 1 + value * (5 if value > 0 else 0.5),
    "sapi": lambda value: 3 ** (int(value * 10) / 10),
    "macos": lambda value: (200 + 200 * value) / 200,
    "speechd": lambda value: (170 + (279 if value > 0 else 90) * int(value * 100) / 100) / 170,
    "flite": lambda value: 1 / (1 - value * (100 / 175 if value > 0 else 2)),
}


class Device:
    def __init__(self, name):
        self.name = name

    def id(self):
        return QByteArray(self.name.encode())

    def isNull(self):  # noqa: N802
        return False


class Desk(QObject):
    """Two outputs, and every engine that was made."""

    def __init__(self, monkeypatch):
        super().__init__()
        self.devices = {name: Device(name) for name in ("room", "ear")}
        self.default, self.speaking, self.replies = "room", [], []
        desk = self

        class Engine(QTextToSpeech):
            def __init__(self, name, *rest):
                super().__init__(name, rest[-1])
                self.output = rest[0]["audioDevice"].name if rest[:-1] else None

            def say(self, text):
                desk.speaking.append(self)
                super().say(text)

            def availableLocales(self):  # noqa: N802
                return random.sample(found := super().availableLocales(), len(found))

        monkeypatch.setattr(system, "QTextToSpeech", Engine)
        monkeypatch.setattr(system, "ROUTABLE", ("mock",))
        monkeypatch.setattr(system, "TELLING_EVERY_WORD", ("mock",))
        monkeypatch.setattr(system, "MOST_LETTERS_A_SECOND", 200)  # it says ten words a second
        monkeypatch.setattr(outputs, "_devices", lambda: self.devices)
        monkeypatch.setattr(
            outputs.QMediaDevices, "defaultAudioOutput", lambda: self.devices[self.default]
        )
        self.voices = system.SystemVoices(self, ["mock"])

    def speak(self, text="No", device="", rate=1.0):
        self.replies.clear()
        return self.voices.speak(self.voices.voices[0], text, rate, 1, device, self.replies.append)


@pytest.fixture
def desk(qapp, monkeypatch):
    return Desk(monkeypatch)


def verdict(qtbot, desk, stop):
    qtbot.waitUntil(lambda: bool(desk.replies), timeout=30_000)
    stop()
    return str(desk.replies[0] or "heard")


@pytest.mark.parametrize("engine", SPEEDS)
def test_each_engine_speaks_at_the_rate_that_was_set(engine):
    for rate in (0.5, 0.8, 1.0, 1.25, 1.5, 2.0):
        speed = SPEEDS[engine](qt_rate(engine, rate))
        assert speed == pytest.approx(rate, rel=0.06 if engine == "sapi" else 0.02)


@pytest.mark.parametrize("engine", [*SPEEDS, "darwin", "unknown"])
def test_rates_rise_and_stay_within_qts_range(engine):
    values = [qt_rate(engine, rate) for rate in (0.01, 0.8, 1, 1.25, 100)]
    assert -1 <= values[0] < values[1] < values[2] < values[3] < values[4] <= 1


def test_the_engines_come_in_one_order(monkeypatch):
    for found in (["sapi", "mock", "new", "winrt"], ["winrt", "new", "sapi"]):
        monkeypatch.setattr(QTextToSpeech, "availableEngines", found.copy)
        assert system.real_engines() == ["winrt", "sapi", "new"]


def test_the_voices_come_in_one_order(desk):
    random.seed(0)
    assert len(desk.voices.voices) > 5
    for _ in range(5):
        assert system.SystemVoices(desk, ["mock"]).voices == desk.voices.voices


def test_speech_follows_the_chosen_output_and_the_default_as_it_changes(qtbot, desk):
    for device, default in (("ear", "room"), ("", "room"), ("", "ear"), ("gone", "room")):
        desk.default = default
        assert verdict(qtbot, desk, desk.speak("Yes, please.", device, 1.25)) == "heard"
    assert [engine.output for engine in desk.speaking] == ["ear", "room", "ear", "room"]
    assert desk.speaking[-1].rate() == pytest.approx(qt_rate("mock", 1.25))


def test_an_earpiece_takes_a_system_voice_that_can_go_there():
    voices = [Voice("sapi:a", "A", "en", routable=False), Voice("winrt:b", "B", "en")]
    assert [ranked(voices, "", "en", routed)[0].name for routed in (False, True)] == ["A", "B"]


def test_speech_whose_output_went_away_was_not_heard(qtbot, desk):
    stop = desk.speak(device="ear")
    del desk.devices["ear"]
    assert "cut short" in verdict(qtbot, desk, stop)


def test_speech_that_stops_before_its_last_word_was_not_heard(qtbot, desk, monkeypatch):
    monkeypatch.setattr(system, "MOST_LETTERS_A_SECOND", float("inf"))
    stop = desk.speak("I want no morphine")
    engine = desk.speaking[0]
    engine.sayingWord.connect(lambda word, *_: word == "want" and engine.stop())
    assert "cut short" in verdict(qtbot, desk, stop)


def test_speech_that_ends_at_once_was_not_heard(qtbot, desk):
    stop = desk.speak("Please turn me over. " * 90)
    desk.speaking[0].stop()
    assert "cut short" in verdict(qtbot, desk, stop)


def test_an_error_that_comes_with_no_signal_is_noticed(qtbot, desk):
    stop = desk.speak("Please turn me over. " * 90)
    desk.speaking[0].errorReason = lambda: QTextToSpeech.ErrorReason.Playback
    assert "failed to speak" in verdict(qtbot, desk, stop)
