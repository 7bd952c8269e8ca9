"""Two pairs that see the brain, and two that do not, through the simulator and the decoder."""

from dataclasses import replace

import numpy as np

from decoding.calibration import calibrate
from drivers.quality import rate_pairs
from speller.models.examples import gather_examples
from speller.models.signal_path import TrialCutter
from speller.sessions.timing import Timing
from speller.ui.signal.grades import Grade, verdict
from tests.drivers.muse.headbands import wearer
from tests.speller.people import runs_of

CLASSES = ("calculation", "rest")


def without(run, pairs):
    values = run.values.copy()
    values[:, pairs] = 1.0
    return replace(run, values=values)


def test_a_simulated_task_reaches_only_the_long_pairs():
    working, resting = wearer(rate_hz=8), wearer(rate_hz=8)
    working.perform("calculation", 1, 10)
    differs = working.advance(20).values != resting.advance(20).values
    assert differs.any(axis=(0, 2)).tolist() == [False, False, True, True]


def test_one_task_is_told_from_rest_even_with_one_long_pair():
    runs = runs_of(wearer(rate_hz=8, strength=8), 3, CLASSES, 8)
    for dead in ([], [0, 1], [3]):
        examples = gather_examples([without(run, dead) for run in runs], CLASSES, Timing())
        assert calibrate("default", examples.trials, examples.labels).score.usable


def test_the_short_pairs_alone_are_neither_a_fit_nor_evidence():
    (run,) = runs_of(wearer(rate_hz=8), 1, CLASSES, 2)
    onsets_s = np.array([event.onset_s for event in run.events])
    for dead, grade in (([0, 1], Grade.WEAK), ([2, 3], Grade.POOR)):
        assert verdict(rate_pairs(without(run, dead)))[0] is grade
        trial = TrialCutter(without(run, dead), onsets_s, Timing()).cut(onsets_s[-1])
        assert (trial is None) == (grade is Grade.POOR)
