"""A plain table, however a spreadsheet saved it."""

import csv
import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from drivers.errors import DriverError
from drivers.files.reading import read_recording
from drivers.layouts.mapping import UndescribedColumns, cortivision_preset
from drivers.recording import Event, Kind

VALUES = np.random.default_rng(0).normal(size=(12, 2, 2)).round(4)
MARKS = {2: "Zählen; laut, 1", 7: "rest"}
HEADER = ["time", "S1-D1 HbO", "S1-D1 HbR", "S2-D1 HbO", "S2-D1 HbR", "event"]


@pytest.fixture
def read(tmp_path):
    def write_and_read(text, encoding="utf-8", **options):
        (tmp_path / "a.csv").write_bytes(text.encode(encoding))
        return read_recording(tmp_path / "a.csv", **options)

    return write_and_read


@st.composite
def saved_sheets(draw):
    def one_of(*choices):
        return draw(st.sampled_from(choices))

    style, mark, minus = one_of("{}", "{:.6f}", "{:.4E}", " {} "), one_of(".", ","), one_of(*"-−")
    rows = [list(map(one_of(str, str.upper, str.lower), HEADER))]
    for index, values in enumerate(VALUES):
        numbers = map(style.format, [index / 2, *values.ravel()])
        cells = [number.replace(".", mark).replace("-", minus) for number in numbers]
        rows.append([*cells, MARKS.get(index, "")])
    order, padding = draw(st.permutations(range(6))), [""] * one_of(0, 2)
    rows = [[row[column] for column in order] + padding for row in rows]
    rows.insert(draw(st.integers(1, 12)), one_of([], [""] * 6))
    rows = one_of([], [["Bed 4, morning"], []]) + rows + one_of([], [[], ["Exported by a tool"]])
    text = io.StringIO()
    quoting, end = one_of(csv.QUOTE_MINIMAL, csv.QUOTE_ALL), one_of("\n", "\r\n", "\r")
    csv.writer(text, delimiter=one_of(*",;\t"), quoting=quoting, lineterminator=end).writerows(rows)
    encoding = one_of("utf-8", "utf-8-sig", "utf-16", "cp1252" if minus == "-" else "utf-16-be")
    return text.getvalue().removesuffix(one_of("", end)), encoding


@settings(max_examples=120)
@given(saved_sheets())
def test_every_way_of_saving_it_reads_the_same(read, saved):
    recording = read(*saved)
    order = [recording.montage.names.index(name) for name in ("S1-D1", "S2-D1")]
    assert recording.values[:, order].tolist() == VALUES.tolist()
    assert recording.times_s.tolist() == [index / 2 for index in range(12)]
    assert recording.events == (Event(1, 0, MARKS[2]), Event(3.5, 0, "rest"))


@pytest.mark.parametrize(
    ("headings", "name"),
    [
        ("S2_D3 hbo,S2_D3 hbr", "S2-D3"),
        ("HbO S2-D3,HbR S2-D3", "S2-D3"),
        ("S2D3_HbO,S2D3_HbR", "S2-D3"),
        ("S2 D3 Hb O,S2 D3 Hb R", "S2-D3"),
        ("Rx3 - Tx2 O2Hb,Rx3 - Tx2 HHb", "S2-D3"),
        ("HbO_4,HbR_4", "S4-D4"),
        ("HbO2,HbR2", "S2-D2"),
        ("HbO1,HbR1", "S1-D1"),
        ("HbO2 4,Hb 4", "S4-D4"),
        ("ch4 oxy-Hb,ch4 deoxy-Hb", "S4-D4"),
        ("ΔHbO [µM],ΔHbR [µM]", "S1-D1"),
    ],
)
def test_headings_name_pairs_in_many_ways(read, headings, name):
    recording = read(f"time,{headings}\n0,1,2\n1,3,4\n")
    assert (recording.montage.kind, recording.montage.names) == (Kind.HAEMOGLOBIN, (name,))
    assert recording.values.tolist() == [[[1, 2]], [[3, 4]]]


def test_numbered_channels_past_nine_all_find_their_partners(read):
    names = [f"{part}{number}" for part in ("HbO", "HbR") for number in range(1, 25)]
    row = ",".join(map(str, range(48)))
    recording = read(f"time,{','.join(names)}\n0,{row}\n1,{row}\n")
    assert recording.montage.names == tuple(f"S{n}-D{n}" for n in range(1, 25))
    assert recording.values[0].tolist() == [[n, 24 + n] for n in range(24)]


def test_headings_with_wavelengths_are_light(read):
    montage = read("time,S1_D2 850,S1_D2 760\n0,1,2\n1,3,4\n").montage
    assert (montage.kind, montage.pairs[0].wavelengths_nm) == (Kind.INTENSITY, (760, 850))


