"""The caregiver's page for the names, words and writing that the keyboard learns from."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QFileDialog, QLineEdit, QListWidget, QListWidgetItem, QWidget

from speller.errors import EXPECTED_ERRORS, explain
from speller.language.store import MOST_CHARACTERS, OwnLanguage, split_entries
from speller.tasks.translations import tr
from speller.ui.controls import STRETCH, button, card, column, confirm, label, named, row, set_look
from speller.wording import listed

_KEY = Qt.ItemDataRole.UserRole


class WordsPage(QWidget):
    """The Words tab. It saves each change at once, and emits `changed` to rebuild prediction."""

    changed = Signal()

    def __init__(self, own_language: OwnLanguage, *below: QWidget) -> None:
        super().__init__()
        self._own = own_language
        self._entry = named(QLineEdit(), tr("New names or words"))
        self._entry.setPlaceholderText(tr("Names or words, with commas between them"))
        self._entry.returnPressed.connect(self._add_typed)
        self._words = _Shelf(tr("Names and words"), self._remove_words)
        self._writings = _Shelf(tr("Their own writing"), self._ask_to_remove_writings)
        self._word_count, self._room = label(look="muted"), label(look="muted")
        self._outcome = named(label(), tr("Outcome"))
        intro = label(
            tr(
                "The keyboard offers likely words, so that spelling takes less effort. It "
                "already learns from what this person says and from their menus. You can teach "
                "it more here."
            ),
            "muted",
        )
        cards = row((self._words_card(), 1), (self._writing_card(), 1), spacing=16)
        self.setLayout(column(intro, (cards, 1), *below, self._outcome, margin=16, spacing=12))
        self._refresh()

    def _words_card(self) -> QWidget:
        from_file = partial(self._choose_files, tr("Add a list of names"), self._import_list)
        return card(
            label(tr("Names and words"), "heading"),
            label(tr("Family, friends, carers, pets, places, medicines and favourite things.")),
            row((self._entry, 1), button(tr("Add"), self._add_typed, "primary")),
            (self._words, 1),
            self._word_count,
            row(button(tr("Add a list…"), from_file), STRETCH, self._words.remove_button),
        )

    def _writing_card(self) -> QWidget:
        from_file = partial(self._choose_files, tr("Add their own writing"), self._import_writing)
        return card(
            label(tr("Their own writing"), "heading"),
            label(
                tr(
                    "Letters, messages or a diary, saved as plain text (.txt). Ask the person "
                    "first: words from them can appear on the screen. They stay on this computer."
                )
            ),
            (self._writings, 1),
            self._room,
            row(button(tr("Add files…"), from_file), STRETCH, self._writings.remove_button),
        )

    def _refresh(self) -> None:
        try:
            words, writings = self._own.words(), self._own.writings()
        except EXPECTED_ERRORS as error:
            self._report(explain(error), failed=True)
            return
        self._words.fill({word: word for word in sorted(words, key=str.casefold)})
        self._word_count.setText(
            tr("{count:,} in the list.", count=len(words))
            if words
            else tr("None yet. Type a name, and press Add.")
        )
        self._writings.fill(
            {
                name: tr("{name}  ({count:,} words)", name=name, count=len(text.split()))
                for name, text in writings.items()
            }
        )
        used = sum(map(len, writings.values())) / MOST_CHARACTERS
        self._room.setText(
            tr("{share:.0%} of the room is used.", share=max(used, 0.01))
            if writings
            else tr("None yet. Press Add files, and choose some.")
        )

    def _add_typed(self) -> None:
        entries = split_entries(self._entry.text())
        if entries and self._change(lambda: _added(self._own.add_words(entries))):
            self._entry.clear()

    def _import_list(self, path: Path) -> str:
        return _added(self._own.import_words(path))

    def _import_writing(self, path: Path) -> str:
        return tr("The keyboard now learns from {name}.", name=self._own.import_writing(path))

    def _remove_words(self, words: list[str]) -> None:
        def remove() -> str:
            self._own.set_words(word for word in self._own.words() if word not in words)
            return tr("Removed {names}.", names=_quoted(words))

        if len(words) == 1:
            self._change(remove)
        else:
            confirm(
                self,
                tr("Remove {names}?", names=_quoted(words)),
                tr("Remove"),
                lambda: self._change(remove),
            )

    def _ask_to_remove_writings(self, names: list[str]) -> None:
        def remove() -> str:
            for name in names:
                self._own.remove_writing(name)
            return tr("The keyboard no longer learns from {names}.", names=_quoted(names))

        question = tr(
            "Stop learning from {names}? Your own files are not deleted.", names=_quoted(names)
        )
        confirm(self, question, tr("Remove"), lambda: self._change(remove))

    def _choose_files(self, title: str, take: Callable[[Path], str]) -> None:
        dialog = QFileDialog(self, title, str(Path.home()), tr("Text (*.txt *.md);;All files (*)"))
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
        dialog.filesSelected.connect(
            lambda names: self._change(*(partial(take, Path(name)) for name in names))
        )
        dialog.open()

    def _change(self, *steps: Callable[[], str]) -> bool:
        """Try every step, each of which says what it did. Return whether all were done."""
        done, refused = [], []
        for step in steps:
            try:
                done.append(step())
            except EXPECTED_ERRORS as error:
                refused.append(explain(error))
        lines = refused + done
        self._report("\n".join(lines[:3] + ["…"] * (len(lines) > 3)), failed=bool(refused))
        if done:
            self._refresh()
            self.changed.emit()
        return not refused

    def _report(self, text: str, *, failed: bool) -> None:
        self._outcome.setText(text)
        set_look(self._outcome, "bad" if failed else "good")


class _Shelf(QListWidget):
    """A list whose chosen rows go with its Remove button, or with the Delete key."""

    def __init__(self, name: str, remove: Callable[[list[str]], None]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.remove_button = button(
            tr("Remove"), lambda: remove([item.data(_KEY) for item in self.selectedItems()])
        )
        self.remove_button.setAccessibleName(tr("Remove from {list}", list=name.lower()))
        self.remove_button.setEnabled(False)
        self.itemSelectionChanged.connect(self._allow_removal)
        key = QShortcut(QKeySequence.StandardKey.Delete, self)
        key.setContext(Qt.ShortcutContext.WidgetShortcut)
        key.activated.connect(self.remove_button.click)

    def fill(self, rows: dict[str, str]) -> None:
        """Show {key: text}, and stay at the same place in the list."""
        place = self.verticalScrollBar().value()
        self.clear()
        for key, text in rows.items():
            QListWidgetItem(text, self).setData(_KEY, key)
        self.doItemsLayout()
        self.verticalScrollBar().setValue(place)

    def _allow_removal(self) -> None:
        self.remove_button.setEnabled(bool(self.selectedItems()))


def _added(words: list[str]) -> str:
    return (
        tr("Added {names}.", names=_quoted(words)) if words else tr("That is in the list already.")
    )


def _quoted(names: list[str]) -> str:
    return listed([f"“{name}”" for name in names], 3)
