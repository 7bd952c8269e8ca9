"""A tile in a menu, and a key on the keyboard.

A message is a plain card, a menu is a tinted folder, and Back is a hollow pill. Strong colours
belong to the tasks alone, and progress is always in the colour of the text.
"""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

from PySide6.QtCore import Qt

from speller.sessions.timing import Phase
from speller.switches.switch import Layout, Role, ShownTile
from speller.ui.patient.boxes import Box
from speller.ui.patient.lettering import SMALLEST_PX, is_right_to_left
from speller.ui.patient.pictures import has_pictogram, read_picture
from speller.ui.patient.places import Placed
from speller.ui.patient.scene import Scene
from speller.ui.patient.strokes import (
    CENTRE,
    START,
    Pictogram,
    Picture,
    Plate,
    Shape,
    Stroke,
    Strokes,
    Text,
    bar,
    blend,
)
from speller.ui.patient.style import Style, badge, chip_width, task_chip
from speller.ui.theme import task_mark

_ROLE_PICTOGRAMS = {Role.BACK: "mdi6.arrow-u-left-top", Role.HELP: "mdi6.bell-ring"}
_LEAST_LABEL = 1.45  # units: a label that must be smaller does not shrink the others
_LEAST_SHOWN = 0.02  # of a key's belief


@dataclass(frozen=True)
class _Parts:
    """Where the parts of a tile stand."""

    art: Box | None
    label: Box
    align: Qt.AlignmentFlag
    chip: Box
    track: Box


def label_px(placed: Placed, scene: Scene, style: Style) -> float:
    """One size for all the labels of a page."""
    if scene.layout is Layout.KEYBOARD or not placed:
        return style.type_px(2.0)
    wanted = style.type_px(min(max(placed[0][1].side * 0.2 / style.unit, 2.3), 4))
    sizes = [
        Text(_parts(tile, box, scene, style).label, _label(tile, scene), wanted, "", True).fitted()[
            1
        ]
        for tile, box in placed
    ]
    least_px = min(style.type_px(_LEAST_LABEL) - 1, max(sizes))
    return min(size for size in sizes if size >= least_px)


def progress(belief: float, threshold: float) -> float:
    """Full when a message is spoken. The last doubts take the most trials, so they get room."""
    doubt_gone = math.log(max(1 - belief, 1 - threshold)) / math.log(1 - threshold)
    return 0.6 * min(belief / threshold, 1) + 0.4 * doubt_gone


def tile_strokes(tile: ShownTile, box: Box, size_px: float, scene: Scene, style: Style) -> Strokes:
    """A tile without a task is outside the highlight, and stands back."""
    if tile.role is Role.BLANK:
        yield style.card(box, fill=blend(style.theme.surface, style.theme.background, 0.5))
        return
    ink = style.theme.muted if _stands_back(tile, scene) else style.theme.text
    yield from _card(tile, box, scene, style)
    yield from (_key if scene.layout is Layout.KEYBOARD else _tile)(
        tile, box, size_px, ink, scene, style
    )
    if tile.cued or tile.key == scene.wish:
        yield from _pointer(tile, box, scene, style)


def tile_name(tile: ShownTile, scene: Scene) -> str:
    """What a screen reader says for a tile: its label, and its task if it has one."""
    label = _label(tile, scene)
    return f"{label}: {scene.task(tile.task).title}" if tile.task else label


def _label(tile: ShownTile, scene: Scene) -> str:
    """The switch labels it "Back", which could be read as a part of the body."""
    return scene.worded("Go back") if _is_way_back(tile, scene) else tile.label


def _stands_back(tile: ShownTile, scene: Scene) -> bool:
    tiles = scene.view.tiles if scene.view else ()
    return tile.task is None and any(other.task for other in tiles)


def _mark(tile: ShownTile, scene: Scene, style: Style) -> tuple[str, str] | None:
    shown = tile.task is not None and scene.tasks and scene.marked
    return task_mark(tile.task, scene.active_tasks, style.theme) if shown else None


