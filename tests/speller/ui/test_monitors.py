"""The patient's window as monitors come and go. Run as a program, it is the window under test."""

import os
import shutil
import subprocess
import sys
from itertools import count
from pathlib import Path

import pytest
from PySide6.QtWidgets import QApplication

from speller.profiles.profile import create_profile
from speller.profiles.settings import Look
from tests.speller.ui.ward import Ward, until


def test_the_patients_window_has_no_owner_that_could_hide_it(ward):
    window = ward.window.open_person(create_profile("Bed 4")).stage.window
    ward.click("Full screen")
    assert window.windowHandle().transientParent() is None
    ward.window.showMinimized()
    assert ward.workspace.stage.in_sight
    ward.window.leave()
    until(lambda: window not in QApplication.topLevelWidgets(), 10)


@pytest.mark.skipif(
    sys.platform != "linux" or not (shutil.which("Xvfb") and shutil.which("xrandr")),
    reason="needs Xvfb and xrandr",
)
def test_a_lost_monitor_never_covers_the_locked_window_and_is_taken_up_again():
    number = next(n for n in count(63) if not Path(f"/tmp/.X11-unix/X{n}").exists())
    command = ["Xvfb", f":{number}", "-displayfd", "1", "-noreset", "-screen", "0", "2732x768x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        try:
            assert server.stdout.readline()  # it is ready
            environment = os.environ | {"DISPLAY": f":{number}", "QT_QPA_PLATFORM": "xcb"}
            module = "tests.speller.ui.test_monitors"
            subprocess.run([sys.executable, "-m", module], env=environment, check=True)
        finally:
            server.terminate()


def xrandr(*words):
    subprocess.run(["xrandr", *words], check=True, capture_output=True)
    for change in ("--noprimary", "--output screen --primary"):  # only this makes Qt look again
        subprocess.run(["xrandr", *change.split()], check=True)


def come_and_go():
    xrandr("--setmonitor", "*desk", "1366/340x768/190+0+0", "screen")
    ward, profile = Ward(), create_profile("Bed 4")
    profile.change(look=Look(second_screen=True))
    window = ward.window.open_person(profile).stage.window
    ward.click("Lock")
    for _ in range(2):
        assert not window.isVisible()
        xrandr("--setmonitor", "bed", "1366/340x768/190+1366+0", "none")
        until(lambda: window.isVisible() and window.screen().name() == "bed", 20)
        until(window.leave.isHidden, 20)
        assert window.geometry().left() == 1366
        xrandr("--delmonitor", "bed")
        until(lambda: len(QApplication.screens()) == 1, 20)
        until(window.isHidden, 20)
        assert ward.workspace.stage.in_sight
    assert profile.settings.look.second_screen
    ward.close()


if __name__ == "__main__":
    come_and_go()
