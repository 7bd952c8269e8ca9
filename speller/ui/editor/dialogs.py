"""The editor's dialogs: naming a tile, confirming an import, and restoring a version."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QPlainTextEdit, QPushButton, QWidget

from speller.menus.entries import Imported, tidy
from speller.menus.limits import TEXT_CHARACTERS
from speller.menus.store import Version
from speller.tasks.translations import tr, tr_count, tr_fault
from speller.ui.controls import STRETCH, Part, button, column, label, named, row
from speller.ui.editor.tile_display import isolated, quotes_isolated
from speller.ui.editor.tile_tree import TileTree


class Dialog(QDialog):
    """A dialog with Cancel and one or more answers. It is shown with `open`, and never blocks."""

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

    def answer(self, text: str, act: Callable[[], object], *, main: bool = False) -> QPushButton:
        """A button that closes the dialog and then acts."""

        def finish() -> None:
            self.accept()
            act()

        widget = button(text, finish, "primary" if main else "")
        widget.setDefault(main)
        return widget

    def lay_out(self, *parts: Part, answers: tuple[QPushButton, ...]) -> None:
        """Place the title, the parts, and the buttons that `answer` made."""
        buttons = row(STRETCH, button(tr("Cancel"), self.reject), *answers)
        heading = label(self.windowTitle(), "heading")
        self.setLayout(column(heading, *parts, buttons, margin=18, spacing=12))


def text_field(name: str, hint: str = "") -> QLineEdit:
    """A line edit that takes no more than a tile's text can hold."""
    return named(QLineEdit(placeholderText=hint, maxLength=TEXT_CHARACTERS), name)


def ask_label(
    parent: QWidget, title: str, question: str, then: Callable[[str], object], verb: str = ""
) -> None:
    """Ask for a text that is not blank, so that the patient never meets an unnamed tile."""
    dialog = Dialog(parent, title)
    field = text_field(question)
    field.setMinimumWidth(380)
    add = dialog.answer(verb or tr("Add"), lambda: then(tidy(field.text())), main=True)
    add.setEnabled(False)
    field.textChanged.connect(lambda text: add.setEnabled(bool(tidy(text))))
    dialog.lay_out(label(question), field, answers=(add,))
    dialog.open()
    field.setFocus()


class ImportDialog(Dialog):
    """Shows what a file holds and what was skipped, and offers to replace the menus or add it."""

    def __init__(
        self,
        parent: QWidget,
        imported: Imported,
        replace: Callable[[], object],
        add: Callable[[], object] | None,
    ) -> None:
        super().__init__(parent, tr("Import these menus?"))
        self.summary = label(_found(imported) + " " + tr("Nothing has changed yet."))
        tree = TileTree()
        tree.setDragEnabled(False)
        tree.setColumnHidden(1, True)
        tree.setHeaderHidden(True)
        tree.show_menus(imported.menus)
        self.skipped = named(
            QPlainTextEdit(readOnly=True, tabChangesFocus=True), tr("What was skipped")
        )
        warnings = quotes_isolated("\n\n".join(map(tr_fault, imported.warnings)))
        self.skipped.setPlainText(warnings or tr("Nothing was skipped."))
        answers = [self.answer(tr("Replace all menus"), replace)]
        if add:
            answers.append(self.answer(tr("Add as a menu"), add, main=True))
        self.lay_out(
            self.summary,
            (
                row(
                    _headed(tr("What was found"), tree),
                    _headed(tr("What was skipped"), self.skipped),
                ),
                1,
            ),
            label(tr("Either way, Undo brings back the menus as they are now."), "muted"),
            answers=tuple(answers),
        )
        self.resize(760, 500)


def _headed(heading: str, widget: QWidget) -> Part:
    return column(label(heading, "muted"), (widget, 1), spacing=4), 1


def _found(imported: Imported) -> str:
    tiles = list(imported.menus.tiles())
    menus = tr_count("{count:,} menu", "{count:,} menus", len(imported.menus.menus))
    messages = tr_count("{count:,} message", "{count:,} messages", len(imported.menus.messages()))
    pictures = tr_count(
        "{count:,} picture",
        "{count:,} pictures",
        sum(bool(tile.picture or tile.pictogram) for tile in tiles),
    )
    sounds = tr_count(
        "{count:,} sound", "{count:,} sounds", sum(tile.sound is not None for tile in tiles)
    )
    return tr(
        "Found {messages} in {menus}, with {pictures} and {sounds}.",
        messages=messages,
        menus=menus,
        pictures=pictures,
        sounds=sounds,
    )


class EncodingDialog(Dialog):
    """Shows one line in each possible encoding, and gives the chosen encoding to `then`."""

    def __init__(
        self, parent: QWidget, samples: Mapping[str, str], then: Callable[[str], object]
    ) -> None:
        super().__init__(parent, tr("Which of these reads right?"))
        encodings = list(samples)
        self.readings = named(QListWidget(), tr("Ways to read a line of the file"))
        self.readings.addItems([isolated(text) for text in samples.values()])
        self.readings.setCurrentRow(0)
        go_on = self.answer(
            tr("Go on"), lambda: then(encodings[self.readings.currentRow()]), main=True
        )
        explanation = label(
            tr(
                "The file does not say which alphabet it is written in. "
                "Here is one of its lines, read in every possible way."
            )
        )
        self.lay_out(explanation, (self.readings, 1), answers=(go_on,))
        self.resize(480, 420)


class VersionsDialog(Dialog):
    """Lists the saved versions of the menus, and gives the chosen one to `then`."""

    def __init__(
        self, parent: QWidget, versions: Sequence[Version], then: Callable[[Version | None], object]
    ) -> None:
        """`then` gets None for the starter menus."""
        super().__init__(parent, tr("Earlier versions"))
        options = [*versions, None]
        self.versions = named(QListWidget(), tr("Versions, newest first"))
        self.versions.addItems([*map(_described, versions), tr("The starter menus")])
        self.versions.setCurrentRow(0)
        restore = self.answer(
            tr("Restore"), lambda: then(options[self.versions.currentRow()]), main=True
        )
        note = label(
            tr("Each line is the menus just after that change. Restoring can be undone."), "muted"
        )
        self.lay_out(note, (self.versions, 1), answers=(restore,))
        self.resize(680, 460)


def when(version: Version) -> str:
    """The local date and time at which a version was saved."""
    saved = version.saved.astimezone()
    return tr("{saved:%d %b %Y, %H:%M}", saved=saved)


def _described(version: Version) -> str:
    change = quotes_isolated(version.change[:80]) or tr("Saved")
    tiles = tr_count("{count:,} tile", "{count:,} tiles", version.tiles)
    return f"{when(version)}   {change}   ({tiles})"
