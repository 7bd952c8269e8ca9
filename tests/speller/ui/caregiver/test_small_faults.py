"""What misled people, or lost their work, in small ways."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from PySide6.QtWidgets import QCheckBox

from drivers.people.paced import PersonSource
from speller.bedside.demo import Demo
from speller.menus.outline import parse_outline
from speller.menus.tree import Menu, Tile
from speller.profiles.profile import Profile, all_profiles, create_profile, open_profile
from speller.profiles.settings import Settings
from speller.switches.switch import Activity, Draft, Layout
from tests.speller.people import calibrated, clear_person
from tests.speller.ui.ward import until


def test_by_ear_is_refused_while_talking_with_tasks_that_must_be_seen(talking):
    talking.click("Settings")
    talking.click("By ear, with the eyes closed")
    talking.reads("those in use must be seen")
    assert not talking.control("By ear, with the eyes closed", QCheckBox).isChecked()
    assert not open_profile("Bed 4").settings.choosing.by_ear
    talking.bedside.end()
    talking.click("By ear, with the eyes closed")
    assert open_profile("Bed 4").settings.choosing.by_ear


@pytest.mark.parametrize("keep", [True, False])
def test_the_demo_offers_to_keep_its_edits_as_a_new_person(ward, keep):
    folder = TemporaryDirectory()
    profile = Profile.create(Path(folder.name), Settings.for_new_person("Demo"))
    ward.window.open_demo(Demo(profile, None, PersonSource(clear_person(), "Stand-in"), folder))
    ward.click("Menus")
    ward.workspace.page("Menus").keep("More tea.")
    profile.words.add_words(["Bremen"])
    ward.reads("you can keep your changes as a new person")
    assert "Saved" not in ward.text()
    assert not ward.window.close()
    ward.click("Cancel")
    ward.click("People")
    ward.control("Name").setText("Bed 4")
    ward.click("Keep as a new person" if keep else "Discard the changes")
    assert ward.workspace is None
    kept = [
        (each.name, "More tea." in each.menus.load().messages(), each.words.words())
        for each in all_profiles()[0]
    ]
    assert kept == [("Bed 4", True, ("Bremen",))] * keep


def test_only_real_changes_are_said_to_wait(ward):
    workspace = ward.window.open_person(create_profile("Bed 4"))
    for tile in ("Keyboard", "a", "Call for help"):
        ward.click_tile(tile)
    ward.click("Answer the call")
    look = ward.bedside.profile.settings.look
    ward.bedside.change_settings(look=replace(look, text_scale=1.25))
    workspace.tick()
    assert ward.bedside.switchboard.view.layout is Layout.KEYBOARD
    assert "Your changes" not in ward.text()
    ward.bedside.change_settings(look=replace(look, tiles_per_page=6))
    ward.reads("Your changes will show")


def test_menus_that_slow_yes_and_no_are_told_of_and_mended(ward):
    ward.window.open_person(create_profile("Bed 4"))
    ward.click("Menus")
    ward.reads("Times appear here")
    assert "Yes and No take" not in ward.text()

    def enlarged(menus):
        more = tuple(Tile(f"more{n}", f"Message {n}") for n in range(600))
        home = menus.menus[menus.home]
        return replace(
            menus, menus={**menus.menus, home.id: Menu(home.id, home.name, home.tiles + more)}
        )

    ward.workspace.page("Menus").apply(enlarged, "Imported")
    ward.reads("% longer than with the starter menus")
    ward.click("Keep Yes and No quick")
    until(lambda: "Yes and No take" not in ward.text())
    saved = {tile.label: tile.priority for tile in ward.bedside.profile.menus.load().tiles()}
    assert saved["Yes"] == saved["No"] > 10


def test_clear_wakes_a_dimmed_screen_and_goes_home(ward):
    ward.window.open_person(create_profile("Bed 4"))
    ward.click_tile("Pause")
    until(lambda: ward.scene.dimmed)
    ward.click("Clear")
    until(lambda: not ward.scene.dimmed)
    assert ward.scene.view.path == ("Home",)
    assert ward.bedside.switchboard.menu_switch.activity is Activity.CHOOSING


def test_leaving_a_switch_user_asks_first(ward):
    profile = create_profile("Bed 4")
    profile.change(choosing=replace(profile.settings.choosing, hand_switch=True))
    ward.window.open_person(profile)
    ward.click("People")
    ward.reads("is using their switch")
    ward.click("Cancel")
    assert ward.workspace


def test_a_person_is_renamed_with_all_they_have_and_replaces_nobody(ward):
    create_profile("Bed 5")
    ward.window.open_person(create_profile("Bed 4"))
    ward.click_tile("Yes")
    ward.click("People")
    for name in ("../Room 9", "../ROOM 9"):
        ward.click("Rename…")
        ward.control("Name").setText("bed 5")
        ward.click("Rename")
        ward.reads("There is already a person")
        ward.control("Name").setText(name)
        ward.click("Rename")
        assert [each.name for each in all_profiles()[0]] == [name, "Bed 5"]
        assert [entry.text for entry in open_profile(name).history.entries()] == ["Yes"]


def test_a_run_is_deleted_unless_the_model_in_use_needs_it(ward):
    profile = calibrated(create_profile("Bed 4"))
    first, newest = profile.models.load_in_use(), profile.runs.all()[-1]
    ward.window.open_person(profile).show_page("Set-up")
    ward.click("Runs")
    ward.click("Delete…")
    ward.reads("the model in use needs it")
    recipe = replace(first.card.recipe, runs=first.card.recipe.runs[:-1])
    second = profile.models.add(replace(first, card=replace(first.card, recipe=recipe)))
    ward.click("Delete…")
    ward.reads("need it, and go with it: 1.")
    ward.click("Delete")
    assert [notes.id for notes in profile.runs.all()] == [use.run for use in recipe.runs]
    assert not list(profile.runs.folder.glob(f"{newest.id}*"))
    assert profile.models.numbers() == [second]


def test_a_guess_goes_when_nobody_listens_and_a_hand_cannot_make_it_text(ward):
    profile = calibrated(create_profile("Bed 4"))
    profile.drafts.save(Draft("i need help", (0.8, 0.9, 0.9, 0.9, 0.9), showing=True))
    ward.window.open_person(profile)
    until(lambda: ward.scene.view and ward.scene.view.text == "i need")
    assert profile.drafts.load().text == "i need help"
    ward.click_tile("s")
    until(lambda: ward.scene.view.text == ward.scene.view.sure_text == "i needs")


def test_a_guess_goes_with_the_caregivers_pause_and_the_sentence_goes_on_after_it(talking):
    wish, switchboard = talking.wish_to_spell("thank you very much"), talking.bedside.switchboard
    talking.bedside.talk.wish = wish
    until(lambda: switchboard.view.doubted and switchboard.view.sure_text)
    sure = switchboard.view.sure_text
    talking.click("Pause")
    talking.workspace.tick()
    assert talking.scene.view.text == sure
    talking.click("Start")
    until(lambda: talking.bedside.talk)
    assert talking.next_said(wish).text.lower().startswith("thank you very much")


@pytest.mark.parametrize("tiles_per_page", [4, 12])
def test_pause_and_help_stay_on_the_first_page_of_a_long_home_menu(ward, tiles_per_page):
    profile = create_profile("Bed 4")
    profile.change(look=replace(profile.settings.look, tiles_per_page=tiles_per_page))
    profile.menus.save(parse_outline("\n".join(f"Tile {n}" for n in range(40)), "Home").menus)
    ward.window.open_person(profile)
    labels = {tile.label for tile in until(lambda: ward.scene.view).tiles}
    assert len(labels) <= tiles_per_page
    assert {"Pause", "Call for help"} <= labels
