import math
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from drivers.errors import DriverError
from drivers.layouts.description import find_mapping, parse_description
from drivers.layouts.mapping import UndescribedColumns
from drivers.layouts.vendors import number_optodes
from drivers.recording import Kind
from tests.drivers.layouts import descriptions
from tests.drivers.layouts.descriptions import Layout, artinis, lumo, nirx


def read(layout):
    """The montage, and each pair's two values by its name."""
    mapping = find_mapping(parse_description(layout.xml()), layout.rows(2))
    values = mapping.apply(layout.rows(1))[0].tolist()
    return mapping.montage, dict(zip(mapping.montage.names, values, strict=True))


@pytest.mark.parametrize("unit_mm", [1, 10, 1000])
def test_nirx_gives_raw_light_and_distances_in_any_unit(unit_mm):
    montage, values = read(nirx(unit_mm=unit_mm))
    assert montage.kind is Kind.INTENSITY
    assert values == {"S1-D1": [11, 12], "S1-D2": [21, 22], "S2-D2": [31, 32]}
    assert [pair.distance_mm for pair in montage.pairs] == pytest.approx([30] * 3)
    assert montage.pairs[0].wavelengths_nm == (760, 850)


@pytest.mark.parametrize("layout", [nirx(raw=False), nirx().reordered([*range(6), *range(7, 13)])])
def test_haemoglobin_is_taken_when_raw_light_is_absent_or_incomplete(layout):
    montage, values = read(layout)
    assert montage.kind is Kind.HAEMOGLOBIN
    assert values == {"S1-D1": [1, -1], "S1-D2": [2, -2], "S2-D2": [3, -3]}


def test_artinis_density_is_base_10_and_unused_columns_are_left_out():
    montage, values = read(artinis())
    assert montage.kind is Kind.OPTICAL_DENSITY
    assert list(values) == [f"S{n}-D{1 + (n > 4)}" for n in range(1, 9)]
    assert values["S2-D1"] == pytest.approx([0.4 * math.log(10), 0.3 * math.log(10)])
    assert montage.pairs[1].wavelengths_nm == (758, 843)


@pytest.mark.parametrize(
    "pairs",
    [
        ["Rx1a - Tx1", "Rx1b - Tx1", "Rx1a - Tx2"],
        ["[4021] Rx1 - Tx1", "[4022] Rx1 - Tx1", "[4022] Rx1 - Tx2"],
    ],
    ids=["split receivers", "two devices"],
)
def test_every_artinis_pair_is_kept_with_its_own_columns(pairs):
    channels = [{"label": f"{pair} {part}"} for part in ("O2Hb", "HHb") for pair in pairs]
    layout = Layout(channels, [1, 2, 3, -1, -2, -3])
    values = read(layout)[1]
    assert list(values.values()) == [[1, -1], [2, -2], [3, -3]]
    assert read(layout.reordered([5, 1, 3, 0, 4, 2]))[1] == values


def test_columns_of_two_artinis_devices_are_never_one_pair():
    labels = ["[1] Rx1 - L1 [760nm]", "[2] Rx1 - L2 [850nm]"]
    with pytest.raises(UndescribedColumns):
        read(Layout([{"label": label} for label in labels], [1, 2]))


def test_an_artinis_sensor_in_the_dark_says_so():
    with pytest.raises(DriverError, match="No light"):
        read(artinis(dark=range(1, 9)))


def test_artinis_haemoglobin():
    assert read(descriptions.artinis_haemoglobin())[1] == {"S1-D1": [1, -1], "S2-D1": [2, -2]}


@pytest.mark.parametrize("listed_as", ["optode", "probe"])
def test_a_lumo_pair_keeps_its_identity_when_a_tile_is_missing(listed_as):
    whole, _ = read(lumo((1, 2, 10), listed_as))
    part, values = read(lumo((2, 10), listed_as))
    assert len(whole.pairs) == 108
    assert set(part.pairs) < set(whole.pairs)
    assert (part.pairs[0].name, part.pairs[0].distance_mm) == ("S4-D5", 20)
    assert values["S4-D5"] == [735, 850]


@pytest.mark.parametrize("layout", [nirx(), artinis(), lumo((1,))])
@given(random=st.randoms())
def test_the_order_of_the_columns_changes_nothing(layout, random):
    montage, values = read(layout.reordered(random.sample(range(len(layout.row)), len(layout.row))))
    assert (set(montage.pairs), values) == (set(read(layout)[0].pairs), read(layout)[1])


def test_haemoglobin_is_brought_to_micromolar():
    channels = [{"label": f"S1_D2 {part}", "unit": "mol/L"} for part in ("hbr", "hbo")]
    assert read(Layout(channels, [-1e-6, 2e-6]))[1] == {"S1-D2": pytest.approx([2, -1])}


@pytest.mark.parametrize(
    ("labels", "numbers"),
    [(["S3_FCC5h", "S10"], [3, 10]), (["0", "4"], [1, 5]), (["Fp1", "AF3"], [2, 1])],
)
def test_optodes_keep_their_own_numbers_where_they_have_any(labels, numbers):
    assert number_optodes(labels) == dict(zip(labels, numbers, strict=True))


@pytest.mark.parametrize(
    "layout",
    [
        descriptions.undescribed(4),
        Layout([{"label": f"ch{n}"} for n in range(4)], [1, 2, 3, 4]),
        Layout(nirx().channels, [1, 2, 3, 4]),
    ],
)
def test_columns_that_are_not_described_are_handed_over_for_mapping(layout):
    with pytest.raises(UndescribedColumns, match="--mapping") as raised:
        read(layout)
    assert raised.value.column_count == 4
    np.testing.assert_array_equal(raised.value.rows[0], [1, 2, 3, 4])


WORDS = ["1-1:1", "S0-D0 760", "Rx1 - L0 [757nm]", "Intensity", "hbo", "hbr", "nan", "850", "N1/A"]
FIELDS = st.sampled_from(["label", "type", "source", "detector", "wavelen", "unit", "distance_mm"])


@given(st.lists(st.dictionaries(FIELDS, st.sampled_from(WORDS)), min_size=1, max_size=6))
def test_any_description_gives_pairs_numbered_from_one_or_a_message(channels):
    with suppress(DriverError):
        montage, _ = read(Layout(channels, [1] * len(channels)))
        assert all(pair.source > 0 and pair.detector > 0 for pair in montage.pairs)
