"""What we write is valid, opens in MNE, and comes back as it was."""

import importlib
from contextlib import chdir
from dataclasses import replace

import mne
import numpy as np
import pytest

from drivers.errors import DriverError
from drivers.files.reading import read_recording
from drivers.files.snirf_writer import write_snirf
from drivers.people.grids import OEG16
from drivers.recording import Event, Kind, Montage, Origin, Pair, Recording
from tests.drivers.files.samples import light

EVENTS = (Event(101, 10, "Zählen"), Event(102, 0, "1.0"), Event(103.5, 1, "Zählen"))
CHANNEL_TYPES = {
    Kind.INTENSITY: {"fnirs_cw_amplitude"},
    Kind.OPTICAL_DENSITY: {"fnirs_od"},
    Kind.HAEMOGLOBIN: {"hbo", "hbr"},
}
PAIRS = {
    "placed": OEG16.pairs[:6],
    "unplaced": (Pair(3, 12, (757, 843), 35), Pair(1, 1, (761, 848))),
    "one": OEG16.pairs[:1],
}


@pytest.fixture(params=[(kind, name) for kind in Kind for name in PAIRS], ids=" ".join)
def original(request):
    kind, pairs = request.param[0], PAIRS[request.param[1]]
    if kind is Kind.HAEMOGLOBIN:
        pairs = tuple(replace(pair, wavelengths_nm=None) for pair in pairs)
    values = light(50, 2 * len(pairs)).reshape(50, -1, 2)
    values[7, 0] = np.nan
    times_s = 100 + np.arange(50) / 8
    return Recording(Montage(kind, pairs), times_s, values, EVENTS, origin=Origin.SIMULATED)


@pytest.fixture
def path(original, tmp_path):
    write_snirf(original, tmp_path / "прогон.snirf")
    return tmp_path / "прогон.snirf"


@pytest.fixture(scope="module")
def validate(tmp_path_factory):
    with chdir(tmp_path_factory.mktemp("log")):  # importing it starts a log in the current folder
        return importlib.import_module("snirf").validateSnirf


def test_it_passes_the_validator(path, validate):
    result = validate(str(path))
    assert [(it.location, it.name) for it in result.issues if it.severity > 1] == []
    assert result.is_valid()


def test_it_opens_in_mne(path, original):
    raw = mne.io.read_raw_snirf(path, preload=True, verbose="error")
    scale = 1e6 if original.montage.kind is Kind.HAEMOGLOBIN else 1
    assert set(raw.get_channel_types()) == CHANNEL_TYPES[original.montage.kind]
    assert [it.split()[0].replace("_", "-") for it in raw.ch_names[::2]] == [
        *original.montage.names
    ]
    assert raw.info["sfreq"] == pytest.approx(8)
    np.testing.assert_allclose(raw.get_data().T * scale, original.values.reshape(50, -1))
    assert list(raw.annotations.onset) == [1, 2, 3.5]
    assert list(raw.annotations.description) == [r"Z\xe4hlen", "1.0", r"Z\xe4hlen"]


def test_a_round_trip_keeps_everything(path, original):
    read = read_recording(path)
    assert (read.montage, read.events, read.origin) == (original.montage, EVENTS, original.origin)
    np.testing.assert_array_equal(read.times_s, original.times_s)
    np.testing.assert_array_equal(read.values, original.values)


def test_jitter_misleads_no_other_tool_and_is_not_lost(tmp_path, validate):
    times_s = 50 + np.random.default_rng(0).uniform(0.01, 0.19, 100).cumsum()
    path, events = tmp_path / "a.snirf", (Event(times_s[80], 0, "tap"),)
    write_snirf(Recording(OEG16, times_s, np.ones((100, 16, 2)), events), path)
    raw, read = mne.io.read_raw_snirf(path, verbose="error"), read_recording(path)
    assert raw.info["sfreq"] == pytest.approx(99 / np.ptp(times_s))
    assert raw.annotations.onset[0] == pytest.approx(raw.times[80], abs=1e-5)
    assert read.times_s.tolist() == times_s.tolist()
    assert read.events[0].onset_s == pytest.approx(times_s[80], abs=1e-9)
    assert validate(str(path)).is_valid()


def test_gaps_and_jitter_are_kept(tmp_path):
    times_s = np.array([0, 0.11, 0.19, 60, 60.1])
    write_snirf(Recording(OEG16, times_s, np.ones((5, 16, 2))), tmp_path / "a.snirf")
    assert read_recording(tmp_path / "a.snirf").times_s.tolist() == times_s.tolist()


def test_an_empty_recording_replaces_nothing(tmp_path):
    (tmp_path / "a.snirf").write_text("earlier")
    with pytest.raises(DriverError, match="no samples"):
        write_snirf(Recording(OEG16, np.empty(0), np.empty((0, 16, 2))), tmp_path / "a.snirf")
    assert (tmp_path / "a.snirf").read_text() == "earlier"
