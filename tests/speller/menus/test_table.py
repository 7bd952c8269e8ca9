import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from speller.errors import SpellerError
from speller.menus.files import read_menus
from speller.menus.table import parse_table
from tests.speller.menus.samples import outline, shape

HEADER = ("menu", "label", "message")
ROWS = [
    ("", "Yes", ""),
    ("Needs > Drink", "Café", 'Coffee, please; and "strong".'),
    ("Needs", "Rücken", "My back hurts."),
]
MEANT = outline(
    'Yes\nNeeds\n  Drink\n    Café | Coffee, please; and "strong".\n  Rücken | My back hurts.'
)


@given(
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    separator=st.sampled_from(",;\t|"),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    case=st.sampled_from([str.lower, str.upper, " {} ".format]),
    order=st.permutations(range(3)),
    above=st.sampled_from([[], [["Menus for ward 4, bed 2"], []], [["Menu", "", ""]]]),
    blank=st.sampled_from([[], [[]], [["", "", ""]]]),
    suffix=st.sampled_from([".csv", ".CSV", ".txt"]),
)
def test_a_table_reads_the_same_however_it_was_saved(
    tmp_path, encoding, separator, line_end, case, order, above, blank, suffix
):
    header, *rows = ([row[n] for n in order] for row in (HEADER, *ROWS))
    writer = csv.writer(text := io.StringIO(), delimiter=separator, lineterminator=line_end)
    writer.writerows([*above, map(case, header), rows[0], *blank, *rows[1:], *blank])
    (path := tmp_path / f"ward{suffix}").write_bytes(text.getvalue().encode(encoding))
    imported = read_menus(path)
    assert (shape(imported.menus), imported.warnings) == (shape(MEANT), ())


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\nmenu;label\nDrink;Tea",
        "```csv\nmenu,label\nDrink,Tea\n```",
        "menu,label\n,Drink\nmenu,label\nDrink,Tea,,",
        "menu,message\nDrink >,Tea",
    ],
)
def test_what_surrounds_a_table_adds_no_tiles(text):
    assert shape(parse_table(text, "t").menus) == shape(outline("Drink\n  Tea"))


def test_an_outline_that_speaks_of_menus_is_no_table(tmp_path):
    (path := tmp_path / "ward.txt").write_text("Read the menu, label my cup\n")
    assert read_menus(path).menus.messages() == ["Read the menu, label my cup"]


def test_an_unknown_column_is_reported():
    assert "“notes”" in parse_table("label,Notes\nTea,hot", "t").warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\nDrink,Tea,Tea please", "line 2: no row names the columns"),
        ("label,Label\na,b", "line 1: two columns"),
        ("menu,label,message\n\nDrink,Tea,Tea, please", "line 3: “please” is in no column"),
        (f"menu,label\n{'a>' * 50},Tea", "line 2: menus are nested over 40"),
    ],
)
def test_an_ambiguous_table_names_the_line(text, message):
    with pytest.raises(SpellerError, match=message):
        parse_table(text, "t")
