"""Which trials a file has: BIDS tables, rejections, auxiliary lines and spellings."""

from dataclasses import replace

import numpy as np
import pytest

from drivers.errors import DriverError
from drivers.files.reading import read_recording
from drivers.files.snirf_writer import write_snirf
from drivers.recording import Event
from tests.drivers.files.samples import (
    COLUMNS,
    block,
    light,
    measurement,
    write_fields,
    write_homer,
    write_plain,
)

TIMES_S = np.arange(300) / 10
NO_STIM = {"stim1/name": None, "stim1/data": None}


def events(recording):
    return [(round(event.onset_s, 3), event.name) for event in recording.events]


def with_table(folder, text, changes=None):
    (folder / "sub-1_task-a_events.tsv").write_text(text, "utf-8")
    return read_recording(write_fields(folder / "sub-1_task-a_nirs.snirf", changes))


@pytest.mark.parametrize(
    "text",
    [
        "onset\tduration\ttrial_type\tvalue\n0.5\t2\tcount\t1\n4\tn/a\trest\t2\n",
        "\ufeffTrial Type\tOnset (s)\tDuration\r\nrest\t4\t0\r\n\r\ncount\t0,5\t2\r\n",
        "onset\tduration\ttrial_type\tvalue\n0.5\t2\tn/a\tcount\n1\t1\tBAD_motion\t3\n4\t0\trest\t2",
        "onset,duration,value\n0.5,2,count\nn/a,2,count\n4,0,rest\n",
    ],
    ids=["strict", "from a spreadsheet", "from MNE", "commas, and a row of no onset"],
)
def test_a_bids_table_wins_over_the_files_own_events(tmp_path, text):
    recording = with_table(tmp_path, text)
    assert recording.events == (Event(0.5, 2, "count"), Event(4, 0, "rest"))
    assert "instead of its own 2" in recording.warnings[-1]


def test_bids_onsets_count_from_the_first_sample(tmp_path):
    recording = with_table(tmp_path, "onset\tvalue\n2\t1.0\n", {"data1/time": [60, 0.1]})
    assert [(it.onset_s - recording.times_s[0], it.name) for it in recording.events] == [(2, "1")]


def test_an_empty_bids_table_leaves_the_files_events_and_a_faulty_one_is_named(tmp_path):
    assert events(with_table(tmp_path, "onset\tduration\n")) == [(1, "tap"), (3, "tap")]
    with pytest.raises(DriverError, match=r"_events\.tsv.*line 2 has 'soon'"):
        with_table(tmp_path, "onset\tduration\nsoon\t2\n")


def test_a_bids_table_is_inherited_but_never_taken_from_another_run(tmp_path):
    (folder := tmp_path / "sub-1" / "nirs").mkdir(parents=True)
    (tmp_path / "dataset_description.json").write_text("{}")
    (tmp_path / "task-a_events.tsv").write_text("onset\ttrial_type\n2\tshared\n")
    (folder / "sub-1_task-a_run-1_events.tsv").write_text("onset\ttrial_type\n2\town\n")
    for name, first in (("a_run-1", "own"), ("a_run-2", "shared"), ("b_run-1", "tap")):
        path = write_fields(folder / f"sub-1_task-{name}_nirs.snirf")
        assert read_recording(path).events[0].name == first


@pytest.mark.parametrize(
    ("values", "kept"), [((1, -1, -2), [1]), ((-1, -1, -1), []), ((0.5, -0.3, -1), [1, 2, 3])]
)
def test_rejected_snirf_trials_are_left_out_but_amplitudes_are_no_verdicts(tmp_path, values, kept):
    table = [(onset_s, 1, value) for onset_s, value in enumerate(values, 1)]
    recording = read_recording(write_fields(tmp_path / "a.snirf", {"stim1/data": table}))
    assert [event.onset_s for event in recording.events] == kept
    assert ("rejected" in "".join(recording.warnings)) == (len(kept) < 3)


