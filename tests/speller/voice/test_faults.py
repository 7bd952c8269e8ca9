"""Whatever fails, the screen can say so and the conversation goes on."""

import json
import sys
from functools import partial

import pytest
from PySide6.QtCore import QObject

from speller.voice import engines, programs
from speller.voice.line import Item, Line
from speller.voice.problems import NO_LIBRARIES, NO_OUTPUT, NO_VOICE
from speller.voice.sound import Sound, Tone, tone_sound
from speller.voice.voices import Voice

PRIVATE = "my private words"


def working(_text, _rate):
    return tone_sound(Tone.START)


def broken(text, _rate):
    raise RuntimeError(f"cannot say {text}")


def mute(text, _rate):
    return Sound.from_pcm(text, bytes(4000), 16000)


@pytest.fixture
def install(monkeypatch):
    """Make these the computer's only voices, each of an engine of its own."""

    def voices(*ways):
        found = [Voice(f"engine{n}:a", f"Voice {n}", "en", way) for n, way in enumerate(ways)]
        monkeypatch.setattr(engines, "espeak_voices", lambda: found)

    return voices


def assert_both_finish_unheard(speaker, qtbot):
    """And not before the call returns: its caller may only then begin to wait."""
    finished = []
    speaker.message_finished.connect(finished.append)
    speaker.prompt_finished.connect(finished.append)
    for speak in (speaker.say, speaker.prompt, speaker.say):
        finished.clear()
        speak("Yes.")
        assert finished == []
        qtbot.waitUntil(lambda: finished == [False], timeout=30_000)


def test_no_voice(make_speaker, install, qtbot):
    install()
    speaker = make_speaker(attention_sound=True)
    assert_both_finish_unheard(speaker, qtbot)
    assert speaker.problem == NO_VOICE


def test_no_output(make_speaker, install, outputs, qtbot):
    install(working)
    outputs.names.clear()
    speaker = make_speaker()
    assert_both_finish_unheard(speaker, qtbot)
    assert speaker.problem == NO_OUTPUT


def test_no_sound_libraries(make_speaker, monkeypatch, qtbot):
    for module in ("speller.voice.outputs", "speller.voice.system"):
        monkeypatch.setitem(sys.modules, module, None)
    speaker = make_speaker(outputs=None)
    assert_both_finish_unheard(speaker, qtbot)
    assert speaker.problem == NO_LIBRARIES


def test_an_output_that_raises(make_speaker, install, outputs, qtbot):
    install(working)
    outputs.play = lambda *_: 1 / 0
    speaker = make_speaker()
    assert_both_finish_unheard(speaker, qtbot)
    assert "ZeroDivisionError" in speaker.problem


def test_a_problem_is_reported_before_anything_is_said(make_speaker, install, qtbot):
    install()
    with qtbot.waitSignal(make_speaker().problem_changed, timeout=30_000) as changed:
        pass
    assert changed.args == [NO_VOICE]


def test_qts_mock_engine_is_no_voice(qapp, monkeypatch):
    system = pytest.importorskip("speller.voice.system", exc_type=ImportError)
    monkeypatch.setattr(system.QTextToSpeech, "availableEngines", lambda: ["mock"])
    assert system.SystemVoices(None, system.real_engines()).voices == []


def test_a_crash_is_shown_and_logged_without_the_words(make_speaker, install, say, caplog):
    ways = iter((broken, working))
    install(lambda text, rate: next(ways)(text, rate))
    speaker = make_speaker()
    assert not say(speaker, PRIVATE)
    assert "RuntimeError" in speaker.problem
    assert "RuntimeError" in caplog.text
    assert "in broken" in caplog.text
    assert PRIVATE not in caplog.text + speaker.problem
    assert say(speaker, "The next one")
    assert speaker.problem == ""


def test_another_engine_stands_in_for_a_mute_one(make_speaker, install, outputs, say):
    install(mute, working)
    speaker = make_speaker()
    assert say(speaker, "Yes.")
    assert [sound.is_silent for sound, _ in outputs.played] == [False]
    assert "Voice 0 made no sound" in speaker.problem


def test_a_voice_that_hangs_is_stopped_and_given_up(qtbot):
    owner, stopped = QObject(), []
    line = Line(owner)
    attempts = iter([lambda _reply: partial(stopped.append, True)])
    with qtbot.waitSignal(line.finished) as finished:
        line.add(Item("message", attempts, play=None, patience_s=0.01))
    assert finished.args == ["message", False, "The voice does not respond. Choose another."]
    assert stopped == [True]


def test_only_whole_piper_voices_are_listed(tmp_path, monkeypatch):
    monkeypatch.setattr(programs, "piper_is_installed", lambda: True)
    about = json.dumps({"language": {"code": "de_DE"}, "audio": {"sample_rate": 22050}})
    for name, text in {"good": about, "cut": about[:20], "list": "[]", "alone": None}.items():
        (tmp_path / f"{name}.onnx").touch()
        if text:
            (tmp_path / f"{name}.onnx.json").write_text(text)
    assert programs.piper_voices(str(tmp_path)) == [Voice("piper:good", "good (Piper)", "de")]
