"""Ask for a new person's name and language."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QLineEdit, QWidget

from speller.errors import EXPECTED_ERRORS, explain
from speller.language.alphabets import LANGUAGES
from speller.menus.starter import starter_menus
from speller.profiles.profile import LONGEST_NAME, Profile, create_profile
from speller.ui.controls import STRETCH, button, choice, column, form, label, row


class NewPersonDialog(QDialog):
    created = Signal(Profile)

    def __init__(self, name: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Set up a person")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(480)
        self.name = QLineEdit(name, maxLength=LONGEST_NAME)
        self.language = choice("Language", {each.name: code for code, each in LANGUAGES.items()})
        self.problem = label("", "bad")
        self.create_button = button("Continue", self._create, "primary")
        self.setLayout(
            column(
                label("Who will be talking?", "heading"),
                form({"Name": self.name, "Language": self.language}),
                label("The language sets the first menus, the keyboard and the voice.", "muted"),
                self.problem,
                row(STRETCH, button("Cancel", self.reject), self.create_button),
                margin=20,
            )
        )
        self.create_button.setDefault(True)

    def _create(self) -> None:
        try:
            profile = create_profile(self.name.text(), self.language.currentData())
            if (menus := starter_menus(profile.settings.language)) != profile.menus.load():
                profile.menus.save(menus, "The starter menus")
        except EXPECTED_ERRORS as error:
            self.problem.setText(explain(error))
            return
        self.accept()
        self.created.emit(profile)
