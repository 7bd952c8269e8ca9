"""Real LSL, on loopback."""

import threading
from contextlib import closing

import pytest

from drivers.lsl.connection import Connection, resolve
from drivers.lsl.inlet import LslSource
from drivers.lsl.library import load_pylsl
from drivers.lsl.outlet import TrialMarkers
from drivers.people.paced import PersonSource
from drivers.people.simulated import SimulatedPerson
from drivers.source import Chunk, Fault
from tests.drivers.layouts.descriptions import nirx
from tests.drivers.lsl.devices import Device, Listener, unique_name, wait_until


def published(source, *mark):
    """The sample and the stamp that another program gets for one mark."""
    name, never = unique_name(), threading.Event()
    markers = TrialMarkers(source, name)
    (info,) = wait_until(lambda: [it for it in resolve(never) if it.name() == name])
    connection = Connection(info, never)
    connection.open()
    markers.mark(*mark)
    (row,), (stamp_s,) = connection.pull(30)
    return [value.decode() for value in row], stamp_s


def test_a_cue_is_stamped_on_the_devices_clock_even_after_it_jumped():
    with closing(Device(nirx())) as device, closing(Listener(LslSource(device.name))) as listener:
        listener.next(Chunk)
        device.shift_s = -900
        listener.next(Fault, "jumped")
        onset_s = listener.next(Chunk).times_s[0]
        sample, stamp_s = published(listener.source, onset_s, 10.0, "stroop")
    assert sample == ["stroop", "10.0"]
    assert onset_s > 1000
    assert 100 < stamp_s < device.clock_s - 900 + 0.1


def test_an_uncued_trial_of_a_stand_in_names_no_task_and_is_stamped_now():
    sample, stamp_s = published(PersonSource(SimulatedPerson(), "person"), -5000.0, 8.0)
    assert sample == ["trial", "8.0"]
    assert stamp_s == pytest.approx(load_pylsl().local_clock(), abs=30)
