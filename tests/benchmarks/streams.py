"""Stream faults and the journal

A simulated device sends 20 samples a second over real LSL on loopback. Each time is by the wall
clock, from the change in the device until the source reports it, measured once. For the kills, a
process journals simulated samples and is killed at a random moment, half of the times while it
appends and half while it writes the SNIRF file; the journal is then recovered and counted.
"""

import math
import random
import tempfile
import time
from contextlib import closing
from pathlib import Path

import numpy as np

from drivers.files.reading import read_recording
from drivers.journal import Journal, recover
from drivers.layouts.mapping import cortivision_preset
from drivers.lsl.inlet import LslSource
from drivers.recording import Origin
from drivers.source import Chunk, Fault
from tests.benchmarks.figures import report
from tests.drivers.journal_writer import kill_writer
from tests.drivers.layouts.descriptions import nirx
from tests.drivers.lsl.devices import Device, Listener

KILLS = 100


def measure() -> dict[str, str]:
    faults = {f"Simulated device: {name}": figure for name, figure in _faults().items()}
    return faults | _appending() | _kills()


def _timed(act, *arguments) -> str:
    began_s = time.perf_counter()
    act(*arguments)
    return f"{time.perf_counter() - began_s:.2f} s"


def _faults() -> dict[str, str]:
    figures = {}
    with closing(Device(nirx())) as device, closing(Listener(LslSource(device.name))) as listener:
        figures["connecting"] = _timed(listener.next, Chunk)
        for name, attribute, broken in (("stall", "silent", True), ("NaN", "row", [math.nan] * 13)):
            sound = getattr(device, attribute)
            setattr(device, attribute, broken)
            figures[f"{name} to fault"] = _timed(listener.next, Fault)
            setattr(device, attribute, sound)
            figures[f"end of {name} to signal"] = _timed(listener.next, Chunk)
        device.shift_s = 100
        figures["clock jump to fault"] = _timed(listener.next, Fault)
        listener.next(Chunk)
        device.close()
        figures["vanishing to fault"] = _timed(listener.next, Fault)
        with closing(Device(nirx(), device.name)):
            figures["return to signal"] = _timed(listener.next, Chunk)
            figures["stopping"] = _timed(listener.close)
    return figures


def _appending() -> dict[str, str]:
    montage, spent_s = cortivision_preset(348).montage, []
    with tempfile.TemporaryDirectory() as name:
        journal = Journal(Path(name), Path(name, "run.snirf"), montage, Origin.SENSOR)
        for n in range(2000):
            chunk, began_s = Chunk(np.array([n / 10]), np.ones((1, 348, 2))), time.perf_counter()
            journal.append(chunk)
            spent_s.append(time.perf_counter() - began_s)
            time.sleep(0.001)
        journal.finish()
    slow_ms = np.percentile(spent_s, 99) * 1e3
    return {"Journalling a sample of 348 simulated pairs, 99th percentile": f"{slow_ms:.2f} ms"}


def _kills() -> dict[str, str]:
    moments, lost = random.Random(0), 0
    for kill in range(KILLS):
        with tempfile.TemporaryDirectory() as name:
            moment = (100, moments.uniform(0, 0.02)) if kill % 2 else (moments.randint(1, 99), 0)
            appended = kill_writer(Path(name), *moment)
            recover(Path(name))
            (path,) = Path(name).glob("*.snirf")
            lost += len(set(range(1, appended + 1)) - set(read_recording(path).values[:, 0, 0]))
    return {f"Simulated samples lost in {KILLS} kills": str(lost)}


if __name__ == "__main__":
    report(measure())
