"""A dialog of fields, with one button that acts on them."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from speller.errors import EXPECTED_ERRORS, explain
from speller.tasks.translations import tr
from speller.ui.controls import STRETCH, Part, button, column, label, row, show_text


class FormDialog(QDialog):
    """It stays open, and says why, if `save` refuses."""

    def __init__(self, parent: QWidget, title: str, verb: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(600)
        self.problem = label()
        self.save_button = button(verb or tr("Save"), self._try_saving, "primary")

    def lay_out(self, about: str, *parts: Part) -> None:
        heading = label(self.windowTitle(), "heading"), label(about, "muted")
        buttons = row(STRETCH, button(tr("Cancel"), self.reject), self.save_button)
        self.setLayout(layout := column(*heading, *parts, self.problem, buttons, margin=20))
        self.setMinimumWidth(max(self.minimumWidth(), layout.minimumSize().width()))
        self.save_button.setDefault(True)
        self.problem.hide()

    def save(self) -> None:
        raise NotImplementedError

    def _try_saving(self) -> None:
        try:
            self.save()
        except EXPECTED_ERRORS as error:
            show_text(self.problem, explain(error), "bad")
        else:
            self.accept()
