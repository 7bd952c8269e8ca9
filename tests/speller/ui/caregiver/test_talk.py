from dataclasses import replace

import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox

from drivers.files.reading import read_recording
from drivers.people.grids import OEG16
from drivers.people.paced import PersonSource
from speller.profiles.history import Route
from speller.profiles.profile import create_profile, open_profile
from speller.rehearsal.stand_in import wish_to_answer
from speller.switches.switch import Layout, Meaning
from speller.voice.sound import Tone
from tests.speller.people import calibrated, clear_person, runs_of
from tests.speller.ui.ward import click, until
from tests.speller.voice.capture import needs_a_voice


def test_the_demo_is_calibrated_and_says_the_tile_that_is_clicked(ward):
    ward.click("Try the demo")
    until(lambda: ward.workspace and ward.bedside.talk)
    assert ward.bedside.talk.model.card.score.usable
    ward.reads("Simulated person")
    ward.click_tile("Yes")
    ward.bedside.sensor.stand_in.speed = 2000
    until(lambda: ward.scene.message)
    assert ward.scene.message == "Yes"
    assert [entry.route for entry in ward.bedside.profile.history.entries()] == [Route.SIMULATION]
    folder = ward.bedside.profile.folder
    ward.click("People")
    assert not folder.exists()


def test_a_held_number_key_makes_the_stand_in_do_that_task(talking):
    talking.workspace.speed.setFocus()  # where a 2 would mean "256× speed"
    QTest.keyPress(talking.window.windowHandle(), Qt.Key.Key_2)
    talking.reads("The stand-in does")
    task, sensor = talking.bedside.talk.tasks[1], talking.bedside.sensor
    until(lambda: (sensor.probabilities or {}).get(task, 0) > 0.9)
    QTest.keyRelease(talking.window.windowHandle(), Qt.Key.Key_2)
    until(lambda: (sensor.probabilities or {}).get("rest", 0) > 0.9)


def test_the_stand_in_waits_in_a_menu_for_the_next_click(talking):
    talking.click_tile("Pain")
    talking.reads("Click the tile that it should want next")
    assert talking.scene.view.path[-1] == "Pain"
    assert talking.bedside.talk.trial is None


def test_the_patient_pauses_and_wakes_the_screen_unaided(talking):
    talking.click_tile("Pause")
    talking.reads("Paused by the patient, who can still wake it or call")
    talking.click_tile("Wake up")
    until(lambda: talking.scene.view.layout is Layout.MENU)
    assert talking.bedside.profile.history.entries() == []


@needs_a_voice
def test_a_call_rings_until_it_is_answered_even_when_locked(talking):
    assert talking.next_said(talking.wish_to_say("Call for help")).meaning is Meaning.CALL
    talking.click("Lock")
    until(lambda: Tone.RING in talking.sound.heard)
    talking.reads("Bed 4 is calling for help")
    talking.click("Answer the call")
    assert not talking.bedside.speaker.ringing


def test_the_lock_ignores_touches_until_it_is_held(ward):
    ward.window.open_person(create_profile("Bed 4"))
    ward.click("Lock")
    ward.click_tile("Yes")
    click(ward.workspace.lock)
    assert ward.workspace.lock.locked
    assert not ward.window.close()
    assert not ward.workspace.tabs["Menus"].isEnabled()
    assert ward.bedside.profile.history.entries() == []
    QTest.mousePress(ward.workspace.lock, Qt.MouseButton.LeftButton)
    until(lambda: not ward.workspace.lock.locked)
    QTest.mouseRelease(ward.workspace.lock, Qt.MouseButton.LeftButton)
    ward.click_tile("Yes")
    assert [entry.text for entry in ward.bedside.profile.history.entries()] == ["Yes"]


