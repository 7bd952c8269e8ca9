"""The languages that can be spelled: their letters, and the keyboard's labels."""

from dataclasses import dataclass

from speller.errors import SpellerError

DIGITS = "0123456789"
JOINERS = "'-"
STOPS = ".?!"
PUNCTUATION = STOPS + ","
_LATIN = "abcdefghijklmnopqrstuvwxyz"


@dataclass(frozen=True)
class Labels:
    say: str
    delete: str
    space: str
    back: str
    keyboard: str


@dataclass(frozen=True)
class Language:
    code: str
    name: str
    letters: str
    labels: Labels

    @property
    def word_symbols(self) -> str:
        """What a word can be made of."""
        return self.letters + JOINERS + DIGITS

    @property
    def symbols(self) -> str:
        """Everything that can be typed."""
        return self.word_symbols + " " + PUNCTUATION


LANGUAGES = {
    language.code: language
    for language in (
        Language("en", "English", _LATIN, Labels("Say", "Delete", "Space", "Back", "Keyboard")),
        Language(
            "de",
            "Deutsch",
            _LATIN + "äöüß",
            Labels("Sagen", "Löschen", "Leerzeichen", "Zurück", "Tastatur"),
        ),
        Language(
            "fr",
            "Français",
            _LATIN + "àâæçéèêëîïôœùûüÿ",
            Labels("Dire", "Effacer", "Espace", "Retour", "Clavier"),
        ),
        Language(
            "es",
            "Español",
            "abcdefghijklmnñopqrstuvwxyzáéíóúü",
            Labels("Decir", "Borrar", "Espacio", "Volver", "Teclado"),
        ),
        Language(
            "nl",
            "Nederlands",
            _LATIN + "éèëïöü",
            Labels("Zeggen", "Wissen", "Spatie", "Terug", "Toetsenbord"),
        ),
        Language(
            "ru",
            "Русский",
            "абвгдеёжзийклмнопрстуфхцчшщъыьэюя",
            Labels("Сказать", "Стереть", "Пробел", "Назад", "Клавиатура"),
        ),
    )
}


def language_of(code: str) -> Language:
    if code not in LANGUAGES:
        raise SpellerError(
            f"There is no keyboard for the language {code!r}. Choose one of {', '.join(LANGUAGES)}."
        )
    return LANGUAGES[code]
