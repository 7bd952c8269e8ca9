"""The default decoder's speed

Simulated people at 10 Hz, with four classes in five runs. Calibrating is all of `train`: from raw
light in memory to a scored model, with its held-out folds. A decision is the mean CPU time from
one cut trial to probabilities; "from raw light" adds Beer-Lambert and the quality checks. Memory is
the peak of what calibrating allocates, plus the recordings. BLAS has one thread.
"""

import time
import tracemalloc
from dataclasses import replace

import numpy as np
from threadpoolctl import threadpool_limits

import decoding.calibration  # noqa: F401 (so that importing is not timed)
from drivers.people.grids import grid_montage
from drivers.people.simulated import SimulatedPerson
from speller.models.model import Recipe, RunUse
from speller.models.training import train
from speller.sessions.timing import Timing
from tests.benchmarks.figures import report
from tests.speller.people import runs_of

GRIDS_AND_TRIALS = (((2, 6), 100), ((4, 4), 200), ((9, 21), 200))


def timed(work, *arguments):
    began_s, began_cpu_s = time.perf_counter(), time.process_time()
    result = work(*arguments)
    return result, time.perf_counter() - began_s, time.process_time() - began_cpu_s


def cpu_s_each(work, items):
    return timed(list, map(work, items))[2] / len(items)


def peak_bytes(work, *arguments):
    tracemalloc.start()
    work(*arguments)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def live_decision_s(model, run):
    onsets_s = [event.onset_s for event in run.events]
    known = np.abs(run.times_s - onsets_s[5] + 24) <= 36
    lately = replace(run, times_s=run.times_s[known], values=run.values[known])
    return cpu_s_each(lambda _: model.decide(lately, onsets_s[5], onsets_s), range(20))


def figures_of(grid, trials):
    person = SimulatedPerson(montage=grid_montage(*grid), rate_hz=10.0)
    runs = dict(zip("abcde", runs_of(person, count=5, each=trials // 20), strict=True))
    recipe = Recipe(tuple(map(RunUse, runs)), Timing())
    training, elapsed_s, cpu_s = timed(train, recipe, runs.get)
    held = peak_bytes(train, recipe, runs.get) + sum(run.values.nbytes for run in runs.values())
    decide = training.model.decoder.probabilities
    decision_s = cpu_s_each(decide, [[trial] for trial in training.examples.trials])
    live_s = live_decision_s(training.model, runs["a"])
    what = f"{len(person.montage.pairs)} simulated pairs"
    return {
        f"Calibrating on {trials} trials, {what}": (
            f"{elapsed_s:.1f} s ({cpu_s:.1f} s of CPU), {held / 1e6:.0f} MB"
        ),
        f"A decision, {what}": f"{1e3 * decision_s:.1f} ms ({1e3 * live_s:.1f} ms from raw light)",
    }


def measure():
    with threadpool_limits(1):
        return {k: v for each in GRIDS_AND_TRIALS for k, v in figures_of(*each).items()}


if __name__ == "__main__":
    report(measure())
