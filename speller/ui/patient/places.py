"""Where each tile stands. That depends on the view's roles alone, so tiles never move."""

from bisect import bisect_left
from collections.abc import Sequence
from math import ceil

from speller.switches.switch import Layout, Role, ShownTile, View
from speller.ui.patient.boxes import Box
from speller.ui.patient.style import Style

Placed = list[tuple[ShownTile, Box]]

_CONTROLS = (Role.BACK, Role.SAY, Role.LEAVE, Role.HELP)
_KEY_ROWS = 4
_WORDS_SHARE = 0.19  # of the keyboard's height
_CONTROLS_UNITS, _CAPTION_UNITS = 15, 11  # widths
_MOST_IN_ROWS = (3, 8, 15, 24, 35)  # the tiles that one row holds, two rows, and so on


def place_tiles(view: View, area: Box, style: Style) -> Placed:
    """Give each tile its box in `area`: a grid, or the keyboard's own arrangement."""
    if view.layout is Layout.KEYBOARD:
        return _keyboard(view.tiles, area, style)
    count = len(view.tiles)
    if count <= 3:
        area = area.at_most(style.unit * 40 * count, style.unit * 24)
    return list(zip(view.tiles, area.grid(count, _columns(count), style.gap), strict=True))


def suggestion_row(area: Box, style: Style) -> tuple[Box, Box]:
    """On a keyboard in `area`: the row of offered words, and the caption at its left."""
    _, keys = area.cut_right(style.unit * _CONTROLS_UNITS, style.gap)
    row, _ = keys.cut_top(keys.height * _WORDS_SHARE)
    return row, row.cut_left(style.unit * _CAPTION_UNITS)[0]


def _columns(count: int) -> int:
    """By the count alone, since the room changes when a notice comes or the task panels go."""
    return max(1, ceil(count / (bisect_left(_MOST_IN_ROWS, count) + 1)))


def _keyboard(tiles: Sequence[ShownTile], area: Box, style: Style) -> Placed:
    """Words along the top, controls down the right, and the characters in a grid."""
    characters = [tile for tile in tiles if tile.role is Role.CHARACTER]
    controls = [tile for role in _CONTROLS for tile in tiles if tile.role is role]
    words = [tile for tile in tiles if tile.role not in (Role.CHARACTER, *_CONTROLS)]
    gap = style.gap * 0.55
    side, keys = area.cut_right(style.unit * _CONTROLS_UNITS, style.gap)
    top, keys = keys.cut_top(keys.height * _WORDS_SHARE, style.gap)
    _, top = top.cut_left(style.unit * _CAPTION_UNITS)
    return [
        *zip(words, top.row(len(words), gap), strict=True),
        *zip(
            characters,
            keys.grid(len(characters), ceil(len(characters) / _KEY_ROWS), gap),
            strict=True,
        ),
        *zip(controls, side.grid(len(controls), 1, gap), strict=True),
    ]
