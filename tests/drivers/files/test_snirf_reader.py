"""SNIRF as its writers really write it."""

import h5py
import numpy as np
import pytest

from drivers.errors import DriverError
from drivers.files.reading import read_recording
from drivers.recording import Event, Kind
from tests.drivers.files.samples import (
    COLUMNS,
    DETECTORS_MM,
    NAMES,
    SOURCES_MM,
    block,
    light,
    measurement,
    write_fields,
)

TIMES_S = np.arange(50) / 10
EVENTS = (Event(1, 2, "tap"), Event(3, 2, "tap"))
RAW = [measurement(*column) for column in COLUMNS]
DENSITY = [measurement(*column, "dOD") for column in COLUMNS]
NO_3D = {"probe/sourcePos3D": None, "probe/detectorPos3D": None}


def haemoglobin(**more):
    return [measurement(1, n, 0, label, **more) for n in (1, 2) for label in ("HbO", "HbR")]


def each_field(change):
    return block([{key: change(it) for key, it in column.items() if it} for column in RAW])


@pytest.fixture
def read(tmp_path):
    def write_and_read(changes=None, data=None, **options):
        return read_recording(write_fields(tmp_path / "a.snirf", changes, data=data), **options)

    return write_and_read


def distances_mm(recording):
    return [pair.distance_mm for pair in recording.montage.pairs]


AS_ARRAYS = {"data1/dataTimeSeries": light(), "data1/time": TIMES_S} | {
    f"data1/measurementLists/{name}": [column[name] for column in RAW]
    for name in ("sourceIndex", "detectorIndex", "wavelengthIndex", "dataType")
}
FROM_ZERO = [measurement(*(index - 1 for index in column)) for column in COLUMNS]
TWO_BLOCKS = block(RAW[:2], light()[:, :2]) | block(RAW[2:], light()[:, 2:], "data2")
SAME = {  # name: (changes, data, a word of the warning)
    "strict": ({}, None, None),
    "start and step": ({"data1/time": [0, 0.1]}, None, None),
    "time as a column": ({"data1/time": TIMES_S[:, None]}, None, None),
    "milliseconds": ({"data1/time": [0, 100], "metaDataTags/TimeUnit": "ms"}, None, None),
    "onsets in milliseconds too": (
        {"data1/time": [0, 100], "metaDataTags/TimeUnit": "ms"}
        | {"stim1/data": [[1000, 2000, 1], [3000, 2000, 1]]},
        None,
        "time unit",
    ),
    "milliseconds of no unit": (
        {"data1/time": 1000 * TIMES_S, "metaDataTags/TimeUnit": None},
        None,
        "taken as milliseconds",
    ),
    "unknown time unit": ({"metaDataTags/TimeUnit": "unknown"}, None, "seconds are assumed"),
    "no time unit": ({"metaDataTags/TimeUnit": None}, None, "seconds are assumed"),
    "centimetres called mm": ({"probe/detectorPos3D": DETECTORS_MM / 10}, None, "read as cm"),
    "millimetres called m": ({"metaDataTags/LengthUnit": "m"}, None, "read as mm"),
    "metres": (
        {"metaDataTags/LengthUnit": "m", "probe/detectorPos3D": DETECTORS_MM / 1000},
        None,
        None,
    ),
    "2-D positions": (
        NO_3D | {"probe/sourcePos2D": SOURCES_MM[:, :2], "probe/detectorPos2D": [[30, 0], [0, 30]]},
        None,
        None,
    ),
    "3-D positions all zero": (
        {"probe/detectorPos3D": 0 * DETECTORS_MM, "probe/sourcePos2D": [[0, 0]]}
        | {"probe/detectorPos2D": DETECTORS_MM[:, :2]},
        None,
        None,
    ),
    "one optode stored 1-D": ({"probe/sourcePos3D": SOURCES_MM[0]}, None, None),
    "lists as arrays": ({}, AS_ARRAYS, None),
    "scalars as arrays": ({"stim1/name": [b"tap"]}, each_field(lambda it: [it]), None),
    "indices as floats": ({}, each_field(float), None),
    "indices from zero": ({}, block(FROM_ZERO), None),
    "samples across": ({"data1/dataTimeSeries": light().T}, None, None),
    "an offset": ({"data1/dataTimeSeries": light() - 1, "data1/dataOffset": [1] * 4}, None, None),
    "one block a wavelength": ({}, TWO_BLOCKS, None),
    "a block of another kind": (block([measurement(1, 1, 1, "mua")], name="data2"), None, None),
    "columns by wavelength": ({}, block(RAW[::2] + RAW[1::2], light()[:, [0, 2, 1, 3]]), None),
    "three kinds": ({}, block(RAW + haemoglobin() + DENSITY), "intensity is used"),
    "an empty event table": ({"stim2/name": "none", "stim2/data": np.empty((0, 3))}, None, None),
    "an event without a table": ({"stim2/name": "none"}, None, None),
    "events as 1-D rows": (
        {"stim1/data": [1, 2, 1], "stim2/name": "tap", "stim2/data": [3, 2, 1]},
        None,
        None,
    ),
    "events twice": ({"stim01/name": "tap", "stim01/data": [[1, 2, 1], [3, 2, 1]]}, None, None),
    "events on their side": ({"stim1/data": [[1, 3], [2, 2], [1, 1]]}, None, None),
}


