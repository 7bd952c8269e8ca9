"""Finding a pictogram by what it shows."""

import re
from collections.abc import Callable
from functools import cache
from itertools import islice

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from speller.menus.starter import starter_menus
from speller.menus.tree import Tile
from speller.tasks.translations import tr
from speller.ui.controls import label, named
from speller.ui.editor.dialogs import Dialog, text_field
from speller.ui.editor.tile_display import TILE_ROLE, TileDelegate

_FONT = "mdi6"
_MOST_SHOWN = 200
_SUGGESTED = 6


@cache
def _keywords() -> dict[str, str]:
    """Each pictogram's search words. Those of the starter menus come first, with their labels."""
    import qtawesome

    qtawesome.font(_FONT, 1)  # loads the names
    names = (f"{_FONT}.{name}" for name in qtawesome._instance().charmap[_FONT])
    meanings = {tile.pictogram: tile.label.casefold() for tile in starter_menus().tiles()}
    return {name: f" {_title(name)} {meanings.get(name, '')} " for name in (*meanings, *names)}


def _title(name: str) -> str:
    return name.removeprefix(f"{_FONT}.").replace("-", " ")


def find_pictograms(query: str) -> list[str]:
    """The pictograms with a keyword that starts with each word of the query; whole words first."""
    words, keywords = query.casefold().split(), _keywords()
    found = [name for name, text in keywords.items() if all(f" {w}" in text for w in words)]
    if words:
        found.sort(key=lambda name: (f" {words[-1]} " not in keywords[name], name.count("-")))
    return found[:_MOST_SHOWN]


def suggested_pictograms(tile_label: str) -> list[str]:
    """A few pictograms for each word of the label, followed by the starter menus'."""
    words = (word for word in re.findall(r"\w+", tile_label) if len(word) > 2)
    fitting = (name for word in islice(words, 6) for name in find_pictograms(word)[:_SUGGESTED])
    return list(dict.fromkeys((*fitting, *find_pictograms(""))))[:_MOST_SHOWN]


class PictogramDialog(Dialog):
    """A searchable grid of pictograms. It gives the chosen one's name to `then`."""

    def __init__(self, parent: QWidget, tile_label: str, then: Callable[[str], object]) -> None:
        super().__init__(parent, tr("Choose a pictogram"))
        self._suggested = suggested_pictograms(tile_label)
        self.query = text_field(tr("Search pictograms"), tr("Search in English: cup, bed, dog…"))
        self.query.setClearButtonEnabled(True)
        self.found = _grid()
        self._note = label(look="muted")
        self._use = self.answer(tr("Use this one"), lambda: then(self._chosen()), main=True)
        self.lay_out(self.query, (self.found, 1), self._note, answers=(self._use,))
        self.resize(720, 520)
        self.found.itemDoubleClicked.connect(self._use.click)
        self.query.textChanged.connect(self._search)
        self._search("")
        self.query.setFocus()

    def _chosen(self) -> str:
        return str(self.found.currentItem().data(TILE_ROLE).pictogram)

    def _search(self, query: str) -> None:
        self.found.clear()
        names = find_pictograms(query) if query.strip() else self._suggested
        for name in names:
            item = QListWidgetItem(_title(name), self.found)
            item.setData(TILE_ROLE, Tile(name, name, pictogram=name))
            item.setSizeHint(QSize(104, 88))
            item.setTextAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
        self.found.setCurrentRow(0)
        self._use.setEnabled(bool(names))
        self._note.setText(
            "" if names else tr("None found. Try a simpler English word, or a photo.")
        )


def _grid() -> QListWidget:
    grid = named(QListWidget(), tr("Pictograms found"))
    grid.setViewMode(QListWidget.ViewMode.IconMode)
    grid.setMovement(QListWidget.Movement.Static)
    grid.setResizeMode(QListWidget.ResizeMode.Adjust)
    grid.setIconSize(QSize(40, 40))
    grid.setWordWrap(True)
    grid.setSpacing(2)
    grid.setItemDelegate(TileDelegate(grid))
    return grid
