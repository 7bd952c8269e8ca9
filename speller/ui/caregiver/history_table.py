"""The history as rows, for the screen and for a spreadsheet."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QFont

from drivers.text_files import write_rows
from speller.profiles.history import Entry
from speller.switches.switch import Meaning
from speller.ui.caregiver.status import certainty
from speller.ui.scenes import NO_ANSWER

Index = QModelIndex | QPersistentModelIndex

HEADINGS = ("Time", "Said", "Question", "How sure", "Trials", "From", "Note")
CSV_COLUMNS = (
    "time", "meaning", "text", "question", "probability", "trials", "route", "unverified",
    "withdrawn",
)  # fmt: skip
_TOP = QModelIndex()


def cells(entry: Entry) -> tuple[str, ...]:
    notes = {
        "call": entry.meaning is Meaning.CALL,
        "withdrawn": entry.withdrawn,
        "unverified": entry.unverified,
    }
    return (
        f"{entry.time:%Y-%m-%d %H:%M}",
        f"({NO_ANSWER})" if entry.meaning is Meaning.NO_ANSWER else entry.text,
        entry.question,
        certainty(entry.probability),
        str(entry.trials or ""),
        entry.route.capitalize(),
        ", ".join(note for note, applies in notes.items() if applies).capitalize(),
    )


def export(entries: Sequence[Entry], path: Path) -> None:
    """Oldest first."""
    rows = ([_field(entry, name) for name in CSV_COLUMNS] for entry in reversed(entries))
    write_rows(path, [CSV_COLUMNS, *rows])


def _field(entry: Entry, name: str) -> object:
    return entry.time.isoformat() if name == "time" else getattr(entry, name)


class HistoryTable(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.entries: list[Entry] = []

    def show_entries(self, entries: list[Entry]) -> None:
        self.beginResetModel()
        self.entries = entries
        self.endResetModel()

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.entries)

    def columnCount(self, parent: Index = _TOP) -> int:
        return len(HEADINGS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> object:
        wanted = role == Qt.ItemDataRole.DisplayRole and orientation is Qt.Orientation.Horizontal
        return HEADINGS[section] if wanted else None

    def data(self, index: Index, role: int = 0) -> object:
        entry = self.entries[index.row()]
        if role == Qt.ItemDataRole.FontRole and entry.withdrawn and index.column() == 1:
            font = QFont()
            font.setStrikeOut(True)
            return font
        return cells(entry)[index.column()] if role == Qt.ItemDataRole.DisplayRole else None
