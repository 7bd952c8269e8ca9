from dataclasses import replace

import numpy as np
import pytest
from sklearn.model_selection import cross_val_score

from decoding.calibration import calibrate
from decoding.default.basis import STEP_S, double_gamma
from decoding.default.pipeline import default_pipeline, fitted_default
from decoding.trials import Run, cut_trial
from tests.decoding.published.made_up import cut, made_up_run, made_up_trials

PATTERNS = np.array([[0, 0, 0], [1, 0, 0.5], [0, 1, 0]])


def planted(seed=0, count=60, size=0.5, lag_s=0.0, task_s=10.0, period_s=16.0, decide_s=12.0):
    """Trials of three pairs in drifting noise, whose responses overlap."""
    random = np.random.default_rng(seed)
    truth = random.permutation(np.arange(count) % 3)
    onsets_s = 30 + period_s * np.arange(count)
    times_s = np.arange(0, onsets_s[-1] + decide_s + 2, 0.25)
    waves = np.array([double_gamma(times_s - onset_s - lag_s, task_s) for onset_s in onsets_s])
    values = size * (waves.T @ PATTERNS[truth])[..., None] * [1, -0.3]
    values += random.normal(0, [0.03, 0.01], values.shape).cumsum(axis=0)
    run = Run(times_s, values, np.full(3, 30.0), onsets_s)
    return [cut_trial(run, s, task_s=task_s, decide_s=decide_s) for s in onsets_s], truth


def learned_response(trials, truth):
    """Class 1's HbO, less class 0's, in µmol/L: (steps, pairs)."""
    fitted = fitted_default(default_pipeline().fit(trials, truth))
    found = fitted.views.responses
    pattern = (found.patterns[1] - found.patterns[0]) * fitted.scales
    return np.outer(found.shape[0] @ found.basis, pattern[::2])


@pytest.mark.parametrize("lag_s", [-1.5, 0, 2])
def test_it_recovers_the_planted_pattern_and_shape(lag_s):
    learned = learned_response(*planted(count=150, lag_s=lag_s))[: round(14 / STEP_S)]
    wave = double_gamma(STEP_S * np.arange(len(learned)) - lag_s, 10)
    assert learned == pytest.approx(0.5 * np.outer(wave, PATTERNS[1]), abs=0.09)


def test_it_is_an_ordinary_scikit_learn_classifier():
    assert cross_val_score(default_pipeline(), *planted(), cv=3).mean() > 0.9


@pytest.mark.parametrize(
    "timing",
    [
        {"task_s": 10, "decide_s": 15, "period_s": 28},
        {"task_s": 20, "decide_s": 22.5, "period_s": 45},
        {"task_s": 3, "decide_s": 5, "period_s": 6, "size": 1.5},
        {"task_s": 50, "decide_s": 60, "period_s": 70},
    ],
)
def test_it_works_with_other_timings(timing):
    assert calibrate("default", *planted(count=30, **timing)).score.accuracy > 0.8


def test_a_short_pair_cancels_the_scalp_and_is_given_no_response():
    def with_scalp(distances_mm):
        run, labels = made_up_run(0, pairs=2, classes=2, each=25, strength=0.2)
        scalp = np.random.default_rng(1).normal(0, 0.1, (len(run.times_s), 1, 2)).cumsum(axis=0)
        values = (run.haemoglobin + scalp)[:, : len(distances_mm)]
        return cut(replace(run, haemoglobin=values, distances_mm=np.array(distances_mm))), labels

    alone, helped = (calibrate("default", *with_scalp(each)) for each in ([30.0], [30.0, 8.0]))
    assert helped.score.bits_per_trial > alone.score.bits_per_trial + 0.3
    patterns = helped.decoder.arrays()["patterns"]
    assert patterns[0, 2:] == pytest.approx(patterns[1, 2:])


def test_the_previous_trials_tail_is_not_taken_for_this_trial():
    trials, truth = planted(count=120, size=0.8, period_s=12.0)
    decoded = calibrate("default", trials, truth).held_out.argmax(axis=1)
    rest_after_task = np.flatnonzero((truth[1:] == 0) & (truth[:-1] != 0)) + 1
    assert np.mean(decoded[rest_after_task] == 0) > 0.9


def test_probabilities_mean_what_they_say():
    decoder = calibrate("default", *planted(count=300, size=0.13)).decoder
    trials, truth = planted(seed=1, count=450, size=0.13)
    given = decoder.probabilities(trials)
    sure, right = given.max(axis=1), given.argmax(axis=1) == truth
    assert 0.55 < right.mean() < 0.9
    for half in (sure < np.median(sure), sure >= np.median(sure)):
        assert right[half].mean() == pytest.approx(sure[half].mean(), abs=0.08)


@pytest.mark.parametrize("seed", range(4))
def test_no_signal_gives_flat_probabilities(seed):
    calibration = calibrate("default", *planted(seed, size=0))
    assert not calibration.score.usable
    given = calibration.decoder.probabilities(planted(seed + 10, size=0)[0])
    assert np.abs(given - 1 / 3).mean() < 0.03


def test_a_trial_with_nothing_in_it_says_nothing():
    trials, labels = made_up_trials()
    blank = replace(trials[0], haemoglobin=np.full_like(trials[0].haemoglobin, np.nan))
    assert fitted_default(default_pipeline().fit(trials, labels)).evidence(
        [blank]
    ) == pytest.approx(0)
