"""A plain table of words."""

import html
from collections.abc import Iterable, Sequence

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

WIDEST_COLUMN_PX = 340
GUTTER_PX = 14


class Table(QTreeWidget):
    """A read-only table of plain text, whose rows may have check boxes."""

    def __init__(self, name: str, headings: Sequence[str]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setHeaderLabels(list(headings))
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setAllColumnsShowFocus(True)
        # An empty box would vanish on the chosen row.
        self.setStyleSheet("QTreeView::indicator:unchecked { background: palette(base); }")
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)

    @property
    def place(self) -> int:
        """The index of the selected row; -1 if there is none."""
        return self.currentIndex().row()

    @property
    def rows(self) -> list[QTreeWidgetItem]:
        """Every row's item, from the top."""
        items = (self.topLevelItem(place) for place in range(self.topLevelItemCount()))
        return [item for item in items if item]

    @property
    def ticks(self) -> list[bool]:
        """Whether each row is ticked."""
        return [item.checkState(0) is Qt.CheckState.Checked for item in self.rows]

    def sizeHintForColumn(self, column: int) -> int:
        return min(super().sizeHintForColumn(column) + GUTTER_PX, WIDEST_COLUMN_PX)

    def choose(self, place: int) -> None:
        """Select the row at that index."""
        self.setCurrentIndex(self.model().index(place, 0))

    def fill(self, rows: Iterable[Sequence[str]], ticks: Sequence[bool] = ()) -> None:
        """Show these rows. Items are reused, so the table's own signals may safely call this."""
        cells = list(rows)
        with QSignalBlocker(self):
            while self.topLevelItemCount() > len(cells):
                self.takeTopLevelItem(len(cells))
            self.addTopLevelItems([QTreeWidgetItem() for _ in cells[self.topLevelItemCount() :]])
            for item, texts in zip(self.rows, cells, strict=True):
                for column, text in enumerate(texts):
                    item.setText(column, text)
                    item.setToolTip(column, self._in_full(text))
            for item, ticked in zip(self.rows, ticks, strict=False):
                item.setCheckState(0, Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)

    def _in_full(self, text: str) -> str:
        """A tooltip for a text that its column cuts short; else empty."""
        cut = self.fontMetrics().horizontalAdvance(text) > WIDEST_COLUMN_PX - GUTTER_PX
        return f"<p>{html.escape(text)}</p>" if cut else ""
