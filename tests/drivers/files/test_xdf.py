import json
from collections import Counter
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from drivers.errors import DriverError
from drivers.files.xdf import read_xdf
from drivers.layouts.mapping import UndescribedColumns, cortivision_preset, save_mapping
from tests.drivers.files.xdf_files import markers, signal, stamps, trigger_line, write_xdf
from tests.drivers.layouts.descriptions import artinis, lumo, nirx, undescribed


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


def test_a_file_cut_anywhere_is_refused_or_warned_about(path):
    whole = write_xdf(path, signal(nirx(), stamps(20))).read_bytes()
    for length in range(0, len(whole), 37):
        path.write_bytes(whole[:length])
        with pytest.raises(DriverError, match=r"cut off|not an XDF|no fNIRS"):
            read_xdf(path)
    unclosed = write_xdf(path, signal(nirx(), stamps(20)), closed=False)
    assert "not closed" in read_xdf(unclosed).warnings[0]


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
