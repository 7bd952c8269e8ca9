from dataclasses import replace

import numpy as np
import pytest
from scipy.signal import lfilter
from scipy.stats import gamma, multivariate_normal
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

from decoding.default.basis import STEP_S, double_gamma, shape_basis
from decoding.default.fitted import mean_and_slope
from decoding.default.likelihood import log_density
from decoding.default.noise import MEMORY_S, fit_whitener, whitened
from decoding.default.pipeline import fit_lda
from decoding.default.preprocessing import (
    CLIP,
    MOST_PAIRS,
    MOST_SHORT_PAIRS,
    choose_columns,
    imputed,
    robust_scales,
    scaled,
)
from decoding.default.regression import sufficient_statistics
from decoding.default.seconds import NEVER_S, to_seconds
from decoding.trials import Run, cut_trial
from tests.decoding.published.made_up import made_up_trials


@pytest.fixture
def random():
    return np.random.default_rng(0)


def seconds_of(course, rate_hz=10.0, lead_s=40.0, jitter=0.0):
    times_s = np.arange(-lead_s, 13, 1 / rate_hz)
    times_s += np.random.default_rng(0).uniform(0, jitter / rate_hz, len(times_s))
    values = course(times_s)[:, None, None] * [1, -1]
    run = Run(times_s, values, np.array([30.0]), np.array([-32.0, -16, 0]))
    return to_seconds([cut_trial(run, 0.0, task_s=10, decide_s=12)])


@pytest.mark.parametrize("rate_hz", [1.5, 7.8125, 50])
@pytest.mark.parametrize("jitter", [0, 0.3])
def test_a_ramp_changes_by_its_slope_at_any_rate(rate_hz, jitter):
    changes = seconds_of(lambda t: 7 + 2 * t, rate_hz, jitter=jitter).changes[0]
    assert changes[:-1] == pytest.approx(np.tile([2, -2], (23, 1)), abs=0.7 / rate_hz)


def test_the_pulse_is_all_but_removed():
    assert np.abs(seconds_of(lambda t: np.sin(2 * np.pi * 1.15 * t)).changes[0, :-1]).max() < 0.02


def test_seconds_before_the_signal_began_are_unknown():
    seconds = seconds_of(np.sin, lead_s=3.0)
    assert np.isnan(seconds.changes[0, :, 0]).tolist() == (seconds.marks_s[:-1] < -4).tolist()
    assert seconds.onsets_s.tolist() == [[0, -16, -32, NEVER_S]]


def test_spikes_are_clipped_and_do_not_move_the_scale(random):
    changes = random.normal(0, [2, 5], (200, 24, 2))
    changes[::10, 3] = 1000
    seconds = replace(seconds_of(np.sin), changes=changes)
    assert robust_scales(seconds) == pytest.approx([2, 5], rel=0.05)
    assert scaled(seconds, robust_scales(seconds)).changes.max() == CLIP


@pytest.mark.parametrize("gain", [0, 30])
def test_a_pair_that_goes_flat_or_wild_is_dropped_from_that_trial(gain):
    seconds = to_seconds(made_up_trials(runs=1, strength=0)[0])
    scales = robust_scales(seconds)
    seconds.changes[5, :, 2] *= gain
    lost = np.isnan(scaled(seconds, scales).changes).all(axis=1)
    assert np.argwhere(lost).tolist() == [[5, 2], [5, 3]]


def test_a_missing_value_becomes_its_conditional_mean():
    values = np.array([[2, np.nan], [np.nan, np.nan], [1, 3]])
    guessed = imputed(values, np.isnan(values), np.array([[4.0, 1], [1, 9]]))
    assert guessed.tolist() == [[2, 0.5], [0, 0], [1, 3]]


