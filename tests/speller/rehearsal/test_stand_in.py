"""In the demo, a click on a tile gives the stand-in a wish."""

import pytest

from speller.rehearsal.stand_in import task_for, wish_for
from speller.switches.switch import Layout
from tests.speller.switches.patients import KEYBOARD, KINDS, Patient

pytestmark = pytest.mark.parametrize("kind", KINDS)


def click(patient, key):
    """The outcome, if the wish ends in one."""
    wish = wish_for(patient.switch.tree, patient.view, key)
    for _ in range(200):
        if wish.tile_in(patient.view) is None:
            return None
        if outcome := patient.pursue(wish, 1)[0]:
            return outcome
    raise AssertionError("the wish never ended")


def test_with_no_wish_the_stand_in_rests(kind):
    assert task_for(None, Patient(kind).view) == "rest"


def test_a_menu_back_and_a_message(kind):
    patient = Patient(kind)
    for key, place in [("tile:to-m4", "m4"), ("back", "home"), ("tile:to-m2", "m2")]:
        assert click(patient, key) is None
        assert patient.view.path[-1] == place
    assert click(patient, "tile:2.5").text == "2.5"


def test_keys_and_say(kind):
    patient = Patient(kind)
    for key in (KEYBOARD, "key:z", "key:x", "back", "key:q"):
        assert click(patient, key) is None
    assert click(patient, "say").text == "Zq"


def test_leaving_the_keyboard(kind):
    patient = Patient(kind)
    for key in (KEYBOARD, "key:z", "leave"):
        assert click(patient, key) is None
    assert patient.view.layout is Layout.MENU
