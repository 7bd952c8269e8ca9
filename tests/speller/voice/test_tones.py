from itertools import combinations

import numpy as np

from speller.voice import speaker as speaker_module
from speller.voice.sound import Tone, tone_sound


def pitch_hz(samples, rate_hz):
    return np.abs(np.fft.rfft(samples)).argmax() * rate_hz / len(samples)


def first_and_last_pitch_hz(tone):
    sound = tone_sound(tone)
    span = sound.rate_hz // 10
    return np.array(
        [pitch_hz(end, sound.rate_hz) for end in (sound.samples[:span], sound.samples[-span:])]
    )


def test_start_rises_and_stop_falls():
    assert np.diff(first_and_last_pitch_hz(Tone.START)) > 100
    assert np.diff(first_and_last_pitch_hz(Tone.STOP)) < -100


def test_any_two_tones_differ_by_over_a_whole_note():
    for one, other in combinations(Tone, 2):
        semitones = 12 * np.log2(first_and_last_pitch_hz(one) / first_and_last_pitch_hz(other))
        assert np.abs(semitones).max() > 2


def test_tones_are_loud_without_clipping():
    assert all(0.5 < np.abs(tone_sound(tone).samples).max() < 1 for tone in Tone)


def test_the_bell_rings_until_stopped_even_at_no_volume(make_speaker, outputs, qtbot, monkeypatch):
    monkeypatch.setattr(speaker_module, "RING_EVERY_MS", 5)
    speaker = make_speaker(volume=0, message_device="room", cue_device="ear")
    speaker.ring()
    qtbot.waitUntil(lambda: len(outputs.played) >= 4)
    assert speaker.ringing
    assert {(s.name, s.is_silent, device) for s, device in outputs.played} == {
        (Tone.RING, False, "room")
    }
    speaker.stop_ringing()
    rung = len(outputs.played)
    qtbot.wait(50)
    assert (speaker.ringing, len(outputs.played)) == (False, rung)
