"""From the first page to a talking person."""

from dataclasses import replace

from PySide6.QtTest import QTest

from speller.bench.tasks import BY_EAR, titles
from speller.profiles.profile import create_profile
from speller.sessions.timing import Phase
from speller.voice.sound import Tone
from tests.speller.people import CLASSES, calibrated, clear_person, runs_of
from tests.speller.ui.operator.walk import RUN_TIMEOUT_S, Walk
from tests.speller.ui.ward import until
from tests.speller.voice.capture import needs_a_voice


def practise(ward, step, shift=0):
    ward.click("Start practice")
    while step.practice:
        answer = until(lambda: step.panel.problem).answer
        QTest.keyClick(step.panel, str((answer + shift) % 4 + 1))


def test_the_whole_path_with_the_simulated_person(ward, monkeypatch):
    walk = Walk(ward)  # with its training and drawing in processes of their own
    monkeypatch.setattr("speller.bench.practice.INSTRUCTION_S", 0)
    walk.set_up()
    walk.go_on("Source")
    walk.connect_simulated()
    ward.reads("The sensor fits")
    ward.reads("light intensity, 16 pairs, 12.2 Hz measured")
    walk.go_on("Tasks")
    practise(ward, walk.go_on("Practice"))
    assert walk.profile.settings.paces_s.keys() == {"calculation", "stroop", "graphic"}
    ward.reads("Calculate and Shapes")
    walk.go_on("Calibration")
    walk.calibrate()
    ward.reads("simulated trials that it did not learn from")
    ward.reads("4 blocks to go")
    while not walk.profile.models.card(walk.profile.models.in_use().number).score.usable:
        walk.calibrate()
    result = walk.go_on("Result")
    until(lambda: not result.plots.picture.image.isNull())
    walk.start_talking()
    assert ward.next_said(ward.wish_to_say("Yes")).text
    assert not ward.bedside.troubles.messages


def test_a_practice_of_wrong_answers_sets_no_pace_and_says_so(ward, walk, monkeypatch):
    monkeypatch.setattr("speller.bench.practice.INSTRUCTION_S", 0)
    profile = create_profile("Bed 4")
    profile.change(tasks=("calculation",))
    practise(ward, walk.open(profile, "Practice"), shift=1)
    ward.reads("Too many errors to set a pace")
    assert not walk.profile.settings.paces_s


@needs_a_voice
def test_calibrating_by_ear_needs_no_screen(ward, walk):
    walk.set_up()
    ward.pick("Chooses", "By ear, with the eyes closed")
    assert walk.profile.settings.tasks == BY_EAR
    tasks = walk.go_to("Tasks")
    assert not tasks.list.ticks["stroop"].isEnabled()
    ward.click("Right hand")
    ward.pick("To rest", "Think through the alphabet, silently")
    walk.connect_stand_in(clear_person())
    run = walk.start_block()
    ward.workspace.show_page("History")
    until(lambda: "Thank you. Take a break." in ward.sound.words)
    ward.workspace.show_page("Set-up")
    walk.finish_run()
    cues = [titles([trial.name]).replace("Rest", "Alphabet") for trial in run.notes.trials]
    prompts = ward.sound.words[-len(cues) - 1 : -1]
    assert all(prompt.startswith(cue) for prompt, cue in zip(prompts, cues, strict=True))
    assert ward.sound.heard.count(Tone.STOP) == len(cues) == 18
    assert walk.profile.models.load_in_use().card.tasks == ("serial_subtraction", "left_hand")


def test_a_calibration_is_paused_stopped_and_continued_another_day(ward, walk):
    profile = create_profile("Bed 4")
    profile.change(tasks=("stroop",))
    walk.open(profile, "Calibration")
    ward.reads("No sensor is connected")
    walk.connect_stand_in(clear_person(), speed=100)
    run = walk.start_block()
    until(lambda: run.phase[0] is Phase.TASK and run.phase[1] < 0.6)
    ward.click("Pause")
    assert len(run.notes.left_out_s) == 1
    ward.bedside.sensor.stand_in.speed = 2000
    ward.click("Resume")
    until(lambda: run.done >= 8)
    ward.click("Stop")
    walk.finish_run()
    names = [trial.name for trial in run.notes.trials]
    done = min(names.count("stroop"), names.count("rest"))
    walk.open(profile, "Calibration")
    ward.reads(f"{done} of 30 trials")
    walk.connect_stand_in(clear_person(day=1))
    walk.calibrate()
    ward.reads(f"{done + 6} of 30 trials")
    assert len(profile.models.card(profile.models.numbers()[-1]).recipe.runs) == 2


