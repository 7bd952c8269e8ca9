from random import Random

import pytest

from drivers.people.paced import SteppedSource
from speller.bedside.bedside import Bedside
from speller.bedside.surroundings import Surroundings
from speller.profiles.profile import create_profile
from speller.voice.speaker import Speaker
from tests.speller.people import clear_person
from tests.speller.voice.capture import CapturedOutputs


class Room:
    """A bedside with no window, on a clock whose stamps are awkward in binary."""

    def __init__(self):
        self.profile = create_profile("Bed 4")
        speaker = Speaker(self.profile.settings.voice, "en", outputs=CapturedOutputs())
        self.bedside = Bedside(Surroundings(self.profile, speaker, random=Random(0)))
        self.connect(clear_person(day=1, rate_hz=3.7))

    def connect(self, person):
        self.source, self.now_s = SteppedSource(person, "Stand-in"), 0.0
        self.bedside.connect(self.source)
        self.until(lambda: self.now_s > 7)

    def until(self, condition):
        for _ in range(5000):
            if condition():
                return
            self.now_s += 0.5
            self.source.step_to(self.now_s)
            self.bedside.tick()
        raise AssertionError("waited in vain")

    def finish(self, run):
        """The run's notes and recording, as they are stored."""
        self.until(lambda: run.over)
        run.saved.result()
        return self.profile.runs.notes(run.notes.id), self.profile.runs.read(run.notes.id)


@pytest.fixture
def room(qapp):
    room = Room()
    yield room
    troubles = room.bedside.troubles.messages
    room.bedside.close()
    room.bedside.speaker.close()
    assert not troubles
