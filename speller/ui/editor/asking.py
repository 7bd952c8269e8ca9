"""The editor's small questions. None blocks: a conversation may be running behind it."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLineEdit, QPushButton, QWidget

from speller.menus.entries import tidy
from speller.menus.limits import TEXT_CHARACTERS
from speller.tasks.translations import tr
from speller.ui.controls import STRETCH, Part, button, column, label, named, row


class Dialog(QDialog):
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
        buttons = row(STRETCH, button(tr("Cancel"), self.reject), *answers)
        heading = label(self.windowTitle(), "heading")
        self.setLayout(column(heading, *parts, buttons, margin=18, spacing=12))


def text_field(name: str, hint: str = "") -> QLineEdit:
    return named(QLineEdit(placeholderText=hint, maxLength=TEXT_CHARACTERS), name)


def ask_label(
    parent: QWidget, title: str, question: str, then: Callable[[str], object], verb: str = ""
) -> None:
    """A new tile is named before it exists, so the patient never meets a blank one."""
    dialog = Dialog(parent, title)
    field = text_field(question)
    field.setMinimumWidth(380)
    add = dialog.answer(verb or tr("Add"), lambda: then(tidy(field.text())), main=True)
    add.setEnabled(False)
    field.textChanged.connect(lambda text: add.setEnabled(bool(tidy(text))))
    dialog.lay_out(label(question), field, answers=(add,))
    dialog.open()
    field.setFocus()
