import errno

import numpy as np

from drivers.files.reading import read_recording
from drivers.people.paced import PersonSource
from drivers.recording import Event
from speller.bedside.sensor import Sensor
from speller.bedside.troubles import Troubles
from tests.drivers.lsl.devices import wait_until
from tests.speller.people import clear_person


def run_until(sensor, time_s):
    wait_until(lambda: sensor.poll() or sensor.feed.now_s >= time_s)


def test_a_recording_holds_every_sample_and_its_events(tmp_path):
    sensor = Sensor(PersonSource(clear_person(), "Stand-in", 100), Troubles())
    run_until(sensor, 20)
    began_s = sensor.feed.now_s
    sensor.record_to(tmp_path / "run.snirf")
    sensor.mark(event := Event(began_s + 1, 10, "stroop"))
    run_until(sensor, began_s + 20)
    sensor.close()
    saved = read_recording(tmp_path / "run.snirf")
    assert saved.events == (event,)
    assert saved.times_s[0] == began_s
    assert np.allclose(np.diff(saved.times_s), 0.25)


def test_a_full_disk_stops_the_recording_but_not_the_signal(tmp_path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    sensor = Sensor(PersonSource(clear_person(), "Stand-in", 100), troubles := Troubles())
    run_until(sensor, 20)
    sensor.record_to(tmp_path / "run.snirf")
    run_until(sensor, sensor.feed.now_s + 10)
    monkeypatch.setattr("drivers.journal.Journal.append", full)
    run_until(sensor, sensor.feed.now_s + 20)
    sensor.close()
    assert "the disk is full" in troubles.messages[0]
    assert len(read_recording(tmp_path / "run.snirf").times_s) >= 40
