"""Messages wait to be read, and calls to be answered."""

import csv
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from drivers.people.paced import PersonSource
from speller.profiles.history import Route
from speller.profiles.profile import create_profile, open_profile
from speller.profiles.runs import Purpose
from speller.switches.switch import Meaning, Outcome, Role
from speller.ui.caregiver.history_table import NOTE, QUESTION, SAID, cells
from speller.ui.controls import tell
from tests.speller.people import calibrated, clear_person
from tests.speller.ui.ward import click, until


def test_messages_stay_until_they_are_seen_even_through_a_restart(ward):
    ward.window.open_person(create_profile("Bed 4"))
    ward.click_tile("Yes")
    ward.click_tile("No")
    until(lambda: ward.workspace.talk.patient_screen.scene.last_said_at)
    ward.click("Words")
    ward.reads("Unread: 2")
    band = ward.window.open_person(profile := open_profile("Bed 4")).talk.messages
    until(lambda: band.message.text() == "No" and band.message.size_px >= 36)
    assert f"Said at {profile.history.entries()[0].time:%H:%M}" in band.about.text()
    assert band.rect().contains(band.about.geometry())
    assert band.earlier.text().startswith("Before that: ")
    assert "Yes" in band.earlier.text()
    ward.click_tile("That was a mistake")
    until(lambda: "(Taken back: \u2068No" in band.earlier.text())
    ward.click("Mark as seen")
    until(lambda: not band.message.text())
    assert all(entry.answered and not entry.unread for entry in profile.history.entries())


def test_a_call_fills_the_screen_with_its_reason_and_its_answer_is_recorded(ward, tmp_path):
    workspace = ward.window.open_person(profile := create_profile("Bed 4"))
    ward.click_tile("Pain")
    ward.click_tile("Severe pain")
    ward.click("History")
    call, page = workspace.call, workspace.page("History")
    until(call.isVisible)
    assert call.isAncestorOf(workspace.childAt(workspace.rect().center()))
    assert call.size() == page.size()
    assert call.reason.text().startswith("The pain is severe.")
    QTest.keyClick(ward.window.focusWidget(), Qt.Key.Key_Space)
    ward.bedside.announcer.acknowledge()
    assert ward.bedside.speaker.ringing
    assert cells(profile.history.entries()[0])[NOTE] == "Call, not answered"
    ward.click("Answer the call")
    until(lambda: call.isHidden() and page.table.entries[0].answered)
    (entry,) = page.table.entries
    assert f"answered at {entry.answered:%H:%M}" in cells(entry)[NOTE]
    page.export_to(tmp_path / "all.csv")
    with (tmp_path / "all.csv").open(encoding="utf-8-sig", newline="") as file:
        assert next(csv.DictReader(file))["answered"] == entry.answered.isoformat()


def test_the_patient_goes_on_talking_during_a_call(talking):
    talking.next_said(talking.wish_to_say("Call for help"))
    talking.next_said(talking.wish_to_say("No"))
    call = talking.workspace.call
    until(lambda: "\u2068No" in call.about.text())
    assert "does not reach the ward" in call.about.text()
    assert call.findChild(type(talking.workspace.talk.patient_screen)).isVisible()
    talking.click("Full screen")
    click(until(lambda: (own := talking.workspace.stage.window.call).isVisible() and own.answer))
    assert [entry.text for entry in talking.bedside.announcer.unread] == ["No"]


@pytest.mark.parametrize("answered", [True, False])
def test_dialogs_step_aside_for_a_call_and_return_as_they_were(ward, answered):
    ward.window.open_person(create_profile("Bed 4"))
    call = next(tile.key for tile in ward.bedside.switchboard.view.tiles if tile.role is Role.HELP)
    ward.click("Ask a question…")
    ward.control("Question").setCurrentText("Is it Mon")
    question, note = ward.front, tell(ward.front, "One dialog over another.")
    ward.bedside.press(call)
    until(lambda: ward.front is ward.window and ward.workspace.call.isVisible())
    assert not question.isVisible()
    if answered:
        ward.click("Answer the call")
        until(lambda: ward.front is note)
        note.accept()
        assert ward.control("Question").currentText() == "Is it Mon"
        assert ward.front is question
    else:
        ward.click("People")
        ward.workspace.tick()
        ward.click("Leave")
        assert ward.workspace is None
        assert ward.front is ward.window


def test_messages_after_a_failed_check_are_marked_and_the_check_stays(ward):
    profile = calibrated(create_profile("Bed 4"))
    card = profile.models.load_in_use().card
    check = profile.runs.begin(Purpose.CHECK, "Check", card.origin, card.pairs)
    profile.runs.path(check.id).touch()
    profile.runs.change(check.id, score=replace(card.score, p_value=0.5), included=False)
    ward.talk_with_stand_in(profile)
    ward.next_said(ward.wish_to_say("Yes"))
    ward.reads("After a failed check")
    ward.bedside.connect(PersonSource(clear_person(), "Stand-in"))
    ward.click_tile("No")
    assert [entry.after_failed_check for entry in profile.history.entries()] == [False, True]
    ward.click("Set-up")
    ward.click("Runs")
    ward.click("Delete…")
    ward.reads("This check cannot be deleted")


def test_the_history_shows_long_messages_whole(ward):
    profile = create_profile("Bed 4")
    for text in ("Please turn me over now. " * 20, "Yes"):
        profile.history.add(Outcome(Meaning.MESSAGE, text, 0.99, 9), Route.BRAIN)
    ward.window.open_person(profile).show_page("History")
    view = ward.workspace.page("History").view
    until(lambda: view.rowHeight(1) > 2 * view.rowHeight(0))
    assert view.isColumnHidden(QUESTION)
    assert view.columnWidth(SAID) > view.width() / 2


def test_an_answer_keeps_its_whole_question_in_view(ward):
    band = ward.window.open_person(create_profile("Bed 4")).talk.messages
    ward.click_tile("No")
    ward.bedside.ask("Would you like me to ring your daughter this evening, after your wash?")
    ward.workspace.tick()
    ward.click_tile("Yes")
    until(lambda: "your wash" in band.about.text())
    ward.window.grab()  # lays everything out
    assert not any(each.clipped for each in (band.about, band.message, band.earlier))
    assert band.about.size_px >= 14
