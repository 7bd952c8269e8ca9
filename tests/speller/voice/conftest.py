import pytest

from speller.profiles.settings import VoiceSettings
from speller.voice.speaker import Speaker
from tests.speller.voice.capture import CapturedOutputs


@pytest.fixture
def outputs():
    return CapturedOutputs()


@pytest.fixture
def make_speaker(qtbot, outputs):
    made = []

    def make(language="en", outputs=outputs, **settings):
        made.append(Speaker(VoiceSettings(**settings), language, outputs=outputs))
        return made[-1]

    yield make
    for speaker in made:
        speaker.close()


@pytest.fixture
def say(qtbot):
    """Say a message to its end, and tell whether it was heard."""

    def run(speaker, text, sound=None):
        with qtbot.waitSignal(speaker.message_finished, timeout=30_000) as finished:
            speaker.say(text, sound)
        return finished.args[0]

    return run
