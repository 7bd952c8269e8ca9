from dataclasses import replace

import numpy as np
import pytest

from decoding.decoder import softmax
from decoding.scoring import score_trials
from speller.rehearsal.reference import bits_at, separation
from speller.rehearsal.stand_in import wish_to_answer
from speller.switches.estimates import Pace, pace_by, rest_is_quicker, with_minutes
from speller.switches.making import make_question
from speller.switches.switch import Options
from tests.speller.switches.patients import Patient, classes_of, grid


def score_of(means, d):
    """Of 600 trials of each class, whose signal has these means."""
    rng, classes = np.random.default_rng(0), classes_of(means.shape[1])
    x = np.repeat(means, 600, axis=0) + rng.standard_normal((600 * len(means), means.shape[1]))
    probabilities = softmax(np.column_stack([d * x - d**2 / 2, np.zeros(len(x))]))
    return score_trials("exact", classes, np.repeat(classes, 600), probabilities, "")


def test_the_reference_person_has_the_published_figures():
    assert separation(0.732, 3) == pytest.approx(1.3612, abs=1e-3)
    assert separation(0.75, 1) == pytest.approx(1.35, abs=0.01)
    assert bits_at(0.732, 3) == pytest.approx(0.67, abs=0.01)


@pytest.mark.parametrize(("accuracy", "tasks"), [(0.732, 3), (0.85, 1), (0.8, 2)])
def test_a_score_gives_about_the_bits_that_choose_tiles(accuracy, tasks):
    d = separation(accuracy, tasks)
    score = score_of(d * np.eye(tasks + 1, tasks), d)
    assert pace_by(score, 16).bits == pytest.approx(bits_at(accuracy, tasks), rel=0.25)


def test_tasks_that_differ_only_from_rest_choose_nothing():
    score = score_of(np.array([[2.0, 2.0], [2.0, 2.0], [-1.0, -1.0]]), 2.0)
    assert score.usable
    assert with_minutes(score, 16).minutes_per_message is None


def test_rest_becomes_an_answer_when_it_tells_about_as_much():
    alike = replace(score_of(np.eye(3, 2), 1.0), bits_with_rest=0.8, bits_without_rest=0.6)
    assert not rest_is_quicker(alike)
    assert rest_is_quicker(default := replace(alike, method="default"))
    assert pace_by(default, 10).bits == 0.8
    assert not rest_is_quicker(replace(default, bits_without_rest=1.0))


def test_more_trials_help_a_short_calibration_most():
    score, pace = score_of(np.eye(4, 3), 1.0), Pace(0.6, 10)
    short, long = (pace.after_more(100, replace(score, trials=n)).bits for n in (50, 500))
    assert pace.bits < long < short < np.log2(3)
    assert pace.after_more(0, score).bits == pytest.approx(pace.bits)


@pytest.mark.parametrize(
    ("accuracy", "tasks", "sureness"), [(0.732, 3, 0), (0.732, 3, 4), (0.9, 3, 2), (0.85, 1, 2)]
)
def test_estimates_agree_with_rehearsals(accuracy, tasks, sureness):
    pace = Pace(bits_at(accuracy, tasks), 60, Options(sureness))  # a minute a trial
    patient = Patient(accuracy=accuracy, tasks=tasks, sureness=sureness)
    tally = patient.talk(25) + patient.talk(25, pause=10)
    assert pace.message_minutes(1 / 64) == pytest.approx(tally.trials / 50, rel=0.25)
    patient.rehearsal.switch = make_question(
        "?", None, patient.classes, Options(sureness), most_trials=300, seed=0
    )
    trials = [patient.pursue(wish_to_answer(0))[1] for _ in range(60)]
    assert pace.answer_minutes == pytest.approx(np.mean(trials), rel=0.25)


@pytest.mark.parametrize("tile_id", ["0.0", "5.5", "added:help"])
def test_each_tile_has_its_own_estimate(tile_id):
    uses = {"0.0": 100}
    patient = Patient(accuracy=0.732, uses=uses)
    trials = []
    for rest_trials in (0, 10) * 25:
        patient.idle(rest_trials)
        trials.append(patient.pursue(patient.wish(tile_id))[1])
    by_tile = Pace(bits_at(0.732, 3), 60).minutes_by_tile(grid(), uses)
    assert by_tile[tile_id] == pytest.approx(np.mean(trials), rel=0.25)
