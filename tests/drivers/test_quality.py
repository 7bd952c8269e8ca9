from dataclasses import replace

import numpy as np
import pytest

from drivers.beer_lambert import to_haemoglobin
from drivers.files.reading import read_recording
from drivers.people.simulated import SimulatedPerson
from drivers.quality import PairProblem, failed_pairs, is_spoiled, rate_pairs
from drivers.recording import Kind, Recording


def poor_pairs(recording):
    return [pair.name for pair in rate_pairs(recording) if pair.poor]


def simulated(rate_hz=10, length_s=120):
    person = SimulatedPerson(rate_hz=rate_hz)
    chunk = person.advance(length_s)
    return Recording(person.montage, chunk.times_s, chunk.values)


@pytest.fixture(scope="module")
def healthy():
    return simulated()


def noise(recording):
    return np.random.default_rng(0).normal(size=(len(recording.times_s), 2))


def with_pair(recording, index, values):
    changed = recording.values.copy()
    changed[:, index] = values
    return replace(recording, values=changed)


def window(recording, onset_s):
    """What is known when the trial is decided."""
    span = slice(*np.searchsorted(recording.times_s, [onset_s - 60, onset_s + 12]))
    return Recording(recording.montage, recording.times_s[span], recording.values[span])


def jolted(recording, at_s, pairs=slice(None)):
    values = recording.values.copy()
    values[recording.times_s > at_s, pairs] *= 0.7
    return replace(recording, values=values)


def as_haemoglobin(recording):
    values = to_haemoglobin(recording.montage, recording.values)
    return Recording(replace(recording.montage, kind=Kind.HAEMOGLOBIN), recording.times_s, values)


@pytest.mark.parametrize("rate_hz", [1.526, 4, 12.2])
@pytest.mark.parametrize("converted", [lambda it: it, as_haemoglobin], ids=["light", "Hb"])
def test_zeros_and_noise_are_named_and_healthy_pairs_are_not(rate_hz, converted):
    recording = converted(simulated(rate_hz))
    assert poor_pairs(recording) == []
    broken = with_pair(with_pair(recording, 3, 0), 7, 1 + noise(recording) / 20)
    assert poor_pairs(broken) == [recording.montage.names[index] for index in (3, 7)]
    assert np.flatnonzero(failed_pairs(window(broken, 100))).tolist() == [3, 7]


FAULTS = {
    "zero": (PairProblem.DARK, lambda own, noise: 0 * own),
    "negative": (PairProblem.DARK, lambda own, noise: -own),
    "dim": (PairProblem.DARK, lambda own, noise: 1e-4 * own[0] * (1 + noise / 9)),
    "NaN": (PairProblem.MISSING, lambda own, noise: np.nan * own),
    "one light out": (PairProblem.MISSING, lambda own, noise: own * [1, np.nan]),
    "stuck": (PairProblem.FLAT, lambda own, noise: own[0]),
    "clipped": (PairProblem.SATURATED, lambda own, noise: np.minimum(own, np.median(own, axis=0))),
    "faint noise": (PairProblem.NOISE, lambda own, noise: own[0] * (1 + noise * 1e-7)),
    "loud noise": (PairProblem.NOISE, lambda own, noise: own[0] * np.exp(noise)),
    "loose": (PairProblem.MOVEMENT, lambda own, noise: own * np.where(noise > 1.7, 1.5, 1)),
    "in the air": (PairProblem.NO_PULSE, lambda own, noise: np.exp(noise.cumsum(axis=0) / 500)),
}


@pytest.mark.parametrize(("problem", "fault"), FAULTS.values(), ids=FAULTS)
def test_each_fault_is_told_apart_and_has_its_advice(problem, fault):
    healthy = simulated(length_s=400)
    rated = rate_pairs(with_pair(healthy, 5, fault(healthy.values[:, 5], noise(healthy))))
    assert [index for index, pair in enumerate(rated) if pair.poor] == [5]
    assert rated[5].problems[0] is problem
    assert rated[5].advice


def test_a_pulse_at_one_wavelength_is_weak_but_not_poor(healthy):
    own = healthy.values[:, 5] * np.exp(noise(healthy) * [0.2, 0])
    pair = rate_pairs(with_pair(healthy, 5, own))[5]
    assert (pair.weak, pair.poor) == (True, False)


def test_no_coupling_is_claimed_where_the_pulse_cannot_be_seen(healthy):
    for recording in (simulated(1.526), simulated(length_s=5), as_haemoglobin(healthy)):
        assert {pair.coupling for pair in rate_pairs(recording)} == {None}


@pytest.mark.parametrize("count", [1, 2, 9])
def test_a_few_samples_condemn_nothing(healthy, count):
    recording = Recording(healthy.montage, healthy.times_s[:count], healthy.values[:count])
    assert poor_pairs(recording) == []
    assert not failed_pairs(recording).any()


@pytest.mark.parametrize("size", [0, 0.2])
def test_a_pair_that_fails_during_the_last_trial_is_found_at_once(healthy, size):
    own = healthy.values[:, 5].copy()
    own[990:] = own[990] * np.exp(size * noise(healthy)[990:])
    assert np.flatnonzero(failed_pairs(window(with_pair(healthy, 5, own), 100))).tolist() == [5]


def test_only_a_movement_of_most_pairs_within_the_trial_spoils_it(healthy):
    assert is_spoiled(jolted(healthy, 105), 100)
    assert is_spoiled(as_haemoglobin(jolted(healthy, 105)), 100)
    for calm in (
        healthy,
        jolted(healthy, 95),
        jolted(healthy, 113),
        jolted(healthy, 105, slice(4)),
    ):
        assert not is_spoiled(calm, 100)


@pytest.mark.parametrize(("mean", "spread"), [(1, 1e-6), (1, 0.02), (1, 0.5), (0, 1), (5e4, 1e3)])
def test_zeros_and_noise_in_a_semi_synthetic_run(public_data, mean, spread):
    run = read_recording(public_data / "three-tasks/person7/run2.snirf")
    broken = with_pair(with_pair(run, 3, 0), 7, mean + spread * noise(run))
    assert poor_pairs(broken) == [run.montage.names[index] for index in (3, 7)]
    for event in run.events:
        assert np.flatnonzero(failed_pairs(window(broken, event.onset_s))).tolist() == [3, 7]


def test_real_trials_pass_unless_the_sensor_is_jolted(public_data):
    runs = map(read_recording, sorted(public_data.glob("imagery/*/run1.snirf")))
    trials = [(window(run, it.onset_s), it.onset_s) for run in runs for it in run.events]
    assert np.mean([is_spoiled(*trial) for trial in trials]) <= 0.01
    assert all(is_spoiled(jolted(known, onset_s + 5), onset_s) for known, onset_s in trials)
