"""Scenes in every layout, made by the real switches, for tests and the benchmark."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QColor, QImage

from speller.language.alphabets import LANGUAGES
from speller.language.model import LanguageModel, UniformModel
from speller.menus.outline import parse_outline
from speller.menus.starter import starter_menus
from speller.menus.tree import Media
from speller.sessions.timing import Phase
from speller.switches.making import make_question, make_switch
from speller.switches.switch import Options
from speller.switches.unfolding import labels_in
from speller.ui.patient.scene import Scene

TASKS = ("calculation", "stroop", "graphic")
FOUR = ("hard_addition", "stroop", "left_hand", "serial_subtraction")
LONG = (
    "Krankenversicherungskarte",
    "Bitte das Kopfteil etwas höher stellen",
    "من فضلك ارفع رأس السرير قليلا",
    "<b>hi</b> & =1+1",
)
FAULT = "No signal from the sensor. Check its cable and its program."


def switch(kind="pooled", tasks=TASKS, menus=None, model=UniformModel, **options):
    chosen = Options(**options)
    language = partial(model, chosen.language)
    menus = menus or starter_menus()
    return make_switch(kind, menus, (*tasks, "rest"), chosen, language=language, seed=1)


def reading(view, tasks=TASKS, **changes):
    scene = Scene(view, tasks, phase=Phase.READ, progress=0.3, last_said="Please turn me over.")
    return replace(scene, **changes)


def menu(kind="pooled", tasks=TASKS, **changes):
    return reading(switch(kind, tasks).view, tasks, **changes)


def viewing(scene, **changes):
    return replace(scene, view=replace(scene.view, **changes))


def own_menu(labels, tasks=TASKS, pictogram="mdi6.bed", picture=None, **changes):
    """The labels again and again, in a menu of as many tiles as there are labels."""
    outline = "\n".join(f"Tile {number}" for number in range(len(labels)))
    view = switch(tasks=tasks, menus=parse_outline(outline, "Home").menus, tiles_per_page=40).view
    tiles = tuple(
        replace(tile, label=label, pictogram=pictogram, picture=picture)
        for tile, label in zip(view.tiles, labels, strict=False)
    )
    return reading(replace(view, tiles=tiles), tasks, **changes)


def press(chosen, wanted):
    """Press the tile with this key or label, turning pages to find it."""
    for _ in range(5):
        keys = [tile.key for tile in chosen.view.tiles if wanted in (tile.key, tile.label)]
        if keys:
            return chosen.press(keys[0])
        chosen.press(next(tile.key for tile in chosen.view.tiles if tile.label == "More"))
    raise LookupError(wanted)


def typing(text, language="en", kind="pooled", model=UniformModel):
    chosen = switch(kind, menus=parse_outline("Yes", "Home").menus, model=model, language=language)
    press(chosen, labels_in(language).keyboard)
    for character in text:
        press(chosen, f"key:{character}")
    return chosen


def keyboard(text, language="en", kind="pooled", model=UniformModel, **changes):
    return reading(typing(text, language, kind, model).view, language=language, **changes)


def question(words, answers=None, **changes):
    return reading(make_question(words, answers, (*TASKS, "rest"), seed=1).view, **changes)


def standby(**changes):
    chosen = switch(tiles_per_page=24)
    press(chosen, "Pause")
    return reading(chosen.view, **changes)


def cued(**changes):
    scene = menu(last_said="", **changes)
    tiles = [replace(tile, cued=n == 5, belief=None) for n, tile in enumerate(scene.view.tiles)]
    return viewing(scene, tiles=tuple(tiles), cue=tiles[5].task)


def photo(colour="teal", width=800, height=600):
    image, buffer = QImage(width, height, QImage.Format.Format_RGB32), QBuffer()
    image.fill(QColor(colour))
    image.save(buffer, "PNG")
    return Media(bytes(buffer.data().data()), "image/png")


def believing(scene, label, belief, others=0.002):
    tiles = (replace(t, belief=belief if t.label == label else others) for t in scene.view.tiles)
    return viewing(scene, tiles=tuple(tiles))


def dimmed(**changes):
    return believing(viewing(menu(**changes), dimmed=True), "", 0, others=0.001)


def inside(*labels, **options):
    chosen = switch(**options)
    for label in labels:
        press(chosen, label)
    return reading(chosen.view)


WORKING = {"phase": Phase.TASK, "task_s": 3}
LOST = {"phase": Phase.WAIT, "notice": FAULT, "unheard": True, "fault": True}
SCENES = {
    "menu": lambda: menu(wish=menu().view.tiles[2].key),
    "working": lambda: menu(**WORKING),
    "settling": lambda: menu(phase=Phase.SETTLE, ringing=True),
    "long": lambda: own_menu(LONG * 6, FOUR, **WORKING, notice=FAULT, language="ru"),
    "large": lambda: own_menu(LONG * 2, TASKS[:2], text_scale=1.6),
    "photos": lambda: own_menu(("Anna", *LONG, "Garden"), picture=photo()),
    "two tiles": lambda: own_menu(("Yes", "No"), ("singing",), **WORKING),
    "scanning": lambda: menu("binary", ("stroop",)),
    "multi-task": lambda: menu("multi-task"),
    "keyboard": lambda: keyboard("could you open the w", model=LanguageModel),
    **{
        f"keyboard {code}": partial(keyboard, language.letters[-9:], code)
        for code, language in LANGUAGES.items()
    },
    "question": lambda: question("Are you in pain?"),
    "answers": lambda: question(" ".join(LONG[:2]) + "?", (*LONG, "Ja", "Nein"), ringing=True),
    "standby": standby,
    "cued": cued,
    "dimmed": lambda: dimmed(**WORKING),
    "night": lambda: dimmed(night=True, rest_answers=True),
    "where": lambda: inside("Pain", "Where it hurts"),
    "rest answers": lambda: replace(inside("Pain", rest_answers=True), **WORKING),
    "nearly": lambda: believing(menu(), "That was a mistake", 0.9),
    "nearly, working": lambda: believing(menu(**WORKING, language="ru"), "Yes", 0.9),
    "guess": lambda: viewing(keyboard("i need help"), doubted=5),
    "rest": lambda: viewing(menu(rest="alphabet"), cue="rest"),
    "message": lambda: menu(message="Water, please.", phase=Phase.WAIT),
    "unverified": lambda: menu(message=LONG[1], unverified=True, phase=Phase.WAIT, notice=FAULT),
    "lost": lambda: menu(**LOST, language="ru"),
    "guess, asked": lambda: viewing(keyboard("ich will tee", "de", asked="Was?"), doubted=4),
    "break": lambda: Scene(notice="Take a break. The next block starts when you are ready."),
}
