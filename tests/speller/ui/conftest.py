import shutil
from dataclasses import replace

import pytest

from speller.language.alphabets import LANGUAGES
from speller.profiles.profile import create_profile
from speller.ui.retranslation import use_language
from speller.ui.theme import apply_theme
from speller.voice.sound import Tone, tone_sound
from speller.voice.voices import Voice
from tests.speller.people import calibrated
from tests.speller.ui.ward import Ward


@pytest.fixture
def any_voice(monkeypatch):
    """eSpeak NG, or where that is missing, as it is on Windows, a voice that only beeps."""

    def beep(text, rate):
        return replace(tone_sound(Tone.START), name=text)

    if not shutil.which("espeak-ng"):
        voices = [Voice(f"beep:{code}", "Beep", code, beep) for code in LANGUAGES]
        monkeypatch.setattr("speller.voice.engines.espeak_voices", lambda: voices)


@pytest.fixture
def ward(qapp, monkeypatch):
    """The real window. It must leave no other open behind it."""
    monkeypatch.setattr("speller.bedside.announcer.SHOWN_AT_LEAST_S", 0.1)
    before = {widget for widget in qapp.topLevelWidgets() if widget.isVisible()}
    ward = Ward()
    yield ward
    ward.close()
    apply_theme("dark")
    use_language("en")
    assert {widget for widget in qapp.topLevelWidgets() if widget.isVisible()} <= before


@pytest.fixture
def talking(ward):
    """A calibrated person's page, listening to their hurried stand-in."""
    ward.talk_with_stand_in(calibrated(create_profile("Bed 4")))
    return ward
