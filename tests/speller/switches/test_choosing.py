import math

import pytest

from speller.errors import SpellerError
from speller.menus.starter import starter_menus
from speller.menus.tree import Action, Tile
from speller.switches.making import make_switch
from speller.switches.switch import Layout, Meaning, Role
from tests.speller.switches.patients import (
    HELP,
    KEYBOARD,
    KINDS,
    MISTAKE,
    Patient,
    classes_of,
    grid,
    link,
    menu_set,
    messages,
)

PEOPLE = [(1, True), (2, True), (3, True), (4, True), (2, False), (3, False), (4, False)]


@pytest.mark.parametrize("name_at_most", [None, 2])
@pytest.mark.parametrize(("tasks", "rest"), PEOPLE)
@pytest.mark.parametrize("kind", KINDS)
def test_a_clear_person_says_and_spells_what_they_want(kind, tasks, rest, name_at_most):
    patient = Patient(kind, tasks=tasks, rest=rest, name_at_most=name_at_most)
    assert patient.talk(6).correct == 6
    assert patient.finish("my leg").text == "My leg"


def test_every_starter_message_can_be_said():
    patient = Patient(menus=starter_menus())
    count = sum(tile.speaks for tile in patient.switch.tree.ends.values())
    assert patient.talk(count).correct == count >= 90


def test_the_reference_person_is_quick_and_right():
    tally = Patient(accuracy=0.732).talk(128)
    assert tally.correct >= 127
    assert tally.trials / 128 < 19


def test_a_weak_person_is_slower_but_as_right():
    tally = Patient(accuracy=0.55).talk(20)
    assert tally.correct == 20
    assert tally.trials / 20 > 25


def test_a_weak_person_can_reach_the_surest_level():
    tally = Patient(accuracy=0.55, sureness=4).talk(12)
    assert tally.correct == 12
    assert tally.trials / 12 < 80


@pytest.mark.parametrize("kind", KINDS)
def test_surer_is_slower_and_errs_less(kind):
    quickest, surest = (
        Patient(kind, grid(3, 3), accuracy=0.8, sureness=s).talk(80) for s in (0, 4)
    )
    assert quickest.trials < surest.trials
    assert quickest.wrong > surest.wrong


def test_an_outcome_tells_its_tile_probability_and_trials():
    patient = Patient(accuracy=0.732)
    outcome, trials = patient.pursue(patient.wish("3.4"))
    assert (outcome.meaning, outcome.tile.id, outcome.trials) == (Meaning.MESSAGE, "3.4", trials)
    assert 0.99 <= outcome.probability <= 1
    assert patient.view.path == ("home",)


@pytest.mark.parametrize("kind", KINDS)
def test_a_patient_can_change_their_mind(kind):
    patient = Patient(kind)
    patient.pursue_until(patient.wish("2.7"), lambda: patient.view.path[-1] == "m2")
    assert patient.say("5.1").text == "5.1"


@pytest.mark.parametrize("kind", KINDS)
def test_tiles_never_move_within_a_menu(kind):
    patient, places = Patient(kind, accuracy=0.6), {}
    for _ in range(150):
        keys = [tile.key for tile in patient.view.tiles]
        assert places.setdefault(patient.view.path, keys) == keys
        patient.pursue(patient.wish("4.4"), 1)
    assert len(places) > 1


def test_the_binary_switch_lights_one_tile_and_any_task_takes_it():
    switch = make_switch("binary", grid(), classes_of(3))
    assert [tile.label for tile in switch.view.tiles if tile.task] == ["Call for help"]
    switch.step({"rest": 1})
    assert [tile.label for tile in switch.view.tiles if tile.task] == ["m0"]
    switch.step({"graphic": 1})
    assert switch.view.path[-1] == "m0"


def test_the_multi_task_switch_lights_a_tile_for_each_task():
    switch = make_switch("multi-task", grid(), classes_of(3))
    switch.step({"rest": 1})
    lit = {tile.task: tile.label for tile in switch.view.tiles if tile.task}
    assert lit == {"calculation": "m2", "stroop": "m3", "graphic": "m4"}
    switch.step({"stroop": 0.5, "graphic": 0.45, "rest": 0.05})
    assert switch.view.path[-1] == "home"
    switch.step({"stroop": 1})
    assert switch.view.path[-1] == "m3"


