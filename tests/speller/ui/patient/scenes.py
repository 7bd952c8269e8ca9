"""Scenes that cover every layout, for tests and the benchmark."""

from dataclasses import replace
from string import ascii_lowercase, digits

from speller.sessions.timing import Phase
from speller.switches.switch import Layout, Role, ShownTile, View
from speller.ui.patient.scene import Scene

TASKS = ("calculation", "stroop", "graphic")
DRINKS = {
    "Water": "cup-water",
    "Juice": "fruit-citrus",
    "Tea": "tea",
    "Coffee": "coffee",
    "Ice chips": "snowflake",
    "Wet lips": "water",
    "No more": "hand-back-right",
    "Back": "arrow-u-left-top",
}
LONG = (
    "Krankenversicherungskarte",
    "Bitte das Kopfteil etwas höher stellen",
    "من فضلك ارفع رأس السرير قليلا",
    "<b>hi</b> & =1+1",
    "请把床头抬高一点好吗谢谢你",
)


def tiles(labels, role=Role.MESSAGE, tasks=TASKS, pictures=True):
    return tuple(
        ShownTile(
            f"{role}{n}",
            label,
            role,
            tasks[(n + n // 4) % len(tasks)],
            belief=None if None in tasks else 0.5 / (n + 1) ** 1.5,
            pictogram=f"mdi6.{DRINKS.get(label, 'bed')}" if pictures else "",
        )
        for n, label in enumerate(labels)
    )


def menu(labels=DRINKS, tasks=TASKS, **changes):
    view = View(Layout.MENU, ("Home", "Drink"), tiles(labels, tasks=tasks))
    named = tuple(dict.fromkeys(task for task in tasks if task))
    scene = Scene(view, named, phase=Phase.READ, progress=0.3, last_said="Please turn me over.")
    return replace(scene, **changes)


def viewing(scene, **changes):
    return replace(scene, view=replace(scene.view, **changes))


def keyboard(text="could you open the w", words=("window", "water", "way", "wardrobe")):
    characters = ascii_lowercase + "äöüßéèàçñ '" + digits + ".,?!-:;()/@+="
    keys = (
        *tiles(words, Role.WORD),
        *[ShownTile(f"blank{n}", "", Role.BLANK) for n in range(5 - len(words))],
        *tiles(characters, Role.CHARACTER),
        ShownTile("delete", "Delete", Role.BACK, "stroop"),
        ShownTile("say", "Say", Role.SAY, "graphic"),
        ShownTile("leave", "Menus", Role.LEAVE, "calculation"),
        ShownTile("help", "Call for help", Role.HELP, "stroop"),
    )
    return viewing(menu(banner="Simulated person"), layout=Layout.KEYBOARD, tiles=keys, text=text)


def question(*answers):
    shown = tiles(answers, pictures=False)
    return viewing(menu(), layout=Layout.QUESTION, path=("Are you in pain?",), tiles=shown)


def cued():
    shown = [replace(tile, cued=tile.label == "Wet lips") for tile in menu().view.tiles]
    return viewing(menu(last_said=""), tiles=tuple(shown), cue="graphic")


FOUR = ("hard_addition", "stroop", "left_hand", "serial_subtraction")
FAULT = "No signal from the sensor. Check its cable and its program."
SCENES = {
    "menu": menu(wish="message2"),
    "working": menu(phase=Phase.TASK, task_s=3, banner="Simulated person"),
    "long": menu(LONG * 4, FOUR, phase=Phase.TASK, ringing=True, notice=FAULT, language="ru"),
    "keyboard": keyboard(),
    "question": question("Yes", "No"),
    "answers": question(*LONG, "No"),
    "standby": viewing(menu(), layout=Layout.STANDBY, path=(), tiles=tiles(["Wake up"])),
    "cued": cued(),
    "rest": viewing(menu(rest="alphabet"), cue="rest"),
    "scanning": menu(tasks=("stroop", None, None, None, None, None, None, None, None)),
    "one task": menu(tasks=("singing", "rest"), phase=Phase.TASK, text_scale=1.5),
    "message": menu(message="Water, please.", unverified=True, phase=Phase.WAIT, notice=FAULT),
    "break": Scene(notice="Take a break. The next block starts when you are ready."),
    "preview": Scene(menu(tasks=(None,)).view),
}
