"""The contract that every method keeps, on simulated trials."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from sklearn.base import clone

from decoding.evaluation import evaluate
from decoding.methods import METHODS, FittedPipeline
from tests.decoding.published.made_up import cut, made_up_run, made_up_trials

pytestmark = [pytest.mark.parametrize("method", METHODS), pytest.mark.filterwarnings("error")]


@cache
def fitted(method):
    return METHODS[method]().fit(*made_up_trials())


def evidence(pipeline, trials):
    return FittedPipeline(pipeline).evidence(trials)


def accuracy(pipeline, trials, labels):
    return np.mean(pipeline.predict(trials) == labels)


def assert_chance(score):
    assert score.accuracy == pytest.approx(score.chance, abs=0.2)
    assert score.p_value > 0.001
    assert abs(score.bits_per_trial) < 0.1


def test_scores_chance_on_noise(method):
    assert_chance(evaluate(method, *made_up_trials(strength=0, classes=2, each=16)).score)


def test_scores_chance_on_shuffled_labels(method):
    trials, labels = made_up_trials(classes=2, each=16)
    assert_chance(evaluate(method, trials, np.random.default_rng(1).permutation(labels)).score)


def test_finds_a_planted_signal_in_a_new_run(method):
    assert accuracy(fitted(method), *made_up_trials(1, seed=1)) >= 0.7  # chance is a third


def test_is_moved_only_by_samples_up_to_the_decision(method):
    run, _ = made_up_run(2)

    def with_nonsense_after(place, since_onset_s):
        haemoglobin = run.haemoglobin.copy()
        later = run.times_s > run.onsets_s[place] + since_onset_s
        haemoglobin[later] += np.random.default_rng(0).normal(0, 50, haemoglobin[later].shape)
        return evidence(fitted(method), [cut(replace(run, haemoglobin=haemoglobin))[place]])

    moved = []
    for place in range(6):
        before = evidence(fitted(method), [cut(run)[place]])
        assert np.array_equal(with_nonsense_after(place, 12.0), before)
        moved.append(not np.allclose(with_nonsense_after(place, 6.0), before))
    assert any(moved)


def test_decides_a_trial_alone_as_among_others(method):
    trials, _ = made_up_trials(1, seed=1, each=2)
    alone = np.concatenate([evidence(fitted(method), [trial]) for trial in trials])
    assert alone == pytest.approx(evidence(fitted(method), trials), rel=1e-5, abs=1e-6)


def test_learns_the_same_again(method):
    trials, _ = made_up_trials(1, seed=1, each=2)
    again = clone(METHODS[method]()).fit(*made_up_trials())
    assert evidence(again, trials) == pytest.approx(evidence(fitted(method), trials), rel=1e-9)


@pytest.mark.parametrize(
    "sensor",
    [
        pytest.param({"rate_hz": 1.5, "pairs": 1, "classes": 2}, id="one slow pair"),
        pytest.param({"rate_hz": 50.0, "classes": 2}, id="fast"),
        pytest.param({"classes": 5, "each": 4, "lead_s": 0.0}, id="five classes and no past"),
    ],
)
def test_works_with_any_sensor(method, sensor):
    pipeline = METHODS[method]().fit(*made_up_trials(2, **sensor))
    assert accuracy(pipeline, *made_up_trials(1, seed=1, **sensor)) >= 1 / sensor["classes"] + 0.2


def test_bears_blanked_pairs_and_missing_samples(method):
    def damaged(trials):
        for place, trial in enumerate(trials):
            haemoglobin = trial.haemoglobin.copy()
            haemoglobin[:, 0] = haemoglobin[-1] = haemoglobin[place::37] = np.nan
            haemoglobin[:, 1] += np.nan if place % 8 == 0 else 0
            yield replace(trial, haemoglobin=haemoglobin)

    learned, labels = made_up_trials(2, pairs=6, classes=2)
    tested, wanted = made_up_trials(1, seed=1, pairs=6, classes=2)
    pipeline = METHODS[method]().fit(list(damaged(learned)), labels)
    assert accuracy(pipeline, list(damaged(tested)), wanted) >= 0.75


def test_claims_nothing_from_a_few_short_flat_trials(method):
    trials, labels = made_up_trials(1, classes=2, each=5, decide_s=2.0)
    flat = [replace(trial, haemoglobin=np.zeros_like(trial.haemoglobin)) for trial in trials]
    result = evaluate(method, flat, labels)
    assert not result.score.usable
    assert result.held_out == pytest.approx(0.5, abs=0.15)