def test_a_homer_trial_in_a_stretch_excluded_by_hand_is_left_out(tmp_path):
    path = write_homer(tmp_path / "a.nirs", light(), {10: 1, 30: 1}, tIncMan=np.arange(50.0) < 25)
    assert events(read_recording(path)) == [(1, "1")]


def line(levels_by_sample, idle=0.0, noise=0.0):
    values = np.random.default_rng(0).normal(idle, noise, len(TIMES_S))
    for sample, level in levels_by_sample.items():
        values[sample : sample + 4] += level
    return values


def homer_with_aux(folder, lines, marks=None):
    return write_homer(folder / "a.nirs", light(300), marks or {}, aux=np.column_stack(lines))


def snirf_with_aux(folder, lines):
    fields = {}
    for n, values in enumerate(lines, 1):
        aux = {"name": f"aux{n}", "dataTimeSeries": values, "time": TIMES_S}
        fields |= {f"aux{n}/{name}": value for name, value in aux.items()}
    data = block([measurement(*column) for column in COLUMNS], light(300))
    return write_fields(folder / "a.snirf", NO_STIM | fields, data=data)


AUX = {
    "a line for each": ([line({50: 5, 200: 5}), line({120: 5})], "121"),
    "codes on one line": ([line({50: 3, 120: 7, 200: 3})], "373"),
    "a noisy voltage": ([line({50: 3.3, 120: 3.3, 200: 3.3}, 0.4, 0.05)], "111"),
    "idle when high": ([line({50: -5, 120: -5, 200: -5}, 5)], "111"),
    "noisy lines": ([line({50: 3.5, 200: 3.5}, 0, 0.05), line({120: 3.5}, 0, 0.05)], "121"),
    "sloping edges": ([line({50: 2, 51: 3, 120: 1, 121: 4, 200: 5})], "111"),
    "one jolt": ([line({50: 3}, 0, 0.05)], ""),
    "no marks": ([np.sin(TIMES_S), line({}, 1, 1), np.arange(300) % 2, line({})], ""),
}


@pytest.mark.parametrize("write", [homer_with_aux, snirf_with_aux])
@pytest.mark.parametrize(("lines", "names"), AUX.values(), ids=AUX)
def test_pulses_in_aux_are_the_events_of_a_file_that_lists_none(tmp_path, write, lines, names):
    recording = read_recording(write(tmp_path, lines))
    assert events(recording) == list(zip((5, 12, 20), names, strict=False))
    assert ("pulses in aux" in "".join(recording.warnings)) == bool(names)


def test_listed_events_stand_but_more_pulses_in_aux_are_warned_of(tmp_path):
    recording = read_recording(homer_with_aux(tmp_path, [line({50: 5, 200: 5})], {10: 1}))
    assert events(recording) == [(1, "1")]
    assert "2 pulses in aux 1" in recording.warnings[0]


@pytest.mark.parametrize(
    ("written", "read"),
    [
        (["été", "Été", "e\u0301te\u0301"], ["été"] * 3),
        (["left hand", "left_hand", "left\xa0 hand"], ["left hand"] * 3),
        (["Rest", "Rest", "rest"], ["rest"] * 3),
        (["1", "01", "1.0"], ["1"] * 3),
        (["1-1", "11", "-11"], ["1-1", "11", "-11"]),
        (["schon", "schön", "schon"], ["schon", "schön", "schon"]),
    ],
)
def test_one_name_in_several_spellings_is_one_event(tmp_path, written, read):
    marks = dict(zip((10, 20, 30), written, strict=True))
    recording = read_recording(write_plain(tmp_path / "a.csv", light(), marks))
    assert [event.name for event in recording.events] == read


def test_a_run_that_speller_stored_keeps_its_names_as_they_were(tmp_path):
    stored = (Event(1, 2, "Sing"), Event(2, 2, "sing"), Event(3, 2, "BAD joke"))
    recording = read_recording(write_fields(tmp_path / "a.snirf"))
    write_snirf(replace(recording, events=stored), tmp_path / "b.snirf")
    assert read_recording(tmp_path / "b.snirf").events == stored
