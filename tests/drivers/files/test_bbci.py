"""BBCI folders."""

import numpy as np
import pytest

from drivers.errors import DriverError
from drivers.files.reading import read_recording, read_runs
from drivers.recording import Event, Kind
from tests.drivers.files.bbci_folders import (
    bbci_variables,
    plain_sessions,
    write_bbci,
    write_variables,
)

TASKS = [("left_hand", "right_hand"), ("subtraction", "rest")] * 3


def assert_is_the_sample(runs, count=6):
    assert len(runs) == count
    for run, (values, _, _), (first, second) in zip(runs, plain_sessions(), TASKS, strict=False):
        assert run.montage.names == ("S1-D2", "S2-D3", "S3-D4")
        assert [pair.distance_mm for pair in run.montage.pairs] == [30] * 3
        assert run.values == pytest.approx(values)
        assert run.rate_hz == pytest.approx(10)
        assert run.events == (Event(2.5, 10, first), Event(9, 10, second), Event(15.25, 10, second))


@pytest.mark.parametrize("hdf5", [False, True])
@pytest.mark.parametrize("haemoglobin", [False, True])
@pytest.mark.parametrize("count", [1, 6])
def test_each_session_is_a_run_with_named_events(tmp_path, hdf5, haemoglobin, count):
    variables = bbci_variables(plain_sessions(count), haemoglobin=haemoglobin)
    runs = read_runs(write_variables(tmp_path, variables, hdf5=hdf5))
    assert_is_the_sample(runs, count)
    assert runs[0].montage.kind is (Kind.HAEMOGLOBIN if haemoglobin else Kind.INTENSITY)
    assert ("differ by session" in runs[0].warnings[0]) == (count > 1)
    assert "untried" in runs[0].warnings[-1]


@pytest.mark.parametrize(
    ("variable", "field"), [("cnt", "title"), ("cnt", "clab"), ("mrk", "y"), ("mrk", "event")]
)
def test_a_field_that_others_stand_in_for_may_be_missing(tmp_path, variable, field):
    variables = bbci_variables(plain_sessions())
    for session in variables[variable]:
        del session[field]
    assert_is_the_sample(read_runs(write_variables(tmp_path, variables)))


def test_the_labels_say_which_column_has_which_wavelength(tmp_path):
    variables, order = bbci_variables(plain_sessions()), [3, 0, 4, 1, 5, 2]
    for session in variables["cnt"]:
        session |= {"x": session["x"][:, order], "clab": [session["clab"][n] for n in order]}
    assert_is_the_sample(read_runs(write_variables(tmp_path, variables)))


def test_another_experiment_keeps_its_own_names(tmp_path):
    variables = bbci_variables(plain_sessions(1))
    variables["cnt"][0]["title"] = "n-back"
    (run,) = read_runs(write_variables(tmp_path, variables))
    assert [event.name for event in run.events] == ["condition1", "condition2", "condition2"]


def test_as_one_recording_the_sessions_follow_each_other_after_gaps(tmp_path):
    recording = read_recording(write_bbci(tmp_path, plain_sessions()) / "mrk.mat")
    assert np.count_nonzero(np.diff(recording.times_s) > 4) == 5
    onsets_s = [event.onset_s for event in recording.events[::3]]
    assert onsets_s == pytest.approx(recording.times_s[25::300])


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda it: it.pop("mrk"), "lacks mrk.mat"),
        (lambda it: it["mrk"].pop(), "6 sessions, but mrk.mat 5"),
        (lambda it: it["cnt"][2].pop("fs"), "lacks the field 'fs'"),
        (lambda it: it["cnt"][0].pop("wavelengths"), "may hold EEG"),
        (lambda it: it["mnt"].update(sd=np.ones((2, 2))), "3 pairs, but mnt.mat lists 2"),
        (lambda it: it.update(cnt=np.ones(3)), "no struct called cnt"),
    ],
)
def test_a_faulty_folder_is_refused_for_its_true_cause(tmp_path, spoil, cause):
    spoil(variables := bbci_variables(plain_sessions()))
    with pytest.raises(DriverError, match=cause):
        read_runs(write_variables(tmp_path, variables))


def test_a_cut_off_file_is_named(tmp_path):
    file = write_bbci(tmp_path, plain_sessions()) / "cnt.mat"
    file.write_bytes(file.read_bytes()[:5000])
    with pytest.raises(DriverError, match=r"cnt\.mat is cut off"):
        read_runs(tmp_path)
