"""Going on after a restart, with nobody at the computer."""

import os
import subprocess
from dataclasses import replace
from datetime import datetime, timedelta

import pytest

from drivers.lsl.outlet import Outlet
from drivers.recording import Origin
from speller import autostart
from speller.bedside.checkpoint import Checkpoint, key_of, load_checkpoint, save_checkpoint
from speller.home import journal_folder
from speller.profiles.profile import create_profile
from speller.profiles.settings import NightSettings
from speller.sources.choice import SourceChoice
from speller.switches.switch import Activity, Draft
from speller.ui.window import Window
from tests.drivers.lsl.devices import unique_name, wait_until
from tests.speller.people import calibrated, clear_person, runs_of, saved
from tests.speller.ui.remote_patient import RemotePatient
from tests.speller.ui.ward import until


def with_stream(name):
    profile = create_profile("Bed 4")
    calibrated(profile, [replace(run, origin=Origin.SENSOR) for run in runs_of(clear_person())])
    profile.change(source=SourceChoice("stream", name))
    return profile


def restart(ward):
    ward.close()
    ward.sound.played.clear()
    ward.window = Window(ward.sound)
    ward.window.show()
    ward.window.resume()


def test_the_setting_is_in_the_window_and_says_why_it_failed(ward, login_entry):
    ward.window.open_person(create_profile("Bed 4"))
    ward.click("Settings")
    box = ward.control("Start with the computer")
    assert not box.isChecked()
    box.click()
    assert login_entry.starts(autostart.resume_command())
    box.click()
    login_entry.path.parent.rmdir()
    login_entry.path.parent.touch()
    box.click()
    ward.reads("a file is in the way")
    assert not box.isChecked()


def test_it_waits_for_the_sensor_and_the_sentence_is_finished_by_the_patient(ward):
    patient = RemotePatient(ward, clear_person(day=1))
    ward.window.open_person(with_stream(patient.name))
    ward.click("Start")
    until(lambda: ward.bedside.talk and ward.bedside.talk.trial)
    patient.switch_off()
    until(lambda: ward.bedside.fault)
    for label in ("Keyboard", "q", "u"):  # by hand, since a doubtful end is kept but not shown
        ward.click_tile(label)
    for name in ("Night", "Full screen", "Lock"):
        ward.click(name)
    restart(ward)
    until(lambda: ward.bedside.fault)
    assert ward.workspace.lock.locked
    assert ward.workspace.stage.window.isVisible()
    assert ward.scene.night
    assert ward.scene.view.text.startswith("qu")
    assert (ward.sound.words, ward.bedside.profile.history.entries()) == ([], [])
    patient.wish = ward.wish_to_spell("quilt", takes_words=False)
    patient.switch_on()
    assert ward.next_said().text.rstrip(".") == "Quilt"
    patient.switch_off()


@pytest.mark.parametrize("clicks", [["Pause"], ["People", "Leave"]])
def test_a_caregivers_pause_stays(ward, clicks):
    ward.window.open_person(with_stream(unique_name()))
    ward.click("Start")
    until(lambda: ward.workspace.talk.start_button.text() == "Pause")  # a tile has that name too
    for name in clicks:
        ward.click(name)
    restart(ward)
    ward.reads("Press Start")
    assert ward.bedside.sensor is None


def test_the_patients_pause_stays(ward):
    patient = RemotePatient(ward, clear_person(day=1))
    ward.window.open_person(with_stream(patient.name))
    ward.click("Start")
    until(lambda: ward.bedside.talk and ward.bedside.talk.trial)
    ward.bedside.switchboard.menu_switch.sleep(Activity.PAUSED)
    restart(ward)
    until(lambda: ward.bedside.sensor and len(ward.bedside.sensor.trials) > 2)
    assert ward.bedside.switchboard.menu_switch.activity is Activity.PAUSED
    patient.switch_off()


def test_a_call_rings_again_only_until_it_is_answered(ward):
    ward.window.open_person(create_profile("Bed 4"))
    ward.click_tile("Call for help")
    until(lambda: ward.bedside.speaker.ringing)
    restart(ward)
    assert ward.bedside.speaker.ringing
    ward.click("Answer the call")
    assert ward.sound.words == []
    restart(ward)
    assert not ward.bedside.speaker.ringing


def test_a_night_that_was_turned_off_stays_off_for_that_night_only(ward):
    began = datetime.now() - timedelta(hours=1)
    minute, profile = began.hour * 60 + began.minute, create_profile("Bed 4")
    profile.change(night=NightSettings(False, True, minute, (minute + 180) % (24 * 60)))
    ward.window.open_person(profile)
    ward.click("Night")
    restart(ward)
    assert not ward.bedside.night.active
    ward.window.leave()
    save_checkpoint(Checkpoint(key_of(profile), skipped_night=began.date() - timedelta(days=1)))
    restart(ward)
    assert ward.bedside.night.active


def test_a_start_that_fails_is_tried_again(ward, tmp_path, monkeypatch):
    monkeypatch.setattr("speller.ui.resumption.RETRY_MS", 200)
    profile = calibrated(create_profile("Bed 4"))
    profile.change(source=SourceChoice("recorded", recordings=(str(tmp_path / "run1.snirf"),)))
    save_checkpoint(Checkpoint(key_of(profile), listening=True))
    restart(ward)
    ward.reads("no such file")
    assert load_checkpoint().listening
    saved(runs_of(clear_person(), count=1), tmp_path)
    until(lambda: ward.bedside.talk)


def test_a_deleted_person_or_a_damaged_checkpoint_leaves_it_on_people(ward, home):
    profile = create_profile("Bed 4")
    ward.window.open_person(profile)
    ward.window.leave()
    profile.delete()
    restart(ward)
    assert (ward.workspace, ward.front) == (None, ward.window)
    (home / "checkpoint.json").write_text("{")
    restart(ward)
    ward.reads("checkpoint.json is damaged")


def test_a_killed_app_listens_again_with_its_sentence_and_runs_only_once(home):
    name, person = unique_name(), clear_person(day=1)
    profile = with_stream(name)
    profile.drafts.save(Draft("my left leg", showing=True))
    save_checkpoint(Checkpoint(key_of(profile), listening=True, locked=True))
    command, now_s = autostart.resume_command(), 0.0
    at_login = os.environ | {"SPELLER_HOME": str(home.with_name("another"))}  # the command's wins

    def journals():
        return set(journal_folder().glob("*.journal"))

    def records_anew(known):
        nonlocal now_s
        outlet.push(person.advance(now_s := now_s + 0.25))
        return any(path.stat().st_size > 20_000 for path in journals() - known)

    for _ in range(2):
        left = journals()
        with subprocess.Popen(command, env=at_login) as app:
            outlet = Outlet(name, person.montage, 4.0, Origin.SENSOR)
            try:
                wait_until(lambda known=left: records_anew(known), 120)
                wait_until(lambda known=left: not known & journals(), 120)
                if left:
                    second = subprocess.run(command, env=at_login, capture_output=True, text=True)
            finally:
                app.kill()
                outlet.close()
    assert (second.returncode, "already open" in second.stderr) == (2, True)
    assert any(profile.conversations.folder.glob("*.snirf"))
    assert profile.drafts.load().text.startswith("my left leg")
    assert profile.history.entries() == []
    assert (load_checkpoint().listening, load_checkpoint().locked) == (True, True)
