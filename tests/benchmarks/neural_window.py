"""The neural model in the window

The real window at 1366×768, in which a simulated person is asked open questions from DailyDialog
and spells the replies. Trials run at four times their real speed, which leaves a quarter of the
time to work ahead. Decisions are timed as under The window. Readiness is timed from Start until the
model's first prediction, and a stall is the longest gap in a 15 ms timer meanwhile. Memory is
the peak of the resident memory of the window and all its processes, summed.
"""

import os
import statistics
import time
from itertools import pairwise

import psutil

from tests.benchmarks.figures import install_neural_model, public_data, report
from tests.benchmarks.rehearsing import scratch_home
from tests.benchmarks.window import HEARTBEAT_MS, time_decisions

SPEED = 4
DECISIONS = 150


def measure():
    if not (data := public_data()):
        return {}
    lines = (data / "text" / "replies.tsv").read_text(encoding="utf-8").splitlines()
    with scratch_home():
        install_neural_model()
        return _talk(line.split("\t") for line in lines)


def _resident_mb():
    own = psutil.Process()
    return sum(each.memory_info().rss for each in (own, *own.children(recursive=True))) / 1e6


def _talk(exchanges):
    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication

    from drivers.people.paced import PersonSource
    from drivers.people.simulated import SimulatedPerson
    from speller.profiles.profile import create_profile
    from speller.ui.app import collect_garbage_on
    from tests.speller.people import calibrated, runs_of
    from tests.speller.ui.ward import Ward, until

    profile = calibrated(create_profile("Bed 4"), runs_of(SimulatedPerson(), each=10))
    ward, beats_s, resident_mb = Ward(), [], []
    collect_garbage_on(QApplication.instance())
    ward.window.open_person(profile)
    ward.bedside.connect(PersonSource(SimulatedPerson(day=1), "Stand-in", SPEED))
    until(lambda: ward.bedside.sensor.feed.live)
    heartbeat, gauge = QTimer(interval=HEARTBEAT_MS), QTimer(interval=500)
    heartbeat.timeout.connect(lambda: beats_s.append(time.perf_counter()))
    gauge.timeout.connect(lambda: resident_mb.append(_resident_mb()))
    heartbeat.start()
    gauge.start()
    prediction, started_s = ward.bedside.switchboard.prediction, time.perf_counter()
    ward.click("Start")
    until(lambda: prediction.neural and prediction.neural.loaded)
    ready_s = time.perf_counter() - started_s
    heartbeat.stop()
    until(lambda: ward.bedside.talk)
    delays_ms = time_decisions(ward)
    while len(delays_ms) < DECISIONS:
        question, reply = next(exchanges)
        ward.bedside.ask_openly(question)
        ward.bedside.talk.wish = ward.wish_to_spell(reply)
        until(lambda: not ward.bedside.talk.wish or len(delays_ms) >= DECISIONS, 3600)
    troubles = [each for each in ward.bedside.troubles.messages if "neural" in each]
    ward.close()
    return {
        "Ready": f"{ready_s:.1f} s",
        "Longest stall while it loads": f"{1000 * max(b - a for a, b in pairwise(beats_s)):.0f} ms",
        "Last sample to new tiles, median": f"{statistics.median(delays_ms):.0f} ms",
        "Last sample to new tiles, 95th percentile": (
            f"{statistics.quantiles(delays_ms, n=20)[-1]:.0f} ms"
        ),
        "Last sample to new tiles, longest": f"{max(delays_ms):.0f} ms",
        "Memory of the whole app": f"{max(resident_mb):.0f} MB",
        "Warnings that the counted model took over": len(troubles),
    }


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    report(measure())
