"""The patient's screen

The processor time that the screen takes at 1920x1080, painted offscreen, with the real pooled
switch fed simulated probabilities. A trial is drawn at 30 frames a second: 4 s of reading, 10 s
of task and 2 s of settling. New tiles are timed from `show_scene` to the end of their painting.
"""

import os
from dataclasses import replace
from statistics import median
from time import process_time

from PySide6.QtWidgets import QApplication

from speller.sessions.timing import Phase
from speller.ui.patient.screen import PatientScreen
from tests.benchmarks.figures import report
from tests.speller.ui.patient import scenes

TRIALS = 8
FRAMES_A_SECOND = 30
PHASES_S = {Phase.READ: 4, Phase.TASK: 10, Phase.SETTLE: 2}
LEANING = {"calculation": 0.31, "stroop": 0.25, "graphic": 0.24, "rest": 0.2}


def frame_times_s(screen, view, seed):
    for phase, length_s in PHASES_S.items():
        scene = scenes.reading(view, phase=phase, seed=seed)
        for frame in range(length_s * FRAMES_A_SECOND):
            time_s, start = frame / FRAMES_A_SECOND, process_time()
            screen.show_scene(replace(scene, progress=time_s / length_s, task_s=time_s))
            QApplication.processEvents()
            yield process_time() - start


def figures_of(name, switch, screen):
    trials = []
    for seed in range(TRIALS + 1):
        trials.append(list(frame_times_s(screen, switch.view, seed)))
        switch.step(LEANING)
    trials = trials[1:]  # the first one loads the fonts
    share = sum(map(sum, trials)) / (TRIALS * sum(PHASES_S.values()))
    new_tiles_ms = 1000 * median(times[0] for times in trials)
    return {
        f"{name}: share of one core (simulated)": f"{share:.1%}",
        f"{name}: painting new tiles, median (simulated)": f"{new_tiles_ms:.0f} ms",
    }


def measure():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    _app = QApplication.instance() or QApplication([])
    screen = PatientScreen()
    screen.resize(1920, 1080)
    screen.show()
    figures = figures_of("Home menu", scenes.switch(), screen)
    figures |= figures_of("French keyboard", scenes.typing("je", "fr"), screen)
    screen.close()
    return figures


if __name__ == "__main__":
    report(measure())
