"""From any text to what the keyboard can type, and from typed text to what is shown."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache

from speller.language.alphabets import JOINERS, PUNCTUATION, STOPS, language_of

_STAND_INS = {
    **dict.fromkeys("’‘ʼ`´", "'"),
    **dict.fromkeys("‐‑", "-"),
    **dict.fromkeys("\u00ad\u200b\ufeff", ""),
    ";": ",",
    "ß": "ss",
    "æ": "ae",
    "œ": "oe",
    "ø": "o",
    "ł": "l",
    "đ": "d",
    "ı": "i",
}
_LONGEST_WORD = 40
_WORD = re.compile(r"[^ .,?!]+")
_LETTERS = re.compile(r"(?:[oO]')?[^\W\d_]+")  # O'Brien is whole, but not Anna's or d'Anne
_ADDRESS = re.compile(r"(?<!\S)(?:\S*(?:://|@)|\W*www\.)\S*")
_SENTENCE_BREAK = re.compile(rf"[{STOPS}](?: |$)")
_ENGLISH_CAPITALS = re.compile(
    r"\b(?:i|(?:mon|tues|wednes|thurs|fri|satur|sun)days?|january|february|april|june|july"
    r"|august|september|october|november|december|christmas|easter|english)\b"
)


def normalise(text: str, code: str) -> str:
    """The nearest text that the keyboard can type: lower case, single spaces, none at the ends."""
    symbols = language_of(code).symbols
    lowered = unicodedata.normalize("NFC", text.lower())
    table = {ord(other): _typable(other, symbols) for other in set(lowered).difference(symbols)}
    return " ".join(lowered.translate(table).split())


@lru_cache(maxsize=1024)
def _typable(character: str, symbols: str) -> str:
    plain = _STAND_INS.get(character, unicodedata.normalize("NFKD", character).lower())
    return "".join(c if c in symbols else " " for c in plain if not unicodedata.combining(c))


def word_start(text: str) -> int:
    """Where the word in progress begins."""
    return max(map(text.rfind, " " + PUNCTUATION)) + 1


def split_sentences(text: str, code: str) -> list[list[str]]:
    """The words of each sentence in any text. A line break ends a sentence too.

    Web and mail addresses are left out, as are runs of letters too long to be a word.
    """
    lines = _ADDRESS.sub("", text).splitlines()
    parts = _SENTENCE_BREAK.split(normalise(" . ".join(lines), code))
    return [words for part in parts if (words := _words(part))]


def _words(sentence: str) -> list[str]:
    words = (found.strip(JOINERS) for found in _WORD.findall(sentence))
    return [word for word in words if 0 < len(word) <= _LONGEST_WORD]


def written_forms(entries: Iterable[str], code: str) -> dict[str, str]:
    """Each word of `entries` that has capitals or accents, keyed by how it is typed."""
    words = _LETTERS.findall(unicodedata.normalize("NFC", " ".join(entries)).replace("’", "'"))
    return {typed: word for word in words if (typed := normalise(word, code)) not in ("", word)}


def present(text: str, code: str, names: Mapping[str, str] | None = None) -> str:
    """Typed text with its capitals, fit to show and speak. `names` are `written_forms`."""
    shown = text.strip()
    if names:
        shown = _LETTERS.sub(lambda found: names.get(found[0], found[0]), shown)
    if code == "en":
        shown = _ENGLISH_CAPITALS.sub(lambda found: found[0].capitalize(), shown)
    return re.sub(rf"(?:^|(?<=[{STOPS}] ))[^\Wß]", lambda found: found[0].upper(), shown)
