import time
from dataclasses import replace
from functools import partial

import pytest

from drivers.recording import Origin
from drivers.source import Chunk, Connected, Fault, Source
from speller.bedside.surroundings import Surroundings
from speller.profiles.profile import create_profile
from tests.speller.people import calibrated, clear_person, runs_of
from tests.speller.ui.ward import until


class HeldSensor(Source):
    """Passes for a real sensor, and delivers only when a test tells it to."""

    def __init__(self, run):
        super().__init__("Held sensor")
        self._run, self._sent = run, 0

    def acquire(self):
        self.stopping.wait()

    def flow(self):
        span = slice(self._sent, self._sent + 4)
        self._sent += 4
        self.deliver(Connected(self._run.montage, Origin.SENSOR))
        self.deliver(Chunk(self._run.times_s[span], self._run.values[span]))

    def fail(self):
        self.deliver(Fault("The signal has stopped. Check the cable."))


@pytest.fixture
def skip_s(monkeypatch):
    """Moves on the clock of each bedside that is opened afterwards."""
    skipped = []
    hurried = partial(Surroundings, clock=lambda: time.monotonic() + sum(skipped))
    monkeypatch.setattr("speller.ui.workspace.Surroundings", hurried)
    return skipped.append


@pytest.fixture
def listen(ward):
    """Opens a person who talks through a `HeldSensor`, and gives that."""

    def begin():
        runs = [replace(run, origin=Origin.SENSOR) for run in runs_of(clear_person())]
        ward.window.open_person(calibrated(create_profile("Bed 4"), runs))
        ward.bedside.connect(sensor := HeldSensor(runs[0]))
        sensor.flow()
        ward.click("Start")
        until(lambda: ward.bedside.talk and ward.bedside.talk.trial)
        return sensor

    return begin
