"""From any text to what the keyboard can type, and from typed text to what is shown."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from speller.language.alphabets import JOINERS, STOPS, language_of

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
_WORD = re.compile(r"[^ .,?!]+")
_SENTENCE_BREAK = re.compile(rf"[{STOPS}]+(?: |$)")
_ENGLISH_CAPITALS = re.compile(
    r"\b(?:i|(?:mon|tues|wednes|thurs|fri|satur|sun)days?|january|february|april|june|july"
    r"|august|september|october|november|december|christmas|easter|english)\b"
)


def normalise(text: str, code: str) -> str:
    """The nearest text that the keyboard can type: lower case, single spaces, none at the ends."""
    symbols = language_of(code).symbols
    lowered = unicodedata.normalize("NFC", text.lower())
    table = {ord(character): _typable(character, symbols) for character in set(lowered)}
    return " ".join(lowered.translate(table).split())


@lru_cache(maxsize=1024)
def _typable(character: str, symbols: str) -> str:
    if character in symbols:
        return character
    plain = _STAND_INS.get(character, unicodedata.normalize("NFKD", character).lower())
    return "".join(c if c in symbols else " " for c in plain if not unicodedata.combining(c))


def split_sentences(text: str, code: str) -> list[list[str]]:
    """The words of each sentence in any text. A line break ends a sentence too."""
    parts = (p for line in text.splitlines() for p in _SENTENCE_BREAK.split(normalise(line, code)))
    return [words for part in parts if (words := _words(part))]


def _words(sentence: str) -> list[str]:
    return [word for found in _WORD.findall(sentence) if (word := found.strip(JOINERS))]


def present(text: str, code: str, names: Iterable[str] = ()) -> str:
    """Typed text made fit to show and speak. Only capitals change, and spaces at the ends.

    Each of `names` is given the capitals that it has there.
    """
    shown = text.strip()
    for name in names:
        shown = _with_capitals_of(name, shown)
    if code == "en":
        shown = _ENGLISH_CAPITALS.sub(lambda found: found[0].capitalize(), shown)
    return re.sub(rf"(?:^|(?<=[{STOPS}] ))[^\Wß]", lambda found: found[0].upper(), shown)


def _with_capitals_of(name: str, text: str) -> str:
    if not name or name.lower() not in text:
        return text
    return re.sub(rf"\b{re.escape(name.lower())}\b", lambda _: name, text)
