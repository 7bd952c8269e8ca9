import time

import numpy as np
import pytest

from drivers.people.paced import PersonSource
from drivers.people.simulated import SimulatedPerson
from drivers.source import Chunk, Connected


@pytest.fixture
def source():
    source = PersonSource(SimulatedPerson(), "Simulated person", speed=300)
    yield source
    source.stop()


def wait_for(qtbot, source, deliveries, time_s):
    def arrived():
        deliveries.extend(source.drain())
        return any(isinstance(d, Chunk) and d.times_s[-1] >= time_s for d in deliveries)

    qtbot.waitUntil(arrived, timeout=20_000)


def test_it_stops_at_each_hold_and_loses_nothing(qtbot, source):
    twin, deliveries = SimulatedPerson(), []
    source.hold_at(0)
    source.start()
    for hold_s in (16, 32, 48):
        for person in (source, twin):
            person.perform("stroop", hold_s - 12, 10)
        source.hold_at(hold_s)
        wait_for(qtbot, source, deliveries, hold_s)
    qtbot.wait(60)  # Time enough to run on, if it were going to.
    connected, *chunks = deliveries + source.drain()
    assert connected == Connected(twin.montage, twin.origin)
    assert np.array_equal(np.concatenate([c.values for c in chunks]), twin.advance(48).values)


def test_it_keeps_to_real_time_until_it_is_sped_up(qtbot, source):
    source.speed, deliveries, started_s = 1, [], time.perf_counter()
    source.start()
    wait_for(qtbot, source, deliveries, 0.4)
    assert deliveries[-1].times_s[-1] < time.perf_counter() - started_s + 0.1
    source.speed = 500
    wait_for(qtbot, source, deliveries, 100)
