"""Words that are not the patient's yet. They are always in a dashed frame that says so."""

from speller.switches.switch import ShownTile, View
from speller.ui.patient.boxes import Box
from speller.ui.patient.lettering import text_width
from speller.ui.patient.scene import Scene
from speller.ui.patient.strokes import LEFT, RIGHT, START, Plate, Strokes, Text
from speller.ui.patient.style import Style, chip_width, task_chip
from speller.ui.theme import task_mark


def sentence(box: Box, view: View, scene: Scene, style: Style) -> Strokes:
    """The keyboard's line. The keys follow on from the guess, so the patient must see that too."""
    colours, size_px = style.theme, style.type_px(2.6)
    guess = view.text[len(view.sure_text) :]
    if guess.strip():
        caption = scene.worded("Computer's guess")
        guess = f"…{guess.rstrip()}{'␣' * guess.endswith(' ')} ?"
        width = max(
            text_width(caption, style.unit * 1.1, False), text_width(guess, style.unit * 2, False)
        )
        aside, box = box.cut_right(min(width + style.unit * 2, box.width * 0.45), style.gap)
        yield _frame(aside, colours.muted, style)
        above, below = aside.inset(style.unit * 0.6, style.edge_px).cut_top(style.unit * 1.3)
        yield Text(above, caption, style.unit * 1.1, colours.muted)
        yield Text(below, guess, style.unit * 2, colours.muted, keep_end=True)
    # A space alone is no word, and without it the keys would seem to carry the last word on.
    text = view.sure_text if guess.strip() else view.text
    yield style.card(box, colours.line)
    line = box.inset(style.unit, style.edge_px)
    yield Text(line, f"{text}_", size_px, colours.text, True, START, True)


def warning(box: Box, tile: ShownTile, scene: Scene, style: Style) -> Strokes:
    """A message that is nearly sure, where the panels stand idle while the patient reads."""
    colours, unit = style.theme, style.unit
    yield _frame(box, colours.text, style)
    top, body = box.inset(unit * 1.5, unit * 0.6).cut_top(unit * 2.6)
    foot, body = body.cut_bottom(unit * 2.8)
    about, not_yet = top.row(2, 0)
    yield Text(about, f"{scene.worded('About to say')}…", unit * 2, colours.text, True, LEFT)
    yield Text(not_yet, scene.worded("Not said yet"), unit * 2, colours.muted, align=RIGHT)
    yield Text(body, tile.says, style.type_px(4.6), colours.text, keep_end=True)
    words = scene.worded("To say it:")
    go, foot = foot.cut_left(text_width(words, unit * 1.8, False) + unit)
    yield Text(go, words, unit * 1.8, colours.text, align=LEFT)
    if tile.task:
        shape, colour = task_mark(tile.task, scene.active_tasks, colours)
        title = scene.task(tile.task).title
        chip, foot = foot.cut_left(min(chip_width(title, foot.height), foot.width / 3), style.gap)
        yield from task_chip(chip, shape, title, colour, colours.on_accent)
    stop = scene.worded("To stop it, choose anything else.")
    yield Text(foot, stop, unit * 1.8, colours.text, align=RIGHT)


def reminder(box: Box, tile: ShownTile, scene: Scene, style: Style) -> Strokes:
    """The same in one line, once the panels are needed for the task."""
    colours, about = style.theme, f"{scene.worded('About to say')}…"
    yield _frame(box, colours.text, style)
    line = box.inset(style.unit, style.edge_px)
    left, line = line.cut_left(text_width(about, style.unit * 1.8, True) + style.unit * 1.5)
    yield Text(left, about, style.unit * 1.8, colours.text, True, LEFT)
    yield Text(line, tile.says, style.type_px(2.6), colours.text, align=LEFT, keep_end=True)


def _frame(box: Box, colour: str, style: Style) -> Plate:
    return Plate(box, None, style.card(box).radius, colour, style.edge_px, dashed=True)
