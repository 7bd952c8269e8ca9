"""Opening and editing large menus

The real set is CommuniKate 20 (100 boards, of which 92 can be reached), from the Open Voice
Factory. The made-up one has 5,000 messages in 100 menus. "Opening" runs from the file to the
patient's first painted screen. An edit renames a tile in the editor, saves it and repaints. Each
figure is the slowest of three tries, by the clock, offscreen.
"""

import os
import time
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtWidgets import QApplication

from speller.menus.editing import update_tile
from speller.menus.files import read_menus
from speller.menus.store import MenuStore
from speller.sessions.timing import Phase
from speller.switches.making import make_switch
from speller.ui.editor.page import MenuEditor
from speller.ui.patient.screen import PatientScreen, Scene
from speller.ui.theme import apply_theme
from tests.benchmarks.figures import public_data, report

TASKS = ("calculation", "stroop", "graphic")


def slowest(work):
    costs_s = []
    for _ in range(3):
        started_s, started_cpu_s = time.perf_counter(), time.process_time()
        work()
        costs_s.append((time.perf_counter() - started_s, time.process_time() - started_cpu_s))
    return "{:.2f} s ({:.2f} s of CPU)".format(*max(costs_s))


def show(widget):
    widget.resize(1366, 768)
    widget.show()
    widget.grab()
    return widget


def open_for_patient(path):
    switch = make_switch("pooled", read_menus(path).menus, TASKS, seed=0)
    screen = PatientScreen()
    screen.show_scene(Scene(switch.view, TASKS, phase=Phase.READ))
    show(screen).close()


def rename(editor):
    tile = next(editor.menus.tiles())
    editor.apply(lambda menus: update_tile(menus, replace(tile, label=f"{tile.label}!")), "Renamed")
    editor.grab()


def figures_for(name, path, folder):
    figures = {f"Opening {name}": slowest(lambda: open_for_patient(path))}
    (store := MenuStore(folder)).save(read_menus(path).menus)
    editor = show(MenuEditor(store, lambda *_: None))
    figures[f"An edit in {name}"] = slowest(lambda: rename(editor))
    editor.close()
    return figures


def made_up_outline(path):
    menus = (f"Menu {m}\n" + "".join(f"  Word {m}.{n}\n" for n in range(50)) for m in range(100))
    path.write_text("".join(menus), encoding="utf-8")
    return path


def measure():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    _app = QApplication.instance() or QApplication([])
    apply_theme("dark")
    figures = {}
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        if data := public_data():
            real = data / "boards" / "openvoicefactory" / "ck20_en.obz"
            figures |= figures_for("the real 100-board set", real, folder / "real")
        large = made_up_outline(folder / "large.txt")
        return figures | figures_for("5,000 made-up messages", large, folder / "large")


if __name__ == "__main__":
    report(measure())