@needs_a_voice
def test_without_any_calibration_a_caregiver_can_choose_by_hand(ward):
    ward.window.open_person(create_profile("Bed 4"))
    ward.reads("not calibrated yet")
    ward.click_tile("No")
    until(lambda: ward.sound.words == ["No"])
    (entry,) = ward.bedside.profile.history.entries()
    assert (entry.route, entry.probability) == (Route.HAND, None)
    ward.click("Go to Set-up")
    assert ward.workspace.tabs["Set-up"].isChecked()


def test_a_patients_key_takes_the_lit_tile_and_never_presses_a_button(ward, monkeypatch):
    monkeypatch.setattr("speller.bedside.scanner.BOUNCE_S", 0)
    monkeypatch.setattr("speller.bedside.announcer.SHOWN_AT_LEAST_S", 60)
    profile = create_profile("Bed 4")
    profile.change(choosing=replace(profile.settings.choosing, hand_switch=True, hand_step_s=60))
    ward.window.open_person(profile)
    ward.window.activateWindow()
    until(lambda: ward.window.isActiveWindow() and ward.scene.view)
    ward.reads("takes what is lit")
    ward.workspace.lock.setFocus()
    QTest.keyClick(ward.window.windowHandle(), Qt.Key.Key_Space)
    until(lambda: [tile.label for tile in ward.scene.view.tiles if tile.task] == ["Yes"])
    for _ in range(2):  # the second comes while the message is shown
        QTest.keyClick(ward.window.windowHandle(), Qt.Key.Key_Space)
        ward.workspace.tick()
    assert [(e.text, e.route) for e in profile.history.entries()] == [("Yes", Route.HAND)]
    assert not ward.workspace.lock.locked
    ward.click("History")
    ward.reads("switch works only on the Talk page")


def test_a_double_click_on_a_menu_says_nothing(ward):
    ward.window.open_person(create_profile("Bed 4"))
    ward.click_tile("Pain")
    cramp, left, where = ward.control("Cramp"), Qt.MouseButton.LeftButton, QPointF(9, 9)
    for kind in (QEvent.Type.MouseButtonDblClick, QEvent.Type.MouseButtonRelease):
        event = QMouseEvent(kind, where, where, left, left, Qt.KeyboardModifier.NoModifier)
        QApplication.sendEvent(cramp, event)
    assert ward.bedside.profile.history.entries() == []


def test_a_locked_full_screen_can_be_had_and_left_on_one_monitor(ward):
    window = ward.window.open_person(create_profile("Bed 4")).stage.window
    ward.click("Lock")
    ward.workspace.tick()
    ward.click("Full screen")
    click(window.leave)
    assert not window.isVisible()
    assert ward.workspace.lock.locked
    assert not ward.window.close()


def test_a_question_gets_its_answer_and_probability(talking):
    talking.click("Ask a question…")
    talking.control("Question", QComboBox).setEditText("Tea or <b>coffee</b>?")
    QTest.keyClicks(talking.control("Answer 1"), "Tea")
    talking.click("Ask")
    talking.reads("needs 2 to 6 answers")
    QTest.keyClicks(talking.control("Answer 2"), "Coffee")
    talking.click("Ask")
    assert talking.bedside.switchboard.view.layout is Layout.QUESTION
    answer = talking.next_said(wish_to_answer(1))
    assert (answer.text, answer.question) == ("Coffee", "Tea or <b>coffee</b>?")
    assert answer.probability >= 0.99
    talking.reads("% sure")


def test_a_question_that_is_not_answered_is_never_guessed(talking):
    talking.bedside.ask("Are you in pain?")
    assert talking.next_said().meaning is Meaning.NO_ANSWER
    talking.reads("No reliable answer")
    assert not {"Yes", "No"} & set(talking.sound.words)