@pytest.mark.parametrize(("changes", "data", "warning"), SAME.values(), ids=SAME)
def test_each_way_of_storing_it_reads_the_same(read, changes, data, warning):
    recording = read(changes, data)
    assert (recording.montage.kind, recording.montage.names) == (Kind.INTENSITY, NAMES)
    assert recording.montage.pairs[0].wavelengths_nm == (760, 850)
    assert distances_mm(recording) == pytest.approx([30, 30])
    assert recording.times_s == pytest.approx(TIMES_S)
    assert recording.values == pytest.approx(light().reshape(50, 2, 2))
    assert recording.events == EVENTS
    assert [warning in each for each in recording.warnings] == [True] * bool(warning)


@pytest.mark.parametrize(("start_s", "onset_s"), [(100, 101), (1.7e9, 1.7e9 + 1), (1.7e9, 1)])
def test_events_stay_with_their_samples_when_time_starts_late(read, start_s, onset_s):
    recording = read({"data1/time": [start_s, 0.1], "stim1/data": [[onset_s, 0, 1]]})
    assert recording.events[0].onset_s == pytest.approx(recording.times_s[10], abs=1e-4)


def test_events_beyond_the_samples_are_mentioned(read):
    assert "2 events lie outside" in read({"data1/time": [100, 0.1]}).warnings[0]


def test_without_positions_the_distance_is_the_users(read):
    assert "--distance-mm" in read(NO_3D).warnings[0]
    assert distances_mm(read(NO_3D)) == [None, None]
    assert distances_mm(read(NO_3D, distance_mm=35)) == [35, 35]
    assert distances_mm(read(distance_mm=35)) == [30, 30]


def test_groups_past_nine_keep_their_order(read):
    recording = read(data=block([measurement(1, n, it) for n in range(1, 7) for it in (1, 2)]))
    assert recording.values[0].ravel().tolist() == list(range(1, 13))


@pytest.mark.parametrize(
    ("columns", "kind", "first"),
    [
        (haemoglobin() + DENSITY, Kind.OPTICAL_DENSITY, 5),
        (RAW[::2] + haemoglobin(), Kind.HAEMOGLOBIN, 3),
        (RAW[:3] + DENSITY, Kind.OPTICAL_DENSITY, 4),
    ],
)
def test_the_rawest_complete_kind_is_taken(read, columns, kind, first):
    recording = read(data=block(columns))
    assert recording.montage.kind is kind
    assert recording.values[0].ravel().tolist() == list(range(first, first + 4))


@pytest.mark.parametrize(
    ("unit", "stored"),
    [
        *[(unit, 1e-6) for unit in ("M", "Mole", "moles per litre", None)],
        *[(unit, 1e-3) for unit in ("mmol/L", "mol/m^3", "mol m-3", "mol/m³")],
        *[(unit, 1) for unit in ("µM", "micromolar", "mmol/m^3", None)],
    ],
)
def test_haemoglobin_comes_in_micromolar(read, unit, stored):
    recording = read(data=block(haemoglobin(dataUnit=unit), light() * stored))
    assert recording.values == pytest.approx(light().reshape(50, 2, 2))
    assert bool(recording.warnings) == (unit is None)


@pytest.mark.parametrize("place", ["nirs/data1/probe", "probe"])
def test_a_probe_a_level_too_deep_or_too_high_is_found(tmp_path, place):
    with h5py.File(write_fields(tmp_path / "a.snirf"), "r+") as file:
        file.move("nirs/probe", place)
    pairs = read_recording(tmp_path / "a.snirf").montage.pairs
    assert [(pair.wavelengths_nm, pair.distance_mm) for pair in pairs] == [((760, 850), 30)] * 2


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (NO_3D | {"probe/wavelengths": None}, "/nirs/probe is missing"),
        ({"probe/wavelengths": None}, "/nirs/probe/wavelengths is missing"),
        ({"data1/time": None}, "time is missing"),
        ({"data1/time": [f"10:{n:02}" for n in range(50)]}, "times in .* are text.*10:00"),
    ],
)
def test_a_refusal_names_the_true_cause(read, changes, cause):
    with pytest.raises(DriverError, match=cause):
        read(changes)


