"""The direct driver, through BrainFlow's real playback board. Bluetooth is never touched."""

from contextlib import closing

import numpy as np
import pytest

from drivers.errors import DriverError
from drivers.layouts.muse import MONTAGE
from drivers.muse import headband
from drivers.muse.headband import HeadbandSource, check_playback
from drivers.recording import Origin
from drivers.source import Chunk, Connected, Fault
from tests.drivers.lsl.devices import Listener, wait_until
from tests.drivers.muse.headbands import worn, write_playback


@pytest.fixture(autouse=True)
def programs(monkeypatch):
    """Every board that was started. None may outlive its source."""
    started, start = [], headband._start_board
    monkeypatch.setattr(headband, "REST_S", 0.0)
    monkeypatch.setattr(
        headband, "_start_board", lambda *words: started.append(start(*words)) or started[-1]
    )
    yield started
    wait_until(lambda: all(program.poll() is not None for program in started))


def listen(path):
    return closing(Listener(HeadbandSource(playback=path)))


def test_every_sample_arrives_and_it_reconnects_when_they_stop(tmp_path, programs):
    stamps_s, rows = worn(1)
    with listen(write_playback(tmp_path / "muse.csv", stamps_s, rows, hurried=False)) as listener:
        assert listener.next(Connected) == Connected(MONTAGE, Origin.RECORDED)
        listener.next(Fault, "has stopped")
        chunks = listener.all(Chunk)
        listener.next(Connected)
        listener.next(Chunk)
    listener.check_contract()
    values = np.concatenate([chunk.values for chunk in chunks])
    assert np.array_equal(values, np.stack([rows[:, 8:12], rows[:, 12:]], axis=2))
    assert np.concatenate([it.times_s for it in chunks]) == pytest.approx(stamps_s, abs=1e-5)
    assert programs[0].returncode == 0


def test_stamps_that_come_in_bursts_still_rise(tmp_path):
    stamps_s, rows = worn(20)
    with listen(write_playback(tmp_path / "muse.csv", stamps_s // 0.1 * 0.1, rows)) as listener:
        while listener.next(Chunk).times_s[-1] < 19.8:
            pass
        assert listener.source.doubt == ""
    listener.check_contract()


def test_a_crash_of_the_library_is_a_fault_like_any_other(tmp_path, programs):
    with listen(write_playback(tmp_path / "muse.csv", *worn(30), hurried=False)) as listener:
        listener.next(Chunk)
        programs[0].kill()
        listener.next(Fault, "being started again")
        listener.next(Chunk)
    listener.check_contract()


def test_it_keeps_trying_until_the_board_is_there(tmp_path):
    with listen(tmp_path / "muse.csv") as listener:
        listener.next(Fault, "INVALID_ARGUMENTS_ERROR")
        write_playback(tmp_path / "ready.csv", *worn(1)).rename(tmp_path / "muse.csv")
        assert listener.next(Connected).montage == MONTAGE


def test_it_needs_no_pkg_resources(tmp_path, monkeypatch):
    (tmp_path / "pkg_resources.py").write_text("raise ModuleNotFoundError")
    monkeypatch.syspath_prepend(tmp_path)
    with listen(write_playback(tmp_path / "muse.csv", *worn(1))) as listener:
        assert listener.next(Connected).montage == MONTAGE


def test_columns_in_another_order_are_doubted(tmp_path):
    stamps_s, rows = worn(25)
    with listen(write_playback(tmp_path / "muse.csv", stamps_s, rows[:, ::-1])) as listener:
        assert "not in the order assumed" in wait_until(lambda: listener.source.doubt)


def test_the_failures_that_are_explained_are_brainflows_own():
    from brainflow.exit_codes import BrainFlowExitCodes

    assert set(headband._FAILURES) <= set(BrainFlowExitCodes.__members__)


@pytest.mark.parametrize("content", [b"", b"OPT0,OPT1\n", b"1\t" * 11, b"\xff\x00" * 50])
def test_another_file_is_refused_for_playback(tmp_path, content):
    (path := tmp_path / "eeg.csv").write_bytes(content)
    with pytest.raises(DriverError, match="ancillary preset"):
        check_playback(path)


def test_without_brainflow_it_says_how_to_get_it(monkeypatch):
    monkeypatch.setattr(headband, "find_spec", lambda name: None)
    with pytest.raises(DriverError, match="pip install brainflow"):
        HeadbandSource()
