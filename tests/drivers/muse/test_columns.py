"""The headband's columns: recognised in streams and files, and checked by the pulse."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from dataclasses import replace

import numpy as np
import pytest

from drivers.errors import DriverError
from drivers.files.reading import read_recording
from drivers.layouts.description import find_mapping, parse_description
from drivers.layouts.mapping import UndescribedColumns, cortivision_preset, save_mapping
from drivers.layouts.muse import MONTAGE, RATE_HZ, doubt_about_columns
from drivers.lsl.discovery import find_streams
from drivers.lsl.inlet import LslSource
from drivers.quality import rate_pairs
from drivers.source import Connected, Fault
from tests.drivers.files import xdf_files
from tests.drivers.lsl.devices import Device, Listener, unique_name
from tests.drivers.muse.headbands import COMPANIONS, OPTICS, worn

GROUPS = np.arange(16).reshape(4, 4)
OTHER_ORDERS = {
    "infrared first": GROUPS[[2, 3, 0, 1]].ravel(),
    "backwards": GROUPS.ravel()[::-1],
    "red for 730 nm": GROUPS[[2, 1, 0, 3]].ravel(),
    "ambient for 850 nm": GROUPS[[0, 3, 2, 1]].ravel(),
    "wavelengths exchanged": GROUPS[[0, 1, 3, 2]].ravel(),
    "outer first": GROUPS[:, [2, 3, 0, 1]].ravel(),
    "pair by pair": GROUPS.T.ravel(),
}
MISORDERED = "not in the order assumed"


@pytest.fixture(params=["simulated", "real"])
def minute(request):
    if request.param == "simulated":
        return worn(60)[1]
    path = request.getfixturevalue("public_data") / "devices/muse-athena/optics-64hz.csv"
    return np.loadtxt(path, delimiter=",", skiprows=1)


def test_the_pulse_confirms_the_order_and_never_denies_it(minute):
    assert doubt_about_columns(minute, RATE_HZ) == ""
    for start in range(0, len(minute) - 1280, 64):  # the real head moves in some of these
        assert MISORDERED not in doubt_about_columns(minute[start : start + 1280], RATE_HZ)


@pytest.mark.parametrize("order", OTHER_ORDERS)
def test_another_order_is_noticed(minute, order):
    assert MISORDERED in doubt_about_columns(minute[:1280, OTHER_ORDERS[order]], RATE_HZ)


@pytest.mark.parametrize("spread", [0, 25])
def test_without_a_pulse_nothing_is_confirmed(spread):
    rows = np.random.default_rng(0).normal(9000, spread, (1280, 16))
    assert "not confirmed" in doubt_about_columns(rows, RATE_HZ)
    assert doubt_about_columns(rows[:500], RATE_HZ) is None


def test_only_the_headbands_labels_are_taken_for_it():
    lights = ("NIR", "IR", "RED", "AMB")
    named = [{"label": f"OPTICS_{at}_{it}"} for it in lights for at in ("LO", "RO", "LI", "RI")]
    assert find_mapping(parse_description(replace(OPTICS, channels=named).xml())).montage == MONTAGE
    for order in (range(8), range(15, -1, -1)):
        with pytest.raises(UndescribedColumns):
            find_mapping(parse_description(OPTICS.reordered(order).xml()))


def session(path, rows, kind="PPG"):
    stamps_s = 500 + np.arange(len(rows)) / RATE_HZ
    optics = (
        OPTICS.xml("Muse", kind, RATE_HZ),
        stamps_s,
        [it.astype("<f8").tobytes() for it in rows],
    )
    others = [xdf_files.signal(it, stamps_s, name="Muse", type=k) for k, it in COMPANIONS.items()]
    return xdf_files.write_xdf(path, *others, optics)


@pytest.mark.parametrize("kind", ["PPG", "OPTICS"])
def test_a_recording_needs_no_mapping_and_every_pair_fits(tmp_path, minute, kind):
    recording = read_recording(session(tmp_path / "muse.xdf", minute, kind))
    assert [pair.short for pair in recording.montage.pairs] == [True, True, False, False]
    assert recording.values[0].tolist() == [[minute[0, n], minute[0, n + 4]] for n in range(8, 12)]
    assert not any("column" in warning for warning in recording.warnings)
    assert not any(pair.poor or pair.weak for pair in rate_pairs(recording))


def test_a_recording_in_another_order_says_so_until_it_is_mapped(tmp_path):
    path = session(tmp_path / "muse.xdf", worn(30)[1][:, ::-1])
    assert any(MISORDERED in warning for warning in read_recording(path).warnings)
    save_mapping(cortivision_preset(2), path.with_suffix(".json"))
    mapped = read_recording(path)
    assert mapped.montage.names == ("S1-D1", "S2-D2")
    assert not any(MISORDERED in warning for warning in mapped.warnings)


@pytest.mark.parametrize("switched_on", [slice(4, 8), slice(0, 8)])
def test_a_preset_with_fewer_columns_is_refused_with_the_right_one(tmp_path, switched_on):
    rows = np.zeros((100, 16))
    rows[:, switched_on] = 9000
    with pytest.raises(DriverError, match=r"only some of its 16 .* p1041"):
        read_recording(session(tmp_path / "muse.xdf", rows))


@pytest.fixture
def muselsl():
    """Start streams as muselsl does: all with one name and one id."""
    name = unique_name()
    with ExitStack() as stack:

        def start(kind, silent=False):
            layout = replace(COMPANIONS.get(kind, OPTICS), rest=[("manufacturer", "Muse")])
            return stack.enter_context(closing(Device(layout, name, type=kind, silent=silent)))

        yield start


@pytest.mark.parametrize("order", [slice(None), slice(None, None, -1)], ids=["right", "wrong"])
def test_record_takes_the_optics_among_their_namesakes(muselsl, speller, tmp_path, order):
    muselsl("EEG"), muselsl("ACC")
    optics, (stamps_s, rows) = muselsl("PPG", silent=True), worn(25)
    with ThreadPoolExecutor() as pool:
        pool.submit(optics.send, rows[:, order], 1000 + stamps_s)
        done = speller("record", "--stream", optics.name, "--seconds", 22, tmp_path / "a.snirf")
    assert done.code == 0, done.err
    recording = read_recording(tmp_path / "a.snirf")
    assert recording.montage == MONTAGE
    assert recording.values[0, 2].tolist() == rows[:, order][0, [10, 14]].tolist()
    assert (MISORDERED in done.err) == bool(order.step)


def test_the_other_streams_are_never_taken_for_light(muselsl):
    name = muselsl("EEG").name
    with closing(Listener(LslSource(name))) as listener:
        listener.next(Fault, "muselsl stream --optics")
        optics = muselsl("PPG")
        assert listener.next(Connected).montage == MONTAGE
        found = {it.type: (it.montage, it.undescribed) for it in find_streams() if it.name == name}
        assert found == {"PPG": (MONTAGE, None), "EEG": (None, None)}
        optics.close()
        listener.next(Fault, "muselsl stream --optics")
        muselsl("PPG")
        assert listener.next(Connected).montage == MONTAGE


def test_a_mapping_that_was_remembered_still_holds(muselsl):
    mapping = cortivision_preset(2)
    with closing(Listener(LslSource(muselsl("PPG").name, recall=lambda _: mapping))) as listener:
        assert listener.next(Connected).montage == mapping.montage
