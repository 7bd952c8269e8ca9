"""The languages that can be spelled, and their letters."""

from dataclasses import dataclass

from speller.errors import SpellerError

DIGITS = "0123456789"
JOINERS = "'-"
STOPS = ".?!"
PUNCTUATION = STOPS + ","
_LATIN = "abcdefghijklmnopqrstuvwxyz"


@dataclass(frozen=True)
class Language:
    """A keyboard's language: its ISO 639-1 code, its own name, and its lower-case letters."""

    code: str
    name: str
    letters: str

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
        Language("en", "English", _LATIN),
        Language("de", "Deutsch", _LATIN + "äöüß"),
        Language("fr", "Français", _LATIN + "àâæçéèêëîïôœùûüÿ"),
        Language("es", "Español", "abcdefghijklmnñopqrstuvwxyzáéíóúü"),
        Language("nl", "Nederlands", _LATIN + "éèëïöü"),
        Language("ru", "Русский", "абвгдеёжзийклмнопрстуфхцчшщъыьэюя"),
    )
}


def language_of(code: str) -> Language:
    """The language with that code. Raises if there is no keyboard for it."""
    if code not in LANGUAGES:
        raise SpellerError(
            f"There is no keyboard for the language {code!r}. Choose one of {', '.join(LANGUAGES)}."
        )
    return LANGUAGES[code]
