"""Boards from five other tools, against their own JSON and the counts that come with them."""

import json
import zipfile

import pytest

from speller.menus.files import read_menus, write_menus
from speller.sessions.timing import Phase
from speller.switches.making import make_switch
from speller.switches.switch import Role
from speller.ui.patient.screen import PatientScreen, Scene
from tests.speller.menus.samples import shape

TASKS = ("calculation", "stroop", "graphic")


@pytest.fixture(scope="module")
def boards(public_data):
    """Each file's path, its expected counts, and its menus."""
    folder = public_data / "boards"
    expected = json.loads((folder / "expected.json").read_bytes())
    return [(folder / n, counts, read_menus(folder / n).menus) for n, counts in expected.items()]


def raw_boards(path):
    if path.suffix == ".obf":
        return [json.loads(path.read_bytes())]
    with zipfile.ZipFile(path) as archive:
        return [json.loads(archive.read(n)) for n in archive.namelist() if n.endswith(".obf")]


def plain_labels(board):
    shown = (b for b in board["buttons"] if not b.get("hidden") and not b.get("action"))
    return {" ".join((button.get("label") or "").split()) for button in shown} - {""}


def test_every_reachable_board_comes_with_all_its_labels(boards):
    for path, counts, menus in boards:
        assert len(menus.menus) == counts["boards_reachable"], path
        assert menus.menus[menus.home].name == counts["root_name"]
        held = [(board["name"].strip(), plain_labels(board)) for board in raw_boards(path)]
        for menu in menus.menus.values():
            found = {" ".join(tile.label.split()) for tile in menu.tiles}
            assert any(name == menu.name and labels <= found for name, labels in held), menu.name


def test_embedded_pictures_are_all_found(boards):
    for path, counts, menus in boards:
        if counts["images"].keys() <= {"data", "path"}:
            found = sum(tile.picture is not None for tile in menus.tiles())
            assert found == sum(counts["images"].values()), path


@pytest.mark.parametrize("suffix", [".obz", ".obf", ".txt", ".csv"])
def test_export_and_import_keep_all_that_the_format_holds(boards, tmp_path, suffix):
    for path, _, menus in boards:
        write_menus(menus, copy := tmp_path / f"copy{suffix}")
        again = read_menus(copy).menus
        assert again == menus if suffix.startswith(".ob") else shape(again) == shape(menus), path


def test_each_opens_on_the_patients_screen_and_speaks(boards, qtbot):
    qtbot.addWidget(screen := PatientScreen())
    screen.show()
    for path, _, menus in boards:
        switch, outcome = make_switch("pooled", menus, TASKS, seed=0), None
        while outcome is None:
            screen.show_scene(Scene(switch.view, TASKS, phase=Phase.READ))
            assert not screen.grab().isNull()
            own = [tile for tile in switch.view.tiles if tile.role in (Role.MESSAGE, Role.MENU)]
            assert {tile.key for tile in own} <= {target.key for target in screen.targets}
            outcome = switch.press(own[0].key)
        assert outcome.text in menus.messages(), path


def test_each_misread_menu_gives_its_right_result(public_data, speller):
    folder = public_data / "misread"
    cases = json.loads((folder / "expected.json").read_bytes())
    rights = {it["command"].split()[3]: it["right"] for it in cases if " menu " in it["command"]}
    assert rights
    for name, right in rights.items():
        done = speller("menu", "check", folder / name, "--json")
        if "or" in right or "refusal" in right:
            words = "Grid 3" if "refusal" in right else "Open Board Format (.obz)"
            assert (done.code != 0, words in done.err) == (True, True), name
        elif "messages" in right:
            assert done.json["messages"] == right["messages"], name
        else:
            assert not any(
                "<" in t.label + t.words for t in read_menus(folder / name).menus.tiles()
            )
            assert "left out" in done.json["warnings"][0], name
