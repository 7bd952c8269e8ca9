"""The whole window: night mode, questions, and the earpiece's warning."""

from dataclasses import replace
from datetime import datetime

from PySide6.QtCore import QTime

from drivers.people.paced import PersonSource
from speller.profiles.profile import create_profile, open_profile
from speller.switches.switch import Meaning
from speller.ui.theme import theme
from tests.speller.people import calibrated, clear_person
from tests.speller.ui.ward import HURRIED, until
from tests.speller.voice.capture import needs_a_voice


def at(ward, day, hour):
    ward.bedside.night.now = lambda: datetime(2030, 1, day, hour)
    ward.workspace.tick()
    return ward.scene.night


def test_night_follows_the_clock_and_a_hand_can_end_one_night(ward):
    profile = create_profile("Bed 4")
    profile.change(look=replace(profile.settings.look, theme="light"))
    ward.window.open_person(profile)
    assert not at(ward, 1, 23)
    ward.click("Settings")
    ward.click("Night mode by the clock")
    ward.control("Night begins").setTime(QTime(21, 0))
    ward.click("Talk")
    assert [at(ward, 1, hour) for hour in (6, 7, 20, 21)] == [True, False, False, True]
    assert theme().name == "dark"
    ward.click("Night")
    assert not at(ward, 2, 3)
    assert theme().name == "light"
    assert not at(ward, 2, 12)
    assert at(ward, 2, 22)
    assert open_profile("Bed 4").settings.night.from_minute == 21 * 60


def test_the_patient_can_call_from_a_night_screen(talking):
    talking.click("Night")
    until(lambda: talking.scene.night and talking.scene.calm)
    assert not talking.sound.heard
    assert talking.next_said(talking.wish_to_say("Call for help")).meaning is Meaning.CALL
    assert talking.bedside.speaker.ringing


def test_a_yes_or_no_question_offers_i_dont_know(talking):
    talking.click("Ask a question…")
    talking.control("Question").setCurrentText("Is it Monday?")
    talking.click("Ask")
    talking.click_tile("I don't know")
    assert talking.next_said().text == "I don't know"


@needs_a_voice
def test_about_to_say_is_spoken_in_an_earpiece_and_never_in_the_room(ward):
    profile = calibrated(create_profile("Bed 4"))
    settings = profile.settings
    profile.change(choosing=replace(settings.choosing, sureness=4))
    ward.talk_with_stand_in(profile, clear_person(day=1, strength=2.5), speed=100)

    def warned_on():
        return {device for sound, device in ward.sound.played if "About to say" in sound.name}

    ward.next_said(ward.wish_to_say("Yes"))
    assert not warned_on()
    voice = replace(settings.voice, message_device="room", cue_device="ear")
    ward.bedside.change_settings(voice=voice)
    ward.next_said(ward.wish_to_say("No"))
    assert warned_on() == {"ear"}


def test_a_resting_stand_in_adds_nothing_to_what_a_hand_typed(ward):
    ward.window.open_person(calibrated(create_profile("Bed 4")))
    ward.bedside.connect(PersonSource(clear_person(day=1), "Stand-in", HURRIED))
    ward.click("Start")
    ward.click("Choose by hand")
    ward.bedside.sensor.stand_in.speed = 1
    ward.click_tile("Keyboard")
    for letter in "i need":
        ward.bedside.press(f"key:{letter}")
    ward.bedside.sensor.stand_in.speed = HURRIED
    lines, end_s = set(), ward.bedside.sensor.feed.now_s + 120

    def rested():
        ward.workspace.tick()
        lines.add(ward.scene.view.sure_text)
        return ward.bedside.sensor.feed.now_s > end_s

    until(rested)
    assert "i need" in lines <= {"i need", ""}
    assert not ward.scene.view.doubted