@pytest.mark.parametrize(
    ("heading", "stamps"),
    [
        ("Time (ms)", "0 500 1000"),
        ("time_ms", "0 500 1000"),
        ("time", "0 500 1000"),
        ("Zeit", "0,0 0,5 1,0"),
        ("time", "０．０ ０．５ １．０"),
        ("time", "23:59:59.5 00:00:00.0 00:00:00.5"),
        ("timestamp", "2024-03-01T10:00:00.0 2024-03-01T10:00:00.5 2024-03-01T10:00:01.0"),
    ],
)
def test_times_come_in_seconds(read, heading, stamps):
    text = f"{heading};HbO;HbR\n" + "".join(f"{stamp};1;2\n" for stamp in stamps.split())
    assert read(text).times_s.tolist() == [0, 0.5, 1]


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        *[("1,234.5", 1234.5), ("1 234.5", 1234.5), ("(1.5)", -1.5), ("1.5-", -1.5)],
        *[("", np.nan), ("#N/A", np.nan), ("NaN", np.nan), ("inf", np.nan)],
    ],
)
def test_a_cell_as_a_spreadsheet_shows_it(read, cell, value):
    recording = read(f"time;HbO;HbR\n0.5;{cell};2.5\n1.5;3.5;4.5\n")
    np.testing.assert_equal(recording.values[0, 0, 0], value)


def test_a_stray_byte_spoils_only_its_own_letter(tmp_path):
    text = "time,HbO,HbR,event\n0,1,2,Größe zählen\n1,1,2,Fuß"
    (tmp_path / "a.csv").write_bytes(text.encode() + b"\xeb\n")
    recording = read_recording(tmp_path / "a.csv")
    assert recording.events[0].name == "Größe zählen"
    assert "save it as UTF-8" in recording.warnings[-1]


def test_a_row_of_units_is_obeyed(read):
    recording = read("time,HbO,HbR\nms,mM,mM\n0,1,2\n2,3,4\n")
    assert (recording.times_s[1], recording.values[0, 0, 0]) == (0.002, 1000)


def test_a_held_mark_is_one_event_and_zero_is_none(read):
    rows = "".join(f"{n},1,2,{mark}\n" for n, mark in enumerate([0, 1.0, 1.0, 1.0, 0.0, 2, 0]))
    assert read(f"t,HbO,HbR,marker\n{rows}").events == (Event(1, 3, "1"), Event(5, 0, "2"))


def test_a_column_of_durations_is_used(read):
    recording = read("time,HbO,HbR,event,duration\n0,1,2,tap,10\n1,1,2,,\n")
    assert recording.events == (Event(0, 10, "tap"),)


def test_a_table_that_names_no_pairs_takes_a_mapping(read):
    text = "a,b,time\n1,2,0\n3,4,1\n"
    with pytest.raises(UndescribedColumns) as asked:
        read(text)
    assert (asked.value.labels, asked.value.rows[1].tolist()) == (("a", "b", "time"), [3, 4, 1])
    assert read(text, mapping=cortivision_preset(1)).values.tolist() == [[[1, 2]], [[3, 4]]]
    with pytest.raises(DriverError, match="column 1 holds the time"):
        read("0,1,2\n1,3,4\n", mapping=cortivision_preset(1))


def test_a_long_table_needs_no_last_line_end_but_must_not_be_cut(read):
    text = "time;HbO;HbR\n" + "\n".join(f"{n},5;1,25;2,25" for n in range(20_000))
    assert len(read(text).times_s) == 20_000
    with pytest.raises(DriverError, match="cut off in line 20001"):
        read(text[:-7])


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("time,HbO,HbR\n", "no data under its header"),
        ("time,HbO,HbR\n0,1,2\n1,lots,2\n", "line 3 has 'lots'"),
        ("time,HbO,HbR\n0,1,2\n1,1,2\n2,1", "cut off in line 4"),
        ("time,HbO,HbR\n0,0,1,5,2,5\n0,5,1,5,2,5\n", "semicolons"),
        ("time,HbO 1,HbO 2\n0,1,2\n1,1,2\n", "both HbO and HbR"),
        ("HbO 1,HbR 1,HbO 2,HbR 2\n3,1,2,3\n1,1,2,3\n", "column of times"),
        ("menu,label,message\nDrink,Water,Water please\n", "not a recording"),
    ],
)
def test_a_refusal_names_its_cause(read, text, reason):
    with pytest.raises(DriverError, match=reason):
        read(text)


@pytest.mark.parametrize("step", [1.5e-6, 1e-320])  # a spreadsheet's days; no unit at all
def test_an_impossible_rate_is_refused(tmp_path, step):
    rows = [f"{number * step},1,2" for number in range(4)]
    (path := tmp_path / "run.csv").write_text("\n".join([",".join(HEADER[:3]), *rows]))
    with pytest.raises(DriverError, match="times in seconds"):
        read_recording(path)


@pytest.mark.parametrize(
    ("extra", "named"),
    [
        ("HbT,pulse", "“HbT” (4), “pulse” (5)"),
        ("HbO,HbR", "“HbO” ("),
        ("S2-D1 HbO,S2-D2 HbR", "“S2-D1 HbO” (4), “S2-D2 HbR” (5)"),
    ],
    ids=["other signals", "repeated headings", "halves of pairs"],
)
def test_every_column_that_is_not_read_is_named(read, extra, named):
    recording = read(f"time (s),HbO,HbR,{extra}\n0,1,2,3,4\n1,1,2,3,4\n")
    assert len(recording.montage.pairs) == 1
    assert any(named in warning for warning in recording.warnings)
