import numpy as np
import pytest
from scipy.stats import binomtest
from sklearn.metrics import balanced_accuracy_score, confusion_matrix

from decoding.errors import DecodingError
from decoding.folds import make_folds
from decoding.scoring import bits_per_trial, score_trials, wilson_interval
from decoding.temperature import fit_temperature, tempered
from tests.decoding.published.made_up import made_up_trials


def evidence_of(truth, distance, seed=0):
    """One view, whose true log-odds are `distance` times its evidence."""
    noise = np.random.default_rng(seed).normal(size=(len(truth), 1, 3))
    return noise + distance * np.eye(3)[truth][:, None]


def test_accuracy_and_confusion_are_scikit_learns():
    random = np.random.default_rng(0)
    labels, given = random.choice(list("aabc"), 80), random.dirichlet([1, 1, 1], 80)
    decoded = np.array(list("abc"))[given.argmax(axis=1)]
    score = score_trials("m", "abc", labels, given, "")
    assert score.accuracy == pytest.approx(balanced_accuracy_score(labels, decoded))
    assert np.array_equal(score.confusion, confusion_matrix(labels, decoded))


def test_the_interval_is_scipys():
    expected = binomtest(30, 40).proportion_ci(method="wilson")
    assert wilson_interval(0.75, 40) == pytest.approx(tuple(expected), abs=1e-4)


@pytest.mark.parametrize(("right", "bits"), [(1, 1), (0.5, 0), (0.25, -1)])
def test_bits_of_a_yes_or_no(right, bits):
    assert bits_per_trial(np.array([0]), np.array([[right, 1 - right]])) == pytest.approx(bits)


@pytest.mark.parametrize(("runs", "split"), [(3, "whole runs"), (1, "contiguous blocks")])
def test_every_trial_is_held_out_once_among_its_neighbours(runs, split):
    trials, labels = made_up_trials(runs)
    folds = make_folds(trials, labels)
    assert split in folds.split
    assert np.concatenate(folds.held_out).tolist() == list(range(len(trials)))


def test_too_few_trials_are_refused():
    with pytest.raises(DecodingError, match="4 of 'task"):
        make_folds(*made_up_trials(1, each=4))


def test_temperature_scaling_finds_the_true_log_odds_and_ignores_a_useless_view():
    truth = np.arange(3000) % 3
    evidence = np.hstack([10 * evidence_of(truth, 1.3), evidence_of(truth, 0, seed=1)])
    assert fit_temperature(evidence, truth).weights * [10, 1] == pytest.approx([1.3, 0], abs=0.15)


@pytest.mark.parametrize(("distance", "low", "high"), [(2.0, 0.8, 1), (0.0, 0, 0.2)])
def test_a_day_without_signal_flattens_the_probabilities(distance, low, high):
    truth = np.arange(300) % 3
    usual = fit_temperature(evidence_of(truth, 2.0), truth)
    today = tempered(usual, evidence_of(truth[:18], distance, seed=1), truth[:18])
    assert low <= today.weights[0] / usual.weights[0] <= high
