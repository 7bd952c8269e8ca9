"""The tree, with all that adds, finds, moves and deletes its tiles, by mouse or by keyboard."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QPushButton, QWidget

from speller.errors import SpellerError
from speller.menus import editing
from speller.menus.tree import MenuSet, Tile
from speller.tasks.translations import tr, tr_count, tr_fault
from speller.ui.controls import button, choice, column, confirm, label, row
from speller.ui.editor.dialogs import Dialog, ask_label, text_field
from speller.ui.editor.document import Document
from speller.ui.editor.tile_display import isolated
from speller.ui.editor.tile_tree import TileTree


class Arranger(QWidget):
    """The tile tree with its search field, buttons and shortcuts. It edits the document."""

    refused = Signal(str)
    rename_asked = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.tree = TileTree()
        self.search = text_field(tr("Search the tiles"), tr("Search"))
        self.search.setClearButtonEnabled(True)
        self.search.textChanged.connect(self._search)
        self._found = label(look="muted", wrap=False)
        self._found.hide()
        self._for_tile = (
            self._keyed(tr("Up"), "Alt+Up", lambda: self._shift(-1)),
            self._keyed(tr("Down"), "Alt+Down", lambda: self._shift(2)),
            self._keyed(tr("Move to…"), "Ctrl+M", self._ask_menu),
            self._keyed(tr("Delete"), "Del", self._ask_to_delete),
        )
        self._key("Alt+Right", self._nest)
        self._key("Alt+Left", self._unnest)
        self._key("F2", self.rename_asked.emit)
        searching = row((self.search, 1), self._found, spacing=6)
        self.setLayout(
            column(searching, (self.tree, 1), row(*self._for_tile, spacing=6), spacing=6)
        )
        self.tree.tile_changed.connect(self._enable)
        # Queued, because a move rebuilds the tree, which must first finish with its drop.
        self.tree.move_asked.connect(self.move_tile, Qt.ConnectionType.QueuedConnection)

    def ask_message(self) -> None:
        """Ask for a message, and add it to the chosen menu."""
        question = tr("What should the new tile in “{menu}” say?", menu=self._chosen_menu_name)
        ask_label(
            self,
            tr("Add a message"),
            question,
            lambda text: self._add(Tile(editing.new_id(), text)),
        )

    def ask_menu_name(self) -> None:
        """Ask for a name, and add a menu of that name to the chosen menu."""
        question = tr(
            "What should the new menu in “{menu}” be called?", menu=self._chosen_menu_name
        )
        ask_label(self, tr("Add a menu"), question, lambda text: self._add(editing.menu_tile(text)))

    def ask_home_name(self) -> None:
        """Ask for a name, and give it to the home menu."""

        def rename(name: str) -> None:
            self.edit(
                lambda menus: editing.rename_home(menus, name),
                tr("Renamed home to “{name}”", name=name),
            )

        ask_label(
            self, tr("Rename the home menu"), tr("What should it be called?"), rename, tr("Rename")
        )

    def move_tile(self, tile_id: str, menu_id: str, place: int | None = None) -> None:
        """Move a tile to `place` in a menu, or to its end, and select it."""
        origin, old_place = editing.locate(self._menus, tile_id)
        moved, menu = origin.tiles[old_place].label, self._menus.menus[menu_id].name
        change = (
            tr("Moved “{moved}”", moved=moved)
            if origin.id == menu_id
            else tr("Moved “{moved}” to “{menu}”", moved=moved, menu=menu)
        )
        self.edit(lambda menus: editing.move_tile(menus, tile_id, menu_id, place), change)
        self.tree.choose(tile_id)

    def edit(self, make: Callable[[MenuSet], MenuSet], change: str) -> None:
        """Apply `make` as one undoable step, described by `change`, or emit `refused`."""
        try:
            self._document.apply(make(self._menus), change)
        except SpellerError as error:
            self.refused.emit(tr_fault(str(error)))

    @property
    def _menus(self) -> MenuSet:
        return self._document.menus

    @property
    def _chosen_menu_name(self) -> str:
        return isolated(self._menus.menus[self.tree.menu_id].name[:40])

    def _keyed(self, text: str, key: str, act: Callable[[], object]) -> QPushButton:
        self._key(key, act)
        widget = button(text, act, "danger" if key == "Del" else "")
        widget.setToolTip(QKeySequence(key).toString(QKeySequence.SequenceFormat.NativeText))
        return widget

    def _key(self, key: str, act: Callable[[], object]) -> None:
        shortcut = QShortcut(QKeySequence(key), self.tree)
        shortcut.setContext(Qt.ShortcutContext.WidgetShortcut)
        shortcut.activated.connect(act)

    def _enable(self) -> None:
        for widget in self._for_tile:
            widget.setEnabled(self.tree.tile is not None)

    def _search(self, query: str) -> None:
        count = self.tree.search(query)
        self._found.setText(tr("{count} found", count=count) if count else tr("None found"))
        self._found.setVisible(bool(query.strip()))

    def _add(self, tile: Tile) -> None:
        """Add the tile at the end, so that the tiles which the person knows stay in place."""
        self.search.clear()
        self.edit(
            lambda menus: editing.add_tile(menus, self.tree.menu_id, tile),
            tr("Added “{label}”", label=tile.label),
        )
        self.tree.choose(tile.id)
        self.tree.setFocus()

    def _shift(self, places: int) -> None:
        if tile := self.tree.tile:
            menu, place = editing.locate(self._menus, tile.id)
            self.move_tile(tile.id, menu.id, max(0, place + places))

    def _nest(self) -> None:
        """Move the chosen tile into the nearest menu above it."""
        if tile := self.tree.tile:
            menu, place = editing.locate(self._menus, tile.id)
            if above := [other.opens for other in menu.tiles[:place] if other.opens]:
                self.move_tile(tile.id, above[-1])

    def _unnest(self) -> None:
        """Move the chosen tile out of its menu, to just after that menu's tile."""
        tile = self.tree.tile
        if tile and (route := self._menus.routes()[editing.locate(self._menus, tile.id)[0].id]):
            outer, place = editing.locate(self._menus, route[-1].id)
            self.move_tile(tile.id, outer.id, place + 1)

    def _ask_menu(self) -> None:
        if (tile := self.tree.tile) is None:
            return
        menus = choice(tr("The menu to move it to"), {})
        for path, menu_id in _destinations(self._menus, tile):
            menus.addItem(path, menu_id)
        dialog = Dialog(self, tr("Move to another menu"))
        move = dialog.answer(
            tr("Move"), lambda: self.move_tile(tile.id, menus.currentData()), main=True
        )
        dialog.lay_out(
            label(tr("Where should “{label}” go?", label=tile.label)), menus, answers=(move,)
        )
        dialog.open()

    def _ask_to_delete(self) -> None:
        """Ask first only if other tiles go with it."""
        if (tile := self.tree.tile) is None:
            return

        def delete() -> None:
            self.edit(
                lambda menus: editing.delete_tile(menus, tile.id),
                tr("Deleted “{label}”", label=tile.label),
            )

        if inside := editing.tiles_behind(self._menus, tile.id):
            tiles = tr_count("{count:,} tile", "{count:,} tiles", inside)
            question = tr("Delete “{label}” and the {tiles} in it?", label=tile.label, tiles=tiles)
            confirm(self, question, tr("Delete"), delete)
        else:
            delete()


def _destinations(menus: MenuSet, tile: Tile) -> list[tuple[str, str]]:
    """The path and id of each menu that is not inside the tile."""
    home = menus.menus[menus.home].name
    return sorted(
        (" › ".join(name[:30] for name in (home, *(step.label for step in route))), menu_id)
        for menu_id, route in menus.routes().items()
        if tile not in route
    )