def test_one_of_several_runs_is_chosen_by_its_number(tmp_path):
    with h5py.File(path := write_fields(tmp_path / "a.snirf"), "r+") as file:
        file.move("nirs", "nirs1")
        file.copy("nirs1", "nirs2")
        del file["nirs2/stim1"]
    assert read_recording(path).events == EVENTS
    assert "--run" in read_recording(path).warnings[0]
    assert read_recording(path, run=2).events == ()
    with pytest.raises(DriverError, match="--run 1 to 2"):
        read_recording(path, run=3)


def test_of_three_wavelengths_the_outer_two_are_used(read):
    columns = [measurement(1, 1, index) for index in (1, 2, 3)]
    recording = read({"probe/wavelengths": [830, 780, 805]}, block(columns))
    assert recording.montage.pairs[0].wavelengths_nm == (780, 830)
    assert recording.values[0].tolist() == [[2, 1]]


def test_numbers_as_event_names_lose_their_decimals(read):
    assert read({"stim1/name": "4.0"}).events[0].name == "4"


@pytest.mark.parametrize(
    "times_s",
    [
        (np.arange(500) / 12.5).round(1),
        np.arange(500) / 12.5 + np.random.default_rng(0).uniform(-0.06, 0.06, 500),
        np.where(np.arange(500) % 50 == 7, np.nan, np.arange(500) / 12.5),
        np.arange(500) / 12.5 + 600 * (np.arange(500) > 300),
    ],
    ids=["rounded", "jittery", "missing", "a jump forward"],
)
def test_the_rate_is_measured_from_imperfect_stamps(read, times_s):
    recording = read({"data1/time": times_s}, block(RAW, light(500)))
    assert recording.rate_hz == pytest.approx(12.5, rel=0.01)
    assert np.diff(recording.times_s).min() > 0
    assert np.nanmax(np.abs(recording.times_s - times_s)) < 0.2


def test_a_clock_that_goes_back_starts_a_segment_and_loses_only_unplaceable_events(read):
    times_s = np.r_[TIMES_S[:30], TIMES_S[20:40]]
    recording = read({"data1/time": times_s, "stim1/data": [[1, 0, 1], [2.5, 0, 1], [3.5, 0, 1]]})
    assert recording.times_s[30] - recording.times_s[29] >= 5
    assert [it.onset_s for it in recording.events] == pytest.approx(recording.times_s[[10, 45]])
    assert "1 events are left out" in recording.warnings[1]


@pytest.mark.parametrize(
    ("changes", "data", "reason"),
    [
        ({"data1/dataTimeSeries": np.empty((0, 0))}, None, "holds no data"),
        ({"data1/dataTimeSeries": light(columns=3)}, None, "describes 4 columns but holds 3"),
        ({"data1/time": TIMES_S[:20]}, None, "50 samples but 20 time stamps"),
        ({"data1/time": 0 * TIMES_S}, None, "do not advance"),
        ({}, block([measurement(1, 1, 1, dataType=301)]), "time-domain moments are not"),
        ({}, block([measurement(1, 1, 1, dataType=201)]), "gated time-domain data are not"),
        ({}, block(RAW[::2]), "two wavelengths"),
        ({}, block([measurement(10**9, 1, n) for n in (1, 2)]), "Number them from 1 to 100,000"),
        ({"aux1": h5py.ExternalLink("other.h5", "/")}, None, "other files"),
        ({"metaDataTags/Speller": '{"format_version": 99}'}, None, "newer version"),
    ],
)
def test_what_cannot_be_used_is_refused_with_its_reason(read, changes, data, reason):
    with pytest.raises(DriverError, match=rf"a\.snirf: .*{reason}"):
        read(changes, data)


@pytest.mark.parametrize(("rows", "reason"), [(10**9, "the limit is"), (10**7, "promises far")])
def test_a_tiny_file_cannot_claim_a_huge_table(tmp_path, rows, reason):
    path = write_fields(tmp_path / "a.snirf", {"data1/dataTimeSeries": None})
    with h5py.File(path, "a") as file:
        file.create_dataset("nirs/data1/dataTimeSeries", (rows, 4), "f8", chunks=True)
    with pytest.raises(DriverError, match=reason):
        read_recording(path)
