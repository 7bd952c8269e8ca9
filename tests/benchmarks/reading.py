"""Reading recordings

Each format is written with 22 pairs at 10 Hz (OEG-16: 12.2 Hz), 6,000 and 60,000 samples long, from
random numbers, with an event every 160 samples. Time is the least CPU time of three reads, with the
libraries already imported. Memory is the peak that `tracemalloc` sees in one more read. A refusal
is the CPU time of a whole `speller inspect` process, start-up included, on the longer file cut to
a third, on an empty file, or on 20 MB of random bytes or of prose under the format's name.
"""

import subprocess
import sys
import time
import tracemalloc
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import psutil

from drivers.files.reading import read_recording
from tests.benchmarks.figures import report
from tests.drivers.files.samples import WRITERS

SHORT, LONG = 6_000, 60_000
FORMATS = {
    "SNIRF": "run.snirf",
    "Homer": "run.nirs",
    "XDF": "run.xdf",
    "NIRx": "nirx",
    "Hitachi": "hitachi.csv",
    "OEG-16": "oeg16.csv",
    "plain CSV": "plain.csv",
}


def written(folder, name, samples):
    table = np.random.default_rng(0).uniform(1, 2, (samples, 44)).round(6)
    marks = dict.fromkeys(range(100, samples, 160), 1)
    return WRITERS[name](folder / f"{samples}-{name}", table, marks)


def read_s(path):
    started_s = time.process_time()
    read_recording(path)
    return time.process_time() - started_s


def peak_mb(path):
    tracemalloc.start()
    read_recording(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def growth(short, long):
    short_s, long_s = (min(read_s(path) for _ in range(3)) for path in (short, long))
    short_mb, long_mb = peak_mb(short), peak_mb(long)
    return (
        f"{long_s / short_s:.1f} × the time ({long_s:.2f} s), "
        f"{long_mb / short_mb:.1f} × the memory ({long_mb:.0f} MB)"
    )


def refusal_s(path):
    def children_s():
        times = psutil.Process().cpu_times()
        return times.children_user + times.children_system

    before_s = children_s()
    command = [sys.executable, "-m", "speller", "inspect", str(path)]
    finished = subprocess.run(command, capture_output=True, check=False)
    assert finished.returncode == 2, (path, finished.stderr)
    return children_s() - before_s


def slowest_refusal_s(path):
    file = next(path.glob("*.wl1")) if path.is_dir() else path
    wrong = [b"", np.random.default_rng(0).bytes(20_000_000), b"Caf\xe9, and so on.\n" * 1_200_000]
    if path.suffix != ".xdf":  # whose whole samples are read, with a warning
        wrong.append(file.read_bytes()[: file.stat().st_size // 3])
    times_s = []
    for content in wrong:
        file.write_bytes(content)
        times_s.append(refusal_s(path))
    return max(times_s)


def measure():
    figures, refusals_s = {}, {}
    with TemporaryDirectory() as folder:
        for title, name in FORMATS.items():
            short, long = (written(Path(folder), name, samples) for samples in (SHORT, LONG))
            figures[f"{title}, ten times as long (generated)"] = growth(short, long)
            refusals_s[title] = slowest_refusal_s(long)
    slowest = max(refusals_s, key=refusals_s.get)
    figures["Slowest refusal (generated)"] = f"{refusals_s[slowest]:.1f} s of CPU ({slowest})"
    return figures


if __name__ == "__main__":
    report(measure())