def test_a_dense_montage_keeps_its_telling_pairs_and_some_short_ones(random):
    trials, labels = made_up_trials(runs=1, pairs=120, strength=0)
    seconds, truth = to_seconds(trials), np.unique(labels, return_inverse=True)[1]
    seconds.changes[truth == 1, 14:20, 2 * 99] += 0.1
    seconds.changes[..., 2 * 50] = np.nan
    pairs = choose_columns(replace(seconds, short=np.arange(240) < 40), truth)[::2] // 2
    assert (np.sum(pairs < 20), np.sum(pairs >= 20)) == (MOST_SHORT_PAIRS, MOST_PAIRS)
    assert 99 in pairs
    assert 50 not in pairs


def test_the_double_gamma_is_a_boxcar_convolved_with_the_textbook_impulse():
    times_s = np.arange(0, 40, 0.01)
    impulse = (gamma.pdf(times_s, 6) - gamma.pdf(times_s, 16) / 6) * 0.01 * 6 / 5
    expected = np.convolve(times_s < 10, impulse)[: len(times_s)]
    assert double_gamma(times_s, 10) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("lag_s", [-1, 0, 2])
def test_the_basis_spans_early_and_late_responses(lag_s):
    basis = shape_basis(10.0)
    wanted = double_gamma(STEP_S * np.arange(basis.shape[1]) - lag_s, 10, slowness=1.1)
    assert np.linalg.lstsq(basis.T, wanted)[0] @ basis == pytest.approx(wanted, abs=0.06)


def test_the_whitener_recovers_a_known_autoregression(random):
    shocks = random.normal(size=(2000, 60, 2))
    noise = (lfilter([1], [1, -0.8], shocks, axis=1) @ [[1, 0.5], [0, 2]])[:, -24:]
    whitener = fit_whitener(noise, np.ones((2000, 24 - MEMORY_S)))
    assert -whitener[1] @ np.linalg.inv(whitener[0]) == pytest.approx(0.8 * np.eye(2), abs=0.05)
    innovations = whitened(noise, whitener).reshape(-1, 2)
    assert np.cov(innovations.T) == pytest.approx(np.eye(2), abs=0.02)


def test_the_sums_are_the_normal_equations_written_out(random):
    design, changes = random.normal(size=(5, 12, 2, 3)), random.normal(size=(5, 12, 4))
    whitener, weights = random.normal(size=(MEMORY_S + 1, 4, 4)), random.random((5, 4))
    shape, patterns = random.normal(size=(2, 3)), random.normal(size=(2, 4))

    def innovations(signal):
        return (whitened(signal, whitener) * weights[..., None]).ravel()

    def response(shape, patterns):
        return innovations(np.einsum("neks,cs,kc->nec", design, np.tile(shape, (2, 1)), patterns))

    sums = sufficient_statistics(design, changes, whitener, weights)
    by_pattern = np.array([response(shape, one.reshape(2, 4)) for one in np.eye(8)])
    by_shape = np.array([response(one.reshape(2, 3), patterns) for one in np.eye(6)])
    for (matrix, side), causes in (
        (sums.pattern_equations(shape), by_pattern),
        (sums.shape_equations(patterns, np.zeros((8, 8))), by_shape),
    ):
        assert matrix == pytest.approx(causes @ causes.T)
        assert side == pytest.approx(causes @ innovations(changes))


def test_the_density_is_scipys(random):
    miss, varies = random.normal(size=7), random.normal(size=(3, 7))
    expected = multivariate_normal(cov=np.eye(7) + varies.T @ varies).logpdf(miss)
    assert log_density(miss, varies) - 3.5 * np.log(2 * np.pi) == pytest.approx(expected)


def test_the_usual_features_of_a_ramp():
    features = mean_and_slope(np.full((1, 24, 1), 0.5), np.arange(-12.5, 12))
    assert features[0] == pytest.approx([0.5 * (7 - -1), 0.5])


def test_the_usual_classifier_agrees_with_scikit_learns(random):
    truth = np.arange(300) % 3
    features = (random.normal(size=(300, 6)) + np.eye(6)[truth]) @ random.normal(size=(6, 6))
    weights, offsets = fit_lda(features, truth)
    lda = LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto").fit(features, truth)
    assert np.mean((features @ weights + offsets).argmax(axis=1) == lda.predict(features)) > 0.95