def test_a_check_tops_the_model_up_and_is_charted(ward, walk, monkeypatch):
    # Two lapses in so short a check would fall short of the calibration, and keep the old model.
    monkeypatch.setattr("drivers.people.simulated.LAPSE_RATE", 0)
    profile = calibrated(create_profile("Bed 4"))
    walk.open(profile, "Fit")
    walk.connect_stand_in(clear_person(day=1))
    assert walk.check().usable
    ward.reads("Passed")
    ward.reads("Model 2 has learned today's fit")
    ward.click("Rate comfort…")
    ward.pick("How sleepy were you?", "5: very sleepy")
    ward.click("Save")
    assert profile.runs.all()[-1].comfort == {"sleepiness": 5}
    ward.click("Start talking")
    assert until(lambda: ward.bedside.talk).model.card.recipe.runs[-1].today
    days = walk.go_to("Across days")
    assert [row.text(1) for row in days.table.rows] == [
        "Check, simulated",
        "Calibration, simulated",
    ]


def test_talking_is_offered_once_practical_and_what_it_teaches_can_be_undone(ward, walk):
    walk.open(create_profile("Bed 4"), "Calibration")
    walk.connect_stand_in(clear_person())
    walk.calibrate(blocks=2)
    ward.reads("One more block should make the first messages")
    ward.click("Start talking")
    talk = until(lambda: ward.bedside.talk)
    calibrated_decoder = talk.model.decoder
    for label in ("Yes", "No", "Yes"):
        ward.next_said(ward.wish_to_say(label))
    until(lambda: talk.model.decoder is not calibrated_decoder, RUN_TIMEOUT_S)
    (today,) = walk.go_to("Learning").table.rows
    assert (today.text(1), float(today.text(2)) < 3) == ("3", True)
    ward.reads("has learned from")
    ward.click("Learn while the person talks")
    assert not walk.profile.settings.learning
    ward.click("Go back to the calibration…")
    ward.click("Forget")
    ward.reads("as it was calibrated")
    assert ward.bedside.talk.model.decoder is calibrated_decoder


def test_the_starter_menus_follow_a_language_that_is_set_here(ward, walk):
    walk.open(create_profile("Bed 4"), "Person")
    ward.pick("Language", "Deutsch")
    until(lambda: "Ja" in ward.bedside.switchboard.menus.messages())


def test_a_calibrated_person_goes_from_the_fit_straight_to_talking(ward, walk):
    walk.open(calibrated(create_profile("Bed 4")), "Fit")
    walk.connect_stand_in(clear_person(day=1))
    ward.click("Next: Talk")
    until(lambda: ward.bedside.talk)


def test_a_real_signal_that_is_too_weak_to_talk_with_is_called_so(ward, walk):
    profile = calibrated(create_profile("Bed 4"))
    model = profile.models.load_in_use()
    score = replace(model.card.score, bits_with_rest=0.05, bits_without_rest=0.05)
    profile.models.add(replace(model, card=replace(model.card, score=score)))
    walk.open(profile, "Result")
    ward.reads("A real signal, but too weak to talk with")
    ward.reads("too slow to be practical. Record more blocks, refit the sensor")


def test_a_failed_check_is_told_on_the_talk_page(ward, walk):
    walk.open(calibrated(create_profile("Bed 4")), "Fit")
    person, instead = clear_person(day=1), dict(zip(CLASSES, CLASSES[::-1], strict=True))
    perform = person.perform
    person.perform = lambda task, *times_s: perform(instead[task], *times_s)  # always the wrong one
    walk.connect_stand_in(person)
    assert not walk.check().usable
    ward.click("Dismiss")
    ward.click("Talk anyway")
    until(lambda: ward.bedside.talk)
    ward.reads("was not passed, so messages may be chance")


def test_a_person_with_no_signal_talks_only_after_an_override(ward, walk):
    profile = calibrated(create_profile("Bed 4"), runs_of(clear_person(strength=0), 3, each=9))
    walk.open(profile, "Result")
    walk.connect_stand_in(clear_person(strength=0, day=1), speed=1)
    ward.reads("There is no usable signal")
    ward.click("Talk anyway…")
    ward.click("Cancel")
    assert not profile.models.in_use().overridden
    ward.click("Talk anyway…")
    ward.click("Override")
    until(lambda: ward.bedside.talk)
    assert profile.models.in_use().overridden
