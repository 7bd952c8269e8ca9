"""The editable table of a mapping: one pair a row, with a preview of its values."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from drivers.layouts.mapping import VERSION, ColumnMapping, mapping_from_fields
from drivers.recording import Floats, Kind

NAME, FIRST, FIRST_NM, SECOND, SECOND_NM, DISTANCE, PREVIEW = range(7)


def plain_table(table: QTableWidget, name: str) -> QTableWidget:
    """Give a table its accessible name and the mapping dialog's look, and return it."""
    table.setAccessibleName(name)
    table.setTabKeyNavigation(False)  # Tab leaves the table; the arrows move within it
    table.setWordWrap(False)
    table.verticalHeader().hide()
    header = table.horizontalHeader()
    header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
    header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    header.setResizeContentsPrecision(50)
    header.setStretchLastSection(True)
    header.setHighlightSections(False)
    return table


class PairTable(QTableWidget):
    """One editable row for each pair. Only the user's own edits emit `itemChanged`."""

    def __init__(self) -> None:
        super().__init__(0, PREVIEW + 1)
        plain_table(self, "Table of pairs")

    def show_kind(self, kind: Kind) -> None:
        """Set the headings for light or for haemoglobin, which has no wavelengths."""
        light = kind is not Kind.HAEMOGLOBIN
        first, second = ("Column", "Column") if light else ("HbO column", "HbR column")
        self.setHorizontalHeaderLabels(["Pair", first, "nm", second, "nm", "mm apart", "Preview"])
        for column in (FIRST_NM, SECOND_NM):
            self.setColumnHidden(column, not light)

    def show_mapping(self, mapping: ColumnMapping) -> None:
        """Fill the rows from a mapping, with its columns counted from 1."""
        pairs = mapping.montage.pairs
        self.setRowCount(len(pairs))
        self.fill(NAME, mapping.montage.names)
        self.fill(DISTANCE, [pair.distance_mm or "" for pair in pairs])
        for part, (column, wavelength) in enumerate(((FIRST, FIRST_NM), (SECOND, SECOND_NM))):
            self.fill(column, [both[part] + 1 for both in mapping.columns])
            self.fill(wavelength, [(pair.wavelengths_nm or (760, 850))[part] for pair in pairs])

    def fill(self, column: int, cells: Sequence[object]) -> None:
        """Set one column's cells, from the top, without emitting `itemChanged`."""
        # The model is silenced too, or the column would be measured again after every cell.
        with QSignalBlocker(self), QSignalBlocker(self.model()):
            for row, cell in enumerate(cells):
                item = QTableWidgetItem(f"{cell:g}" if isinstance(cell, float) else str(cell))
                if column == PREVIEW:
                    item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsEditable)
                self.setItem(row, column, item)
        top, bottom = (self.model().index(row, column) for row in (0, self.rowCount() - 1))
        self.dataChanged(top, bottom)
        self.scheduleDelayedItemsLayout()

    def text(self, row: int, column: int) -> str:
        """A cell's text, with a decimal comma read as a point."""
        item = self.item(row, column)
        return item.text().strip().replace(",", ".") if item else ""

    def mapping(self, kind: Kind, scale: float) -> ColumnMapping:
        """The rows as a mapping, checked like a mapping file. Raises DriverError."""
        pairs = [self._pair_fields(row, kind) for row in range(self.rowCount())]
        return mapping_from_fields(
            {"version": VERSION, "kind": kind, "scale": scale, "pairs": pairs}
        )

    def preview(self, mapping: ColumnMapping, rows: Floats) -> None:
        """Show each pair's values in the last of `rows`, which is shaped (samples, columns)."""
        values = mapping.apply(rows)
        if len(values):
            self.fill(PREVIEW, [_preview(both, mapping.montage.kind) for both in values[-1]])

    def _pair_fields(self, row: int, kind: Kind) -> dict[str, Any]:
        wavelengths = [self.text(row, FIRST_NM), self.text(row, SECOND_NM)]
        return {
            "name": self.text(row, NAME),
            "columns": [self.text(row, FIRST), self.text(row, SECOND)],
            "wavelengths_nm": None if kind is Kind.HAEMOGLOBIN else wavelengths,
            "distance_mm": self.text(row, DISTANCE) or None,
        }


def _preview(both: Floats, kind: Kind) -> str:
    doubt = "   ⚠ not light" if kind is Kind.INTENSITY and not np.all(both > 0) else ""
    return f"{both[0]:.4g}   {both[1]:.4g}{doubt}"
