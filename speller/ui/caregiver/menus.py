"""The menu editor, tied to the person and their conversation."""

from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from speller.bedside.bedside import Bedside
from speller.bedside.expectations import minutes_by_tile
from speller.language.alphabets import LANGUAGES
from speller.menus.editing import keep_sentence
from speller.menus.starter import starter_menus, with_own_tiles
from speller.menus.tree import MenuSet
from speller.tasks.translations import tr, translated
from speller.ui.dialogs import FormDialog
from speller.ui.editor.page import MenuEditor


class MenusPage(MenuEditor):
    """The Menus tab. Each edit is passed on to the conversation."""

    def __init__(self, bedside: Bedside, *, demo: bool = False) -> None:
        super().__init__(bedside.profile.menus, bedside.speaker.say, demo=demo)
        self._bedside = bedside
        self.changed.connect(bedside.switchboard.change)
        self._follow_person()

    def keep(self, sentence: str) -> None:
        """Add a sentence as a tile under "My sentences"."""
        language = self._bedside.profile.settings.language
        self.apply(lambda menus: keep_sentence(menus, sentence, language), tr("Kept a sentence"))

    def translate_starter(self, asker: QWidget) -> None:
        """Translate unedited menus into the person's language; ask first if they were edited."""
        self._follow_person()
        language = self._bedside.profile.settings.language
        starter, name = starter_menus(language), LANGUAGES[language].name
        if any(self.menus == starter_menus(code) for code in LANGUAGES):
            self.apply(lambda _: starter, tr("Translated the starter menus"))
        elif not set(starter.messages()) <= set(self.menus.messages()):
            StarterDialog(self, starter, name, asker).open()

    def showEvent(self, event: QShowEvent) -> None:
        self._follow_person()
        super().showEvent(event)

    def _follow_person(self) -> None:
        profile, settings = self._bedside.profile, self._bedside.profile.settings
        self.set_person(
            settings.tasks,
            settings.look.tiles_per_page,
            partial(minutes_by_tile, profile),
            self._bedside.switchboard.uses(),
            language=settings.language,
            text_scale=settings.look.text_scale,
        )


class StarterDialog(FormDialog):
    """Offers a language's starter menus to someone whose menus were edited."""

    def __init__(self, editor: MenuEditor, starter: MenuSet, name: str, parent: QWidget) -> None:
        super().__init__(parent, tr("Use the starter menus in {name}?", name=name), tr("Use them"))
        self._editor, self._starter = editor, starter
        self._label = translated("My own tiles", editor.transfers.language)
        about = tr(
            "Your menus were edited, so they are not translated. If you use the starter "
            "menus, every tile that you added or changed is kept, in the menu “{label}”. "
            "Cancel leaves the menus as they are.",
            label=self._label,
        )
        self.lay_out(about)

    def save(self) -> None:
        """Take the starter menus, and keep the caregiver's own tiles in a menu of their own."""
        change = tr("Translated the starter menus")
        self._editor.apply(lambda menus: with_own_tiles(self._starter, menus, self._label), change)
