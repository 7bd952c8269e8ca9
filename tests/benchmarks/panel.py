"""The signal panel and the fit map

Simulated signal, drawn offscreen at 1366 × 768 unless stated; docked is 400 px wide. A frame's cost
is the CPU time of the window's thread for taking new samples and painting them, over 240 frames.
At real speed the panel is offered the signal 30 times a second, and draws when a sample is new.
The fit map runs at real speed for 4 s, and its share of a core includes the thread that rates.
"""

import os
import time

import numpy as np
from PySide6.QtWidgets import QApplication

from drivers.people.grids import grid_montage
from drivers.people.simulated import SimulatedPerson
from drivers.source import Connected
from speller.sessions.feed import Feed
from speller.ui.signal.fit_map import FitMap
from speller.ui.signal.panel import SignalPanel
from speller.ui.theme import apply_theme
from tests.benchmarks.figures import report

FRAMES = 240
FRAME_S = 1 / 30


def large_person():
    return SimulatedPerson(montage=grid_montage(9, 21), rate_hz=10)


def frame_costs_s(widget, person, size, step_s, frames=FRAMES, pause_s=0):
    """This thread's CPU time for handing over the signal and painting it, frame by frame."""
    feed, costs_s = Feed(), []
    feed.receive([Connected(person.montage, person.origin), person.advance(60)])
    widget.resize(*size)
    widget.show()
    QApplication.processEvents()
    for frame in range(frames):
        feed.receive([person.advance(60 + frame * step_s)])
        started_s = time.thread_time()
        widget.show_signal(feed.latest(60))
        for _ in range(2):  # A changed scene asks for its repaint in the first pass.
            QApplication.processEvents()
        costs_s.append(time.thread_time() - started_s)
        time.sleep(pause_s)
    widget.close()
    return np.array(costs_s)


def panel_costs_s(person, size, step_s, pulse=False):
    panel = SignalPanel()
    panel.set_tasks(person.tasks)
    panel.pulse.setChecked(pulse)
    for trial in range(12):
        panel.add_trial(16 * trial, 10, person.tasks[trial % 3])
    return frame_costs_s(panel, person, size, step_s)


def per_frame(costs_s):
    return (
        f"{1 / costs_s.mean():.0f} a second: {1000 * costs_s.mean():.1f} ms of CPU each, "
        f"{1000 * costs_s.max():.0f} ms at most"
    )


def fit_map_cost(person):
    fit_map, started_s = FitMap(), time.process_time()
    costs_s = frame_costs_s(fit_map, person, (1366, 768), FRAME_S, 120, pause_s=FRAME_S)
    share = (time.process_time() - started_s) / (len(costs_s) * FRAME_S)
    assert fit_map.qualities
    return f"{share:.0%} of a core, stalling the window {1000 * costs_s.max():.0f} ms at most"


def measure():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    _app = QApplication.instance() or QApplication([])
    apply_theme("dark")
    wide, dock = (1366, 768), (400, 700)
    figures = {
        "Panel frames, 16 simulated pairs": per_frame(panel_costs_s(SimulatedPerson(), wide, 0.1)),
        "Panel frames, 16 simulated pairs with the pulse, 1920 × 1080": per_frame(
            panel_costs_s(SimulatedPerson(), (1920, 1080), 0.1, pulse=True)
        ),
        "Panel frames, 348 simulated pairs": per_frame(panel_costs_s(large_person(), wide, 0.1)),
    }
    for name, size in (("wide", wide), ("docked", dock)):
        share = panel_costs_s(SimulatedPerson(), size, FRAME_S).mean() / FRAME_S
        figures[f"Panel at real speed, 16 simulated pairs, {name}"] = f"{share:.0%} of a core"
    for person in (SimulatedPerson(), large_person()):
        figures[f"Fit map, {len(person.montage.pairs)} simulated pairs"] = fit_map_cost(person)
    return figures


if __name__ == "__main__":
    report(measure())
