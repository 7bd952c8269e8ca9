"""How the editor shows a tile: its small picture, and its words in any script."""

import re

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QIcon, QImage, QPixmap
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from speller.menus.tree import Tile
from speller.switches.switch import ShownTile
from speller.ui.patient.lettering import is_right_to_left
from speller.ui.patient.pictures import pictogram_image, scaled_picture
from speller.ui.theme import theme

TILE_ROLE = Qt.ItemDataRole.UserRole
_SIDE_PX = 72


def tile_image(tile: Tile | ShownTile, colour: str, side_px: int) -> QImage | None:
    """A tile's photo, or else its pictogram in `colour`; None if it has neither."""
    photo = scaled_picture(tile.picture.content, side_px) if tile.picture else None
    if photo is None and tile.pictogram:
        return pictogram_image(tile.pictogram, colour, side_px)
    return photo


def tile_icon(tile: Tile, colour: str) -> QIcon:
    """A tile's picture for a list. A menu without one gets a folder."""
    image = tile_image(tile, colour, _SIDE_PX)
    if image is None and tile.opens:
        image = pictogram_image("mdi6.folder-outline", colour, _SIDE_PX)
    return QIcon() if image is None else QIcon(QPixmap.fromImage(image))


class TileDelegate(QStyledItemDelegate):
    """Draws the picture of the Tile under `TILE_ROLE`. Every row keeps room for one."""

    def initStyleOption(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        super().initStyleOption(option, index)
        if isinstance(tile := index.data(TILE_ROLE), Tile):
            selected = option.state & QStyle.StateFlag.State_Selected
            option.icon = tile_icon(tile, theme().on_accent if selected else theme().text)
            option.text = isolated(option.text)
            option.features |= QStyleOptionViewItem.ViewItemFeature.HasDecoration


def isolated(text: str) -> str:
    """Wrap right-to-left text in Unicode isolates, so that it keeps its order in a sentence."""
    return f"\u2067{text}\u2069" if is_right_to_left(text) else text


def quotes_isolated(sentence: str) -> str:
    """Apply `isolated` to each “quoted” part of a sentence."""
    return re.sub("(?<=“)[^”]+", lambda quoted: isolated(quoted[0]), sentence)
