"""The menus as a tree. It changes nothing itself: it only asks for moves."""

import unicodedata
from collections.abc import Mapping

from PySide6.QtCore import QPoint, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from speller.menus.tree import MenuSet, Tile
from speller.tasks.translations import tr
from speller.ui.editor.tile_display import TILE_ROLE, TileDelegate

_HOME = ""  # the top row's key; every other row's is its tile's id


class TileTree(QTreeWidget):
    """The menus as rows. A menu that several tiles open is listed under the one nearest home."""

    tile_changed = Signal()
    move_asked = Signal(str, str, object)  # a tile's id, a menu's id, and a place or None

    def __init__(self) -> None:
        super().__init__()
        self._rows: dict[str, QTreeWidgetItem] = {}
        self._minutes: Mapping[str, float] = {}
        self._query = ""
        self._open_before_search: set[str] = set()
        self.setAccessibleName(tr("The menus and their tiles"))
        self.setHeaderLabels([tr("Tile"), tr("Time to reach")])
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionsMovable(False)
        self.setColumnWidth(1, self.fontMetrics().horizontalAdvance(tr("Time to reach")) + 36)
        self.setItemDelegateForColumn(0, TileDelegate(self))
        self.setIconSize(QSize(20, 20))
        self.setUniformRowHeights(True)
        self.setDragDropMode(QTreeWidget.DragDropMode.InternalMove)
        self.setAutoExpandDelay(700)
        self.currentItemChanged.connect(self.tile_changed)

    @property
    def tile(self) -> Tile | None:
        """The chosen tile, or None for the home menu."""
        return _tile(row) if (row := self.currentItem()) else None

    @property
    def menu_id(self) -> str:
        """The menu that is chosen, or else the one that the chosen tile is in."""
        row = self.currentItem()
        return self._opened(row) or self._opened(row and row.parent()) or self._menus.home

    def show_menus(self, menus: MenuSet) -> None:
        """Rebuild the rows, keeping what was open and chosen, or else choosing its neighbour."""
        opened, scroll = self._open_keys() | {_HOME}, self.verticalScrollBar().value()
        wanted = self._keys_near_current()
        self._menus = menus
        with QSignalBlocker(self):
            self.clear()
            self._build()
            self._expand(opened)
            self._filter()
            self.doItemsLayout()
            self.verticalScrollBar().setValue(scroll)
            self.setCurrentItem(next(self._rows[key] for key in wanted if key in self._rows))
        self.tile_changed.emit()

    def choose(self, tile_id: str) -> None:
        """Select that tile's row, and scroll to it."""
        if row := self._rows.get(tile_id):
            self.setCurrentItem(row)
            self.scrollToItem(row)

    def show_minutes(self, minutes: Mapping[str, float]) -> None:
        """Show the expected minutes to reach each message, given by tile id."""
        self._minutes = minutes
        for key, row in self._rows.items():
            if (tile := _tile(row)) and not tile.opens:
                row.setText(1, about(minutes.get(key)))

    def search(self, query: str) -> int:
        """Show only the tiles that hold `query`, choose the first, and count them."""
        if not self._query:
            self._open_before_search = self._open_keys()
        self._query = _searchable(query.strip())
        found = self._filter()
        if not self._query:
            self._expand(self._open_before_search)
            self.scrollToItem(self.currentItem() or self._rows[_HOME])
        elif found:
            self.choose(found[0])
        return len(found)

    def dropEvent(self, event: QDropEvent) -> None:
        tile, destination = self.tile, self._destination(event.position().toPoint())
        event.setDropAction(Qt.DropAction.IgnoreAction)  # or Qt would remove the row as well
        event.accept()
        self.stopAutoScroll()
        self.setState(QTreeWidget.State.NoState)
        self.viewport().update()
        if tile and destination:
            self.move_asked.emit(tile.id, *destination)

    def _destination(self, point: QPoint) -> tuple[str, int | None] | None:
        row, position = self.itemAt(point), self.dropIndicatorPosition()
        if row is None or (parent := row.parent()) is None:
            return self._menus.home, None if row is None else 0
        if row is self.currentItem():
            return None
        if position is QTreeWidget.DropIndicatorPosition.OnItem and (menu_id := self._opened(row)):
            return menu_id, None
        below = position is QTreeWidget.DropIndicatorPosition.BelowItem
        return self._opened(parent) or self._menus.home, parent.indexOfChild(row) + below

    def _opened(self, row: QTreeWidgetItem | None) -> str | None:
        tile = _tile(row) if row else None
        return tile.opens if tile else None

    def _build(self) -> None:
        menus = self._menus
        home = QTreeWidgetItem([menus.menus[menus.home].name])
        home.setFlags(home.flags() & ~Qt.ItemFlag.ItemIsDragEnabled)
        self._rows = {_HOME: home}
        routes = menus.routes()
        holders = {route[-1].id for route in routes.values() if route}
        for menu_id, route in routes.items():
            parent = self._rows[route[-1].id if route else _HOME]
            for tile in menus.menus[menu_id].tiles:
                self._rows[tile.id] = self._row(parent, tile, holds=tile.id in holders)
        self.addTopLevelItem(home)

    def _row(self, parent: QTreeWidgetItem, tile: Tile, *, holds: bool) -> QTreeWidgetItem:
        note = about(self._minutes.get(tile.id))
        if tile.opens:
            note = tr("shortcut")
            if holds:
                note = "" if self._menus.menus[tile.opens].tiles else tr("empty")
        row = QTreeWidgetItem(parent, [tile.label, note])
        row.setData(0, TILE_ROLE, tile)
        if not holds:
            row.setFlags(row.flags() & ~Qt.ItemFlag.ItemIsDropEnabled)
        return row

    def _keys_near_current(self) -> list[str]:
        row, near = self.currentItem(), []
        while row and (parent := row.parent()):
            place = parent.indexOfChild(row)
            near += [row, parent.child(place + 1), parent.child(place - 1)]
            row = parent
        return [*(tile.id for row in near if row and (tile := _tile(row))), _HOME]

    def _open_keys(self) -> set[str]:
        return {key for key, row in self._rows.items() if row.isExpanded()}

    def _expand(self, keys: set[str]) -> None:
        for key, row in self._rows.items():
            if row.childCount():
                row.setExpanded(key in keys)

    def _filter(self) -> list[str]:
        found, needed = [], {self._rows[_HOME]}
        for key, row in reversed(self._rows.items()):  # children before their parents
            tile = _tile(row)
            if tile and (not self._query or self._query in _searchable(_texts(tile))):
                found.append(key)
                needed.add(row)
            if row.isHidden() == (row in needed):
                row.setHidden(row not in needed)
            if self._query and row in needed and (parent := row.parent()):
                needed.add(parent)
                parent.setExpanded(True)
        return found[::-1]


def _tile(row: QTreeWidgetItem) -> Tile | None:
    tile: Tile | None = row.data(0, TILE_ROLE)
    return tile


def _texts(tile: Tile) -> str:
    return f"{tile.label}\n{tile.words}\n{tile.cue}"


def _searchable(text: str) -> str:
    """The text without case, accents, vowel marks or curled apostrophes."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("’", "'"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def about(minutes: float | None) -> str:
    """A time in round words, like "about 3 min"; empty for None."""
    if minutes is None:
        return ""
    return (
        tr("over an hour")
        if minutes > 60
        else tr("about {minutes} min", minutes=max(1, round(minutes)))
    )
