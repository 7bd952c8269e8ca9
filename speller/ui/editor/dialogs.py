"""Choosing before anything changes: what to do with an import, and which version to restore."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtWidgets import QListWidget, QPlainTextEdit, QWidget

from speller.menus.entries import Imported
from speller.menus.store import Version
from speller.ui.controls import Part, column, label, named, row
from speller.ui.editor.asking import Dialog
from speller.ui.editor.tile_tree import TileTree
from speller.ui.editor.wording import isolated, quotes_isolated
from speller.wording import counted


class ImportDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        imported: Imported,
        replace: Callable[[], object],
        add: Callable[[], object] | None,
    ) -> None:
        super().__init__(parent, "Import these menus?")
        self.summary = label(f"{_found(imported)} Nothing has changed yet.")
        tree = TileTree()
        tree.setDragEnabled(False)
        tree.setColumnHidden(1, True)
        tree.setHeaderHidden(True)
        tree.show_menus(imported.menus)
        self.skipped = named(
            QPlainTextEdit(readOnly=True, tabChangesFocus=True), "What was skipped"
        )
        warnings = quotes_isolated("\n\n".join(imported.warnings))
        self.skipped.setPlainText(warnings or "Nothing was skipped.")
        answers = [self.answer("Replace all menus", replace)]
        if add:
            answers.append(self.answer("Add as a menu", add, main=True))
        self.lay_out(
            self.summary,
            (row(_headed("What was found", tree), _headed("What was skipped", self.skipped)), 1),
            label("Either way, Undo brings back the menus as they are now.", "muted"),
            answers=tuple(answers),
        )
        self.resize(760, 500)


def _headed(heading: str, widget: QWidget) -> Part:
    return column(label(heading, "muted"), (widget, 1), spacing=4), 1


def _found(imported: Imported) -> str:
    tiles = list(imported.menus.tiles())
    menus = counted(len(imported.menus.menus), "menu")
    messages = counted(len(imported.menus.messages()), "message")
    pictures = counted(sum(bool(tile.picture or tile.pictogram) for tile in tiles), "picture")
    sounds = counted(sum(tile.sound is not None for tile in tiles), "sound")
    return f"Found {messages} in {menus}, with {pictures} and {sounds}."


class EncodingDialog(Dialog):
    def __init__(
        self, parent: QWidget, samples: Mapping[str, str], then: Callable[[str], object]
    ) -> None:
        super().__init__(parent, "Which of these reads right?")
        encodings = list(samples)
        self.readings = named(QListWidget(), "Ways to read a line of the file")
        self.readings.addItems([isolated(text) for text in samples.values()])
        self.readings.setCurrentRow(0)
        go_on = self.answer("Go on", lambda: then(encodings[self.readings.currentRow()]), main=True)
        explanation = label(
            "The file does not say which alphabet it is written in. "
            "Here is one of its lines, read in every possible way."
        )
        self.lay_out(explanation, (self.readings, 1), answers=(go_on,))
        self.resize(480, 420)


class VersionsDialog(Dialog):
    def __init__(
        self, parent: QWidget, versions: Sequence[Version], then: Callable[[Version | None], object]
    ) -> None:
        """`then` gets None for the starter menus."""
        super().__init__(parent, "Earlier versions")
        options = [*versions, None]
        self.versions = named(QListWidget(), "Versions, newest first")
        self.versions.addItems([*map(_described, versions), "The starter menus"])
        self.versions.setCurrentRow(0)
        restore = self.answer(
            "Restore", lambda: then(options[self.versions.currentRow()]), main=True
        )
        note = label(
            "Each line is the menus just after that change. Restoring can be undone.", "muted"
        )
        self.lay_out(note, (self.versions, 1), answers=(restore,))
        self.resize(680, 460)


def when(version: Version) -> str:
    return f"{version.saved.astimezone():%d %b %Y, %H:%M}"


def _described(version: Version) -> str:
    change = quotes_isolated(version.change[:80]) or "Saved"
    return f"{when(version)}   {change}   ({counted(version.tiles, 'tile')})"
