import pytest
from hypothesis import given
from hypothesis import strategies as st

from speller.errors import SpellerError
from speller.menus import limits
from speller.menus.outline import parse_outline
from speller.menus.tree import Action
from tests.speller.menus.samples import labels, outline, shape, tile_named

CLEAN = "Yes\nDrink\n  Water | Water, if you please.\n  Hot\n    Tea\n"


def test_indenting_nests_and_a_bar_gives_the_words():
    menus = outline(CLEAN)
    assert (labels(menus), labels(menus, "Drink")) == (["Yes", "Drink"], ["Water", "Hot"])
    assert menus.messages() == ["Yes", "Water, if you please.", "Tea"]


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("  ", "\t"),
        CLEAN.replace("\n", "  \n \n"),
        CLEAN.replace(" ", "\xa0"),
        CLEAN.replace(" | ", "|").replace("Tea", "\x1b[32mTea\x1b[0m"),
        f"```text\n{CLEAN}```\n",
        "- Yes\n* Drink\n    1. Water | Water, if you please.\n    •\tHot\n        ◦ Tea",
        "•\tYes\n•\tDrink\n\to\tWater | Water, if you please.\n\t2.2\tHot\n\t\t➢\tTea",
        "-Yes\n- [ ] Drink\n  a) Water｜Water, if you please.\n  2.2. Hot\n    ii. Tea",
        "".join(f"\u200f{line}\n" for line in CLEAN.splitlines()),
        "Yes\n## Drink\n- Water | Water, if you please.\n### Hot\n- Tea",
    ],
)
def test_outlines_read_the_same_however_they_are_typed(text):
    assert shape(outline(text)) == shape(outline(CLEAN))


@pytest.mark.parametrize("words", ["o sea", "2.5 mg", "-5 degrees", "*hugs*", "A. Smith", "→"])
def test_words_that_resemble_a_bullet_are_kept(words):
    assert outline(words).messages() == [words]


@pytest.mark.parametrize("title", ["# Ward 4\n", "Ward 4\n======\n\n"])
def test_a_title_is_skipped_with_a_warning(title):
    imported = parse_outline(title + CLEAN, "ward.txt")
    assert shape(imported.menus) == shape(outline(CLEAN))
    assert "line 1" in imported.warnings[0]


def test_tabs_among_spaces_are_read_as_one_level_with_a_warning():
    imported = parse_outline(CLEAN.replace("  Hot", "\tHot"), "ward.txt")
    assert shape(imported.menus) == shape(outline(CLEAN))
    assert "line 4" in imported.warnings[0]


def test_braces_hold_details_only_if_they_hold_nothing_else():
    menus = outline('Help {action=call priority=2,5 cue="Come now"}\nSmile {broadly}')
    call = tile_named(menus, "Help")
    assert (call.action, call.priority, call.cue) == (Action.CALL, 2.5, "Come now")
    assert labels(menus)[1] == "Smile {broadly}"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Drink\n    Water\n  Tea", "line 3: “Tea” lines up with no line above"),
        ("Yes\n | ", "line 2: this tile has no label"),
        ("Yes\nNo {action=sing}", "line 2: “sing” is not an action"),
        ("Yes {priority=nan}", "line 1: “nan” is not a priority"),
        ("Yes\nMore {opens=nowhere}", "line 2: this opens “nowhere”"),
        ("".join(f"{' ' * n}x\n" for n in range(500)), f"line {limits.LEVELS + 1}: .* nested"),
        ("x\n" * (limits.TILES + 1), "over 20,000 tiles"),
    ],
    ids=lambda value: value[:20],
)
def test_what_cannot_be_read_is_named(text, message):
    with pytest.raises(SpellerError, match=message):
        outline(text)


@given(st.lists(st.sampled_from([*' \t\n\n|-#{}"\\=a1.', "opens=home", "cue=", "==="])))
def test_any_text_gives_sound_menus_or_a_line_number(pieces):
    try:
        menus, refusal = outline("".join(pieces)), None
    except SpellerError as error:
        menus, refusal = None, str(error)
    assert "line" in refusal if refusal else all(tile.label for tile in menus.tiles())
