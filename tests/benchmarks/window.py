"""The window

The real window at 1366×768 with a simulated person and learning in use, each case in a process of
its own. Starting is timed from launching the command to the first painted frame, or for the demo to
its first trial, and is the median of three. A decision is timed from the delivery of a trial's last
sample until the new tiles are painted. Trials are hurried, but about their last half second passes
at real speed. Timing begins once the word prediction has loaded, which at real speed is long before
the first decision. Load and stalls are taken over 70 s at real speed while talking and recording,
with the signal panel docked. A stall is the longest gap in a 15 ms timer.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import pairwise

from tests.benchmarks.figures import report

TALKING_S = 70
HEARTBEAT_MS = 15
DECISIONS = 100
SENTENCE = (
    "please tell my sister that i would like to see her and the children on sunday if the weather "
    "is good and that she should bring the old photographs from the house because i want to look "
    "at them again"
)

_START = """
import os, sys, time
from PySide6.QtCore import QTimer
from speller.cli.main import main
from speller.ui import app

def watch(window, begin):
    def look():
        talk = window.workspace and window.workspace.bedside.talk
        if "demo" not in sys.argv or (talk and talk.trial):
            window.repaint()
            print(time.time(), flush=True)
            window.close_now()
    timer = QTimer(window, interval=10)
    timer.timeout.connect(look)
    timer.start()
    begin(window)

run_app = app.run_app
app.run_app = lambda begin, **options: run_app(lambda window: watch(window, begin), **options)
main(sys.argv[1:])
"""


def measure():
    with tempfile.TemporaryDirectory() as home:
        os.environ["SPELLER_HOME"] = home
        decisions_ms, small, large = _apart("decisions"), _apart("16"), _apart("348")
        long_ms = _apart("sentence")
        return {
            "First start": f"{_start_s():.1f} s",
            "Start on a calibrated person": f"{_start_s('--user', 'decisions'):.1f} s",
            "Demo ready to talk": f"{_start_s('demo'):.1f} s",
            "Last sample to new tiles, median": f"{statistics.median(decisions_ms):.0f} ms",
            "Last sample to new tiles, 95th percentile": f"{_rank(decisions_ms, 0.95):.0f} ms",
            "Last sample to new tiles, longest": f"{max(decisions_ms):.0f} ms",
            "The same at the end of 200 characters, median / longest": (
                f"{statistics.median(long_ms):.0f} ms / {max(long_ms):.0f} ms"
            ),
            "16 pairs, share of one core": f"{small['load']:.0%}",
            "16 pairs, longest stall": f"{small['stall_ms']:.0f} ms",
            "348 pairs at 10 Hz, share of one core": f"{large['load']:.0%}",
            "348 pairs at 10 Hz, longest stall": f"{large['stall_ms']:.0f} ms",
        }


def _rank(values, share):
    return sorted(values)[int(share * (len(values) - 1))]


def _start_s(*words):
    def once():
        began_s = time.time()
        return float(_output("-c", _START, *words).split()[0]) - began_s

    return statistics.median(once() for _ in range(3))


def _apart(case):
    return json.loads(_output("-m", __spec__.name, case))


def _output(*words):
    return subprocess.run([sys.executable, *words], stdout=subprocess.PIPE, check=True).stdout


def _talking(name, speed, **person):
    from PySide6.QtWidgets import QApplication

    from drivers.people.simulated import SimulatedPerson
    from speller.profiles.profile import create_profile
    from speller.ui.app import collect_garbage_on
    from tests.speller.people import calibrated, runs_of
    from tests.speller.ui.ward import Ward

    runs = runs_of(SimulatedPerson(**person), each=12, task_s=6.0, period_s=10.0)
    profile = calibrated(create_profile(name), runs)
    ward = Ward()
    collect_garbage_on(QApplication.instance())
    ward.talk_with_stand_in(profile, SimulatedPerson(day=1, **person), speed)
    return ward


def time_decisions(ward):
    """A list that gains each decision's delay in milliseconds."""
    delays_ms, arrivals_s = [], {}
    source, screen = ward.bedside.sensor.source, ward.workspace.talk.patient_screen
    deliver, paint = source.deliver, screen.paintEvent
    watched = {"trial": None, "view": None}

    def timed_delivery(chunk):
        arrivals_s[float(chunk.times_s[-1])] = time.perf_counter()
        deliver(chunk)

    def timed_paint(event):
        paint(event)
        trial, view = watched["trial"], screen.scene.view
        if trial and view is not watched["view"] and ward.bedside.talk.trial is not trial:
            ends_s = [
                at_s for stamp_s, at_s in [*arrivals_s.items()] if stamp_s >= trial.decision_s
            ]
            delays_ms.extend(1000 * (time.perf_counter() - at_s) for at_s in ends_s[:1])
        watched.update(trial=ward.bedside.talk.trial, view=view)

    source.deliver, screen.paintEvent = timed_delivery, timed_paint
    return delays_ms


def _speed_for(bedside):
    """Or else what the screen does in a trial's last second would pile up at its decision."""
    return 1 if bedside.decision_in_s < 0.8 else 20


def _decisions(case):
    from PySide6.QtCore import QTimer

    from tests.speller.ui.ward import HURRIED, until

    ward = _talking(case, speed=20)
    source = ward.bedside.sensor.source
    until(ward.bedside.switchboard.prediction.prepare().done)
    if case == "sentence":
        source.speed, ward.bedside.talk.wish = HURRIED, ward.wish_to_spell(SENTENCE)
        until(lambda: len(ward.bedside.switchboard.view.text) >= len(SENTENCE) - 15, 900)
        source.speed = 20
    delays_ms, pacer = time_decisions(ward), QTimer(interval=5)
    pacer.timeout.connect(lambda: setattr(source, "speed", _speed_for(ward.bedside)))
    pacer.start()
    if case == "sentence":
        ward.next_said()
    while case == "decisions" and len(delays_ms) < DECISIONS:
        ward.next_said(ward.wish_to_say("Yes"))
        ward.next_said(ward.wish_to_spell("good morning"))
    pacer.stop()
    until(lambda: not ward.bedside.announcer.showing)
    ward.close()
    return delays_ms


def _real_speed(pairs):
    from PySide6.QtCore import QEventLoop, QTimer

    from drivers.people.grids import grid_montage

    dense = {"montage": grid_montage(9, 21), "rate_hz": 10.0} if pairs > 16 else {}
    ward = _talking(str(pairs), speed=30, **dense)
    ward.click("Signal")
    ward.next_said(ward.wish_to_say("Yes"))
    ward.bedside.talk.wish = ward.wish_to_spell("good morning")
    ward.bedside.sensor.stand_in.speed = 1
    frames_s, loop = [], QEventLoop()
    heartbeat = QTimer(interval=HEARTBEAT_MS)
    heartbeat.start()
    heartbeat.timeout.connect(lambda: frames_s.append(time.perf_counter()))
    QTimer.singleShot(TALKING_S * 1000, loop.quit)
    began_s = time.process_time()
    loop.exec()
    load = (time.process_time() - began_s) / TALKING_S
    ward.close()
    gaps_s = (after - before for before, after in pairwise(frames_s))
    return {"load": load, "stall_ms": 1000 * max(gaps_s)}


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    if sys.argv[1:]:
        case = sys.argv[1]
        print(json.dumps(_real_speed(int(case)) if case.isdecimal() else _decisions(case)))
    else:
        report(measure())
