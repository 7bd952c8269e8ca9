from dataclasses import replace

import numpy as np
import pytest

from decoding.calibration import calibrate
from decoding.errors import DecodingError
from decoding.evaluation import ALTERNATING, TIED_TO_TIME, evaluate, order_warnings
from tests.decoding.published.made_up import made_up_trials, response

(TRIAL, *_), _ = made_up_trials(1, each=1)


def warnings_for(*runs):
    trials = [
        replace(TRIAL, run=number, onset_s=16.0 * place)
        for number, run in enumerate(runs)
        for place in range(len(run))
    ]
    return order_warnings(trials, list("".join(runs)))


def mixed(letters, seed=0):
    return "".join(np.random.default_rng(seed).permutation(list(letters)))


def test_the_score_is_the_one_that_calibrating_gives():
    examples = made_up_trials(strength=0.05)
    assert evaluate("slope-lda", *examples).score == calibrate("slope-lda", *examples).score


@pytest.mark.parametrize("method", ["default", "stats-lda"])
def test_shuffled_folds_are_labelled_optimistic(method):
    steps = []
    examples = made_up_trials(1)
    result = evaluate(method, *examples, shuffled=True, progress=lambda *at: steps.append(at))
    assert result.score.split.startswith("optimistic")
    assert result.score.accuracy > 0.9
    assert steps == sorted(steps)
    assert len(steps) >= 25


def test_shuffled_folds_mistake_a_run_for_a_task_where_whole_runs_do_not():
    trials, _ = made_up_trials(6, strength=0, classes=2)
    patterns = np.random.default_rng(0).normal(size=(6, 4, 2))  # a habit of each run's own
    habits = [response(each.times_s)[:, None, None] * patterns[each.run] for each in trials]
    trials = [
        replace(t, haemoglobin=t.haemoglobin + h) for t, h in zip(trials, habits, strict=True)
    ]
    labels = ["ab"[each.run % 2] for each in trials]
    assert evaluate("carsbr-mibif", trials, labels, shuffled=True).score.accuracy > 0.9
    assert not evaluate("carsbr-mibif", trials, labels).score.usable


def test_an_unknown_method_lists_the_known():
    with pytest.raises(DecodingError, match=r"no method 'svm'.*weber-svm"):
        evaluate("svm", *made_up_trials(1), shuffled=True)


@pytest.mark.parametrize(
    "runs",
    [
        ["aaaaabbbbb" * 4],
        ["a" * 6 + "b" * 6],
        ["a" * 10, "b" * 10, "c" * 10],
        [mixed("ar" * 15), mixed("br" * 15)],
        [mixed("ab" * 4, seed) + mixed("cd" * 4, seed) for seed in range(3)],
    ],
)
def test_tasks_that_are_tied_to_time_are_noticed(runs):
    assert warnings_for(*runs) == (TIED_TO_TIME,)


@pytest.mark.parametrize(
    "runs",
    [
        ["ab" * 6],
        ["abc" * 5],
        ["abcr" * 3] * 2,
        ["r".join(mixed("abc" * 6))],
        ["ab" * 10 + "b" + "ab" * 10],  # one trial was spoiled
    ],
)
def test_strict_alternation_is_noticed(runs):
    assert warnings_for(*runs) == (ALTERNATING,)


@pytest.mark.parametrize("letters", ["ab" * 10, "abcr" * 5, "abbb" * 10])
def test_random_orders_are_seldom_warned_of(letters):
    orders = [(mixed(letters, seed), mixed(letters, seed + 1000)) for seed in range(60)]
    assert sum(bool(warnings_for(*runs)) for runs in orders) <= 1
