"""Homer, NIRx, Hitachi and OEG-16 files."""

import numpy as np
import pytest
from scipy.io import savemat
from scipy.sparse import csc_array

from drivers.errors import DriverError
from drivers.files.reading import read_recording
from tests.drivers.files.samples import (
    NAMES,
    homer_variables,
    light,
    write_hitachi,
    write_homer,
    write_matlab_7_3,
    write_nirx,
    write_oeg16,
)

MARKS = {10: 1, 30: 2}


def events(recording):
    return [(round(event.onset_s, 3), event.name) for event in recording.events]


def assert_is_the_sample(recording, names=("1", "2")):
    assert recording.montage.names == NAMES
    assert [pair.distance_mm for pair in recording.montage.pairs] == pytest.approx([30, 30])
    assert recording.values == pytest.approx(light().reshape(50, 2, 2))
    assert events(recording) == list(zip((1, 3), names, strict=False))


def test_homer_events_may_be_named_sparse_held_or_rejected(tmp_path):
    marks = np.zeros((50, 2))
    marks[10:20, 0], marks[30, 1], marks[40, 1] = 1, 1, -1
    names = np.array(["left", "right"], dtype=object)
    path = write_homer(tmp_path / "a.nirs", light(), {}, s=csc_array(marks), CondNames=names)
    recording = read_recording(path)
    assert_is_the_sample(recording, ("left", "right"))
    assert recording.events[0].duration_s == pytest.approx(1)
    assert "rejected" in recording.warnings[0]


def test_homer_without_events(tmp_path):
    assert_is_the_sample(read_recording(write_homer(tmp_path / "a.nirs", light(), {})), ())


def test_homer_saved_as_matlab_7_3(tmp_path):
    variables = homer_variables(light(), MARKS) | {"CondNames": ["да", "no"]}
    path = write_matlab_7_3(tmp_path / "a.nirs", variables)
    assert_is_the_sample(read_recording(path), ("да", "no"))


def test_homer_times_in_milliseconds_are_read_with_a_warning(tmp_path):
    recording = read_recording(write_homer(tmp_path / "a.nirs", light(), MARKS, t=np.r_[:5000:100]))
    assert_is_the_sample(recording)
    assert "milliseconds" in recording.warnings[0]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"SD": {"MeasList": [[1, 1, 1, 1]]}}, "lacks SD.Lambda"),
        ({"SD": {"Lambda": [760, 850]}}, "lacks SD.MeasList"),
        ({"t": np.array(["10:00"] * 50, dtype=object)}, "times are text"),
    ],
)
def test_a_homer_file_is_refused_for_its_true_cause(tmp_path, changes, cause):
    with pytest.raises(DriverError, match=cause):
        read_recording(write_homer(tmp_path / "a.nirs", light(), MARKS, **changes))


def test_another_matlab_file_is_refused(tmp_path):
    savemat(tmp_path / "a.mat", {"d": light()})
    with pytest.raises(DriverError, match="without Homer's SD, t"):
        read_recording(tmp_path / "a.mat")


@pytest.mark.parametrize("aurora", [False, True])
@pytest.mark.parametrize("marks", [MARKS, {}])
def test_a_nirx_folder_is_read_whatever_the_patients_details(tmp_path, aurora, marks):
    folder = write_nirx(tmp_path / "bed [4]", light(), marks, aurora=aurora)
    (folder / "._NIRS-001.wl1").write_bytes(b"\0\5")
    for path in (folder, next(folder.glob("*.hdr"))):
        assert_is_the_sample(read_recording(path), tuple(map(str, marks.values())))


def edit(folder, pattern, old, new):
    file = next(folder.glob(pattern))
    assert old in file.read_text("cp1252")
    file.write_text(file.read_text("cp1252").replace(old, new), "cp1252")


@pytest.mark.parametrize("version", ['NIRStar="14.2"', 'NIRStar="15.1"', "NIRStar=16.0", ""])
def test_nirstar_of_any_version(tmp_path, version):
    edit(write_nirx(tmp_path, light(), MARKS), "*.hdr", 'NIRStar="15.2"', version)
    assert_is_the_sample(read_recording(tmp_path))


@pytest.mark.parametrize("aurora", [False, True])
@pytest.mark.parametrize("notes", ["bed #4", "tired\nmoved at 3:10\n\n[sic]", "50% = müde; #1 #2"])
def test_nirx_notes_are_free_text(tmp_path, aurora, notes):
    section = f'[ExperimentNotes]\nNotes="{notes}"\n[DataStructure]'
    edit(write_nirx(tmp_path, light(), MARKS, aurora=aurora), "*.hdr", "[DataStructure]", section)
    assert_is_the_sample(read_recording(tmp_path))


def test_aurora_triggers_by_cable_and_by_lsl_are_both_read_and_each_once(tmp_path):
    write_nirx(tmp_path, light(), MARKS, aurora=True)
    (tmp_path / "NIRS-001.tri").write_text("10:00:02;20;4;4;7;16\n10:00:03;30;4;4;2;16\n")
    assert events(read_recording(tmp_path)) == [(1, "1"), (2, "7"), (3, "2")]


@pytest.mark.parametrize(
    ("pattern", "old", "new"),
    [("*.evt", "\t", ","), ("*.evt", "\t", " "), ("*.tri", ";", "\t"), ("*.tri", "\n", ".0;;\n")],
)
def test_nirx_triggers_as_resaved(tmp_path, pattern, old, new):
    edit(write_nirx(tmp_path, light(), MARKS, aurora=pattern == "*.tri"), pattern, old, new)
    assert_is_the_sample(read_recording(tmp_path))


