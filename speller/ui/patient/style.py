"""The colours and sizes of one frame, and the labels that several of its parts share."""

from dataclasses import dataclass

from speller.ui.patient.boxes import Box
from speller.ui.patient.lettering import text_width
from speller.ui.patient.strokes import LEFT, Pictogram, Plate, Shape, Strokes, Text
from speller.ui.theme import Theme

# Greyish, and between the hues of the tasks, whose marks are the only strong colours.
MENU_TINTS = {
    "dark": ("#37395c", "#3d4529", "#523534", "#483558", "#2f4733"),
    "light": ("#dcdcf5", "#e3eac8", "#f3dcd9", "#e8d9f2", "#d5ebd5"),
}


@dataclass(frozen=True)
class Style:
    """A frame's theme and scale. Sizes are given in units, so that they follow the screen's."""

    theme: Theme
    unit: float  # in pixels: a hundredth of a wide screen
    text_scale: float = 1.0

    @property
    def gap(self) -> float:
        """The space between neighbouring parts, in pixels."""
        return self.unit * 0.9

    @property
    def edge_px(self) -> float:
        """The width of an outline."""
        return max(1.5, self.unit * 0.17)

    def type_px(self, units: float) -> float:
        """A font size in pixels, with the person's text scale applied."""
        return units * self.unit * self.text_scale

    def tint(self, section: int) -> str:
        """The colour of one of the home menu's menus, and of all that lies under it."""
        tints = MENU_TINTS[self.theme.name]
        return tints[section % len(tints)]

    def card(self, box: Box, edge: str | None = None, fill: str | None = None) -> Plate:
        """The rounded background of a tile or a panel."""
        radius = min(self.unit * 1.1, box.side * 0.16)
        return Plate(box, fill or self.theme.surface, radius, edge, self.edge_px if edge else 0)


def task_label(box: Box, shape: str, title: str, colour: str) -> Strokes:
    """A task's shape, with its title to the right."""
    mark, words = box.cut_left(box.height * 0.5, gap=box.height * 0.26)
    yield Shape(mark, shape, colour)
    yield Text(words, title, box.height * 0.6, colour, bold=True, align=LEFT)


def task_chip(room: Box, shape: str, title: str, colour: str, ink: str | None) -> Strokes:
    """A task's shape, colour and name together, at the left of `room`. Bare without `ink`."""
    box, _ = room.cut_left(min(room.width, chip_width(title, room.height)))
    if ink:
        yield Plate(box, colour, box.height)
    yield from task_label(box.inset(box.height * 0.36, 0), shape, title, ink or colour)


def chip_width(title: str, height: float) -> float:
    """The width in pixels that a chip or badge of that height needs for its title."""
    return text_width(title, height * 0.6, True) + height * 1.56


def badge(box: Box, pictogram: str, words: str, colour: str, ink: str) -> Strokes:
    """A pill of `chip_width`, or narrower."""
    yield Plate(box, colour, box.height)
    icon, rest = box.inset(box.height * 0.3, 0).cut_left(box.height * 0.7, gap=box.height * 0.16)
    yield Pictogram(icon, pictogram, ink)
    yield Text(rest, words, box.height * 0.6, ink, bold=True, align=LEFT)
