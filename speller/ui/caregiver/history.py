"""The record of what was said: search it, export it, delete from it."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit

from speller.bedside.bedside import Bedside
from speller.errors import EXPECTED_ERRORS, explain
from speller.profiles.history import Entry
from speller.tasks.translations import tr, tr_count, tr_noop
from speller.ui.caregiver.history_table import HistoryTable, HistoryView, cells, export
from speller.ui.controls import (
    LivePage,
    button,
    column,
    confirm,
    label,
    named,
    row,
    show_text,
)
from speller.ui.dialogs import ask_where

EMPTY = tr_noop("Nothing has been said yet. Every message and answer will be listed here.")


class HistoryPage(LivePage):
    """The History tab, which lists the newest entry first."""

    keep_wanted = Signal(str)

    def __init__(self, bedside: Bedside) -> None:
        super().__init__()
        self._bedside = bedside
        self._entries: list[Entry] = []
        self._unread = bedside.announcer.unread
        self.table = HistoryTable()
        self.view = HistoryView(self.table)
        self.search = named(
            QLineEdit(placeholderText=tr("Search"), clearButtonEnabled=True), tr("Search")
        )
        self.status = named(label(), tr("Status"))
        self.detail = named(label(), tr("The chosen entry in full"))
        self.keep = button(tr("Keep as a tile"), self._keep)
        self.export_button = button(tr("Export as CSV…"), self._choose_file)
        self.delete = button(tr("Delete…"), lambda: self._ask_to_delete(self._selected()), "danger")
        self.delete_all = button(
            tr("Delete all…"), lambda: self._ask_to_delete(self._entries), "danger"
        )
        buttons = (self.keep, self.export_button, self.delete, self.delete_all)
        parts = (row((self.search, 1), *buttons), (self.view, 1), self.detail, self.status)
        self.setLayout(column(*parts, margin=16))
        self.search.textChanged.connect(self._filter)
        self.view.selectionModel().selectionChanged.connect(self._show_selection)

    def export_to(self, path: Path) -> None:
        """Write the entries that match the search to a CSV file."""
        try:
            export(self.table.entries, path)
        except EXPECTED_ERRORS as error:
            show_text(self.status, explain(error), "bad")
        else:
            show_text(
                self.status,
                tr("Exported {entries} to {path}.", entries=_count(self.table.entries), path=path),
                "good",
            )

    def tick(self) -> None:
        """Reload when something has been said or answered."""
        if self._bedside.announcer.unread is not self._unread:
            self._load()

    def showEvent(self, event: QShowEvent) -> None:
        self._load()

    def _load(self) -> None:
        self._unread = self._bedside.announcer.unread
        try:
            self._entries = self._bedside.profile.history.entries()
        except EXPECTED_ERRORS as error:
            show_text(self.status, explain(error), "bad")
        else:
            self._filter()

    def _filter(self) -> None:
        words = self.search.text().casefold().split()
        found = [entry for entry in self._entries if not words or _matches(entry, words)]
        self.table.show_entries(found)
        counted = (
            tr("{found:,} of {entries}", found=len(found), entries=_count(self._entries))
            if words
            else _count(found)
        )
        show_text(
            self.status,
            tr("{entries}, newest first.", entries=counted) if self._entries else tr(EMPTY),
            "muted",
        )
        self.export_button.setEnabled(bool(found))
        self.delete_all.setEnabled(bool(self._entries))
        self._show_selection()

    def _show_selection(self) -> None:
        chosen = self._selected()
        one = chosen[0] if len(chosen) == 1 else None
        self.delete.setEnabled(bool(chosen))
        self.keep.setEnabled(bool(one and one.text) and not self._is_kept(one))
        self.detail.setText(f"{one.question}  {one.text}".strip() if one else "")

    def _is_kept(self, entry: Entry | None) -> bool:
        return entry is not None and entry.text in self._bedside.switchboard.messages

    def _selected(self) -> list[Entry]:
        rows = self.view.selectionModel().selectedRows()
        return [self.table.entries[index.row()] for index in rows]

    def _keep(self) -> None:
        entry = self._selected()[0]
        self.keep_wanted.emit(entry.text)
        self._show_selection()
        if self._is_kept(entry):
            show_text(self.status, tr("It is now in the menu “My sentences”."), "good")

    def _choose_file(self) -> None:
        ask_where(self, tr("Export the history"), "history", {"CSV": "csv"}, self.export_to)

    def _ask_to_delete(self, entries: list[Entry]) -> None:
        question = tr(
            "Delete {entries} for good? What Speller learned from them goes too.",
            entries=_count(entries),
        )
        confirm(self, question, tr("Delete"), lambda: self._delete(entries))

    def _delete(self, entries: list[Entry]) -> None:
        try:
            self._bedside.profile.history.delete(entry.id for entry in entries)
        except EXPECTED_ERRORS as error:
            show_text(self.status, explain(error), "bad")
            return
        self._bedside.announcer.forget({entry.id for entry in entries})
        self._bedside.switchboard.change()
        self._load()


def _matches(entry: Entry, words: list[str]) -> bool:
    text = " ".join(cells(entry)).casefold()
    return all(word in text for word in words)


def _count(entries: list[Entry]) -> str:
    return tr_count("{count:,} entry", "{count:,} entries", len(entries))
