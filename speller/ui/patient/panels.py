"""One task's panel: its instruction while the person reads, and its problem while they work."""

from itertools import islice

from speller.tasks.catalogue import Task
from speller.tasks.problems import GRID, Figure, Problem, colour_word
from speller.ui.patient.boxes import Box
from speller.ui.patient.lettering import text_width
from speller.ui.patient.strokes import Pictogram, Plate, Strokes, Text, blend
from speller.ui.patient.style import Style, task_label

STANDING = 3  # problems: about one trial's worth

INKS = {
    "dark": {"RED": "#ff4d4d", "BLUE": "#4d8dff", "GREEN": "#35c46a", "YELLOW": "#ffe53d"},
    "light": {"RED": "#d91a1a", "BLUE": "#1550e0", "GREEN": "#0a8f3c", "YELLOW": "#d9b600"},
}


def panel_frame(
    box: Box, task: Task, mark: tuple[str, str], style: Style, *, calm: bool = False
) -> Strokes:
    """A panel's card and title. `mark` is the task's shape and colour."""
    shape, colour = mark
    yield style.card(box, style.theme.raised, "#000000") if calm else style.card(box, colour)
    title, _ = box.inset(style.unit * 1.2, style.unit * 0.5).cut_top(style.unit * 2.6)
    yield from task_label(title, shape, task.title, colour)


def waiting(box: Box, task: Task, style: Style) -> Strokes:
    """Dots to rest the eyes on, and a reminder of what the task is. A cross reads as an error."""
    words, dots = _body(box, style).cut_bottom(style.unit * 3.8)
    yield Pictogram(dots.square(0.7), "mdi6.dots-horizontal", style.theme.muted)
    yield Text(words, task.instruction, style.type_px(1.35), style.theme.muted)


def resting(box: Box, when: str, assurance: str, style: Style) -> Strokes:
    """Rest's own panel, where it is an answer."""
    below, above = _body(box, style).cut_bottom(style.unit * 5.8)
    yield Text(above, when, style.type_px(1.3), style.theme.muted)
    yield Text(below, assurance, style.type_px(1.5), style.theme.text, bold=True)


def standing(box: Box, task: Task, seed: int, style: Style, language: str) -> Strokes:
    """Enough to begin with on a calm screen: a few problems that never move."""
    problems = list(islice(task.problems(seed), STANDING))
    if not problems or not isinstance(problems[0].question, str) or len(problems) == 1:
        yield from working(box, task, next(iter(problems), None), style, language)
        return
    cells = _body(box, style).grid(len(problems), 1, 0)
    for cell, problem in zip(cells, problems, strict=True):
        yield _question(cell, problem, style, language, bold=False)


def working(box: Box, task: Task, problem: Problem | None, style: Style, language: str) -> Strokes:
    """A panel during the task: the problem and its choices, or the pictogram if it has none."""
    below, above = _halves(box, style)
    if problem is None:
        below, above = _body(box, style).cut_bottom(style.unit * 3.4)
        yield Pictogram(above.square(), task.pictogram, style.theme.text)
    elif isinstance(problem.question, str):
        yield _question(above, problem, style, language, bold=True)
    else:
        _, left = _body(box, style).cut_right(_figures_box(box, style).width)
        yield from _figure(left.square(0.86), problem.question, style.theme.text, style)
    if problem is None or not problem.choices:
        yield Text(below, task.instruction, style.type_px(1.35), style.theme.muted)
    else:
        yield from _choices(choice_boxes(box, problem, style), problem, style, language)


def choice_boxes(box: Box, problem: Problem, style: Style) -> list[Box]:
    """In a row, or two by two where words would be too small."""
    if not isinstance(problem.question, str):
        return _figures_box(box, style).grid(len(problem.choices), 2, style.gap / 2)
    below, _ = _halves(box, style)
    columns = 2 if box.width < style.unit * (28 if problem.ink else 24) else len(problem.choices)
    return below.grid(len(problem.choices), columns, style.gap / 3)


def _question(box: Box, problem: Problem, style: Style, language: str, *, bold: bool) -> Text:
    ink = INKS[style.theme.name][problem.ink] if problem.ink else style.theme.text
    words = colour_word(str(problem.question), language)
    one_line_px = box.width * 92 / text_width(words, 100, bold)
    return Text(box, words, min(box.height * 0.72, box.width / 7, one_line_px), ink, bold)


def _figures_box(box: Box, style: Style) -> Box:
    """Shapes to choose from stand beside the title, so that they have the panel's whole height."""
    inner = box.inset(style.unit * 0.3)
    return inner.cut_right(min(inner.height, inner.width * 0.52))[0].square()


def _choices(boxes: list[Box], problem: Problem, style: Style, language: str) -> Strokes:
    colour = blend(style.theme.text, style.theme.muted, 0.5)
    words = [colour_word(choice, language) for choice in problem.choices if isinstance(choice, str)]
    size_px = _common_size_px(words, boxes[0], style)
    for box, choice in zip(boxes, problem.choices, strict=True):
        if isinstance(choice, str):
            yield Text(box, colour_word(choice, language), size_px, colour)
        else:
            yield from _figure(box.square(0.8), choice, colour, style)


def _common_size_px(words: list[str], box: Box, style: Style) -> float:
    """One size for all the choices, so that none stands out."""
    widest = max((text_width(word, 100, False) for word in words), default=1)
    return min(style.unit * 2, box.height * 0.75, box.width * 88 / widest)


def _figure(box: Box, figure: Figure, colour: str, style: Style) -> Strokes:
    for place, block in enumerate(box.grid(GRID * GRID, GRID, max(1, box.side * 0.035))):
        filled = divmod(place, GRID) in figure
        yield Plate(block, colour if filled else style.theme.raised, block.side * 0.14)


def _body(box: Box, style: Style) -> Box:
    return box.inset(style.unit, style.unit * 0.6).cut_top(style.unit * 2.3)[1]


def _halves(box: Box, style: Style) -> tuple[Box, Box]:
    body = _body(box, style)
    return body.cut_bottom(body.height * 0.42)
