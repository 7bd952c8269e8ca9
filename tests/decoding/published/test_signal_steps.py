from dataclasses import replace

import numpy as np
import pytest
from scipy import signal, stats

from decoding.methods import METHODS
from decoding.published import epochs, features, spectra
from decoding.published.epochs import RATE_HZ
from decoding.trials import Run, cut_trial
from tests.decoding.published.made_up import epochs_of, grid_s

NOISE = np.random.default_rng(0).normal(size=(3, 48))


def trial_of(course, rate_hz=10.0, onset_s=70.0, distances_mm=(30.0,)):
    times_s = np.arange(0, onset_s + 20, 1 / rate_hz)
    haemoglobin = course(times_s - onset_s)[:, None, None] * np.ones((len(distances_mm), 1))
    run = Run(times_s, haemoglobin * [1, -1], np.array(distances_mm), np.array([onset_s]))
    return cut_trial(run, onset_s, task_s=10, decide_s=12)


def sine(hz):
    return lambda times_s: np.sin(2 * np.pi * hz * times_s)


@pytest.mark.parametrize("rate_hz", [1.5, 7.8125, 50])
def test_resampling_keeps_a_slow_wave(rate_hz):
    grid = epochs.resample([trial_of(sine(0.05), rate_hz)], before_s=10)
    assert grid.times_s == pytest.approx(grid_s(-10))
    assert grid.values[0, 0, 0, :-3] == pytest.approx(sine(0.05)(grid.times_s[:-3]), abs=0.01)
    assert np.array_equal(grid.values[0, 0, 1], -grid.values[0, 0, 0])


def test_resampling_does_not_alias_a_fast_wave():
    assert np.abs(epochs.resample([trial_of(sine(4.1), 50)]).values).max() < 0.05


def test_resampling_levels_a_short_past_and_bridges_holes():
    trial = trial_of(lambda times_s: times_s, onset_s=1.0)
    trial.haemoglobin[30:40] = np.nan
    trial.haemoglobin[50] = np.inf
    course = epochs.resample([trial], before_s=5).values[0, 0, 0]
    assert course == pytest.approx(np.maximum(grid_s(-5), -1))


@pytest.mark.parametrize(
    ("distances_mm", "kept"),
    [
        ([8, 15, 35, 36, np.nan] * 8, 24),
        ([8, 15, 35, 36, np.nan], 5),  # not dense
        ([40] * 40, 40),
    ],
)
def test_a_dense_montage_keeps_pairs_of_useful_length(distances_mm, kept):
    (trial,) = epochs.PairsWithin(15, 35).fit_transform([trial_of(sine(1), 4, 5, distances_mm)])
    assert trial.haemoglobin.shape[1] == len(trial.distances_mm) == kept


def test_the_baseline_is_the_two_seconds_before_the_onset():
    levelled = epochs.subtract_baseline(epochs_of(grid_s(-5), start_s=-5))
    assert epochs.after_onset(levelled).values.ravel() == pytest.approx(grid_s() + 1)


def test_the_common_average_leaves_blanked_pairs_out():
    referenced = epochs.subtract_common_average(epochs_of([1, 4], [3, 0], [np.nan, np.nan]))
    np.testing.assert_allclose(referenced.values[0, :, 0], [[-1, 2], [1, -2], [np.nan, np.nan]])


@pytest.mark.parametrize(
    ("method", "edges_hz", "loss_db", "stopped_hz"),
    [
        ("stats-lda", [0.01, 0.3], 3.01, [0.003, 0.8]),
        ("slope-lda", [0.01, 0.2], 3, [0.005, 0.35]),
        ("mean-mibif", [0.14], 0.02, [0.3]),
    ],
)
def test_each_filter_has_its_papers_band_and_order(method, edges_hz, loss_db, stopped_hz):
    sections = METHODS[method]()["zero_phase"].kw_args["sections"]
    gains = np.abs(signal.sosfreqz(sections, np.array(edges_hz + stopped_hz), fs=RATE_HZ)[1])
    losses_db = -20 * np.log10(gains)
    assert losses_db[: len(edges_hz)] == pytest.approx(loss_db, rel=0.01)
    assert losses_db[len(edges_hz) :].min() >= 39.9
    assert len(edges_hz) == 1 or len(sections) == 6