def test_without_its_event_file_nirstar_has_them_in_its_header(tmp_path):
    markers = '[Markers]\nEvents="#\n1.00\t1\t10\n3.00\t2\t30\n#"\n[DataStructure]'
    edit(write_nirx(tmp_path, light(), {}), "*.hdr", "[DataStructure]", markers)
    assert_is_the_sample(read_recording(tmp_path))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("SamplingRate=10", "", "does not state “SamplingRate”"),
        ("1-2:2", "1-3:2,1-2:3", "disagree"),
    ],
)
def test_a_nirx_header_is_refused_for_its_true_cause(tmp_path, old, new, cause):
    edit(write_nirx(tmp_path, light(), MARKS), "*.hdr", old, new)
    with pytest.raises(DriverError, match=cause):
        read_recording(tmp_path)


def test_of_two_nirx_recordings_in_a_folder_one_must_be_named(tmp_path):
    write_nirx(tmp_path, light(20), {}, stem="NIRS-0010")
    write_nirx(tmp_path, light(), MARKS)
    assert_is_the_sample(read_recording(tmp_path / "NIRS-001.hdr"))
    with pytest.raises(DriverError, match="holds 2 recordings"):
        read_recording(tmp_path)


def test_nirx_saturation_becomes_missing_values(tmp_path):
    flagged = light()
    flagged[5, 2] = np.nan
    write_nirx(tmp_path, flagged, {})
    (tmp_path / "NIRS-001.nosatflags_wl1").write_text("1 1\n" * 50)
    assert np.argwhere(np.isnan(read_recording(tmp_path).values)).tolist() == [[5, 1, 0]]


@pytest.mark.parametrize("ending", ["wl1", "wl2", "hdr", "probeInfo.mat"])
def test_a_nirx_folder_that_lacks_a_file_names_it(tmp_path, ending):
    next(write_nirx(tmp_path, light(), MARKS).glob(f"*{ending}")).unlink()
    with pytest.raises(DriverError, match=ending):
        read_recording(tmp_path)


@pytest.mark.parametrize(
    "resaved",
    [
        lambda text: text,
        lambda text: text.replace("\n", ",,\r"),
        lambda text: "\ufeff" + text.replace(",", ";").replace(".", ","),
    ],
    ids=["as exported", "padded, old line ends", "by a German spreadsheet"],
)
def test_hitachi(tmp_path, resaved):
    path = write_hitachi(tmp_path / "a.csv", light(50, 44), MARKS)
    path.write_bytes(resaved(path.read_text()).encode())
    recording = read_recording(path)
    assert recording.values == pytest.approx(light(50, 44).reshape(50, 22, 2))
    assert recording.montage.pairs[0].wavelengths_nm == (701.5, 828.7)
    assert events(recording) == [(1, "1"), (3, "2")]


@pytest.mark.parametrize(
    ("mode", "marks", "expected"),
    [
        ("STIM", {2: 1, 12: 1, 20: 1, 30: 1, 35: 2, 40: 2}, [(2, 10, 1), (20, 10, 1), (35, 5, 2)]),
        ("STIM", {2: 1, 12: 1, 20: 2}, [(2, 10, 1), (20, 0, 2)]),
        ("STIM", {2: 1, 20: 1, 30: 1, 35: 2, 40: 2}, [(2, 0, 1), (20, 10, 1), (35, 5, 2)]),
        ("EVENT", {2: 1, 12: 1}, [(2, 0, 1), (12, 0, 1)]),
    ],
    ids=["blocks", "stopped within one", "an end is lost", "events"],
)
def test_in_hitachis_block_mode_the_second_mark_ends_the_block(tmp_path, mode, marks, expected):
    stimuli = f"StimType,{mode}\nStim Time[s]\nA,1,B,0.5\n"
    recording = read_recording(write_hitachi(tmp_path / "a.csv", light(50, 44), marks, stimuli))
    found = [(10 * it.onset_s, 10 * it.duration_s, int(it.name)) for it in recording.events]
    assert np.round(found).tolist() == np.array(expected).tolist()
    is_unpaired = mode == "STIM" and len(marks) % 2 == 1
    assert ("no second one" in recording.warnings[0]) == is_unpaired


@pytest.mark.parametrize(("mode", "step_s"), [("", 0.65536), (";FAST", 0.08192)])
def test_oeg16_in_shift_jis_at_either_rate(tmp_path, mode, step_s):
    recording = read_recording(write_oeg16(tmp_path / "a.csv", light(50, 32), {10: 0x100}, mode))
    assert recording.rate_hz == pytest.approx(1 / step_s)
    assert recording.values == pytest.approx(light(50, 32).reshape(50, 16, 2) * 1000 / (6 * 30))
    assert events(recording) == [(round(10 * step_s, 3), "100")]
    assert "untried on real files" in recording.warnings[0]


@pytest.mark.parametrize(
    "resaved",
    [
        lambda text: "NOTE=a,b\n" * 500 + text,
        lambda text: text.replace("\n000", "\n").replace(",\n", "\n").replace(",", "\t"),
        lambda text: text.replace(",", ";").replace(".", ","),
        lambda text: text.replace("(O)", "（Ｏ）"),
        lambda text: text.replace("\n0000", "\n,mM,mM\n0000", 1) + "Total,1,2,3,4,5,6\nEnd\n",
    ],
    ids=["a long header", "tabs, no zeros", "decimal commas", "wide letters", "units and totals"],
)
def test_oeg16_as_resaved(tmp_path, resaved):
    path = write_oeg16(tmp_path / "a.csv", light(), MARKS)
    clean = read_recording(path)
    path.write_text(resaved(path.read_text("shift_jis")), "utf-16")
    assert read_recording(path).values.tolist() == clean.values.tolist()
    assert read_recording(path).events == clean.events
