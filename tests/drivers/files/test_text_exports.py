"""The text that Shimadzu, OxySoft and COBI Studio export."""

from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from drivers.errors import DriverError
from drivers.files.reading import read_recording
from drivers.layouts.mapping import ColumnMapping
from drivers.recording import Kind, Montage, Pair
from tests.drivers.files.samples import light, write_cobi, write_oxysoft, write_shimadzu

MARKS = {10: 1, 20: 1, 30: 2}
TABLE = light(50, 6)
FORMATS = {  # the writer, the pairs, the kind, and the factor from its unit to ours
    "shimadzu": (write_shimadzu, ("S1-D1", "S1-D2", "S1-D3"), Kind.HAEMOGLOBIN, 10_000 / (6 * 30)),
    "oxysoft": (write_oxysoft, ("S1-D1", "S1-D2", "S1-D3"), Kind.HAEMOGLOBIN, 1),
    "cobi": (write_cobi, ("S1-D1", "S2-D2", "S3-D3"), Kind.INTENSITY, 1),
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a.txt"


def events(recording):
    return [(round(event.onset_s, 3), event.name) for event in recording.events]


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize(
    "resaved",
    [
        lambda text: text,
        lambda text: text.replace("\n", "\t\t\n"),
        lambda text: text.replace("\t", ";").replace(".", ","),
    ],
    ids=["as exported", "padded", "by a German spreadsheet"],
)
def test_every_pair_and_event_is_read_at_the_right_rate(path, name, resaved):
    write, names, kind, scale = FORMATS[name]
    path.write_text(resaved(write(path, TABLE, MARKS).read_text("shift_jis")), "shift_jis")
    recording = read_recording(path)
    assert (recording.montage.names, recording.montage.kind) == (names, kind)
    assert recording.times_s == pytest.approx(np.arange(50) / 10)
    assert recording.values == pytest.approx(scale * TABLE.reshape(50, 3, 2))
    assert events(recording) == [(1, "1"), (2, "1"), (3, "2")]


@pytest.mark.parametrize(
    ("name", "columns"), [("shimadzu", (7, 8)), ("oxysoft", (3, 4)), ("cobi", (4, 6))]
)
def test_a_mapping_picks_columns_and_leaves_the_times_and_events_right(path, name, columns):
    mapping = ColumnMapping(Montage(Kind.HAEMOGLOBIN, (Pair(7, 8),)), (columns,))
    recording = read_recording(FORMATS[name][0](path, TABLE, MARKS), mapping=mapping)
    assert recording.values[:, 0] == pytest.approx(TABLE[:, 2:4])
    assert events(recording) == [(1, "1"), (2, "1"), (3, "2")]


@settings(max_examples=15)
@given(st.floats(0, 1), st.binary(min_size=1, max_size=8))
@pytest.mark.parametrize("name", FORMATS)
def test_damage_gives_a_message_or_a_sound_recording(path, name, share, noise):
    content = FORMATS[name][0](path, TABLE[:8], {2: 1}).read_bytes()
    place = int(share * len(content))
    path.write_bytes(content[:place] + noise + content[place + len(noise) :])
    with suppress(DriverError):
        assert np.diff(read_recording(path).times_s).min() > 0


def test_shimadzu_channels_without_a_list_of_pairs_keep_their_numbers(path):
    recording = read_recording(write_shimadzu(path, TABLE, {}, pairs=""))
    assert (recording.montage.names, recording.events) == (("S1-D1", "S2-D2", "S3-D3"), ())
    assert "“totalHb” (7, 10, 13)" in recording.warnings[1]


def test_oxysoft_exported_at_a_lower_rate_than_it_was_recorded(path):
    recording = read_recording(write_oxysoft(path, TABLE, {10: "A1"}, every=5))
    assert recording.rate_hz == pytest.approx(10)
    assert events(recording) == [(1, "A1")]


def test_oxysoft_events_are_named_by_their_texts_where_these_recur(path):
    marks = {10: "A1\tcount", 20: "B1\trest", 30: "A2\tcount"}
    recording = read_recording(write_oxysoft(path, TABLE, marks))
    assert events(recording) == [(1, "count"), (2, "rest"), (3, "count")]


@pytest.mark.parametrize(
    "pairs",
    [
        ["Rx1a - Tx1 {}", "Rx1b - Tx1 {}", "Rx2 - Tx1 {}"],
        ["[7] Rx1 - Tx1 {} (a)", "[8] Rx1 - Tx1 {} (a)", "[8] Rx1 - Tx2 {} (a)"],
        ["Rx1 - Tx1 {} (left)", "Rx1 - Tx1 {} (right)", "Rx1 - Tx2 {} (right)"],
    ],
    ids=["split receivers", "two devices", "two measurements"],
)
def test_oxysoft_pairs_of_like_names_stay_apart(path, pairs):
    traces = [pair.format(part) for pair in pairs for part in ("O2Hb", "HHb")]
    recording = read_recording(write_oxysoft(path, TABLE, {}, traces))
    assert recording.values == pytest.approx(TABLE.reshape(50, 3, 2))


@pytest.mark.parametrize("separator", [" ", ",", ";"])
def test_cobi_markers_as_resaved_and_a_last_line_without_an_end(path, separator):
    markers = write_cobi(path, TABLE, MARKS).with_suffix(".mrk")
    markers.write_text(markers.read_text().replace("\t", separator) + "soon\n")
    path.write_text(path.read_text().rstrip())
    recording = read_recording(path)
    assert events(recording) == [(1, "1"), (2, "1"), (3, "2")]
    assert "1 lines of a.mrk are no markers" in "".join(recording.warnings)


def test_cobi_without_its_marker_file_says_so(path):
    write_cobi(path, TABLE, MARKS).with_suffix(".mrk").unlink()
    assert any("No a.mrk" in warning for warning in read_recording(path).warnings)


def written(path, content):
    path.write_bytes(content)
    return path


@pytest.mark.parametrize(
    ("write", "words"),
    [
        (lambda at: write_shimadzu(at, TABLE, {}, ("Abs780nm", "Abs830nm")), "Shimadzu.*oxyHb"),
        (lambda at: write_shimadzu(at, TABLE, {}, ("oxyHb",)), "Shimadzu.*deoxyHb"),
        (lambda at: write_oxysoft(at, TABLE, {}, ["TSI%"] * 6), "OxySoft.*SNIRF"),
        (lambda at: write_oxysoft(at, TABLE, {}, ["Rx1 - Tx1 O2Hb"] * 6), "OxySoft.*HHb"),
        (lambda at: write_cobi(at.with_suffix(".oxy"), TABLE, {}), r"COBI.*\.nir"),
        (lambda at: write_cobi(at, TABLE, MARKS).with_suffix(".mrk"), r"COBI.*\.nir"),
        (lambda at: written(at.with_suffix(".oxy5"), b"PK\3\4"), "OxySoft.*SNIRF"),
        (lambda at: written(at.with_suffix(".xlsx"), b"PK\3\4"), "workbook.*CSV"),
    ],
)
def test_what_cannot_be_read_is_refused_by_name_with_what_to_export(path, write, words):
    with pytest.raises(DriverError, match=words):
        read_recording(write(path))
