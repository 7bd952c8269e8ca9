import json
import zipfile

import pytest

from speller.errors import SpellerError
from speller.menus.files import read_menus
from speller.menus.tree import Action
from tests.speller.menus.samples import labels, tile_named

TREE = """\
<meta data-locale="en">
Drinks <meta data-stay-in-branch>
\tTea<meta data-auditory-main="Tea &amp; toast | now" data-auditory-cue='tea'>
\tJuice <META data-audio="a>b.wav"/>
\tGo back <meta data-back-n-branch="1">
Letters<meta data-spell-branch>
\tA
\tDone <meta data-spell-finish>
Trees
\t<meta data-dyn="trees-switcher">
"""
ASTERICS = {"grids": [{"id": "a", "gridElements": [{"label": {"en": "Tea"}}]}]}
CBOARD = {"id": "root", "tiles": [{"id": "1", "label": "Tea"}]}


def test_pascos_tags_become_details_or_are_left_out(tmp_path):
    (path := tmp_path / "tree.md").write_text(TREE)
    imported = read_menus(path)
    menus = imported.menus
    assert (labels(menus), labels(menus, "Drinks")) == (["Drinks", "Letters"], ["Tea", "Juice"])
    assert menus.messages() == ["Tea & toast | now", "Juice"]
    assert tile_named(menus, "Tea").cue == "tea"
    assert tile_named(menus, "Letters").action is Action.KEYBOARD
    assert not any("<" in menu.name for menu in menus.menus.values())
    (warning,) = imported.warnings
    assert "markup" in warning
    assert "“Go back”" in warning


@pytest.mark.parametrize(
    "text",
    [
        "<speak>Come <break time='1s'/>here.</speak>",
        "Come [[slnc 300]] <emphasis>here</emphasis>.",
        "Come <font color=red>here</font>. <!-- ask first -->",
        "Come here. <meta data-locale=en",
    ],
)
@pytest.mark.parametrize("name", ["list.txt", "list.csv", "board.obf"])
def test_markup_is_never_spoken(tmp_path, name, text):
    board = json.dumps({"buttons": [{"id": "1", "label": "Come", "vocalization": text}]})
    (path := tmp_path / name).write_text(board if name == "board.obf" else text)
    assert read_menus(path).menus.messages() == ["Come here."]


@pytest.mark.parametrize("text", ["I <3 you", "Pain is <5 but >2", "Call <name>", "<breakfast>"])
def test_brackets_that_are_no_markup_stay(tmp_path, text):
    (path := tmp_path / "list.txt").write_text(text)
    imported = read_menus(path)
    assert (imported.menus.messages(), imported.warnings) == ([text], ())


@pytest.mark.parametrize(
    ("name", "fields", "aid"),
    [
        ("backup.grd", {}, "AsTeRICS Grid"),
        ("backup.grd.json", ASTERICS, "AsTeRICS Grid"),
        ("one.txt", ASTERICS["grids"][0], "AsTeRICS Grid"),
        ("boards.json", [CBOARD], "Cboard"),
        ("board.obf", CBOARD, "Cboard"),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_other_aids_files_are_named_with_the_way_in(tmp_path, name, fields, aid, encoding):
    (path := tmp_path / name).write_text(json.dumps(fields, indent=1), encoding=encoding)
    with pytest.raises(SpellerError, match=rf"In {aid}, export .* Open Board Format \(.obz\)"):
        read_menus(path)


@pytest.mark.parametrize("name", ["set.gridset", "set.zip"])
def test_a_grid_set_is_named(tmp_path, name):
    with zipfile.ZipFile(path := tmp_path / name, "w") as archive:
        archive.writestr("Grids/Start/grid.xml", "<Grid/>")
    with pytest.raises(SpellerError, match=r"Grid 3.* copy its phrases"):
        read_menus(path)
