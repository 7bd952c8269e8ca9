"""Redraw the pictures in docs/pictures, from the real window with the simulated person."""

import os
import tempfile
from pathlib import Path

from PIL import Image, ImageQt
from PySide6.QtTest import QTest

from speller.sessions.timing import Phase
from speller.ui.operator.desk import FIT, LEARNING, RESULT
from tests.speller.ui.operator.walk import Walk
from tests.speller.ui.ward import HURRIED, Ward, until

FOLDER = Path(__file__).parents[1] / "docs" / "pictures"
SETTLE_MS = 250  # for layouts, and for what is worked out in the background
FILM_SIZE = (800, 450)
FILM_MOST_BYTES = 950_000
FILM_CHOOSING_MS, FILM_SAID_MS = 12_500, 2500


def main():
    FOLDER.mkdir(exist_ok=True)
    ward = Ward()
    ward.click("Try the demo")
    until(lambda: ward.workspace and ward.bedside.talk)
    _talking(ward)
    ward.click("Pause")
    ward.click("Menus")
    until(lambda: "about" in ward.workspace.page("Menus").tree.topLevelItem(0).child(0).text(1))
    _save(ward.window, "menus")
    _operating(ward)
    ward.close()


def _talking(ward):
    stand_in, stage = ward.bedside.sensor.stand_in, ward.workspace.stage
    stand_in.speed = HURRIED
    ward.next_said(ward.wish_to_say("Yes"))
    ward.bedside.talk.wish = ward.wish_to_spell("good morning to you")
    until(lambda: ward.bedside.switchboard.view.text.startswith("good m"))
    stand_in.speed = 4
    ward.click("Signal")
    _reach(ward, Phase.READ)
    _save(ward.window, "talk")
    stand_in.speed = HURRIED
    ward.next_said()
    stand_in.speed = 4
    stage.window.resize(1366, 768)
    stage.window.show()
    _reach(ward, Phase.TASK)
    _save(stage.window, "patient")
    _film(ward, "I love you")
    stage.window.hide()


def _film(ward, label):
    """One whole message on the patient's screen: a frame for each reading and each task."""
    talk, announcer = ward.bedside.talk, ward.bedside.announcer
    before, frames = announcer.last, {}

    def grab():
        screen = ImageQt.fromqimage(ward.workspace.stage.window.grab().toImage())
        return screen.convert("RGB").resize(FILM_SIZE, Image.Resampling.LANCZOS)

    def said():
        moment = (talk.trial, ward.scene.phase)
        if talk.trial and ward.scene.progress > 0.3 and moment not in frames:
            frames[moment] = grab()
        return announcer.last is not before

    announcer.acknowledge()
    talk.wish = ward.wish_to_say(label)
    talk.interrupt()
    ward.bedside.sensor.stand_in.speed = 8
    until(said, timeout_s=300)
    assert announcer.last.outcome.tile.label == label, "another message was said: run this again"
    QTest.qWait(SETTLE_MS)
    first, *others = *frames.values(), grab()
    durations_ms = [FILM_CHOOSING_MS // len(frames)] * len(frames) + [FILM_SAID_MS]
    options = {"duration": durations_ms, "kmax": 1}  # whole frames leave no ghost of the last one
    path = FOLDER / "talking.webp"
    for quality in range(70, 0, -10):  # a message may take any number of trials
        first.save(path, save_all=True, append_images=others, quality=quality, **options)
        if path.stat().st_size < FILM_MOST_BYTES:
            break
    print(f"{path}: {announcer.last.outcome.trials} trials, {path.stat().st_size // 1000} kB")


def _operating(ward):
    walk = Walk(ward)
    walk.go_to(FIT)
    ward.reads("The sensor fits")
    _save(ward.window, "fit")
    result = walk.go_to(RESULT)
    until(lambda: not result.plots.picture.image.isNull())
    _save(ward.window, "result")
    walk.go_to(LEARNING)
    _save(ward.window, "learning")


def _reach(ward, phase):
    until(lambda: ward.scene.phase is phase and 0.3 < ward.scene.progress < 0.8)


def _save(widget, name):
    QTest.qWait(SETTLE_MS)
    assert widget.grab().save(str(FOLDER / f"{name}.png"))
    print(FOLDER / f"{name}.png")


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as home:
        os.environ["SPELLER_HOME"] = home
        main()
