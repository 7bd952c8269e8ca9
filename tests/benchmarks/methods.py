"""Comparing every method

The whole of `speller evaluate --method all --report`, started as a command, on five SNIRF files
of a simulated person: 200 trials of four classes, from 24 pairs at 10 Hz. Every method's accuracy
is in methods.md.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from joblib import Parallel, cpu_count, delayed

from decoding.calibration import calibrate
from decoding.methods import METHODS
from decoding.scoring import score_trials
from drivers.files.reading import read_recording
from drivers.people.grids import grid_montage
from drivers.people.simulated import SimulatedPerson
from speller.models.examples import gather_examples
from speller.sessions.timing import Timing
from tests.benchmarks.figures import public_data, report
from tests.speller.people import runs_of, saved

PAGE = Path(__file__).parents[2] / "docs" / "methods.md"
TABLE = re.compile(r"(?<=<!-- results -->\n).*(?=<!-- /results -->)", re.DOTALL)
SETS = {"imagery": "Real", "three-tasks": "Semi-synthetic"}


def measure():
    person = SimulatedPerson(montage=grid_montage(4, 4), rate_hz=10.0)
    with tempfile.TemporaryDirectory() as folder:
        files = saved(runs_of(person, count=5, each=10), Path(folder))
        flags = ["--method", "all", "--report", Path(folder) / "report.html", "--json"]
        began_s, cpu_s = time.perf_counter(), _children_cpu_s()
        output = subprocess.check_output(
            [sys.executable, "-m", "speller", "evaluate", *files, *flags]
        )
        elapsed_s, cpu_s = time.perf_counter() - began_s, _children_cpu_s() - cpu_s
    what = f"All {len(json.loads(output)['results'])} methods and the report, simulated"
    figures = {f"{what}: time on {cpu_count()} cores": f"{elapsed_s:.0f} s"}
    return figures | ({f"{what}: CPU time": f"{cpu_s:.0f} s"} if cpu_s else {})


def write_docs():
    """Rewrite the table in docs/methods.md, if the public data is here."""
    if public_data() is None:
        print("SPELLER_DATA names no folder, so docs/methods.md is left as it is.", file=sys.stderr)
        return
    table = _table({name: _scores_of_set(public_data() / name) for name in SETS})
    page = TABLE.sub(lambda _: table, PAGE.read_text(encoding="utf-8"))
    PAGE.write_text(page, encoding="utf-8", newline="\n")


def _scores_of_set(folder):
    people = sorted(each for each in folder.iterdir() if each.is_dir())
    return Parallel(n_jobs=-1)(delayed(_scores_of_person)(person) for person in people)


def _scores_of_person(folder):
    """By method: calibrated on all but the last two runs, and tested on those."""
    recordings = [read_recording(path) for path in sorted(folder.glob("*.snirf"))]
    learned = gather_examples(recordings[:-2], None, Timing())
    tested = gather_examples(recordings[-2:], None, learned.timing)
    return {method: _score(method, learned, tested) for method in METHODS}


def _score(method, learned, tested):
    decoder = calibrate(method, learned.trials, learned.labels).decoder
    given = decoder.probabilities(tested.trials)
    split = "the last two runs"
    return score_trials(method, decoder.classes, tested.labels, given, split, cross_validated=False)


def _table(sets):
    headings = ["Method", *(each for name in sets for each in (f"{SETS[name]} `{name}`", "Bits"))]
    chances = (
        each for people in sets.values() for each in (f"{people[0]['default'].chance:.1%}", "0")
    )
    rows = [headings, ["---"] * len(headings), ["chance", *chances]]
    for method in METHODS:
        cells = (_cells([person[method] for person in people]) for people in sets.values())
        rows.append([f"`{method}`", *(cell for both in cells for cell in both)])
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def _cells(scores):
    accuracies = np.array([score.accuracy for score in scores])
    bits = round(np.mean([score.bits_per_trial for score in scores]), 2) + 0
    spread = f"{100 * accuracies.min():.0f}–{100 * accuracies.max():.0f}"
    return f"{accuracies.mean():.1%} ({spread})", f"{bits:.2f}"


def _children_cpu_s():
    """Always 0 on Windows."""
    return os.times().children_user + os.times().children_system


if __name__ == "__main__":
    report(measure())
