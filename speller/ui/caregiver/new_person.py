"""Ask for a new person's name and language."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from speller.language.alphabets import LANGUAGES
from speller.menus.starter import starter_menus
from speller.profiles.profile import LONGEST_NAME, Profile, create_profile
from speller.ui.controls import choice, form
from speller.ui.form_dialog import FormDialog


class NewPersonDialog(FormDialog):
    created = Signal(Profile)

    def __init__(self, name: str, parent: QWidget) -> None:
        super().__init__(parent, "Set up a person", "Continue")
        self.name = QLineEdit(name, maxLength=LONGEST_NAME)
        self.language = choice("Language", {each.name: code for code, each in LANGUAGES.items()})
        about = "Who will be talking? The language sets their first menus, keyboard and voice."
        self.lay_out(about, form({"Name": self.name, "Language": self.language}))

    def save(self) -> None:
        profile = create_profile(self.name.text(), self.language.currentData())
        if (menus := starter_menus(profile.settings.language)) != profile.menus.load():
            profile.menus.save(menus, "The starter menus")
        self.created.emit(profile)
