import errno
import mmap
import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from drivers.files.reading import read_recording
from drivers.journal import Journal, recover
from drivers.recording import Event, Kind, Montage, Origin, Pair
from drivers.source import Chunk
from tests.drivers.journal_writer import kill_writer, start_writer

MONTAGE = Montage(Kind.INTENSITY, (Pair(1, 1, (760, 850), 30), Pair(2, 1, (760, 850), 30)))


def chunk(first, count=10):
    index = np.arange(first, first + count)
    return Chunk(index / 10, 1.0 + index[:, None, None] + np.zeros((1, 2, 2)))


def written(folder, name="run.snirf", chunks=3):
    journal = Journal(folder, folder / name, MONTAGE, Origin.SIMULATED)
    for n in range(chunks):
        journal.append(chunk(10 * n))
    return journal


def abandoned(folder, name="run.snirf"):
    """The file of a journal of 30 samples, as a crash would leave it."""
    before = set(folder.glob("*.journal"))
    journal = written(folder, name)
    (path,) = set(folder.glob("*.journal")) - before
    content = path.read_bytes()
    journal.finish().unlink()
    path.write_bytes(content)
    return path


def indices(path):
    return (read_recording(path).values[:, 0, 0] - 1).tolist()


def test_finishing_on_another_thread_leaves_the_recording_and_nothing_else(tmp_path):
    journal = written(tmp_path, "прогон.snirf")
    journal.mark(Event(2, 10, "счёт"))
    journal.mark(Event(1, 10, "rest"))
    with ThreadPoolExecutor() as pool:
        path = pool.submit(journal.finish).result()
    recording = read_recording(path)
    assert (recording.montage, recording.origin) == (MONTAGE, Origin.SIMULATED)
    assert recording.events == (Event(1, 10, "rest"), Event(2, 10, "счёт"))
    assert indices(path) == list(range(30))
    assert list(tmp_path.iterdir()) == [tmp_path / "прогон.snirf"]


def test_a_journal_with_no_samples_leaves_nothing(tmp_path):
    assert written(tmp_path, chunks=0).finish() is None
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("moment", [(1, 0), (57, 0), (100, 0.002), (100, 0.008)])
def test_a_kill_while_writing_or_saving_loses_nothing_that_was_appended(tmp_path, moment):
    appended = kill_writer(tmp_path, *moment)
    recover(tmp_path)
    (path,) = tmp_path.glob("*.snirf")
    assert indices(path) in (list(range(appended)), list(range(appended + 1)))
    assert not list(tmp_path.glob("*.journal"))


def test_a_journal_that_is_being_written_is_left_alone(tmp_path):
    own = written(tmp_path, "own.snirf")
    with start_writer(tmp_path, 10**6) as process:
        process.stdout.readline()
        recovered = recover(tmp_path)
        process.kill()
    assert recovered == []
    assert recover(tmp_path) == [tmp_path / "run.snirf"]
    assert indices(own.finish()) == list(range(30))


@pytest.mark.parametrize(
    ("spoil", "kept"),
    [
        (lambda content: content[:-1], range(20)),
        (lambda content: content[:-408], range(20)),
        (lambda content: content + bytes(4096), range(30)),
        (lambda content: content[:-830] + bytes(99) + content[-731:], range(20, 30)),
    ],
)
def test_damage_costs_only_the_records_that_it_touches(tmp_path, spoil, kept):
    path = abandoned(tmp_path)
    path.write_bytes(spoil(path.read_bytes()))
    assert indices(*recover(tmp_path)) == list(kept)


@pytest.mark.timeout(30)
@pytest.mark.parametrize("zeros", [99, 4096, 70_000])
@pytest.mark.parametrize("place", [-826, -413, None], ids=["first", "second", "end"])
def test_recovery_ends_though_mapping_a_file_rewinds_it(tmp_path, monkeypatch, zeros, place):
    """Windows does that, behind the back of a buffered reader."""
    real, calls = mmap.mmap, []

    def as_on_windows(descriptor, *arguments, **options):
        calls.append(os.lseek(descriptor, 0, os.SEEK_SET))
        assert len(calls) < 100, "it goes round in circles"
        return real(descriptor, *arguments, **options)

    path = abandoned(tmp_path)
    content = path.read_bytes()
    path.write_bytes(content[:place] + bytes(zeros) + (content[place:] if place else b""))
    monkeypatch.setattr(mmap, "mmap", as_on_windows)
    assert indices(*recover(tmp_path)) == list(range(30))


def test_a_damaged_or_newer_journal_is_kept_and_does_not_stop_the_rest(tmp_path):
    damaged, newer, _ = (abandoned(tmp_path, f"{name}.snirf") for name in "abc")
    damaged.write_bytes(b"\xff" * 50)
    newer.write_bytes(newer.read_bytes().replace(b'"version": 1', b'"version": 2'))
    problems = []
    assert recover(tmp_path, problems.append) == [tmp_path / "c.snirf"]
    assert sorted("newer Speller" in str(problem) for problem in problems) == [False, True]
    assert set(tmp_path.glob("*.journal")) == {damaged, newer}


def test_recovery_neither_overwrites_nor_saves_twice(tmp_path):
    path = abandoned(tmp_path)
    content = path.read_bytes()
    (tmp_path / "run.snirf").write_text("precious")
    assert recover(tmp_path) == [tmp_path / "run-2.snirf"]
    path.write_bytes(content)
    assert recover(tmp_path) == [tmp_path / "run-2.snirf"]
    assert (tmp_path / "run.snirf").read_text() == "precious"


def test_a_disk_that_takes_no_more_destroys_nothing(tmp_path):
    resource = pytest.importorskip("resource")
    journal = written(tmp_path)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    size = next(tmp_path.glob("*.journal")).stat().st_size
    resource.setrlimit(resource.RLIMIT_FSIZE, (size + 100, limits[1]))
    try:
        with pytest.raises(OSError, match=str(errno.EFBIG)):
            journal.append(chunk(30))
        with pytest.raises(OSError, match=r"run\.snirf"):
            journal.finish()
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert indices(*recover(tmp_path)) == list(range(30))


def test_a_read_only_folder_is_named_and_its_recording_waits(tmp_path):
    runs = tmp_path / "runs"
    runs.mkdir(mode=0o500)
    if os.access(runs, os.W_OK):
        pytest.skip("this user can write in a read-only folder")
    with pytest.raises(PermissionError, match="runs"):
        Journal(runs, runs / "run.snirf", MONTAGE, Origin.SENSOR)
    journal = written(tmp_path, "runs/run.snirf")
    with pytest.raises(PermissionError, match="runs"):
        journal.finish()
    runs.chmod(0o700)
    assert indices(*recover(tmp_path)) == list(range(30))
