import json
import re
import struct
from collections import Counter
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from drivers.errors import DriverError
from drivers.files.xdf import read_xdf
from drivers.layouts.mapping import UndescribedColumns, cortivision_preset, save_mapping
from tests.drivers.files.xdf_files import (
    BOUNDARY,
    coded_markers,
    markers,
    signal,
    stamps,
    trigger_line,
    write_as_recorded,
    write_xdf,
)
from tests.drivers.layouts.descriptions import Layout, artinis, lumo, nirx, undescribed


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.xdf"


def onsets(recording):
    return [(event.name, round(event.onset_s, 3)) for event in recording.events]


@pytest.mark.parametrize(("layout", "pairs"), [(nirx(), 3), (artinis(), 8), (lumo(), 48)])
def test_each_vendor_is_read_among_other_streams_at_its_real_rate(path, layout, pairs):
    motion = signal(undescribed(200), stamps(60), name="Motion", type="Accelerometer")
    recording = read_xdf(write_xdf(path, motion, signal(layout, stamps(50), rate_hz=7)))
    assert recording.values.shape == (50, pairs, 2)
    assert recording.rate_hz == pytest.approx(10)
    assert (recording.times_s[0], recording.warnings) == (0, ())


def test_markers_become_events_and_an_echo_counts_once(path):
    cues = markers({501: "left", 502: "2.0", 503: " "})
    echo = markers({501.001: "left", 504: "left"}, "Mirror")
    line = trigger_line([0, 0, 0, 7, 7, 0], stamps(6))
    recording = read_xdf(write_xdf(path, cues, echo, line, signal(nirx(), stamps(50))))
    assert onsets(recording) == [("7", 0.3), ("left", 1), ("2", 2), ("left", 4)]


def test_an_event_stays_with_its_sample_when_the_clock_goes_back(path):
    stamps_s = np.r_[stamps(30), stamps(30, 100)]
    recording = read_xdf(write_xdf(path, signal(nirx(), stamps_s), markers({501: "a", 101: "b"})))
    assert np.diff(recording.times_s).min() > 0
    assert [event.onset_s for event in recording.events] == pytest.approx(
        recording.times_s[[10, 40]]
    )


def test_an_undescribed_file_takes_a_mapping_given_or_lying_beside_it(path):
    statistics = signal(undescribed(60), stamps(9), name="Cap_STATS")
    write_xdf(path, statistics, signal(undescribed(), stamps(9), name="Cap_RAW"))
    with pytest.raises(UndescribedColumns, match="Cap_RAW"):
        read_xdf(path)
    assert read_xdf(path, cortivision_preset()).values[0, -1].tolist() == [35, 36]
    with pytest.raises(DriverError, match="42 columns, but the mapping uses column 44"):
        read_xdf(path, cortivision_preset(22))
    save_mapping(cortivision_preset(2), path.with_suffix(".json"))
    assert read_xdf(path).montage.names == ("S1-D1", "S2-D2")


def test_a_channel_list_beside_the_file_names_its_pairs(path):
    write_xdf(path, signal(undescribed(), stamps(9)))
    pair = {"source": "S13_Left", "detector": "D3_Cz", "type": "Short"}
    channels = [pair | {"channel_idx": n, "wavelength": nm} for n, nm in ((4, 850), (5, 760))]
    sidecar = path.with_name("run_nirs.json")
    separations = {"SourceDetectorSeparation": {"Short": "8 mm"}}
    sidecar.write_text(json.dumps({"ChMontage": channels} | separations))
    recording = read_xdf(path)
    assert (recording.montage.names, recording.montage.pairs[0].distance_mm) == (("S13-D3",), 8)
    assert recording.values[0].tolist() == [[6, 5]]
    sidecar.write_text(json.dumps({"ChMontage": [pair]}))
    with pytest.raises(DriverError, match=r"run_nirs\.json.*channel_idx"):
        read_xdf(path)


@pytest.mark.parametrize("format", ["int32", "float32", "string"])
@pytest.mark.parametrize("type", ["Markers", ""])
@pytest.mark.parametrize("rate_hz", [0, 100])
@pytest.mark.parametrize("name", ["Task", "NIRS triggers"])
def test_markers_may_be_numbers_have_no_type_or_declare_a_rate(path, format, type, rate_hz, name):
    cues = coded_markers({501: 1, 505: 1, 509: 2, 513: 2}, name, type, rate_hz, format)
    recording = read_xdf(write_xdf(path, cues, signal(nirx(), stamps(150))))
    assert onsets(recording) == [("1", 1), ("1", 5), ("2", 9), ("2", 13)]


@pytest.mark.parametrize(
    "other",
    [
        coded_markers({501: 90, 504: 89}, "Battery", ""),
        coded_markers({501: 36.6, 504: 36.7}, "Probe", "", format="float32"),
        coded_markers(dict(zip(stamps(50), range(50), strict=True)), "Frames", "", 10),
    ],
    ids=["named", "fractions", "fast"],
)
def test_other_single_columns_are_no_markers(path, other):
    assert read_xdf(write_xdf(path, other, signal(nirx(), stamps(50)))).events == ()


