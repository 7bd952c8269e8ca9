"""Ask what the columns of a stream or file are, when it does not say."""

import math
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import (
    QDialog,
    QFileDialog,
    QLayout,
    QPushButton,
    QSpinBox,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from drivers.beer_lambert import LONGEST_NM, SHORTEST_NM
from drivers.layouts.mapping import (
    BASE_10,
    ColumnMapping,
    UndescribedColumns,
    cortivision_preset,
    load_mapping,
    save_mapping,
)
from drivers.recording import Kind
from speller.errors import EXPECTED_ERRORS, explain
from speller.sources.mappings import recall_mapping, remember_mapping
from speller.ui.controls import (
    STRETCH,
    button,
    card,
    choice,
    column,
    form,
    label,
    named,
    row,
    show_text,
)
from speller.ui.sources import pair_table
from speller.ui.sources.pair_table import PairTable, plain_table

MOTION_COLUMNS = 6  # after a Photon Cap's light
FILE_FILTER = "Mappings (*.json)"

_KINDS = {
    "Light intensity": (Kind.INTENSITY, 1.0),
    "Optical density, natural log": (Kind.OPTICAL_DENSITY, 1.0),
    "Optical density, base 10": (Kind.OPTICAL_DENSITY, BASE_10),
    "Haemoglobin, µmol/L": (Kind.HAEMOGLOBIN, 1.0),
    "Haemoglobin, mmol/L": (Kind.HAEMOGLOBIN, 1e3),
    "Haemoglobin, mol/L": (Kind.HAEMOGLOBIN, 1e6),
}

_WAVELENGTHS_NM = (int(SHORTEST_NM), int(LONGEST_NM))


class MappingDialog(QDialog):
    """Edits a column mapping. Once accepted, it is remembered on this computer and emitted."""

    mapped = Signal(object)  # ColumnMapping

    def __init__(self, columns: UndescribedColumns, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Map the columns")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._columns = columns
        self._kinds = dict(_KINDS)
        self._kind = choice("Values", dict.fromkeys(_KINDS))
        self._order = choice("Order", {"Pair by pair": False, "In two blocks": True})
        self._count = _spin_box("Pairs", 1, max(1, columns.column_count // 2), 1)
        self._first = _spin_box("First column", 1, columns.column_count, 1)
        self._first_nm = _spin_box("First wavelength", *_WAVELENGTHS_NM, 760, " nm")
        self._second_nm = _spin_box("Second wavelength", *_WAVELENGTHS_NM, 850, " nm")
        self._distance = _spin_box("Distance", 1, 200, 30, " mm")
        self._table = PairTable()
        self._verdict = label()
        self._save = button("Save as a file…", self._ask_where_to_save)
        self._use = button("Use this mapping", self._remember, "primary")
        self.setLayout(self._arranged())
        self.resize(1100, 680)
        self._connect()
        self._begin()

    def mapping(self) -> ColumnMapping:
        """The mapping as it is entered. Raises DriverError if it is not valid for these columns."""
        mapping = self._table.mapping(*self._kinds[self._kind.currentText()])
        mapping.check_width(self._columns.column_count, "It")
        return mapping

    def show_mapping(self, mapping: ColumnMapping) -> None:
        """Fill the table from a mapping, and check it."""
        with QSignalBlocker(self._count), QSignalBlocker(self._kind):
            self._count.setValue(len(mapping.columns))
            self._kind.setCurrentText(self._name_of_kind(mapping))
        self._table.show_mapping(mapping)
        self._check()

    def load(self, path: Path) -> None:
        """Show the mapping in a JSON file, or why it cannot be read."""
        try:
            self.show_mapping(load_mapping(path))
        except EXPECTED_ERRORS as error:
            show_text(self._verdict, explain(error), "bad")

    def save(self, path: Path) -> None:
        """Write the mapping as a JSON file, or show why it cannot be."""
        try:
            save_mapping(self.mapping(), path)
            show_text(
                self._verdict, f"Saved as {path}. The command line takes it with --mapping.", "good"
            )
        except EXPECTED_ERRORS as error:
            show_text(self._verdict, explain(error), "bad")

    def _arranged(self) -> QLayout:
        wavelengths = row(self._first_nm, self._second_nm)
        what = form({"Values": self._kind, "Wavelengths": wavelengths, "Distance": self._distance})
        where = form({"Pairs": self._count, "First column": self._first, "Order": self._order})
        hint = label("These fill the table. Then edit any cell, such as a pair's name.", "muted")
        arriving = card(label("What arrives", "heading"), _arriving(self._columns))
        meaning = card(
            label("What it means", "heading"), row(what, where, spacing=24), hint, (self._table, 1)
        )
        preset = button("Cortivision preset", self._take_preset)
        load = button("Load a file…", self._ask_what_to_load)
        return column(
            label(f"What do the columns of “{self._columns.name}” hold?", "title"),
            label("It does not say. This computer will remember your answer.", "muted"),
            (row((arriving, 1), (meaning, 2)), 1),
            self._verdict,
            row(preset, load, self._save, STRETCH, button("Cancel", self.reject), self._use),
            margin=20,
        )

    def _connect(self) -> None:
        for each in self.findChildren(QPushButton):
            each.setAutoDefault(False)  # Enter in a field must not accept half a mapping
        for signal in (self._count.valueChanged, self._first.valueChanged):
            signal.connect(self._lay_out_columns)
        self._order.currentIndexChanged.connect(self._lay_out_columns)
        for box in (self._first_nm, self._second_nm, self._distance):
            box.valueChanged.connect(self._spread)
        self._kind.currentIndexChanged.connect(self._check)
        self._table.itemChanged.connect(self._check)

    def _begin(self) -> None:
        self.show_mapping(cortivision_preset(max(1, self._columns.column_count // 2)))
        try:
            if remembered := recall_mapping(self._columns):
                self.show_mapping(remembered)
        except EXPECTED_ERRORS as error:
            show_text(self._verdict, explain(error), "caution")

    def _shared_cells(self) -> dict[int, QSpinBox]:
        return {
            pair_table.FIRST_NM: self._first_nm,
            pair_table.SECOND_NM: self._second_nm,
            pair_table.DISTANCE: self._distance,
        }

    def _spread(self) -> None:
        for place, box in self._shared_cells().items():
            if box is self.sender():
                self._table.fill(place, [box.value()] * self._table.rowCount())
        self._check()

    def _lay_out_columns(self) -> None:
        table, count, first = self._table, self._count.value(), self._first.value()
        rows = range(count)
        table.setRowCount(count)
        step, apart = (1, count) if self._order.currentData() else (2, 1)
        table.fill(pair_table.FIRST, [first + step * n for n in rows])
        table.fill(pair_table.SECOND, [first + step * n + apart for n in rows])
        names = [table.text(n, pair_table.NAME) or f"S{n + 1}-D{n + 1}" for n in rows]
        table.fill(pair_table.NAME, names)
        for place, box in self._shared_cells().items():
            table.fill(place, [table.text(n, place) or box.value() for n in rows])
        self._check()

    def _take_preset(self) -> None:
        self._order.setCurrentIndex(0)
        for box, value in (
            (self._first, 1),
            (self._first_nm, 760),
            (self._second_nm, 850),
            (self._distance, 30),
        ):
            box.setValue(value)
        pair_count = max(1, (self._columns.column_count - MOTION_COLUMNS) // 2)
        self.show_mapping(cortivision_preset(pair_count))

    def _name_of_kind(self, mapping: ColumnMapping) -> str:
        for name, (kind, scale) in self._kinds.items():
            if kind is mapping.montage.kind and math.isclose(scale, mapping.scale, rel_tol=1e-3):
                return name
        name = f"{mapping.montage.kind.replace('_', ' ').capitalize()} × {mapping.scale:g}"
        self._kinds[name] = (mapping.montage.kind, mapping.scale)
        self._kind.addItem(name)
        return name

    def _check(self) -> None:
        kind, _ = self._kinds[self._kind.currentText()]
        self._table.show_kind(kind)
        for box in (self._first_nm, self._second_nm):
            box.setEnabled(kind is not Kind.HAEMOGLOBIN)
        problem = self._problem()
        used, total = 2 * self._table.rowCount(), self._columns.column_count
        show_text(
            self._verdict,
            problem or f"{used} of {total} columns are used.",
            "bad" if problem else "muted",
        )
        for each in (self._save, self._use):
            each.setEnabled(not problem)

    def _problem(self) -> str:
        self._table.fill(pair_table.PREVIEW, [""] * self._table.rowCount())
        try:
            self._table.preview(self.mapping(), self._columns.rows)
        except EXPECTED_ERRORS as error:
            return explain(error)
        return ""

    def _remember(self) -> None:
        try:
            mapping = self.mapping()
            remember_mapping(self._columns, mapping)
        except EXPECTED_ERRORS as error:
            show_text(self._verdict, explain(error), "bad")
            return
        self.accept()
        self.mapped.emit(mapping)

    def _ask_what_to_load(self) -> None:
        if name := QFileDialog.getOpenFileName(self, "Load a mapping", "", FILE_FILTER)[0]:
            self.load(Path(name))

    def _ask_where_to_save(self) -> None:
        name, _ = QFileDialog.getSaveFileName(self, "Save the mapping", "mapping.json", FILE_FILTER)
        if name:
            self.save(Path(name))


def _spin_box(name: str, least: int, most: int, value: int, unit: str = "") -> QSpinBox:
    box = named(QSpinBox(minimum=least, maximum=most, suffix=unit), name)
    box.setValue(value)
    box.setKeyboardTracking(False)  # typing 18 must not pass through 1 and drop the other rows
    return box


def _arriving(columns: UndescribedColumns) -> QTableWidget:
    table = plain_table(QTableWidget(columns.column_count, 3), "Columns that arrive")
    table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
    table.setHorizontalHeaderLabels(["Column", "Label", "First values"])
    table.setColumnHidden(1, not any(columns.labels))
    labels = dict(enumerate(columns.labels))
    for index in range(columns.column_count):
        values = "   ".join(f"{value:.4g}" for value in columns.rows[:3, index]) or "none yet"
        for place, text in enumerate((str(index + 1), labels.get(index, "")[:24], values)):
            table.setItem(index, place, QTableWidgetItem(text))
    return table
