"""The history as rows, for the screen and for a spreadsheet."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, QTimer
from PySide6.QtGui import QFont, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from fileio.text_files import write_rows
from speller.profiles.history import Entry
from speller.switches.switch import Meaning
from speller.tasks.translations import tr, tr_noop
from speller.ui.caregiver.entries import certainty
from speller.ui.scenes import NO_ANSWER

Index = QModelIndex | QPersistentModelIndex

HEADINGS = (
    tr_noop("Time"),
    tr_noop("Said"),
    tr_noop("Question"),
    tr_noop("How sure"),
    tr_noop("Trials"),
    tr_noop("From"),
    tr_noop("Note"),
)
CSV_COLUMNS = (
    "time", "meaning", "text", "question", "probability", "trials", "route", "unverified",
    "withdrawn", "after_failed_check", "answered",
)  # fmt: skip
SAID, QUESTION, NOTE = 1, 2, 6
_WIDTHS_PX = {0: 150, QUESTION: 220, 3: 90, 4: 60, 5: 100, NOTE: 200}
_PADDING_PX = 24
_TOP = QModelIndex()


def cells(entry: Entry) -> tuple[str, ...]:
    """An entry's texts in the caregiver's language, in the order of `HEADINGS`."""
    notes = {
        _noticed(entry): True,
        tr("withdrawn"): entry.withdrawn,
        tr("unverified"): entry.unverified,
        tr("after a failed check"): entry.after_failed_check,
    }
    noted = ", ".join(note for note, applies in notes.items() if note and applies)
    return (
        f"{entry.time:%Y-%m-%d %H:%M}",
        f"({tr(NO_ANSWER)})" if entry.meaning is Meaning.NO_ANSWER else entry.text,
        entry.question,
        certainty(entry.probability),
        str(entry.trials or ""),
        tr(entry.route.capitalize()),
        noted[:1].upper() + noted[1:],
    )


def _noticed(entry: Entry) -> str:
    if entry.meaning is not Meaning.CALL:
        return tr("unread") if entry.unread else ""
    if entry.answered is None:
        return tr("call, not answered") if entry.unread else tr("call")
    minutes = round((entry.answered - entry.time).total_seconds() / 60)
    return tr(
        "call, answered at {answered:%H:%M} after {minutes} min",
        answered=entry.answered,
        minutes=minutes,
    )


def export(entries: Sequence[Entry], path: Path) -> None:
    """Write entries that are given newest first to a CSV file, oldest first."""
    rows = ([_field(entry, name) for name in CSV_COLUMNS] for entry in reversed(entries))
    write_rows(path, [CSV_COLUMNS, *rows])


def _field(entry: Entry, name: str) -> object:
    value = getattr(entry, name)
    return value.isoformat() if isinstance(value, datetime) else value


class HistoryView(QTableView):
    """The history's table. Messages wrap, and take the room of columns that are empty."""

    def __init__(self, table: "HistoryTable") -> None:
        super().__init__(showGrid=False, wordWrap=True)
        self._table = table
        self.setAccessibleName(tr("History"))
        self.setTabKeyNavigation(False)
        self.setModel(table)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        header.setSectionResizeMode(SAID, QHeaderView.ResizeMode.Stretch)
        for place, width_px in _WIDTHS_PX.items():
            heading_px = self.fontMetrics().horizontalAdvance(tr(HEADINGS[place])) + _PADDING_PX
            header.resizeSection(place, max(width_px, heading_px))
        self._fitting = QTimer(self, singleShot=True, interval=0)
        self._fitting.timeout.connect(self._fit_rows)
        table.modelReset.connect(self._fit_columns)
        for change in (header.sectionResized, self.verticalScrollBar().valueChanged):
            change.connect(lambda *_: self._fitting.start())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fitting.start()

    def _fit_columns(self) -> None:
        entries = self._table.entries
        self.setColumnHidden(QUESTION, not any(entry.question for entry in entries))
        self.setColumnHidden(NOTE, not any(cells(entry)[NOTE] for entry in entries))
        self._fitting.start()

    def _fit_rows(self) -> None:
        """Size only the rows in sight, as there may be years of them."""
        place = max(self.rowAt(0), 0)
        while place < self._table.rowCount() and self.rowViewportPosition(place) < self.height():
            self.setRowHeight(place, self._height_px(place))
            place += 1

    def _height_px(self, place: int) -> int:
        """Qt's own measure leaves out the style sheet's padding, and so loses the last line."""
        metrics, texts = self.fontMetrics(), cells(self._table.entries[place])
        rooms = {at: self.columnWidth(at) - _PADDING_PX for at in (SAID, QUESTION, NOTE)}
        return _PADDING_PX // 2 + max(
            metrics.boundingRect(0, 0, room_px, 0, Qt.TextFlag.TextWordWrap, texts[at]).height()
            for at, room_px in rooms.items()
        )


class HistoryTable(QAbstractTableModel):
    """The Qt model of a list of history entries."""

    def __init__(self) -> None:
        super().__init__()
        self.entries: list[Entry] = []

    def show_entries(self, entries: list[Entry]) -> None:
        """Replace all rows."""
        self.beginResetModel()
        self.entries = entries
        self.endResetModel()

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.entries)

    def columnCount(self, parent: Index = _TOP) -> int:
        return len(HEADINGS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> object:
        wanted = role == Qt.ItemDataRole.DisplayRole and orientation is Qt.Orientation.Horizontal
        return tr(HEADINGS[section]) if wanted else None

    def data(self, index: Index, role: int = 0) -> object:
        """A cell's text, or the struck-out font of a withdrawn message."""
        entry = self.entries[index.row()]
        if role == Qt.ItemDataRole.FontRole and entry.withdrawn and index.column() == SAID:
            font = QFont()
            font.setStrikeOut(True)
            return font
        return cells(entry)[index.column()] if role == Qt.ItemDataRole.DisplayRole else None
