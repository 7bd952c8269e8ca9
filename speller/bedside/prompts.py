"""A view in words, for a person whose eyes are closed."""

from collections import defaultdict

from drivers.recording import REST
from speller.switches.switch import Layout, Role, ShownTile, View
from speller.tasks.catalogue import task_named

_SIGNS = {"'": "apostrophe", ".": "full stop", ",": "comma", "?": "question mark"}
_SIGNS |= {"!": "exclamation mark", "-": "hyphen"}
_RECALLED_WORDS = 3


def prompt_for(view: View, before: View | None, rest: str = REST) -> str:
    """Like "Drink. Water, Juice: Left hand. Anything else: Subtract."

    Where they are is said only if it has changed since the view `before`.
    """

    def title(task: str) -> str:
        return task_named(rest if task == REST else task).title

    if view.cue is not None:
        return f"{title(view.cue)}."
    named = defaultdict(list)
    for tile in view.tiles:
        if tile.task and tile.task != view.otherwise:
            named[tile.task].append(spoken_name(tile))
    parts = [_place(view)] if before is None or _place(view) != _place(before) else []
    parts += [f"{', '.join(names)}: {title(task)}" for task, names in named.items()]
    parts += [f"Anything else: {title(view.otherwise)}"] if view.otherwise else []
    return " ".join(part if part[-1] in ".?!" else f"{part}." for part in parts if part)


def spoken_name(tile: ShownTile) -> str:
    if tile.role is Role.CHARACTER and len(tile.label) == 1:
        return _SIGNS.get(tile.label, tile.label.upper())
    if tile.role is Role.WORD and len(tile.label) == 1:
        return f"the word {tile.label}"
    return (tile.cue or tile.label).rstrip(".?!")


def _place(view: View) -> str:
    if view.layout is Layout.STANDBY:
        return ""
    if view.layout is not Layout.KEYBOARD or not view.text:
        return view.path[-1] if view.path else ""
    *words, begun = view.text.split(" ")
    letters = (_SIGNS.get(symbol, symbol.upper()) for symbol in begun)
    return f"So far, {' '.join([*words[-_RECALLED_WORDS:], *letters])}"
