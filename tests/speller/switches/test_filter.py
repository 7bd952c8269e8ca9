"""The filter on late evidence, and its guard."""

from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from drivers.recording import REST
from speller.rehearsal.stand_in import task_for
from speller.switches.dealing import answers_of
from speller.switches.patient_model import AFTER_MESSAGE, CHANCE, TALK_MODES, PatientModel
from speller.switches.switch import Activity, Evidence, Layout
from tests.speller.switches.patients import KEYBOARD, PAUSE, Patient, classes_of

CLASSES = classes_of(3)
FLAT = dict.fromkeys(CLASSES, 0.25)


class LatePerson:
    """A task shows only in the trial after it."""

    def __init__(self, switch, spliced=False):
        self.switch, self.spliced, self.last, self.onset_s = switch, spliced, REST, 0.0
        self.done = {}

    def do(self, task):
        table = np.full((4, 4, 4), 0.1)
        table[:, CLASSES.index(self.last)] = 3.7
        after_s, self.last, self.onset_s = self.onset_s, task, self.onset_s + 10
        self.done[self.onset_s] = task
        trial = SimpleNamespace(onset_s=self.onset_s)
        return self.switch.step(Evidence(FLAT, trial, table, after_s - self.spliced))

    def say(self, wish, most_trials=40):
        outcomes = (self.do(task_for(wish, self.switch.view)) for _ in range(most_trials))
        return next(filter(None, outcomes), None)


def talking(patient):
    return sum(tile.belief for tile in patient.view.tiles)


@pytest.mark.parametrize("name_at_most", [None, 3])
@pytest.mark.parametrize("rest_answers", [False, True])
def test_evidence_that_comes_a_trial_late_chooses_and_labels(rest_answers, name_at_most):
    patient = Patient(rest_answers=rest_answers, name_at_most=name_at_most)
    person = LatePerson(patient.switch)
    for wanted in ("3.4", "0.7", "5.5"):
        outcome = person.say(patient.wish(wanted))
        assert outcome.text == wanted
        labels = outcome.hindsight()
        assert len(labels) >= outcome.trials - 2
        assert labels.items() <= person.done.items()


def test_a_table_is_not_used_when_the_trial_before_it_was_not_weighed():
    patient = Patient()
    assert LatePerson(patient.switch, spliced=True).say(patient.wish("3.4")) is None


def test_rest_is_dealt_to_tiles_only_when_it_is_an_answer():
    for rest_answers in (False, True):
        tasks = {tile.task for tile in Patient(rest_answers=rest_answers).view.tiles}
        assert (REST in tasks) == rest_answers
    patient = Patient(accuracy=0.732, rest_answers=True)
    assert patient.talk(10).correct == 10
    assert sum(patient.idle(300, manner).wrong for manner in ("rest", "stuck", "random")) == 0


@given(st.integers(1, 4), st.booleans(), st.booleans())
def test_a_wish_is_on_average_the_manner_chance(tasks, with_rest, late):
    classes = classes_of(tasks)
    patient_model = PatientModel(
        classes, answers_of(classes, with_rest=with_rest), floor_scale=1.0, expects_talk=True
    )
    by_talk_mode, by_idle_mode = patient_model.emissions(late)
    np.testing.assert_allclose(by_talk_mode[0].mean(axis=0), by_idle_mode[CHANCE])
    np.testing.assert_allclose(patient_model.transitions.sum(axis=1), 1)
    idle = np.delete(patient_model.transitions[TALK_MODES:], CHANCE, axis=0)
    assert np.all(idle[:, :TALK_MODES].sum(axis=1) <= idle[:, TALK_MODES + CHANCE] + 1e-12)


def test_the_guard_is_the_same_after_any_past():
    for messages, rest_trials in product((1, 30), (0, 300)):
        patient = Patient()
        patient.idle(rest_trials)
        patient.talk(messages)
        assert talking(patient) == pytest.approx(AFTER_MESSAGE)
        patient.idle(4, "random")
        assert patient.switch.activity is Activity.CHOOSING


def test_editing_the_menus_in_a_silence_does_not_lower_the_guard():
    patient = Patient()
    patient.idle(10)
    before = talking(patient)
    patient.switch.replace(patient.menus)
    assert talking(patient) == pytest.approx(before) == pytest.approx(0, abs=0.05)


def test_few_talks_end_in_a_false_message_if_the_person_plays_along():
    patient, false = Patient(accuracy=0.732), 0
    for _ in range(60):
        patient.press("tile:to-m0", "tile:0.0")
        false += patient.idle(40, "random").wrong > 0
        patient.switch.discard_draft()
    assert false <= 3


def test_a_dimmed_screen_is_the_home_menu_and_its_trials_count():
    patient, straight = Patient(), Patient().talk(1).trials
    home = [tile.key for tile in patient.view.tiles]
    patient.idle(100)
    assert patient.view.dimmed
    assert [tile.key for tile in patient.view.tiles] == home
    outcome, trials = patient.pursue(patient.wish("2.2"))
    assert trials <= straight + 3
    assert outcome.trials == pytest.approx(trials, abs=1)
    assert not patient.view.dimmed


def test_a_sentence_that_was_left_to_rest_waits_behind_the_dimmed_menu():
    patient = Patient()
    patient.press(KEYBOARD, *(f"key:{letter}" for letter in "my arm "))
    patient.idle(100)
    assert (patient.view.dimmed, patient.view.layout) == (True, Layout.MENU)
    assert patient.finish("my arm hurts").trials < 20


def test_a_pause_shows_no_menu_and_takes_more_to_end():
    patient = Patient()
    patient.pursue_until(patient.wish(PAUSE), lambda: patient.switch.activity is Activity.PAUSED)
    assert patient.view.layout is Layout.STANDBY
    patient.idle(300, "random")
    assert patient.switch.activity is Activity.PAUSED
