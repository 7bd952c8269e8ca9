"""The real window, with every sample arriving over real LSL."""

from dataclasses import replace

import pytest

from drivers.recording import Origin
from speller.profiles.history import Route
from speller.profiles.profile import create_profile
from speller.sources.choice import SourceChoice
from speller.switches.switch import Draft
from speller.voice.sound import Tone
from tests.speller.people import calibrated, clear_person, runs_of
from tests.speller.ui.operator.walk import Walk
from tests.speller.ui.remote_patient import RemotePatient
from tests.speller.ui.ward import until
from tests.speller.voice.capture import needs_a_voice


@pytest.fixture
def patient(ward):
    patient = RemotePatient(ward, clear_person(day=1))
    yield patient
    patient.switch_off()


def open_with_stream(ward, patient, origin=Origin.SENSOR):
    profile = create_profile("Bed 4")
    calibrated(profile, [replace(run, origin=origin) for run in runs_of(clear_person())])
    profile.change(source=SourceChoice("stream", patient.name))
    ward.window.open_person(profile)
    ward.click("Start")
    return profile


@needs_a_voice
def test_from_a_first_start_through_calibration_to_a_spoken_message(ward, patient):
    walk = Walk(ward)
    walk.set_up("Bed 4")
    walk.connect_stream(patient.name)
    walk.calibrate(blocks=2)
    assert walk.profile.models.load_in_use().card.score.usable
    walk.start_talking()
    patient.wish = ward.wish_to_say("Suction mouth")
    message = ward.next_said().text
    assert message == "Please suction my mouth."
    sound = until(lambda: next((s for s, _ in ward.sound.played if s.name == message), None))
    assert sound.duration_s > 0.2  # where there is no eSpeak NG, a beep stands in
    assert not sound.is_silent
    assert [entry.route for entry in walk.profile.history.entries()] == [Route.BRAIN]


@pytest.mark.parametrize("fault", ["killed", "stalled"])
def test_a_fault_in_the_middle_of_a_word_loses_nothing(ward, patient, fault):
    profile = open_with_stream(ward, patient)
    until(lambda: ward.bedside.talk and ward.bedside.talk.trial)
    patient.wish = ward.wish_to_spell("quilt", takes_words=False)
    until(lambda: ward.bedside.switchboard.view.text == "qu")
    patient.silent = True
    if fault == "killed":
        patient.switch_off()
    until(lambda: ward.scene.notice and Tone.FAULT in ward.sound.heard)
    ward.reads("Sensor problem")
    assert ward.bedside.talk.trial is None
    assert ward.scene.view.text.startswith("qu")
    patient.silent = False
    if fault == "killed":
        patient.switch_on()
    assert ward.next_said().text.rstrip(".") == "Quilt"
    assert [entry.route for entry in profile.history.entries()] == [Route.BRAIN]
    ward.reads("Sensor connected")


@pytest.mark.parametrize("origin", [Origin.SIMULATED, Origin.RECORDED])
def test_a_model_of_a_stand_in_never_speaks_for_the_person(ward, patient, origin):
    open_with_stream(ward, patient, origin)
    ward.reads("knows nothing of this one")
    assert ward.bedside.talk.trial is None


def test_the_person_and_a_stand_in_never_get_each_others_letters(ward, patient):
    profile = create_profile("Bed 4")
    calibrated(profile, [replace(run, origin=Origin.SENSOR) for run in runs_of(clear_person())])
    profile.change(source=SourceChoice("stream", patient.name))
    profile.drafts.save(Draft("my leg", showing=True))
    ward.talk_with_stand_in(profile)
    assert ward.bedside.switchboard.view.text == ""
    ward.bedside.talk.wish = ward.wish_to_spell("quilt", takes_words=False)
    until(lambda: profile.stand_in_drafts.load().text.startswith("q"))
    ward.click("Pause")
    ward.bedside.disconnect()
    until(lambda: ward.scene.view.text == "my leg")
    ward.click("Start")
    until(lambda: ward.bedside.talk and ward.bedside.talk.trial)
    assert profile.drafts.load().text == ward.bedside.switchboard.view.text == "my leg"


@needs_a_voice
def test_by_ear_no_trial_begins_on_a_prompt_that_was_not_heard(ward, patient):
    profile, outputs = create_profile("Bed 4"), dict(ward.sound.names)
    runs = runs_of(clear_person(), classes=("left_hand", "rest"), each=8)
    calibrated(profile, [replace(run, origin=Origin.SENSOR) for run in runs])
    by_ear = replace(profile.settings.choosing, by_ear=True)
    profile.change(source=SourceChoice("stream", patient.name), choosing=by_ear)
    ward.sound.names.clear()
    ward.window.open_person(profile)
    ward.click("Start")
    ward.reads("prompts cannot be heard")
    assert not ward.bedside.sensor.trials
    ward.sound.names.update(outputs)
    until(lambda: ward.bedside.sensor.trials)
