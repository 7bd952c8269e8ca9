"""A tile in a menu, and a key on the keyboard."""

from dataclasses import replace

from PySide6.QtCore import Qt

from speller.switches.switch import Layout, Role, ShownTile
from speller.ui.patient.boxes import Box
from speller.ui.patient.lettering import is_right_to_left
from speller.ui.patient.pictures import has_pictogram, read_picture
from speller.ui.patient.scene import Scene
from speller.ui.patient.strokes import (
    CENTRE,
    START,
    Pictogram,
    Picture,
    Plate,
    Shape,
    Strokes,
    Text,
    bar,
    blend,
)
from speller.ui.patient.style import Style, badge, chip_width, task_chip
from speller.ui.theme import task_mark

_ROLE_PICTOGRAMS = {Role.BACK: "mdi6.arrow-u-left-top", Role.HELP: "mdi6.bell-ring"}


def tile_strokes(tile: ShownTile, box: Box, scene: Scene, style: Style) -> Strokes:
    """A tile without a task is outside the highlight, and stands back."""
    if tile.role is Role.BLANK:
        yield style.card(box, fill=blend(style.theme.surface, style.theme.background, 0.5))
        return
    is_key = scene.layout is Layout.KEYBOARD
    if tile.task is None:
        yield style.card(box)
    elif not scene.tasks:  # lit for a hand switch
        yield style.card(
            box, style.theme.accent, blend(style.theme.accent, style.theme.surface, 0.3)
        )
    else:
        _, colour = task_mark(tile.task, scene.active_tasks)
        tint = 0.3 if tile.cued else 0.16 if is_key else 0
        yield style.card(box, colour, blend(colour, style.theme.surface, tint))
    ink = style.theme.muted if _stands_back(tile, scene) else style.theme.text
    yield from (_key if is_key else _tile)(tile, box, ink, scene, style)
    if tile.cued or tile.key == scene.wish:
        yield from _pointer(tile, box, scene, style)


def tile_name(tile: ShownTile, scene: Scene) -> str:
    return f"{tile.label}: {scene.task(tile.task).title}" if tile.task else tile.label


def _stands_back(tile: ShownTile, scene: Scene) -> bool:
    tiles = scene.view.tiles if scene.view else ()
    return tile.task is None and any(other.task for other in tiles)


def _tile(tile: ShownTile, box: Box, ink: str, scene: Scene, style: Style) -> Strokes:
    pad = min(box.side * 0.07, style.unit * 1.2)
    face = box.inset(pad * 1.3, pad)
    # A question's screen is bare, so that no onlooker takes a leaning for an answer.
    if tile.belief is not None and scene.layout is not Layout.QUESTION:
        track, face = face.cut_bottom(max(2, pad * 0.4), gap=pad * 0.7)
        yield from bar(track, tile.belief, ink, style.theme.raised)
    corner = None
    if scene.tasks:
        height = min(face.height * 0.33, face.width * 0.14, style.unit * 3.6)
        foot, face = face.cut_bottom(height, gap=pad * 0.4)
        corner = _spare_corner(foot, scene)
        if tile.task is not None:
            shape, colour = task_mark(tile.task, scene.active_tasks)
            title = scene.task(tile.task).title
            yield from task_chip(foot, shape, title, colour, style.theme.on_accent)
    yield from _face(tile, face, corner, ink, style)


def _spare_corner(foot: Box, scene: Scene) -> Box:
    """What the widest of the tasks' chips leaves free, up to a square."""
    widest = max(chip_width(scene.task(name).title, foot.height) for name in scene.tasks)
    return foot.cut_right(min(max(foot.width - widest - 2, 0), foot.height))[0]


def _face(tile: ShownTile, box: Box, corner: Box | None, ink: str, style: Style) -> Strokes:
    """The picture and the label. A pictogram gives way to a label that needs the room."""
    size_px = style.type_px(min(max(box.side * 0.28 / style.unit, 2.5), 4))
    alone = Text(box, tile.label, size_px, ink, bold=True)
    art, words, align = _shared(box, is_right_to_left(tile.label))
    beside = replace(alone, box=words, align=align)
    pictogram = tile.pictogram or _ROLE_PICTOGRAMS.get(tile.role, "")
    if tile.picture and read_picture(tile.picture.content) is not None:
        yield from (Picture(art, tile.picture.content), beside)
    elif not has_pictogram(pictogram):
        yield alone
    elif corner is None or beside.reads_well(style.type_px(1.45)):
        yield from (Pictogram(art, pictogram, ink), beside)
    else:
        yield replace(alone, align=START)
        if corner.width > corner.height * 0.7:
            yield Pictogram(corner, pictogram, ink)


def _shared(box: Box, right_to_left: bool) -> tuple[Box, Box, Qt.AlignmentFlag]:
    """Room for a picture and a label: side by side, or one above the other if the box is tall."""
    if box.height > box.width * 0.55:
        return *box.cut_top(box.height * 0.56), CENTRE
    cut = box.cut_right if right_to_left else box.cut_left
    return *cut(min(box.height * 0.9, box.width * 0.27), gap=box.width * 0.04), START


def _key(tile: ShownTile, box: Box, ink: str, scene: Scene, style: Style) -> Strokes:
    """Too small for a task's name, but never for its shape."""
    inner = box.inset(max(style.edge_px + 1, box.side * 0.09))
    track, inner = inner.cut_bottom(max(2, box.side * 0.05))
    side = min(inner.height * 0.46, inner.width * 0.34, style.unit * 1.6)
    margin = 0 if tile.role is Role.CHARACTER else side * 0.3
    mark, words = inner.inset(margin, 0).cut_right(side, gap=side * 0.1 + margin)
    size_px = style.type_px(2.7 if tile.role is Role.CHARACTER else 2.0)
    is_space = tile.role is Role.CHARACTER and len(tile.label.strip()) != 1  # named by a word
    label = "␣" if is_space else tile.label
    yield Text(words if scene.tasks else inner, label, size_px, ink, bold=True)
    if tile.task is not None and scene.tasks:
        yield Shape(mark, *task_mark(tile.task, scene.active_tasks))
    if tile.belief is not None and tile.belief >= 0.02:
        yield from bar(track, tile.belief, ink, style.theme.line)


def _pointer(tile: ShownTile, box: Box, scene: Scene, style: Style) -> Strokes:
    """A heavy frame and a tag: the calibration's cue, or the stand-in's wish."""
    colour, heavy = style.theme.text, style.edge_px * (3 if tile.cued else 1.5)
    yield Plate(box.inset(-heavy / 2), None, style.card(box).radius, colour, heavy)
    pictogram = "mdi6.arrow-down-bold" if tile.cued else "mdi6.star"
    words = scene.worded("This one" if tile.cued else "Wanted")
    height = min(style.unit * (2.6 if tile.cued else 1.8), box.height * 0.3)
    width = chip_width(words, height)
    if scene.tasks and width < box.width * 0.9:  # a hand switch only passes by
        tag = Box(box.x + box.width * 0.95 - width, box.y - height * 0.33, width, height)
        yield from badge(tag, pictogram, words, colour, style.theme.background)
