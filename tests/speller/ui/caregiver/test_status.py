"""The one status: whether the patient can be heard, and if not, why."""

from dataclasses import replace
from unittest.mock import patch

import numpy as np
from PySide6.QtCore import QPoint
from PySide6.QtGui import QImage

from speller.bedside.bedside import GUESS_KEPT_S, NIGHT_ALERT_EVERY_S
from speller.profiles.profile import create_profile
from speller.switches.switch import Draft
from speller.ui.status import CALLING, HEARD, NOT_HEARD, ONLY_SHOWN, QUIET_S
from speller.ui.theme import theme
from speller.voice.sound import Tone
from tests.speller.ui.ward import until

NO_SOUND = "there is no sound output"


def test_a_lost_signal_and_a_pause_never_look_live_even_in_full_screen(ward, listen):
    sensor, stage = listen(), ward.workspace.stage
    ward.click("Full screen")
    bars = (ward.workspace.status_bar, stage.window.status_bar)
    until(lambda: all(bar.status.headline in (HEARD, ONLY_SHOWN) for bar in bars))
    sensor.fail()
    until(lambda: all(bar.headline.text() == NOT_HEARD for bar in bars))
    assert all("Check the cable" in bar.words.text() for bar in bars)
    assert "Choosing" not in ward.text()
    assert (ward.scene.unheard, ward.scene.fault) == (True, True)
    sensor.flow()
    ward.reads("Choosing   ● Sensor connected")
    assert not ward.scene.unheard
    ward.click("Pause")
    until(lambda: "Press Start" in bars[0].words.text())
    assert "Leave full screen, then press Start" in bars[1].words.text()
    assert (ward.scene.unheard, ward.scene.fault) == (True, False)
    assert [bar.headline.text() for bar in bars] == [NOT_HEARD] * 2
    assert "not listening" in stage.window.patient_screen.scene.notice


def test_the_status_names_night_and_a_message_that_is_showing(ward, listen):
    listen()
    ward.click("Night")
    ward.reads("Night mode   Choosing")
    ward.click("Night")
    ward.click_tile("Yes")
    ward.reads("Message on screen")
    assert "Choosing" not in ward.text()
    assert "Night mode" not in ward.text()


def test_during_a_call_the_status_still_says_whether_the_patient_can_go_on(ward, listen):
    sensor, bar = listen(), ward.workspace.status_bar
    ward.click_tile("Call for help")
    until(lambda: bar.status.headline == CALLING)
    assert bar.status.activity.startswith((HEARD, ONLY_SHOWN))
    sensor.fail()
    until(lambda: bar.status.activity.startswith(NOT_HEARD))


def test_nothing_moves_whatever_is_wrong_or_said(ward):
    workspace = ward.window.open_person(create_profile("Bed 4"))
    talk = workspace.talk

    def places():
        for _ in range(3):
            workspace.tick()
            ward.window.grab()  # lays everything out
        widgets = (talk.start_button, talk.monitor_button, talk.patient_screen)
        return [(each.mapTo(ward.window, QPoint()), each.size()) for each in widgets]

    before = places()
    for number in range(5):
        ward.bedside.troubles.report(f"topic {number}", f"Trouble {number}. " * 40)
        ward.click_tile("Yes")
        ward.bedside.announcer.put_away()
    assert places() == before
    ward.click("Show all")
    assert all(f"Trouble {number}" in ward.text() for number in range(5))


def test_a_dismissed_warning_returns_while_its_cause_lasts(ward, skip_s):
    profile = create_profile("Bed 4")
    profile.change(choosing=replace(profile.settings.choosing, hand_switch=True))
    ward.sound.names.clear()
    ward.window.open_person(profile)
    ward.bedside.troubles.report("recording", "The disk is full.")
    ward.bedside.troubles.report("window", "It happened once.")

    def dismiss():
        ward.reads(NO_SOUND)
        ward.click("Dismiss")
        until(lambda: NO_SOUND not in ward.text())

    dismiss()
    assert ONLY_SHOWN in ward.text()
    skip_s(QUIET_S)
    ward.reads("The disk is full.")
    assert "It happened once." not in ward.text()
    dismiss()
    ward.click_tile("Yes")
    ward.reads(NO_SOUND)
    assert "The disk is full." not in ward.text()
    dismiss()
    ward.click_tile("Call for help")
    ward.reads(NO_SOUND)
    assert "The disk is full." in ward.text()


def test_at_night_a_lost_sensor_is_silent_and_dark_until_it_has_lasted(ward, skip_s, listen):
    sensor, bar = listen(), ward.workspace.status_bar

    def alerts_after(seconds):
        skip_s(seconds)
        ward.workspace.tick()
        return alert.call_count

    with patch.object(ward.bedside.speaker, "alert", wraps=ward.bedside.speaker.alert) as alert:
        ward.click("Night")
        sensor.fail()
        ward.reads("Check the cable")
        assert alerts_after(NIGHT_ALERT_EVERY_S - 60) == 0
        assert (ward.sound.heard, bar.property("look")) == ([], "calm-alarm")
        assert [alerts_after(seconds) for seconds in (60, 60, NIGHT_ALERT_EVERY_S)] == [1, 1, 2]
        until(lambda: Tone.FAULT in ward.sound.heard)
        assert bar.property("look") == "alarm"
        ward.click("Settings")
        ward.click("Sound a sensor fault that lasts five minutes")
        assert alerts_after(NIGHT_ALERT_EVERY_S) == 2
        ward.click("Talk")
        ward.click("Night")
        assert alerts_after(0) == 3


def test_the_window_is_dark_around_a_paused_screen_in_the_light_theme(ward):
    def brightest():
        ward.workspace.tick()
        image = ward.window.grab().toImage().convertToFormat(QImage.Format.Format_Grayscale8)
        return np.percentile(np.frombuffer(image.constBits(), np.uint8), 99)

    profile = create_profile("Bed 4")
    profile.change(look=replace(profile.settings.look, theme="light"))
    ward.window.open_person(profile)
    assert brightest() > 200
    ward.click_tile("Pause")
    assert brightest() < 120
    ward.click("History")
    assert brightest() > 200


def test_choosing_the_light_theme_at_night_waits_for_the_morning(ward):
    ward.window.open_person(create_profile("Bed 4"))
    ward.click("Night")
    ward.click("Settings")
    ward.pick("Theme", "Light")
    assert theme().name == "dark"
    ward.click("Talk")
    ward.click("Night")
    until(lambda: theme().name == "light")


def test_the_tiles_have_most_of_a_small_window(ward):
    screen = ward.window.open_person(create_profile("Bed 4")).talk.patient_screen
    ward.window.grab()
    assert ward.window.height() == 768
    assert screen.height() >= 580


def test_a_guess_outlasts_a_short_fault_but_not_a_long_one(ward, skip_s, listen):
    sensor, switchboard = listen(), ward.bedside.switchboard
    switchboard.menu_switch.draft = Draft("i need help", (0.8, 0.9, 0.9, 0.9, 0.9), showing=True)
    switchboard.update()
    sensor.fail()
    ward.reads("Check the cable")
    assert ward.scene.view.text == "i need help"
    skip_s(GUESS_KEPT_S)
    until(lambda: ward.scene.view.text == "i need")
