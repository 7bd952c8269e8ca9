import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fileio.errors import FileError
from fileio.text_files import (
    AmbiguousEncodingError,
    decode_text,
    numbered_rows,
    read_text,
    unguarded,
    write_rows,
)

CODE_PAGES = [
    ("cp1252", "Café\n"),
    ("cp1252", "Größe\nFüße\n"),
    ("cp1252", "Zoë\nSøren\n"),
    ("cp1252", "• It’s 5 °C – cold…\n"),
    ("cp1250", "Dziękuję\nBól\n"),
    ("cp1251", "Да\nНет\n"),
    ("cp1253", "Ναι\nΌχι\n"),
    ("cp1254", "Hayır\nTeşekkürler\n"),
    ("cp1255", "כן\nלא\nמים\n"),
    ("cp1256", "نعم\nلا\nماء\n"),
    ("cp1257", "Ačiū\nTaip\n"),
    ("cp1258", "Không\nCo\u0301\nNươ\u0301c\n"),
    ("cp874", "ใช่\nไม่\nฉันอยากดื่มน้ำ\n"),
    ("cp932", "はい\nいいえ\n水が飲みたい\n"),
    ("cp936", "我想喝水\n请帮我翻身\n"),
    ("cp949", "아니요\n물을 마시고 싶어요\n"),
    ("cp950", "我想喝水\n請幫我翻身\n"),
    ("mac_roman", "Café\nRücken\n"),
]


@pytest.mark.parametrize(("encoding", "text"), CODE_PAGES)
def test_a_few_words_tell_their_code_page(encoding, text):
    assert decode_text(text.encode(encoding), "menu") == text


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_unicode_is_read_with_or_without_its_mark(encoding, line_end):
    assert decode_text(f"Да{line_end}Café".encode(encoding), "menu") == "Да\nCafé"


def test_an_ambiguous_code_page_names_the_line_and_can_be_given():
    content = b"1\n2\n\xe0\xe1\n"
    with pytest.raises(AmbiguousEncodingError, match="menu, line 3") as raised:
        decode_text(content, "menu")
    assert raised.value.samples["cp1251"] == decode_text(content, "menu", "cp1251")[4:6] == "аб"


@pytest.mark.parametrize("damage", [b"\xeb", b"\x00"])
def test_damage_in_utf8_is_placed_where_it_is(damage):
    with pytest.raises(FileError, match="line 3"):
        decode_text("Café\nRücken, Füße\nTe".encode() + damage + b"a\n", "menu")


def test_a_file_over_the_limit_is_refused(tmp_path):
    (path := tmp_path / "big.txt").write_bytes(b"x" * 1_000_001)
    with pytest.raises(FileError, match="limit of 1 MB"):
        read_text(path, limit_mb=1)


def test_rows_keep_their_lines_and_an_open_quote_is_placed():
    assert numbered_rows('a;b\n\n"c\nd";e\nf;g', "t")[1:] == [(3, ["c\nd", "e"]), (5, ["f", "g"])]
    with pytest.raises(FileError, match="t, line 2: a cell opens with a quote"):
        numbered_rows('a,b\nc,"d\ne,f\n', "t")


@given(st.text(alphabet="=+-@' \t1a,;\""))
def test_no_written_text_is_a_formula_and_all_comes_back(tmp_path, text):
    write_rows(path := tmp_path / "out.csv", [[text, -1]])
    with path.open(encoding="utf-8-sig", newline="") as file:
        ((cell, number),) = csv.reader(file)
    assert not cell.lstrip().startswith(tuple("=+-@"))
    assert (unguarded(cell), number) == (text, "-1")
