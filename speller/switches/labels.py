"""The tiles that a switch adds to a person's own, in their language."""

from dataclasses import dataclass

from speller.language.alphabets import language_of
from speller.menus.tree import Action, Tile


@dataclass(frozen=True)
class Labels:
    say: str
    delete: str
    space: str
    back: str
    keyboard: str
    more: str
    leave: str
    wake: str
    yes: str
    no: str
    help: str
    help_words: str
    mistake: str
    pause: str

    @property
    def help_tile(self) -> Tile:
        return Tile("added:help", self.help, Action.CALL, self.help_words, pictogram="mdi6.bell")

    @property
    def essential_tiles(self) -> tuple[Tile, ...]:
        return (
            Tile("added:keyboard", self.keyboard, Action.KEYBOARD, pictogram="mdi6.keyboard"),
            Tile("added:mistake", self.mistake, Action.MISTAKE, pictogram="mdi6.undo"),
            Tile("added:pause", self.pause, Action.PAUSE, pictogram="mdi6.pause"),
            self.help_tile,
        )


_LABELS = {
    "en": "More|Menus|Wake up|Yes|No|Call for help|I need help.|That was a mistake|Pause",
    "de": "Mehr|Menüs|Aufwecken|Ja|Nein|Hilfe rufen|Ich brauche Hilfe.|Das war falsch|Pause",
    "fr": "Plus|Menus|Réveiller|Oui|Non|À l'aide|J'ai besoin d'aide.|C'était une erreur|Pause",
    "es": "Más|Menús|Despertar|Sí|No|Pedir ayuda|Necesito ayuda.|Eso fue un error|Pausa",
    "nl": "Meer|Menu's|Wekken|Ja|Nee|Hulp roepen|Ik heb hulp nodig.|Dat was fout|Pauze",
    "ru": "Ещё|Меню|Разбудить|Да|Нет|На помощь|Мне нужна помощь.|Это была ошибка|Пауза",
}


def labels_in(code: str) -> Labels:
    keys = language_of(code).labels
    others = _LABELS.get(code, _LABELS["en"]).split("|")
    return Labels(keys.say, keys.delete, keys.space, keys.back, keys.keyboard, *others)
