"""streams, record, play and recover, over real LSL on loopback."""

import errno
import json
import signal
import subprocess
import sys
import threading
from contextlib import closing

import numpy as np
import pytest

from drivers.files.reading import read_recording
from drivers.files.snirf_writer import write_snirf
from drivers.layouts.mapping import UndescribedColumns, cortivision_preset
from drivers.lsl.inlet import LslSource
from drivers.recording import Event, Origin, Recording
from drivers.source import Chunk, Connected, Fault
from speller.sources.mappings import remember_mapping
from tests.drivers.layouts.descriptions import nirx, undescribed
from tests.drivers.lsl.devices import Device, Listener, unique_name, wait_until


@pytest.fixture
def start():
    processes = []

    def run(*words):
        command = [sys.executable, "-m", "speller", *map(str, words)]
        processes.append(subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE))
        return processes[-1]

    yield run
    for process in processes:
        process.kill()
        process.communicate()


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.snirf"


@pytest.fixture
def device():
    with closing(Device(nirx())) as device:
        yield device


def journalled_bytes(home):
    return sum(path.stat().st_size for path in home.glob("journals/*.journal"))


def test_a_file_played_fast_is_recorded_as_it_was(speller, start, tmp_path, out):
    name, index = unique_name(), np.arange(1200)
    values = 1.0 + index[:, None, None] + np.zeros((1, 2, 2))
    events = (Event(70, 10, "calculation"), Event(90.5, 0, "rest"), Event(165, 10, "too late"))
    original = Recording(cortivision_preset(2).montage, 50 + index / 10, values, events)
    write_snirf(original, tmp_path / "in.snirf")
    player = start("play", tmp_path / "in.snirf", "--name", name, "--speed", 100, "--json")
    player.stderr.readline()
    described = speller("record", "--stream", name, "--seconds", 99.95, out, "--json").json
    assert (described["samples"], described["events"]) == (1001, {"calculation": 1, "rest": 1})
    recorded = read_recording(out)
    assert (recorded.montage, recorded.origin) == (original.montage, Origin.RECORDED)
    np.testing.assert_array_equal(recorded.values, values[:1001])
    np.testing.assert_allclose(recorded.times_s, index[:1001] / 10, atol=0.04)
    spans_s = [(event.onset_s, event.duration_s) for event in recorded.events]
    np.testing.assert_allclose(spans_s, [(20, 10), (40.5, 0)], atol=0.04)
    assert json.loads(player.communicate()[0])["samples"] == 1200


def test_the_simulator_is_listed_and_gives_cued_trials(speller, start, out):
    name = unique_name()
    start("play", "--name", name, "--speed", 60).stderr.readline()
    listed = {stream["name"]: stream for stream in speller("streams", "--json").json["streams"]}
    assert listed[name].items() >= {"type": "NIRS", "columns": 32, "pairs": 16}.items()
    assert listed[f"{name} events"]["kind"] is None
    described = speller("record", "--stream", name, "--seconds", 130, out, "--json").json
    assert set(described["events"]) == {"calculation", "stroop", "graphic", "rest"}
    assert read_recording(out).origin is Origin.SIMULATED


def test_ctrl_c_saves_what_came(speller, device, home, out):
    def press():  # in this process, since Windows cannot send it to just one other
        wait_until(lambda: journalled_bytes(home) > 2000)
        signal.raise_signal(signal.SIGINT)

    threading.Thread(target=press).start()
    described = speller("record", "--stream", device.name, out, "--json").json
    assert described["samples"] == len(read_recording(out).times_s) > 5


def test_a_killed_recording_is_recovered(speller, start, device, home, out):
    recorder = start("record", "--stream", device.name, out)
    wait_until(lambda: journalled_bytes(home) > 2000)
    assert speller("recover", "--json").json["recovered"] == []
    recorder.kill()
    recorder.wait()
    assert speller("recover", "--json").json["recovered"] == [str(out)]
    assert read_recording(out).values[-1].tolist() == [[11, 12], [21, 22], [31, 32]]


def test_a_recording_that_cannot_be_saved_is_kept_for_recover(speller, device, out, monkeypatch):
    def refuse(recording, path):
        raise OSError(errno.ENOSPC, "No space left on device", str(path))

    with monkeypatch.context() as patch:
        patch.setattr("drivers.files.snirf_writer.write_snirf", refuse)
        finished = speller("record", "--stream", device.name, "--seconds", 0.5, out)
        assert finished.code == 2
        assert "disk is full" in finished.err
        assert "speller recover" in finished.err
        assert "disk is full" in speller("recover").err
    assert speller("recover", "--json").json["recovered"] == [str(out)]
    assert len(read_recording(out).times_s) >= 10


def test_a_player_that_is_killed_and_restarted_is_read_again(start):
    name = unique_name()
    player = start("play", "--name", name)
    with closing(Listener(LslSource(name))) as listener:
        listener.next(Chunk)
        player.kill()
        listener.next(Fault)
        start("play", "--name", name)
        assert listener.next(Connected) == listener.all(Connected)[0]
        listener.next(Chunk)
        listener.check_contract()


def test_seconds_leave_out_the_gap_at_a_fault(speller, device, home, out):
    def jump():
        wait_until(lambda: journalled_bytes(home) > 1000)
        device.shift_s = 30

    threading.Thread(target=jump).start()
    finished = speller("record", "--stream", device.name, "--seconds", 2, out, "--json")
    assert finished.json["samples"] == pytest.approx(42, abs=1)
    assert "clock jumped" in finished.err


def test_an_undescribed_stream_takes_a_given_or_remembered_mapping(speller, tmp_path, out):
    with closing(Device(undescribed())) as device:
        record = ("record", "--stream", device.name, "--seconds", 0.2, "--json")
        refused = speller(*record, out)
        assert (refused.code, "--mapping" in refused.err) == (2, True)
        assert speller(*record, out, "--mapping", "cortivision").json["pairs"] == 18
        remember_mapping(UndescribedColumns(device.name, 42), cortivision_preset(4))
        assert speller(*record, tmp_path / "again.snirf").json["pairs"] == 4
        assert "Light intensity (mapped)" in speller("streams").out


@pytest.mark.parametrize(
    ("name", "flags", "message"),
    [
        ("new.snirf", ("--wait", 0.1), "No stream called"),
        ("new.snirf", ("--seconds", "nan"), "above 0"),
        ("new.csv", (), ".snirf"),
        ("old.snirf", (), "never overwritten"),
        ("absent/new.snirf", (), "no such file or folder"),
    ],
)
def test_record_refuses_with_one_message(speller, tmp_path, name, flags, message):
    (tmp_path / "old.snirf").write_text("precious")
    finished = speller("record", "--stream", unique_name(), tmp_path / name, *flags)
    assert (finished.code, finished.out) == (2, "")
    assert message in finished.err
    assert [path.read_text() for path in tmp_path.glob("*.*")] == ["precious"]
