import json
from pathlib import Path

import numpy as np
import pytest

from drivers.errors import DriverError
from drivers.layouts.mapping import load_mapping, save_mapping

WRITTEN = {
    "version": 1,
    "kind": "intensity",
    "wavelengths_nm": [850, 760],
    "distance_mm": 30,
    "pairs": [
        {"name": "S1-D1", "columns": [1, 2]},
        {"name": "s2_d1", "columns": [5, 3], "wavelengths_nm": [735, 850], "distance_mm": 8},
    ],
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "mapping.json"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_written_mapping_puts_the_shorter_wavelength_first(path, encoding):
    path.write_text(json.dumps(WRITTEN, indent=1), encoding, newline="\r\n")
    mapping = load_mapping(path)
    assert mapping.apply(np.array([[1, 2, 3, 4, 5]])).tolist() == [[[2, 1], [5, 3]]]
    assert [
        (pair.name, pair.wavelengths_nm, pair.distance_mm) for pair in mapping.montage.pairs
    ] == [
        ("S1-D1", (760, 850), 30),
        ("S2-D1", (735, 850), 8),
    ]


def test_the_preset_has_a_name_and_survives_saving(path):
    preset = load_mapping(Path("cortivision"))
    save_mapping(preset, path)
    assert load_mapping(path) == preset
    assert (len(preset.columns), preset.columns[-1]) == (18, (34, 35))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "newer Speller"),
        ({"kind": "light"}, "kind"),
        ({"distanse_mm": 3}, "distanse_mm"),
        ({"wavelengths_nm": None}, "S1-D1 needs two different wavelengths"),
        ({"pairs": []}, "no pair"),
        ({"pairs": [{"name": "left", "columns": [1, 2]}]}, "pairs 1 name.*like S1-D2"),
        ({"pairs": [{"name": "S1-D1", "columns": [0, 1]}]}, "pairs 1 columns 1"),
        ({"pairs": [{"name": "S1-D1", "columns": [2, 2]}]}, "column 2 more than once"),
        ({"pairs": [{"name": "S1-D1", "columns": [n, n + 1]} for n in (1, 3)]}, "S1-D1 more than"),
    ],
)
def test_a_mistake_is_named(path, change, message):
    path.write_text(json.dumps(WRITTEN | change))
    with pytest.raises(DriverError, match=f"mapping.json.*{message}"):
        load_mapping(path)


@pytest.mark.parametrize(
    "content",
    [b"", b"[]", b'{"version": 1,', b"[" * 99_999, b" " * 3_000_000, b"\x89\0\1"],
    ids=len,
)
def test_what_is_no_mapping_is_refused(path, content):
    path.write_bytes(content)
    with pytest.raises(DriverError, match=r"mapping\.json"):
        load_mapping(path)


@pytest.mark.parametrize(
    ("typed", "kind"), [(" Optical density", "optical_density"), ("HEMOGLOBIN", "haemoglobin")]
)
def test_the_kind_is_read_as_people_type_it(path, typed, kind):
    path.write_text(json.dumps(WRITTEN | {"kind": typed}))
    assert load_mapping(path).montage.kind == kind
