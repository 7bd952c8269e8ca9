from itertools import product

import numpy as np
import pytest

from decoding.calibration import calibrate, sequential_p_values
from decoding.decoder import restore, shown_tasks
from decoding.sequences import following, information, smoothed
from decoding.sequential import anytime_p_value, cue_odds, log_wealth, refits, with_late_evidence
from drivers.people.mismatched import MismatchedPerson
from drivers.people.simulated import SimulatedPerson
from speller.models.examples import gather_examples
from speller.sessions.timing import SHORT_TRIAL
from tests.speller.people import runs_of


def examples(day, runs=4, strength=1.2):
    person = MismatchedPerson(SimulatedPerson(day=day, rate_hz=3.0), seed=2, strength=strength)
    return gather_examples(runs_of(person, runs, each=6, task_s=6, period_s=10), None, SHORT_TRIAL)


@pytest.fixture(scope="module")
def calibration():
    learned = examples(day=0)
    return calibrate("default", learned.trials, learned.labels)


def test_forward_and_backward_agree_with_summing_over_every_sequence():
    tables, truth = np.random.default_rng(0).gamma(1, size=(4, 2, 2, 2)), np.array([0, 1, 1, 0])
    follows, shown = np.array([False, True, True, True]), shown_tasks(2, None)
    joint = np.zeros((2,) * 6)
    for tasks in product(range(2), repeat=6):
        joint[tasks] = np.prod([tables[n][tasks[n : n + 3]] for n in range(4)])
    for trial, posterior in enumerate(smoothed(tables, follows)):
        summed = np.moveaxis(joint, trial + 2, 0).reshape(2, -1).sum(axis=1)
        np.testing.assert_allclose(posterior, summed / summed.sum())
    known = np.einsum("abcdef,c,d,e,f->", joint, *shown[truth]) / 4
    gained = information(tables[None], follows, truth, range(2), None).sum()
    assert gained == pytest.approx(np.log(known / joint.mean()))


def test_late_evidence_tells_more_and_is_honest_on_another_day(calibration):
    later, decoder = examples(day=1, runs=8), calibration.decoder
    truth = np.array([decoder.classes.index(label) for label in later.labels])
    tables = np.array([decoder.table(trial) for trial in later.trials])
    late, alone = smoothed(tables, following(later.trials)), decoder.probabilities(later.trials)
    right = late.argmax(axis=1) == truth
    assert right.mean() > np.mean(alone.argmax(axis=1) == truth) + 0.15
    assert late.max(axis=1).mean() == pytest.approx(right.mean(), abs=0.1)
    assert calibration.score.accuracy == pytest.approx(right.mean(), abs=0.15)


def test_the_tables_weights_are_stored_and_older_arrays_do_without(calibration):
    arrays, trial = calibration.decoder.arrays(), examples(day=1, runs=1).trials[5]
    table = calibration.decoder.table(trial)
    np.testing.assert_allclose(restore("default", arrays).table(trial), table)
    del arrays["table_weights"]
    older = restore("default", arrays).table(trial)
    assert older.mean() == pytest.approx(1)
    assert np.corrcoef(np.log(older).ravel(), np.log(table).ravel())[0, 1] > 0.7


def test_no_bettor_gets_rich_on_noise_however_long_one_watches():
    rng, rich = np.random.default_rng(0), 0
    runs = np.repeat(np.arange(10), 8)
    for _ in range(200):
        truth = np.concatenate([rng.permutation(8) % 4 for _ in range(10)])
        odds = cue_odds(truth, runs, 4)
        log_odds = rng.standard_normal((80, 4)) / 2 + np.log(odds + 0.01)  # it counts the cues, too
        looks = (log_wealth(log_odds[:n], truth[:n], odds[:n]) for n in range(8, 81, 8))
        rich += min(map(anytime_p_value, looks)) < 0.05
    assert rich <= 10


def test_a_bet_knows_neither_its_own_cue_nor_a_later_one():
    tables, follows = np.random.default_rng(0).standard_normal((6, 3, 3, 3)), np.arange(6) > 0
    one = with_late_evidence(tables, np.array([0, 1, 2, 0, 1, 2]), follows)
    other = with_late_evidence(tables, np.array([0, 1, 2, 2, 0, 0]), follows)
    np.testing.assert_array_equal(one[:4], other[:4])
    assert not np.allclose(one[4:], other[4:])


def test_a_later_block_changes_no_earlier_look():
    assert [start for start, _ in refits(200)][:5] == [start for start, _ in refits(48)][:5]
    weak = examples(day=0, runs=3, strength=1.3)
    two = sum(trial.run < 2 for trial in weak.trials)
    early = sequential_p_values("default", weak.trials[:two], weak.labels[:two])
    looks = sequential_p_values("default", weak.trials, weak.labels)
    assert early == pytest.approx(looks[:2])
    assert looks[2] < looks[0]
