"""The bundle

The Linux folder that `python run.py bundle` builds, or the one that `SPELLER_BUNDLE` names. Its
size is the sum of its files. Starting is timed from launching the program, with an empty data
folder, until a picture of the screen shows the painted window. It is done five times, on a virtual
screen unless there is a real one, and with the files already in the system's cache.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from PIL import ImageChops, ImageGrab

from tests.benchmarks.figures import report

BUILT = Path(__file__).parents[2] / "dist" / "Speller"
STARTS = 5
LOOK_EVERY_S = 0.05
PAINTED_SHADES = 100  # an unpainted window is one colour, and smoothed text is many
LONGEST_S = 60


def measure():
    folder = Path(os.environ.get("SPELLER_BUNDLE") or BUILT).resolve()
    if not (folder / "Speller").is_file():
        sys.exit("Run `python run.py bundle`, or set SPELLER_BUNDLE, or its figures would be lost.")
    size = sum(path.lstat().st_size for path in folder.rglob("*") if not path.is_dir())
    with _display() as display:
        starts_s = [_start_s(folder / "Speller", display) for _ in range(STARTS)]
    return {
        "Size": f"{size / 1e6:.0f} MB",
        "Start, median / longest": f"{statistics.median(starts_s):.1f} s / {max(starts_s):.1f} s",
    }


@contextmanager
def _display():
    if os.environ.get("DISPLAY"):
        yield os.environ["DISPLAY"]
        return
    command = ["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", "1366x768x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield f":{server.stdout.readline().strip()}"
        finally:
            server.terminate()


def _start_s(program, display):
    def screen():
        return ImageGrab.grab(xdisplay=display).convert("L")

    before = screen()
    with tempfile.TemporaryDirectory() as home:
        variables = os.environ | {
            "SPELLER_HOME": home,
            "DISPLAY": display,
            "QT_QPA_PLATFORM": "xcb",
        }
        began_s = time.perf_counter()
        with subprocess.Popen([program], cwd=home, env=variables) as app:
            try:
                while len(ImageChops.difference(screen(), before).getcolors()) < PAINTED_SHADES:
                    if app.poll() is not None or time.perf_counter() - began_s > LONGEST_S:
                        sys.exit("The bundle opened no window.")
                    time.sleep(LOOK_EVERY_S)
                return time.perf_counter() - began_s
            finally:
                app.terminate()


if __name__ == "__main__":
    report(measure())
