"""The menu editor, tied to the person and their conversation."""

from functools import partial

from PySide6.QtGui import QShowEvent

from speller.bedside.bedside import Bedside
from speller.bedside.expectations import minutes_by_tile
from speller.language.alphabets import LANGUAGES
from speller.menus.editing import keep_sentence
from speller.menus.starter import starter_menus
from speller.ui.editor.page import MenuEditor


class MenusPage(MenuEditor):
    def __init__(self, bedside: Bedside, *, demo: bool = False) -> None:
        super().__init__(bedside.profile.menus, bedside.speaker.say, demo=demo)
        self._bedside = bedside
        self.changed.connect(bedside.switchboard.change)
        self._follow_person()

    def keep(self, sentence: str) -> None:
        self.apply(lambda menus: keep_sentence(menus, sentence), "Kept a sentence")

    def translate_starter(self) -> None:
        """Menus that nobody has edited follow the person's language."""
        if any(self.menus == starter_menus(code) for code in LANGUAGES):
            language = self._bedside.profile.settings.language
            self.apply(lambda _: starter_menus(language), "Translated the starter menus")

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
