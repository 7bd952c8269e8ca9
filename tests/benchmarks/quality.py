"""Rating pairs and trials

Every real imagery run is rated whole, and each trial on the 72 s that end at its decision. Nobody
has labelled these pairs, so the shares named are upper bounds on false alarms. A jolt takes 30% of
every pair's light from 5 s into the trial. In each three-tasks run, one pair is replaced by zeros
and one by white noise whose size is drawn from a millionth of its light to all of it. Times are the
least CPU time of five calls on a simulated person.
"""

import time
import timeit

import numpy as np

from drivers.files.reading import read_recording
from drivers.people.grids import grid_montage
from drivers.people.simulated import SimulatedPerson
from drivers.quality import failed_pairs, is_spoiled, rate_pairs
from drivers.recording import Recording
from tests.benchmarks.figures import public_data, report
from tests.drivers.test_quality import jolted, window, with_pair


def counted(flags):
    return f"{np.sum(flags):,} of {np.size(flags):,} ({np.mean(flags):.1%})"


def on_real_runs(paths):
    poor, failed, passed, caught = [], [], [], []
    for run in map(read_recording, paths):
        poor += [pair.poor for pair in rate_pairs(run)]
        for onset_s in (event.onset_s for event in run.events):
            known = window(run, onset_s)
            failed.extend(failed_pairs(known))
            passed.append(not is_spoiled(known, onset_s))
            caught.append(is_spoiled(jolted(known, onset_s + 5), onset_s))
    return {
        "Pairs named as poor, by run (real)": counted(poor),
        "Pairs left out, by trial (real)": counted(failed),
        "Trials that pass as unspoiled (real)": counted(passed),
        "Added jolts that are caught (semi-synthetic)": counted(caught),
    }


def on_broken_runs(paths):
    random, named, found = np.random.default_rng(0), [], []
    for run in map(read_recording, paths):
        both = random.choice(len(run.montage.pairs), 2, replace=False)
        own = run.values[:, both[1]]
        noise = own[0] * (1 + 10 ** random.uniform(-6, 0) * random.normal(size=own.shape))
        broken = with_pair(with_pair(run, both[0], 0), both[1], noise)
        named.extend(np.array([pair.poor for pair in rate_pairs(broken)])[both])
        for event in run.events:
            found.extend(failed_pairs(window(broken, event.onset_s))[both])
    return {
        "Broken pairs named, by run (semi-synthetic)": counted(named),
        "Broken pairs left out, by trial (semi-synthetic)": counted(found),
    }


def cost(judge, length_s):
    person = SimulatedPerson(montage=grid_montage(9, 21), rate_hz=10)
    chunk = person.advance(length_s)
    recording = Recording(person.montage, chunk.times_s, chunk.values)
    times_s = timeit.repeat(lambda: judge(recording), timer=time.process_time, number=1)
    return f"{1000 * min(times_s):.0f} ms of CPU"


def measure():
    figures = {
        "Rating 348 pairs on 20 s (simulated)": cost(rate_pairs, 20),
        "Checking a trial of 348 pairs (simulated)": cost(
            lambda known: (failed_pairs(known), is_spoiled(known, 60)), 72
        ),
    }
    if data := public_data():
        figures |= on_real_runs(sorted(data.glob("imagery/*/*.snirf")))
        figures |= on_broken_runs(sorted(data.glob("three-tasks/*/*.snirf")))
    return figures


if __name__ == "__main__":
    report(measure())
