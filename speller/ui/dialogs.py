"""Dialogs for forms and files. None blocks, since a conversation may be running behind it."""

from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QWidget

from speller.errors import EXPECTED_ERRORS, explain
from speller.tasks.translations import tr
from speller.ui.controls import STRETCH, Part, button, column, label, row, show_text

Then = Callable[[Path], object]


class FormDialog(QDialog):
    """A dialog of fields with one main button. It stays open, and says why, if `save` raises."""

    def __init__(self, parent: QWidget, title: str, verb: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(600)
        self.problem = label()
        self.save_button = button(verb or tr("Save"), self._try_saving, "primary")

    def lay_out(self, about: str, *parts: Part) -> None:
        """Place the title, the explanation `about`, the parts, and the two buttons."""
        heading = label(self.windowTitle(), "heading"), label(about, "muted")
        buttons = row(STRETCH, button(tr("Cancel"), self.reject), self.save_button)
        self.setLayout(layout := column(*heading, *parts, self.problem, buttons, margin=20))
        self.setMinimumWidth(max(self.minimumWidth(), layout.minimumSize().width()))
        self.save_button.setDefault(True)
        self.problem.hide()

    def save(self) -> None:
        """Act on the fields, or raise one of `EXPECTED_ERRORS` to keep the dialog open."""
        raise NotImplementedError

    def _try_saving(self) -> None:
        try:
            self.save()
        except EXPECTED_ERRORS as error:
            show_text(self.problem, explain(error), "bad")
        else:
            self.accept()


def ask_file(parent: QWidget, title: str, kinds: str, then: Then) -> None:
    """Ask for an existing file, and give its path to `then`. `kinds` is a Qt name filter."""
    dialog = _file_dialog(parent, title, then)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    dialog.setNameFilters([kinds, tr("All files (*)")])
    dialog.open()


def ask_folder(parent: QWidget, title: str, then: Then) -> None:
    """Ask for an existing folder, and give its path to `then`."""
    dialog = _file_dialog(parent, title, then)
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    dialog.open()


def ask_where(
    parent: QWidget, title: str, name: str, suffixes: Mapping[str, str], then: Then
) -> None:
    """Ask where to save, and give the path to `then`. `suffixes` maps descriptions to suffixes.

    The dialog adds the suffix itself, so that it can ask before a file is replaced.
    """
    dialog = _file_dialog(parent, title, then)
    filters = {f"{text} (*.{suffix})": suffix for text, suffix in suffixes.items()}
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setNameFilters(list(filters))
    dialog.setDefaultSuffix(next(iter(filters.values())))
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
    dialog.selectFile(name)
    dialog.open()


def _file_dialog(parent: QWidget, title: str, then: Then) -> QFileDialog:
    dialog = QFileDialog(parent, title, str(Path.home()))
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.fileSelected.connect(lambda name: then(Path(name)))
    return dialog
