import csv
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QComboBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QSlider,
)

from speller.language.alphabets import LANGUAGES
from speller.menus.editing import add_tile
from speller.menus.tree import Tile
from speller.profiles.history import Route
from speller.profiles.profile import all_profiles, create_profile, open_profile
from speller.switches.switch import Meaning, Outcome
from speller.ui.theme import theme
from tests.speller.people import calibrated
from tests.speller.ui.ward import until

TRICKY = ["<b>hi</b>", "=1+1", "../x"]
PAGES = ["Talk", "Menus", "Words", "History", "Settings", "Set-up"]


def having_said(texts, name="Bed 4"):
    profile = create_profile(name)
    for text in texts:
        profile.history.add(Outcome(Meaning.MESSAGE, text, 0.993, 12), Route.BRAIN)
    return profile


def test_the_history_is_searched_exported_and_deleted(ward, tmp_path):
    profile = having_said(["Water, please", *TRICKY])
    ward.window.open_person(profile)
    ward.click("History")
    page = ward.workspace.page("History")
    page.export_to(tmp_path / "all.csv")
    with (tmp_path / "all.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["text"] for row in rows] == ["Water, please", "<b>hi</b>", "'=1+1", "../x"]
    assert {(r["probability"], r["trials"], r["route"]) for r in rows} == {("0.993", "12", "brain")}
    ward.control("Search").setText("WATER brain")
    ward.reads("1 of 4 entries")
    page.view.selectRow(0)
    ward.click("Delete…")
    ward.click("Delete")
    assert profile.history.own_sentences() == TRICKY
    ward.click("Delete all…")
    ward.click("Delete")
    ward.reads("Nothing has been said yet")


def test_a_mistake_withdraws_the_last_message_and_what_was_learned(ward):
    ward.window.open_person(profile := create_profile("Bed 4"))
    ward.click_tile("Yes")
    assert sum(profile.history.use_counts().values()) == 1
    ward.click_tile("That was a mistake")
    assert not profile.history.use_counts()
    assert [entry.withdrawn for entry in profile.history.entries()] == [False, True]


def test_a_new_message_takes_effect_between_messages_and_the_stand_in_says_it(talking):
    talking.click_tile("Pain")
    until(lambda: talking.bedside.talk.awaits_wish)
    talking.click("Menus")
    tile = Tile("new", "<b>hi</b>")
    talking.workspace.page("Menus").apply(lambda m: add_tile(m, m.home, tile), "Added")
    talking.click("Talk")
    talking.reads("Your changes will show after this message")
    assert talking.scene.view.path[-1] == "Pain"
    talking.next_said(talking.wish_to_say("No"))
    until(lambda: not talking.bedside.switchboard.edited)
    assert talking.next_said(talking.wish_to_say("<b>hi</b>")).text == "<b>hi</b>"


def test_settings_are_saved_at_once_and_sureness_shows_its_effect(ward):
    ward.window.open_person(calibrated(create_profile("Bed 4")))
    ward.click("Settings")
    ward.reads("1 message in 100 is wrong. A message takes about")
    ward.pick("Quicker or surer", "Surest")
    ward.reads("1 message in 1,000 is wrong")
    ward.pick("Theme", "Light")
    ward.pick("Language", "Deutsch")
    ward.control("Tiles a page").setValue(6)
    ward.control("Volume", QSlider).setValue(40)
    until(lambda: open_profile("Bed 4").settings.voice.volume == 0.4)
    saved = open_profile("Bed 4").settings
    assert (saved.choosing.sureness, saved.look.theme, saved.language) == (4, "light", "de")
    assert theme().name == "light"
    ward.click("Talk")
    until(lambda: ward.scene.view and len(ward.scene.view.tiles) <= 6)


def test_scrolling_the_settings_changes_none(ward):
    profile = ward.window.open_person(create_profile("Bed 4")).bedside.profile
    before, handle = profile.settings, ward.window.windowHandle()
    ward.click("Settings")
    for name in ("Volume", "Quicker or surer", "Time for a question"):
        field = ward.control(name)
        QTest.wheelEvent(handle, field.mapTo(ward.window, QPointF(9, 9)), QPoint(0, -120))
    assert profile.settings == before


def test_menus_and_questions_come_in_the_persons_language_until_edited(ward):
    ward.click("Set up a person…")
    ward.control("Name").setText("Bett 4")
    ward.pick("Language", LANGUAGES["de"].name)
    ward.click("Continue")
    assert "Ich habe Durst." in ward.bedside.switchboard.messages
    ward.click("Talk")
    ward.click("Ask a question…")
    ward.pick("Question", "Haben Sie Schmerzen?")
    ward.click("Cancel")
    ward.click("Settings")
    ward.pick("Language", LANGUAGES["es"].name)
    assert "Tengo sed." in ward.bedside.switchboard.messages
    ward.workspace.page("Menus").keep("Más té.")
    ward.pick("Language", "English")
    assert {"Tengo sed.", "Más té."} <= set(ward.bedside.profile.menus.load().messages())


def test_a_person_is_set_up_backed_up_deleted_and_restored(ward, tmp_path):
    ward.click("Set up a person…")
    ward.control("Name").setText("سرير ../٤")
    ward.click("Continue")
    ward.click("Talk")
    ward.click_tile("Yes")
    folder = ward.bedside.profile.folder
    ward.click("People")
    ward.window.people.back_up_to(tmp_path / "one.speller")
    ward.reads("is backed up")
    ward.click("Delete…")
    ward.click("Cancel")
    assert folder.exists()
    ward.click("Delete…")
    ward.click("Delete everything")
    ward.reads("is deleted")
    assert not folder.exists()
    ward.window.people.restore_from(tmp_path / "one.speller")
    ward.reads("is restored")
    ward.click("Open")
    assert [entry.text for entry in ward.bedside.profile.history.entries()] == ["Yes"]


@pytest.mark.parametrize("content", ["{", '{"version": 99}'])
@pytest.mark.parametrize("name", ["draft.json", "models/in-use.json", "history.sqlite"])
def test_a_damaged_or_newer_file_is_named_and_left_alone(ward, name, content):
    profile = create_profile("Bed 4")
    path = profile.folder / name
    path.parent.mkdir(exist_ok=True)
    path.write_text(content * 100 if name.endswith("sqlite") else content)
    before = path.read_bytes()
    ward.window.open_person(profile)
    ward.reads(path.name)
    ward.click_tile("Keyboard")
    ward.click_tile("a")
    ward.click_tile("Say")
    assert ward.bedside.announcer.last.outcome.text.rstrip(".") == "A"
    assert path.read_bytes() == before


def test_a_damaged_person_does_not_hide_the_others(ward):
    create_profile("Bed 4")
    (create_profile("Bed 5").folder / "profile.json").write_text("")
    ward.window.people.hide()
    ward.window.people.show()
    ward.reads("profile.json is damaged")
    assert [profile.name for profile in all_profiles()[0]] == ["Bed 4"]
    ward.click("Open")
    assert ward.bedside.profile.name == "Bed 4"


@pytest.mark.parametrize("page", PAGES)
def test_every_page_fits_is_named_works_by_keyboard_and_keeps_text_plain(ward, page):
    profile = having_said(TRICKY, name="<i>Bed</i> 4")
    profile.change(look=replace(profile.settings.look, theme="light"))
    ward.window.open_person(profile)
    ward.click(page)
    ward.workspace.tick()
    kinds = (QAbstractButton, QComboBox, QAbstractSpinBox, QLineEdit, QSlider, QAbstractItemView)
    inside = (QComboBox, QAbstractSpinBox, QLineEdit, QAbstractItemView)
    for control in (each for kind in kinds for each in ward.shown(kind)):
        if not (isinstance(control.parent(), inside) or isinstance(control, QHeaderView)):
            assert control.accessibleName() or control.text(), control
            assert control.focusPolicy().value & Qt.FocusPolicy.TabFocus.value, control
    assert {label.textFormat() for label in ward.shown(QLabel)} == {Qt.TextFormat.PlainText}
    least = ward.window.minimumSizeHint()
    assert least.width() <= 1366
    assert least.height() <= 700