@pytest.mark.parametrize("spoiled", [None, {}, {"stroop": math.nan}, {"stroop": -1, "rest": 2}])
@pytest.mark.parametrize("kind", KINDS)
def test_a_spoiled_trial_changes_nothing(kind, spoiled):
    switch = make_switch(kind, grid(), classes_of(3))
    before = switch.view
    assert switch.step(spoiled) is None
    assert switch.view == before


@pytest.mark.parametrize("classes", [(), ("rest",), ("a",), ("a", "a"), tuple("abcde")])
@pytest.mark.parametrize("kind", KINDS)
def test_a_model_that_cannot_choose_is_refused(kind, classes):
    with pytest.raises(SpellerError, match="Calibrate again"):
        make_switch(kind, grid(), classes)


@pytest.mark.parametrize("kind", KINDS)
class TestByHand:
    def test_a_message(self, kind):
        outcome = Patient(kind).press("tile:to-m1", "back", "tile:to-m2", "tile:2.3")
        assert (outcome.text, outcome.probability) == ("2.3", None)

    def test_the_patient_goes_on_from_there(self, kind):
        patient = Patient(kind)
        patient.press("tile:to-m1")
        assert patient.say("1.6").text == "1.6"

    def test_a_tile_that_has_gone_is_refused(self, kind):
        with pytest.raises(SpellerError, match="no longer on the screen"):
            Patient(kind).press("tile:2.3")


@pytest.mark.parametrize("kind", KINDS)
class TestHelp:
    @pytest.mark.parametrize(
        "keys", [(), ("tile:to-m3",), (KEYBOARD, "key:h", "key:e"), ("tile:added:pause",)]
    )
    def test_it_is_shown_and_reached_from_everywhere(self, kind, keys):
        patient = Patient(kind)
        for key in keys:
            patient.press(key)
        assert [tile.role for tile in patient.view.tiles].count(Role.HELP) == 1
        assert patient.say(HELP).meaning is Meaning.CALL

    def test_a_persons_own_call_is_used(self, kind):
        nurse = Tile("nurse", "Nurse", Action.CALL, "Come quickly.")
        patient = Patient(kind, menu_set(home=[*messages("Yes"), nurse]))
        patient.press(KEYBOARD)
        assert patient.say("nurse").text == "Come quickly."

    def test_two_calls_of_one_label_keep_their_own_words(self, kind):
        mild, dire = (Tile(words, "Help", Action.CALL, words) for words in ("Come.", "No air!"))
        patient = Patient(kind, menu_set(home=[mild, link("air")], air=[dire]))
        assert patient.say("No air!").text == "No air!"


def mean_trials(tile_id, **how):
    patient = Patient(accuracy=0.732, **how)
    return sum(patient.pursue(patient.wish(tile_id))[1] for _ in range(40)) / 40


def test_help_is_cheaper_than_a_message_whatever_else_is_used():
    uses = {"0.0": 100_000}
    assert mean_trials(HELP, uses=uses) < mean_trials("5.5", uses=uses) - 1


def test_a_much_used_message_is_cheaper():
    assert mean_trials("5.5", uses={"5.5": 60}) < mean_trials("5.5") - 3


@pytest.mark.parametrize("kind", KINDS)
def test_a_mistake_can_be_owned_up_to(kind):
    assert Patient(kind).say(MISTAKE).meaning is Meaning.MISTAKE


@pytest.mark.parametrize("kind", KINDS)
def test_menus_are_replaced_between_messages(kind):
    patient = Patient(kind)
    assert patient.switch.between_messages
    patient.pursue(patient.wish("7.7"), 1)
    assert not patient.switch.between_messages
    patient.say("7.7")
    assert patient.switch.between_messages
    patient.switch.replace(menu_set(home=messages("Tea", "Coffee")))
    assert patient.say("Coffee").text == "Coffee"


@pytest.mark.parametrize("tasks", [1, 3])
@pytest.mark.parametrize("kind", KINDS)
def test_by_ear_only_a_few_tiles_are_named(kind, tasks):
    patient, layouts = Patient(kind, accuracy=0.95, tasks=tasks, name_at_most=2), set()

    def check():
        view = patient.view
        named = [tile for tile in view.tiles if tile.task not in (None, view.otherwise)]
        assert view.otherwise in patient.classes
        assert 1 <= len(named) <= 2
        layouts.add(view.layout)

    for keys in (["tile:added:pause"], ["wake", KEYBOARD], ["leave"]):
        patient.press(*keys)
        check()
    for _ in range(60):
        patient.pursue(patient.wish("6.1"), 1)
        check()
    assert layouts == {Layout.STANDBY, Layout.KEYBOARD, Layout.MENU}
