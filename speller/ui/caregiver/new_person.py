"""The dialogs that ask for a name: to add a person, to rename one, or to keep the demo's edits."""

import shutil

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from speller.errors import EXPECTED_ERRORS
from speller.language.alphabets import LANGUAGES
from speller.menus.starter import starter_menus
from speller.menus.tree import MenuSet
from speller.profiles.profile import (
    LONGEST_NAME,
    WORDS_FOLDER,
    Profile,
    create_profile,
    rename_profile,
)
from speller.tasks.translations import caregivers_language, tr
from speller.ui.caregiver.fields import LANGUAGE_NAMES
from speller.ui.controls import STRETCH, button, choice, form, row
from speller.ui.dialogs import FormDialog


class NewPersonDialog(FormDialog):
    """Asks for a new person's name and two languages."""

    created = Signal(Profile)

    def __init__(self, name: str, parent: QWidget) -> None:
        super().__init__(parent, tr("Set up a person"), tr("Continue"))
        self.name = QLineEdit(name, maxLength=LONGEST_NAME)
        self.language = choice(tr("Language"), LANGUAGE_NAMES, caregivers_language())
        self.caregiver_language = choice(
            tr("Caregiver's language"), LANGUAGE_NAMES, caregivers_language()
        )
        about = tr("Who will be talking? The language sets their first menus, keyboard and voice.")
        self.lay_out(
            about,
            form(
                {
                    tr("Name"): self.name,
                    tr("Language"): self.language,
                    tr("Caregiver's language"): self.caregiver_language,
                }
            ),
        )

    def save(self) -> None:
        """Create the profile, with the starter menus in its language."""
        profile = create_profile(self.name.text(), self.language.currentData())
        profile.change(caregiver_language=self.caregiver_language.currentData())
        if (menus := starter_menus(profile.settings.language)) != profile.menus.load():
            profile.menus.save(menus, tr("The starter menus"))
        self.created.emit(profile)


class RenameDialog(FormDialog):
    """Asks for another name, and emits the renamed profile."""

    renamed = Signal(Profile)

    def __init__(self, profile: Profile, parent: QWidget) -> None:
        super().__init__(parent, tr("Rename the person"), tr("Rename"))
        self._profile = profile
        self.name = QLineEdit(profile.name, maxLength=LONGEST_NAME)
        self.name.selectAll()
        self.lay_out(
            tr("Their menus, history and calibration stay theirs."), form({tr("Name"): self.name})
        )

    def save(self) -> None:
        self.renamed.emit(rename_profile(self._profile, self.name.text()))


def has_edits(demo: Profile, menus: MenuSet) -> bool:
    """Whether anybody has put work into the demo's menus or words."""
    untouched = any(menus == starter_menus(code) for code in LANGUAGES)
    return not untouched or bool(demo.words.words() or demo.words.writings())


class KeepDemoDialog(FormDialog):
    """Offers to keep the demo's edits as a new person. Discarding them also accepts it."""

    def __init__(self, demo: Profile, menus: MenuSet, parent: QWidget) -> None:
        super().__init__(parent, tr("Keep your changes?"), tr("Keep as a new person"))
        self._demo, self._menus = demo, menus
        self.name = QLineEdit(maxLength=LONGEST_NAME)
        about = tr(
            "The demo ends here. To keep the menus and words that you changed, name a person."
        )
        discard = button(tr("Discard the changes"), self.accept, "danger")
        self.lay_out(about, form({tr("Name"): self.name}), row(discard, STRETCH))

    def save(self) -> None:
        """Copy the menus, words, voice and look, but not the stand-in's model or history."""
        settings, words = self._demo.settings, self._demo.folder / WORDS_FOLDER
        profile = create_profile(self.name.text(), settings.language)
        try:
            profile.change(
                voice=settings.voice,
                look=settings.look,
                caregiver_language=settings.caregiver_language,
            )
            profile.menus.save(self._menus, tr("Kept from the demo"))
            if words.exists():
                shutil.copytree(words, profile.folder / WORDS_FOLDER, dirs_exist_ok=True)
        except EXPECTED_ERRORS:
            profile.delete()  # or the name would be taken at the next try
            raise
