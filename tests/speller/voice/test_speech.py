"""Real speech, from eSpeak NG."""

import io
import subprocess
import wave

import numpy as np
import pytest

from speller.menus.tree import Media
from speller.voice.sound import Tone, tone_sound
from tests.speller.voice.capture import CapturedOutputs, needs_espeak

pytestmark = needs_espeak
PATIENCE_MS = 30_000


def loudness(sound):
    return float(np.sqrt(np.mean(sound.samples**2)))


def recording(sound):
    content = io.BytesIO()
    with wave.open(content, "wb") as writer:
        writer.setparams((2, 2, 16000, 0, "NONE", ""))
        writer.writeframes(sound.pcm(16000, 2))
    return Media(content.getvalue(), "audio/wav")


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("en", "Water, please."),
        ("de", "Ich möchte Wasser."),
        ("es", "Agua, por favor."),
        ("fr", "De l'eau, s'il vous plaît."),
        ("nl", "Water, alstublieft."),
        ("ru", "Воды, пожалуйста."),
    ],
)
def test_a_message_is_real_sound_in_the_persons_language(
    make_speaker, outputs, say, language, text
):
    speaker = make_speaker(language)
    assert say(speaker, text)
    [(sound, _)] = outputs.played
    assert 0.6 < sound.duration_s < 4
    assert loudness(sound) > 0.02
    assert (speaker.voice.language, speaker.problem) == (language, "")


def test_rate_and_volume_change_the_sound(make_speaker, outputs, say):
    for settings in ({}, {"rate": 0.6}, {"volume": 0.5}):
        say(make_speaker(**settings), "Please turn me over.")
    usual, slow, soft = (sound for sound, _ in outputs.played)
    assert slow.duration_s > usual.duration_s * 1.3
    assert loudness(soft) < loudness(usual) * 0.5


@pytest.mark.parametrize(
    ("text", "if_obeyed"),
    [("<b>hi</b>", "hi"), ("=1+1", "2"), ("-v", "."), ("[[h@loU]]", "hello"), ("\x0120Ahi", "hi")],
)
def test_users_text_is_read_out_not_obeyed(make_speaker, outputs, say, text, if_obeyed):
    speaker = make_speaker()
    assert say(speaker, text)
    say(speaker, if_obeyed)
    read, obeyed = (sound for sound, _ in outputs.played)
    assert read.duration_s > obeyed.duration_s + 0.15


def test_a_message_is_never_on_a_command_line(make_speaker, say, monkeypatch):
    commands, run = [], subprocess.run
    monkeypatch.setattr(subprocess, "run", lambda c, **more: commands.append(c) or run(c, **more))
    assert say(make_speaker(), "--help; echo private")
    assert "--stdin" in commands[-1]
    assert "private" not in str(commands)


def test_cues_go_to_the_earpiece_and_messages_to_the_room(make_speaker, outputs, qtbot):
    speaker = make_speaker(message_device="room", cue_device="ear", attention_sound=True)
    with qtbot.waitSignal(speaker.prompt_finished, timeout=PATIENCE_MS):
        speaker.tone(Tone.START)
        speaker.say("Yes.")
        speaker.prompt("Water or tea")
    assert [(sound.name, device) for sound, device in outputs.played] == [
        (Tone.START, "ear"),
        (Tone.ATTENTION, "room"),
        ("Yes.", "room"),
        ("Water or tea", "ear"),
    ]


def test_a_new_prompt_replaces_the_old_one_but_never_a_message(make_speaker, qtbot):
    outputs = CapturedOutputs(hold=True)
    speaker = make_speaker(outputs=outputs)
    speaker.say("Yes.")
    qtbot.waitUntil(lambda: outputs.words == ["Yes."], timeout=PATIENCE_MS)
    speaker.prompt("Old")
    speaker.prompt("New")
    outputs.finish()
    qtbot.waitUntil(lambda: outputs.words == ["Yes.", "New"], timeout=PATIENCE_MS)
    speaker.cut_prompt()
    assert not outputs.playing


def test_a_tiles_own_sound_plays_and_a_bad_one_is_spoken_instead(make_speaker, outputs, say):
    pytest.importorskip("PySide6.QtMultimedia", exc_type=ImportError)
    speaker, own = make_speaker(), tone_sound(Tone.RING)
    assert say(speaker, "Hi", recording(own))
    assert outputs.played[0][0].duration_s == pytest.approx(own.duration_s, abs=0.05)
    for content in (b"RIFF and no more", b"#EXTM3U\nother.wav\n", b""):
        assert say(speaker, "Hi", Media(content, "audio/wav"))
        assert outputs.played[-1][0].duration_s < 1
        assert "sound file cannot be played" in speaker.problem


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"voice": "piper:gone"}, "chosen voice is missing"),
        ({"cue_device": "unplugged"}, "Cues go to the default output"),
        ({"volume": 0}, "volume is zero"),
        ({"language": "xx"}, "No voice knows"),
    ],
)
def test_speech_that_is_not_as_chosen_goes_on_and_says_so(make_speaker, say, settings, expected):
    speaker = make_speaker(**settings)
    assert say(speaker, "Yes.")
    assert expected in speaker.problem
