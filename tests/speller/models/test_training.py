from dataclasses import replace

import pytest

from decoding.advice import advise
from drivers.people.person import perform_run
from speller.models.model import Recipe, RunUse
from speller.models.training import train
from speller.sessions.timing import Timing
from tests.benchmarks.decoder import calibrated, loss_from_failed_pairs, scored
from tests.benchmarks.decoder_top_up import model_of, run_of
from tests.speller.people import CLASSES, clear_person, shuffled


def person(shift_mm=0, **options):
    made = clear_person(**{"strength": 2.0} | options)
    made.shift_sensor(shift_mm)
    return made


@pytest.fixture(scope="module")
def calibration():
    return run_of(person(), 80, seed=0)


@pytest.fixture(scope="module")
def model(calibration):
    return model_of(calibration)


def test_a_check_regains_two_thirds_of_what_a_shifted_sensor_lost(calibration, model):
    shifted = person(15, day=1)
    topped_up, later = model_of(calibration, run_of(shifted, 18, 1)), [run_of(shifted, 120, 2)]
    usual = scored(model, [run_of(person(day=1), 120, 2)]).accuracy
    before, after = scored(model, later).accuracy, scored(topped_up, later).accuracy
    assert usual - before > 0.15
    assert after - before >= 2 / 3 * (usual - before)
    assert topped_up.card.score.usable


def test_a_good_calibration_does_not_vouch_for_a_day_without_signal(calibration, model):
    absent = person(day=1, strength=0)
    topped_up = model_of(calibration, run_of(absent, 18, 1))
    assert not topped_up.card.score.usable
    later = [run_of(absent, 60, 2)]
    assert scored(model, later).bits_per_trial < -1
    assert scored(topped_up, later).bits_per_trial > -0.25


def test_one_miss_in_a_check_does_not_undo_a_faultless_calibration(monkeypatch):
    monkeypatch.setattr("drivers.people.simulated.LAPSE_RATE", 0)
    faultless, check = run_of(person(strength=8), 48, 0), run_of(person(day=1, strength=8), 8, 1)
    assert model_of(faultless).card.score.accuracy == 1
    first, *others = check.events
    missed = replace(first, name=next(name for name in CLASSES if name != first.name))
    assert model_of(faultless, replace(check, events=(missed, *others))).card.score.usable


def test_a_check_may_lack_rest_and_the_montage_its_positions(calibration):
    def unplaced(run):
        pairs = tuple(replace(pair, source_mm=None) for pair in run.montage.pairs)
        return replace(run, montage=replace(run.montage, pairs=pairs))

    check = perform_run(person(day=1), shuffled(CLASSES[:3], 3))
    topped_up = model_of(unplaced(calibration), unplaced(check))
    assert scored(topped_up, [run_of(person(day=2), 40, 2)]).accuracy > 0.7


@pytest.mark.parametrize(("method", "today"), [("slope-lda", "b"), ("default", "ab")])
def test_any_method_and_any_runs_can_be_todays(calibration, method, today):
    runs = {"a": calibration, "b": run_of(person(day=1), 8, 1)}
    recipe = Recipe(tuple(RunUse(name, today=name in today) for name in runs), Timing(), (), method)
    assert train(recipe, runs.get).model.card.score.usable


def test_two_failed_pairs_cost_little(model):
    assert loss_from_failed_pairs(model, [run_of(person(day=1), 100, 1)], 3, 10) <= 0.1


@pytest.mark.parametrize("useless", [(), ("stroop",)])
def test_only_a_useless_task_is_advised_against(useless):
    run = run_of(person(task_strengths=dict.fromkeys(useless, 0)), 120, 0)
    training = train(Recipe((RunUse("a"),), Timing()), lambda _: run)
    labels, score = training.examples.labels, training.model.card.score
    assert advise(CLASSES, labels, training.held_out, score).drop == useless


def test_real_people_are_decoded_or_called_unusable(public_data):
    model, unseen = calibrated(public_data / "imagery" / "person7")
    assert model.card.score.usable
    assert scored(model, unseen).accuracy >= 0.57
    model, unseen = calibrated(public_data / "imagery" / "person6")
    assert not model.card.score.usable
    assert scored(model, unseen).bits_per_trial > -0.05