def test_a_spelled_sentence_survives_a_restart_and_can_be_kept_as_a_tile(talking):
    talking.bedside.talk.wish = talking.wish_to_spell("open the blinds")
    switchboard = talking.bedside.switchboard
    until(lambda: switchboard.view.text.startswith("open "))
    talking.bedside.end()
    shown = switchboard.menu_switch.draft.text
    assert len(shown) >= len(switchboard.view.text)
    talking.click("People")
    talking.talk_with_stand_in(open_profile("Bed 4"), speed=1)
    assert talking.bedside.switchboard.view.text == shown
    talking.bedside.sensor.stand_in.speed = 2000
    said = talking.next_said(talking.wish_to_spell("open the blinds"))
    assert said.text.rstrip(".") == "Open the blinds"
    talking.click("Keep as a tile")
    assert said.text in talking.bedside.profile.menus.load().messages()


def test_trials_wait_while_the_patient_cannot_see_their_screen(talking):
    talking.click("History")
    talking.reads("The patient cannot see their screen")
    assert talking.bedside.talk.trial is None
    talking.click("Show it")
    until(lambda: talking.bedside.talk.trial)
    talking.click("Ask a question…")
    until(lambda: talking.bedside.unseen and talking.bedside.talk.trial is None)
    talking.click("Cancel")
    talking.click("Full screen")
    talking.workspace.show_page("History")
    until(lambda: talking.bedside.talk.trial)
    own = talking.workspace.stage.window
    bar = (own.status_bar.headline, own.status_bar.words)
    until(lambda: sum("Simulated" in each.text() for each in bar) == 1)
    assert not any("Simulated" in getattr(each, "text", "") for each in own.patient_screen.strokes)


def test_an_unusable_model_takes_an_override_and_marks_every_message(ward):
    profile = calibrated(create_profile("Bed 4"))
    good = profile.models.load_in_use()
    unusable = replace(good.card, score=replace(good.card.score, p_value=0.2))
    number = profile.models.add(replace(good, card=unusable))
    ward.window.open_person(profile)
    ward.click("Start")
    ward.reads("no usable signal")
    assert ward.bedside.talk is None
    profile.models.use(number, overridden=True)
    ward.talk_with_stand_in(profile)
    ward.next_said(ward.wish_to_say("Yes"))
    until(lambda: ward.scene.unverified)
    assert profile.history.entries()[0].unverified


def test_another_montage_is_refused_by_naming_the_difference(ward):
    ward.window.open_person(calibrated(create_profile("Bed 4")))
    fewer = replace(OEG16, pairs=OEG16.pairs[1:])
    ward.bedside.connect(PersonSource(clear_person(montage=fewer), "Stand-in", 100))
    ward.click("Start")
    ward.reads(f"lacks {OEG16.names[0]}")
    assert ward.bedside.talk.trial is None


@pytest.mark.parametrize("part", ["decoder", "voice", "history"])
def test_an_error_is_shown_and_the_conversation_goes_on(talking, monkeypatch, part):
    def fail(*_, **__):
        raise RuntimeError("the patient's words")

    target = {
        "decoder": "speller.models.model.Model.decide",
        "voice": "speller.voice.speaker.Speaker.say",
        "history": "speller.profiles.history.History.add",
    }[part]
    with monkeypatch.context() as patch:
        patch.setattr(target, fail)
        talking.bedside.talk.wish = talking.wish_to_say("No")
        talking.reads("RuntimeError")
    assert talking.next_said(talking.wish_to_say("Yes")).text == "Yes"
    until(lambda: "RuntimeError" not in talking.text())


def test_a_conversation_is_recorded_without_its_words_and_within_the_limit(ward, monkeypatch):
    monkeypatch.setattr("speller.bedside.talk.RECORDING_S", 100)
    profile = calibrated(create_profile("Bed 4"), runs_of(clear_person()))
    ward.talk_with_stand_in(profile)
    ward.next_said(ward.wish_to_say("Yes"))
    until(lambda: len(list(profile.conversations.folder.glob("*.snirf"))) >= 2)
    ward.click("Pause")
    saved = [read_recording(path) for path in profile.conversations.folder.glob("*.snirf")]
    assert {event.name for each in saved for event in each.events} == {"trial"}
    ward.bedside.change_settings(recordings_limit_mb=0)
    ward.click("Start")
    until(lambda: not list(profile.conversations.folder.glob("*.snirf")))