def test_filtering_removes_the_pulse_without_delay():
    times_s = grid_s(-60)
    mixed = epochs_of(5 + sine(0.1)(times_s) + sine(1.1)(times_s), start_s=-60)
    filtered = epochs.zero_phase(mixed, epochs.butterworth(6, (0.01, 0.3))).between(-20, 8)
    error = filtered.values.ravel() - sine(0.1)(filtered.times_s)
    assert np.abs(signal.detrend(error)).max() < 0.08  # the ends leave a slow drift
    assert np.abs(error).max() < 0.2


def test_savitzky_golay_has_the_tabled_weights():
    smoothed = epochs.savitzky_golay(epochs_of(np.eye(21)[10]), window_s=2.25, degree=2)
    assert smoothed.values.ravel()[6:15] * 231 == pytest.approx(
        [-21, 14, 39, 54, 59, 54, 39, 14, -21]
    )


def test_detrending_leaves_the_residuals_of_a_line():
    line = np.polyval(np.polyfit(grid_s(), NOISE[0], 1), grid_s())
    assert epochs.detrend(epochs_of(NOISE[0])).values.ravel() == pytest.approx(NOISE[0] - line)


def test_means_and_half_differences():
    both = epochs_of([1, 3, 6, 10], [4, 4, 0, 0])
    assert features.means(both).tolist() == [[5, 2]]
    assert features.half_differences(both).tolist() == [[6, -4]]


def test_the_six_statistics_agree_with_scipy():
    x = NOISE[0]
    wanted = [x.mean(), stats.skew(x), stats.kurtosis(x, fisher=False), x.std(), x.max(), x.var()]
    assert features.six_statistics(epochs_of(x))[0] == pytest.approx(wanted)


def test_means_and_slopes_agree_with_regression_and_put_hbo_first():
    two_pairs = epochs_of(*NOISE[:2])
    both = replace(two_pairs, values=two_pairs.values * np.array([[1], [-2]]))
    hbo, hbr = features.means_and_slopes(both).reshape(2, 2, 10, 2)
    last = stats.linregress(grid_s(9), NOISE[1, -12:])
    assert hbo[1, -1] == pytest.approx([NOISE[1, -12:].mean(), last.slope])
    assert hbr == pytest.approx(-2 * hbo)


def test_amplitudes_are_the_fourier_sums_up_to_three_quarters_of_a_hertz():
    hz = np.arange(62) * RATE_HZ / 328
    assert hz[-1] <= 0.75 < hz[-1] + hz[1]
    wanted = np.abs(np.exp(-2j * np.pi * np.outer(hz, grid_s())) @ NOISE[0])
    assert spectra.amplitudes(epochs_of(NOISE[0])).ravel() == pytest.approx(wanted)


def test_weber_divides_each_rise_by_the_later_amplitude():
    assert spectra.weber(np.array([1.0, 4, 2, 2])) == pytest.approx([0.75, -1, 0])


def test_mel_filters_widen_overlap_evenly_and_are_never_empty():
    bank = spectra.mel_filters()
    peaks = bank.argmax(axis=1)
    assert bank.shape == (26, 257)
    assert bank.sum(axis=0)[peaks[0] + 1 : peaks[-1]] == pytest.approx(1)
    assert bank[-1].sum() > 5 * bank[0].sum() > 1
    assert not bank[:, 97:].any()  # above 0.75 Hz


def test_mfccs_agree_with_a_spectrogram_and_a_written_out_cosine_transform():
    taper = np.hamming(32)
    options = {"noverlap": 28, "nfft": 512, "detrend": False, "scaling": "spectrum"}
    sizes = signal.spectrogram(NOISE[0], window=taper, mode="magnitude", **options)[2] * taper.sum()
    logs = np.log(spectra.mel_filters() @ sizes**2 / 32)
    cosines = np.cos(np.pi * np.outer(np.arange(13), np.arange(26) + 0.5) / 26) / np.sqrt(13)
    cosines[0] /= np.sqrt(2)
    assert spectra.mfccs(epochs_of(NOISE[0])).ravel() == pytest.approx((cosines @ logs).mean(1))


def test_mfccs_are_averaged_as_vectors_and_as_channels():
    vectors, channels = spectra.mfccs_averaged_both_ways(epochs_of(*NOISE)).reshape(2, 13)
    each = [spectra.mfccs(epochs_of(course)).ravel() for course in NOISE]
    assert vectors == pytest.approx(np.mean(each, axis=0))
    assert channels == pytest.approx(spectra.mfccs(epochs_of(NOISE.mean(axis=0))).ravel())
