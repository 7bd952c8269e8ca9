"""Drifting noise with a planted response, as runs, trials and epochs."""

import numpy as np
from scipy.stats import gamma

from decoding.published.epochs import RATE_HZ, Epochs
from decoding.trials import Run, cut_trial

PERIOD_S = 24.0


def response(since_s):
    return gamma.cdf(since_s, 5) - gamma.cdf(since_s - 10, 5)


def made_up_run(seed, *, strength=1.0, classes=3, each=8, pairs=4, rate_hz=4.0, lead_s=30.0):
    """Class 0 does nothing. Each other has its own pairs, and is stronger than the one before."""
    rng = np.random.default_rng(seed)
    codes = rng.permutation(np.repeat(np.arange(classes), each))
    onsets_s = lead_s + PERIOD_S * np.arange(len(codes))
    times_s = np.arange(0, onsets_s[-1] + PERIOD_S, 1 / rate_hz)
    white, steps = rng.normal(0, 0.05, (2, len(times_s), pairs, 2))
    haemoglobin = white + steps.cumsum(axis=0) / 5 / np.sqrt(rate_hz) + rng.normal(0, 9, (pairs, 2))
    for code, onset_s in zip(codes, onsets_s, strict=True):
        own = (np.arange(pairs) - code + 1) % min(pairs, max(classes - 1, 2)) == 0
        shape = strength * code * response(times_s - onset_s)
        haemoglobin += shape[:, None, None] * np.outer(own, [1, -0.3])
    run = Run(times_s, haemoglobin, np.full(pairs, 30.0), onsets_s)
    return run, [f"task {code}" for code in codes]


def cut(run, number=0, decide_s=12.0):
    timing = {"task_s": min(10.0, decide_s), "decide_s": decide_s}
    return [cut_trial(run, onset_s, number=number, **timing) for onset_s in run.onsets_s]


def made_up_trials(runs=3, seed=0, decide_s=12.0, **options):
    trials, labels = [], []
    for number in range(runs):
        run, names = made_up_run([seed, number], **options)
        trials += cut(run, number, decide_s)
        labels += names
    return trials, np.array(labels)


def grid_s(start_s=0.0, end_s=12.0):
    return np.arange(start_s, end_s, 1 / RATE_HZ) + 0.5 / RATE_HZ


def epochs_of(*courses, start_s=0.0):
    """One trial, with a pair for each course, and one kind."""
    values = np.array(courses, dtype=float)[None, :, None]
    return Epochs(values, grid_s(start_s, start_s + values.shape[-1] / RATE_HZ))
