import io
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from decoding.calibration import calibrate
from decoding.decoder import restore
from decoding.errors import DecodingError
from decoding.trials import Run, cut_trial
from tests.decoding.published.made_up import made_up_trials

SAVED_BY_VERSION_1 = Path(__file__).with_name("default-1.npz")


def fixed_trial():
    """Made of sines, so that no library's random numbers can change it."""
    times_s = np.arange(-40, 13, 0.2)
    values = 0.03 * np.sin(np.outer(times_s, [0.3, 0.5, 0.7, 1.1, 1.3, 1.7])).reshape(-1, 3, 2)
    values[:, 2] = np.nan
    run = Run(times_s, values, np.full(3, 30.0), np.array([-32.0, -16, 0]))
    return cut_trial(run, 0.0, task_s=10, decide_s=12)


def test_saved_arrays_give_the_same_probabilities():
    trials, labels = made_up_trials(strength=0.1)
    decoder, file = calibrate("default", trials, labels).decoder, io.BytesIO()
    np.savez(file, allow_pickle=False, **decoder.arrays())
    restored = restore("default", np.load(io.BytesIO(file.getvalue()), allow_pickle=False))
    assert restored.classes == decoder.classes
    assert restored.probabilities(trials) == pytest.approx(decoder.probabilities(trials))


def test_version_1_still_decides_as_it_did():
    with np.load(SAVED_BY_VERSION_1) as arrays:
        given = restore("default", arrays).probabilities([fixed_trial()])
    assert given[0] == pytest.approx([0.5027864, 0.3393144, 0.1578992], abs=1e-6)


@pytest.mark.parametrize(
    "damage",
    [{"version": np.array(2)}, {"scales": np.ones(5)}, {"patterns": np.full((3, 6), np.nan)}],
)
def test_later_or_damaged_arrays_are_refused(damage):
    with np.load(SAVED_BY_VERSION_1) as arrays, pytest.raises(DecodingError, match="alibrate"):
        restore("default", dict(arrays) | damage)


def test_restoring_imports_neither_scipy_nor_scikit_learn():
    script = (
        "import sys, numpy; from decoding.decoder import restore;"
        "restore('default', numpy.load(sys.argv[1]));"
        "sys.exit('scipy' in sys.modules or 'sklearn' in sys.modules)"
    )
    command = [sys.executable, "-c", script, SAVED_BY_VERSION_1]
    assert subprocess.run(command, cwd=Path(__file__).parents[2]).returncode == 0
