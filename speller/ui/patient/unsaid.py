"""Words that are not the patient's yet. They are always in a dashed frame that says so."""

from collections.abc import Generator

from speller.switches.switch import ShownTile, View
from speller.ui.patient.boxes import Box
from speller.ui.patient.lettering import quoted, text_width
from speller.ui.patient.scene import Scene
from speller.ui.patient.strokes import LEFT, RIGHT, START, Plate, Stroke, Strokes, Text
from speller.ui.patient.style import Style, chip_width, task_chip
from speller.ui.theme import task_mark


def sentence(box: Box, view: View, scene: Scene, style: Style) -> Strokes:
    """The keyboard's line. The keys follow on from the guess, so the patient must see that too."""
    colours, guess = style.theme, view.text[len(view.sure_text) :]
    # A space alone is no word, and without it the keys would seem to carry the last word on.
    text, saying = f"{view.text}_", "“Say” speaks it"
    if guess.strip():
        text, saying = view.sure_text, "“Say” speaks the guess too"
        aside, box = box.cut_right(min(style.unit * 38, box.width * 0.42), style.gap)
        yield from _guess(aside, f"…{guess}_", scene, style)
    yield style.card(box, colours.line)
    line = box.inset(style.unit, style.edge_px)
    if view.text:
        notes = scene.worded("Not spoken yet"), scene.worded(saying)
        line = yield from _notes(line, notes, style, bold_first=True)
    yield Text(line, text, style.type_px(2.6), colours.text, True, START, True)


def suggestions(row: Box, caption: Box, scene: Scene, style: Style) -> Strokes:
    """The frame of the keyboard's offered words, which a visitor could take for a plea."""
    yield _frame(row.inset(-style.gap * 0.45), style.theme.muted, style)
    words = scene.worded("Computer's suggestions")
    yield Text(caption.inset(style.unit * 0.4, 0), words, style.unit * 1.4, style.theme.text, True)


def warning(box: Box, tile: ShownTile, scene: Scene, style: Style) -> Strokes:
    """A message that is nearly sure, where the panels stand idle while the patient reads."""
    colours, unit = style.theme, style.unit
    yield _frame(box, colours.text, style)
    top, body = box.inset(unit * 1.5, unit * 0.6).cut_top(unit * 2.6)
    foot, body = body.cut_bottom(unit * 2.8)
    not_yet, about = top.row(2, 0)
    yield Text(not_yet, scene.worded("Not said yet"), unit * 2.2, colours.text, True, LEFT)
    yield Text(about, f"{scene.worded('About to say')}…", unit * 1.8, colours.muted, align=RIGHT)
    yield Text(body, _in_question(tile), style.type_px(4.6), colours.text, keep_end=True)
    words = scene.worded("To say it:")
    go, foot = foot.cut_left(text_width(words, unit * 1.8, False) + unit)
    yield Text(go, words, unit * 1.8, colours.text, align=LEFT)
    if tile.task:
        shape, colour = task_mark(tile.task, scene.active_tasks, colours)
        title = scene.task(tile.task).title
        chip, foot = foot.cut_left(min(chip_width(title, foot.height), foot.width / 3), style.gap)
        yield from task_chip(chip, shape, title, colour, colours.on_accent)
    stop = scene.worded("To stop it, choose anything else.")
    if scene.rest_picks:  # this very tile may be dealt rest
        stop = scene.worded("To stop it, choose another tile. Do not just rest.")
    yield Text(foot, stop, unit * 1.8, colours.text, align=RIGHT)


def reminder(box: Box, tile: ShownTile, scene: Scene, style: Style) -> Strokes:
    """The same in one line, once the panels are needed for the task."""
    colours, not_yet = style.theme, scene.worded("Not said yet")
    yield _frame(box, colours.text, style)
    line = box.inset(style.unit, style.edge_px)
    left, line = line.cut_left(text_width(not_yet, style.unit * 1.8, True) + style.unit * 1.5)
    yield Text(left, not_yet, style.unit * 1.8, colours.text, True, LEFT)
    yield Text(line, _in_question(tile), style.type_px(2.6), colours.text, False, LEFT, True)


def _in_question(tile: ShownTile) -> str:
    return f"{quoted(tile.says)} ?"


def _guess(box: Box, guess: str, scene: Scene, style: Style) -> Strokes:
    muted = style.theme.muted
    yield _frame(box, muted, style)
    notes = scene.worded("Going on keeps it"), scene.worded("“Delete” removes it")
    left = yield from _notes(box.inset(style.unit * 0.8, style.edge_px), notes, style)
    above, below = left.inset(0, style.unit * 0.15).cut_top(style.unit * 1.2)
    yield Text(above, scene.worded("Computer's guess"), style.unit * 1.1, muted, True, LEFT)
    yield Text(below, guess, style.unit * 1.7, muted, align=LEFT, keep_end=True)


def _notes(
    box: Box, notes: tuple[str, str], style: Style, *, bold_first: bool = False
) -> Generator[Stroke, None, Box]:
    """Two small lines at the right of `box`. Returns the room that is left."""
    size_px = style.unit * 1.25
    width = max(text_width(note, size_px, bold_first) for note in notes)
    right, left = box.cut_right(min(width, box.width * 0.55), style.gap)
    first, second = right.grid(2, 1, 0)
    yield Text(first, notes[0], size_px, style.theme.muted, bold_first, RIGHT)
    yield Text(second, notes[1], size_px, style.theme.muted, align=RIGHT)
    return left


def _frame(box: Box, colour: str, style: Style) -> Plate:
    return Plate(box, None, style.card(box).radius, colour, style.edge_px, dashed=True)
