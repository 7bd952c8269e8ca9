import pytest

from speller.switches.switch import Activity
from tests.speller.switches.patients import KEYBOARD, KINDS, PAUSE, Patient


@pytest.mark.parametrize("manner", ["rest", "stuck", "random"])
@pytest.mark.parametrize(("tasks", "rest"), [(1, True), (2, False), (3, True), (4, True)])
def test_someone_who_wants_nothing_says_nothing(tasks, rest, manner):
    assert Patient(accuracy=0.75, tasks=tasks, rest=rest).idle(500, manner).wrong == 0


@pytest.mark.parametrize("manner", ["rest", "stuck", "random"])
def test_idling_on_the_keyboard_neither_says_nor_loses_the_sentence(manner):
    patient = Patient(accuracy=0.732)
    patient.press(KEYBOARD, *(f"key:{letter}" for letter in "my arm h"))
    assert patient.idle(300, manner).wrong == 0
    assert patient.switch.draft.text.startswith("my arm")


def test_a_person_with_no_signal_says_nothing():
    tally = Patient(accuracy=0.732, true_accuracy=1 / 3).talk(3)
    assert tally.gave_up == 3


@pytest.mark.parametrize("manner", ["rest", "stuck", "random"])
def test_the_screen_dims_and_the_patient_wakes_it(manner):
    patient = Patient(accuracy=0.732)
    patient.idle(80, manner)
    assert (patient.switch.activity, patient.view.dimmed) == (Activity.STANDBY, True)
    assert patient.say("2.2").text == "2.2"


def test_a_message_after_a_long_rest_costs_a_few_trials_more():
    tally = Patient(accuracy=0.732).talk(30, pause=40)
    assert tally.correct == 30
    assert tally.trials / 30 < 24


@pytest.mark.parametrize("tasks", [1, 3])
@pytest.mark.parametrize("kind", KINDS)
def test_each_switch_dims_and_wakes(kind, tasks):
    patient = Patient(kind, tasks=tasks)
    patient.pursue_until(None, lambda: patient.switch.activity is Activity.RESTING)
    patient.pursue_until(None, lambda: patient.switch.activity is Activity.STANDBY)
    assert patient.say("2.2").text == "2.2"


@pytest.mark.parametrize("kind", KINDS)
def test_a_patient_pauses_in_silence_and_comes_back_unaided(kind):
    patient = Patient(kind)
    patient.pursue_until(patient.wish(PAUSE), lambda: patient.switch.activity is Activity.PAUSED)
    assert patient.idle(100, "stuck").wrong == 0
    assert patient.switch.activity is Activity.PAUSED
    assert patient.say("2.2").text == "2.2"


def test_a_screen_woken_by_hand_expects_a_message():
    patient = Patient(accuracy=0.732)
    patient.idle(60)
    patient.press("tile:to-m0")
    assert not patient.view.dimmed
    assert sum(tile.belief for tile in patient.view.tiles) > 0.3


@pytest.mark.parametrize(("claimed", "true"), [(0.732, 0.55), (0.95, 0.65)])
def test_a_stale_model_slows_down_and_is_flagged(claimed, true):
    patient = Patient(accuracy=claimed, true_accuracy=true)
    tally = patient.talk(15)
    assert (tally.wrong, patient.switch.stale) == (0, True)
    assert tally.correct >= 14
    assert tally.trials / 15 > 25


@pytest.mark.parametrize("accuracy", [0.55, 0.732])
def test_an_honest_model_is_not_flagged_in_talk_or_in_silence(accuracy):
    patient = Patient(accuracy=accuracy)
    patient.talk(15)
    assert not patient.switch.stale
    patient.idle(400, "changing")
    assert not patient.switch.stale


def test_the_flag_falls_when_the_model_fits_again():
    patient = Patient(accuracy=0.732, true_accuracy=0.55)
    patient.talk(10)
    assert patient.switch.stale
    refitted = Patient(accuracy=0.732)
    refitted.switch = refitted.rehearsal.switch = patient.switch
    refitted.talk(25)
    assert not patient.switch.stale
