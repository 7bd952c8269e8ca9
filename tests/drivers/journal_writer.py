"""A process that journals numbered samples and reports each, to be killed at any moment."""

import subprocess
import sys
import time
from pathlib import Path

import numpy as np

import drivers.files.snirf_writer  # noqa: F401 (so that a late kill hits the saving, not its import)
from drivers.journal import Journal
from drivers.recording import Kind, Montage, Origin, Pair
from drivers.source import Chunk


def start_writer(folder, count):
    command = [sys.executable, "-m", "tests.drivers.journal_writer", folder, str(count)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, cwd=Path(__file__).parents[2])


def kill_writer(folder, after_sample, delay_s=0.0):
    """Kill a writer of 100 samples. Returns how many it had appended."""
    with start_writer(folder, 100) as process:
        while int(process.stdout.readline()) < after_sample:
            pass
        time.sleep(delay_s)
        process.kill()
        return max(map(int, [after_sample, *process.stdout.read().split()]))


def _write(folder, count):
    montage = Montage(Kind.INTENSITY, (Pair(1, 1, (760, 850), 30),))
    journal = Journal(folder, folder / "run.snirf", montage, Origin.SENSOR)
    for n in range(1, count + 1):
        journal.append(Chunk(np.array([n / 10]), np.full((1, 1, 2), n)))
        print(n, flush=True)
        time.sleep(0.001)
    journal.finish()


if __name__ == "__main__":
    _write(Path(sys.argv[1]), int(sys.argv[2]))
