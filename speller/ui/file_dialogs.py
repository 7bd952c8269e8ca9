"""Ask for a file without blocking: a conversation may be running behind the dialog."""

from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QWidget

from speller.tasks.translations import tr

Then = Callable[[Path], object]


def ask_file(parent: QWidget, title: str, kinds: str, then: Then) -> None:
    dialog = _file_dialog(parent, title, then)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    dialog.setNameFilters([kinds, tr("All files (*)")])
    dialog.open()


def ask_folder(parent: QWidget, title: str, then: Then) -> None:
    dialog = _file_dialog(parent, title, then)
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    dialog.open()


def ask_where(
    parent: QWidget, title: str, name: str, suffixes: Mapping[str, str], then: Then
) -> None:
    """`suffixes` are by their descriptions. The dialog adds one, so it asks before replacing."""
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