def _is_folder(tile: ShownTile, scene: Scene) -> bool:
    return tile.role is Role.MENU and scene.layout is Layout.MENU


def _is_way_back(tile: ShownTile, scene: Scene) -> bool:
    return tile.role is Role.BACK and scene.layout is Layout.MENU


def _card(tile: ShownTile, box: Box, scene: Scene, style: Style) -> Strokes:
    colours, edge, fill = style.theme, None, style.theme.surface
    if scene.night and scene.calm:  # only outlines, which give least light
        edge, fill = colours.line, "#000000"
    elif tile.role is Role.WORD:
        fill = colours.background
    elif _is_folder(tile, scene):
        fill = style.tint(tile.section or 0)
    elif tile.section is not None:
        fill = blend(style.tint(tile.section), fill, 0.35)
    if tile.task is not None and not scene.tasks:  # lit for a hand switch
        edge, fill = colours.accent, blend(colours.accent, colours.surface, 0.3)
    elif (mark := _mark(tile, scene, style)) and not scene.calm:
        tiles = scene.view.tiles if scene.view else ()
        # Keys are too small for a task's name, and in a scan the few lit tiles must stand out.
        tinted = scene.layout is Layout.KEYBOARD or any(other.task is None for other in tiles)
        if tile.cued or (tinted and scene.phase is Phase.READ):
            edge = mark[1]
            fill = blend(edge, fill, 0.3 if tile.cued else 0.16)
    if _is_way_back(tile, scene):
        fill = fill if edge else colours.background
        yield Plate(box, fill, box.side * 0.36, edge or colours.muted, style.edge_px)
    elif _is_folder(tile, scene):
        tab, body = box.cut_top(min(style.unit * 0.8, box.height * 0.09))
        yield style.card(tab._replace(width=box.width * 0.36, height=box.height / 2), edge, fill)
        yield style.card(body, edge, fill)
    else:
        yield style.card(box, edge or colours.line, fill)


def _parts(tile: ShownTile, box: Box, scene: Scene, style: Style) -> _Parts:
    """A photo has the tile's whole height. A pictogram gives way to a label that needs the room."""
    pad = min(box.side * 0.06, style.unit * 1.2)
    inner = box.inset(pad * (3 if _is_way_back(tile, scene) else 1.4), pad)
    _, face = inner.cut_top(min(style.unit * 0.5, box.height * 0.06))  # a folder's tab
    right_to_left, tall = is_right_to_left(tile.label), box.height > box.width * 0.62
    photo, art = _photo(tile), None
    if photo and not tall:
        cut = face.cut_right if right_to_left else face.cut_left
        art, face = cut(min(face.height, face.width * 0.42), pad * 1.4)
    height = min(face.height * 0.33, face.width * 0.2, style.unit * 3.6) if scene.tasks else 0
    chip, face = face.cut_bottom(height, pad * 0.4)
    if photo or tall or box.width < style.unit * 17:  # no room for the bar beside the task
        track, face = face.cut_bottom(min(height * 0.4, style.unit * 1.3), pad * 0.4)
    else:
        widest = max((chip_width(scene.task(t).title, height) for t in scene.tasks), default=0)
        chip, track = chip.cut_left(min(widest, chip.width * 0.72), pad)
        track = track.centre(track.width, height * 0.5)
    if art is None and (photo or has_pictogram(_pictogram(tile))):
        if tall:
            art, words = face.cut_top(face.height * 0.6)
        else:
            cut = face.cut_right if right_to_left else face.cut_left
            art, words = cut(min(face.height * 0.9, face.width * 0.2), face.width * 0.04)
        least_px = style.type_px(_LEAST_LABEL)
        if photo or Text(words, _label(tile, scene), least_px, "", True).reads_well(least_px - 1):
            face = words
        else:
            art = None
    return _Parts(art, face, CENTRE if tall else START, chip, track)


def _photo(tile: ShownTile) -> bytes | None:
    content = tile.picture.content if tile.picture else None
    return content if content and read_picture(content) is not None else None


def _pictogram(tile: ShownTile) -> str:
    return tile.pictogram or _ROLE_PICTOGRAMS.get(tile.role, "")