def headband(path, name=None):
    widths = {"EEG": 8, "ACCGYRO": 6, "PPG": 4}
    layouts = {type: undescribed(width) for type, width in widths.items()}
    layouts["PPG"] = Layout([], [11, 12, 13, 14])
    streams = [
        signal(layout, stamps(20), name=name or type.title(), type=type)
        for type, layout in layouts.items()
    ]
    return write_xdf(path, *streams)


@pytest.mark.parametrize("name", [None, "Band"])
def test_light_is_taken_and_not_the_wider_streams_beside_it(path, name):
    recording = read_xdf(headband(path, name), cortivision_preset(2))
    assert recording.values[0].tolist() == [[11, 12], [13, 14]]
    assert "(PPG) was read" in recording.warnings[0]


def test_a_stream_that_describes_its_pairs_wins_over_one_that_only_says_nirs(path):
    streams = signal(undescribed(), stamps(30), name="A_RAW"), signal(nirx(), stamps(9), type="")
    assert read_xdf(write_xdf(path, *streams)).values.shape == (9, 3, 2)


def test_a_stream_is_chosen_by_its_name_or_its_type(path):
    for name, wanted in ((None, "Accgyro"), ("Band", "accgyro")):
        recording = read_xdf(headband(path, name), cortivision_preset(3), wanted)
        assert (recording.values[0, -1].tolist(), recording.warnings) == ([5, 6], ())
    assert read_xdf(path, cortivision_preset(2), "Band").values[0, 0].tolist() == [11, 12]
    with pytest.raises(DriverError, match=r"called “Cap”.*“Band” \(PPG\)"):
        read_xdf(path, stream="Cap")


def test_the_parts_of_a_restarted_stream_are_joined_with_their_gaps(path):
    parts = [
        signal(nirx(), stamps(count, at_s)) for count, at_s in ((20, 510), (30, 500), (9, 520))
    ]
    recording = read_xdf(write_xdf(path, *parts, markers({501: "a"}), markers({511: "b"})))
    assert recording.times_s == pytest.approx(np.r_[stamps(30, 0), stamps(20, 10), stamps(9, 20)])
    assert onsets(recording) == [("a", 1), ("b", 11)]
    assert "restarted" in recording.warnings[0]


def test_two_devices_of_one_name_are_not_joined(path):
    recording = read_xdf(write_xdf(path, signal(nirx(), stamps(30)), signal(nirx(), stamps(40))))
    assert len(recording.times_s) == 40
    assert "at once" in recording.warnings[0]


@pytest.mark.parametrize("tail", [b"", bytes(5000)], ids=["cut", "filled with zeros"])
def test_a_damaged_end_costs_only_what_lies_after_it(path, tail):
    whole = write_xdf(path, signal(nirx(), stamps(20))).read_bytes()
    clean, first = read_xdf(path), whole.index(struct.pack("<Bd", 8, 500))
    size = 9 + 8 * len(nirx().row)
    for length in range(0, len(whole), 37):
        path.write_bytes(whole[:length] + tail)
        count = min((length - first) // size, 20)
        if count < 1:
            with pytest.raises(DriverError, match=r"cut off|not an XDF|no fNIRS"):
                read_xdf(path)
        else:
            recording = read_xdf(path)
            assert recording.values.tolist() == clean.values[:count].tolist()
            assert re.search("cut off|not closed", recording.warnings[0])


def test_a_file_that_was_not_closed_says_so(path):
    unclosed = write_xdf(path, signal(nirx(), stamps(20)), closed=False)
    assert "not closed" in read_xdf(unclosed).warnings[0]


def test_reading_goes_on_at_the_boundary_after_damage(path):
    parts = write_as_recorded(path, nirx(), 4).read_bytes().split(BOUNDARY)
    parts[2] = b"\xff" * len(parts[2])
    path.write_bytes(BOUNDARY.join(parts))
    recording = read_xdf(path)
    assert recording.times_s == pytest.approx(np.r_[stamps(10, 0), stamps(20, 2)])
    assert onsets(recording) == [("go", 0), ("go", 2), ("go", 3)]
    assert "damaged" in recording.warnings[0]


def test_a_file_without_fnirs_is_refused(path):
    write_xdf(path, markers({1: "a"}), signal(undescribed(), stamps(9), type="EEG"))
    with pytest.raises(DriverError, match="no fNIRS"):
        read_xdf(path)


@given(place=st.integers(0, 2500), noise=st.binary(min_size=1, max_size=9))
def test_damage_gives_a_message_or_a_sound_recording(path, place, noise):
    whole = write_xdf(path, markers({500: "a"}), signal(nirx(), stamps(5))).read_bytes()
    path.write_bytes(whole[:place] + noise + whole[place + len(noise) :])
    with suppress(DriverError):
        assert (np.diff(read_xdf(path).times_s) > 0).all()


def test_the_real_cortivision_recording(public_data):
    name = "xdf-cortivision/sub-001_fingertapping.xdf"
    expected = json.loads((public_data / "devices/expected.json").read_text())[name]
    recording = read_xdf(public_data / "devices" / name)
    assert recording.values.shape == (expected["samples"], expected["pairs"], 2)
    assert recording.montage.kind == expected["kind"]
    assert recording.rate_hz == pytest.approx(expected["rate_hz"], rel=1e-3)
    assert Counter(event.name for event in recording.events) == expected["events"]