def _tile(
    tile: ShownTile, box: Box, size_px: float, ink: str, scene: Scene, style: Style
) -> Strokes:
    parts, photo = _parts(tile, box, scene, style), _photo(tile)
    if parts.art and photo:
        yield Picture(parts.art, photo)
    elif parts.art and _is_way_back(tile, scene):
        yield Plate(parts.art.square(), ink, parts.art.side)
        yield Pictogram(parts.art.square(0.8), _pictogram(tile), style.theme.background)
    elif parts.art:
        yield Pictogram(parts.art, _pictogram(tile), ink)
    label = Text(parts.label, _label(tile, scene), size_px, ink, True, parts.align)
    if label.fitted()[1] < SMALLEST_PX:  # better to break a very long word
        label = replace(label, size_px=2 * SMALLEST_PX)
    yield replace(label, bold=False) if _is_way_back(tile, scene) else label
    if tile.task and (mark := _mark(tile, scene, style)):
        new = scene.phase is Phase.READ and not scene.calm
        title = scene.task(tile.task).title
        yield from task_chip(
            parts.chip, mark[0], title, mark[1], style.theme.on_accent if new else None
        )
    if tile.belief is not None and scene.tasks and not scene.calm:
        track = blend(ink, style.theme.surface, 0.2)
        yield from bar(parts.track, progress(tile.belief, scene.threshold), ink, track)


def _key(
    tile: ShownTile, box: Box, size_px: float, ink: str, scene: Scene, style: Style
) -> Strokes:
    mark = _mark(tile, scene, style)
    face, track = _key_face(tile.label, tile.role, box, size_px, ink, mark, scene.tasks, style)
    yield from face
    if tile.belief is not None and tile.belief >= _LEAST_SHOWN and not scene.calm:
        yield from bar(track, progress(tile.belief, scene.threshold), ink, style.theme.line)


@lru_cache(maxsize=512)  # sixty keys are dealt anew in every trial
def _key_face(
    label: str,
    role: Role,
    box: Box,
    size_px: float,
    ink: str,
    mark: tuple[str, str] | None,
    tasks: tuple[str, ...],
    style: Style,
) -> tuple[list[Stroke], Box]:
    """Its strokes, and the place of its bar. It has no room for a task's name, only its shape."""
    inner = box.inset(max(style.edge_px + 1, box.side * 0.07))
    track, inner = inner.cut_bottom(min(box.side * 0.17, style.unit))
    side = min(inner.height * 0.52, inner.width * 0.34, style.unit * 1.6)
    margin = 0 if role is Role.CHARACTER else side * 0.3
    corner, words = inner.inset(margin, 0).cut_right(side, gap=side * 0.1 + margin)
    if role is Role.CHARACTER:
        size_px = style.type_px(2.7)
        label = label if len(label.strip()) == 1 else "␣"  # the space is named by a word
    offered = role is Role.WORD  # which must not look like the person's words
    label = f"… {label}" if offered and " " in label else label
    text = Text(words if tasks else inner, label, size_px, ink, not offered)
    return [text, Shape(corner, *mark)] if mark else [text], track


def _pointer(tile: ShownTile, box: Box, scene: Scene, style: Style) -> Strokes:
    """A heavy frame and a tag: the calibration's cue, or the stand-in's wish."""
    colour, heavy = style.theme.text, style.edge_px * (3 if tile.cued else 1.5)
    yield Plate(box.inset(-heavy / 2), None, style.card(box).radius, colour, heavy)
    pictogram = "mdi6.arrow-down-bold" if tile.cued else "mdi6.star"
    words = scene.worded("This one" if tile.cued else "Wanted")
    height = min(style.unit * (2.6 if tile.cued else 1.8), box.height * 0.3)
    width = chip_width(words, height)
    if scene.tasks and width < box.width * 0.9:  # a hand switch's highlight gets no tag
        tag = Box(box.x + box.width * 0.95 - width, box.y - height * 0.33, width, height)
        yield from badge(tag, pictogram, words, colour, style.theme.background)
