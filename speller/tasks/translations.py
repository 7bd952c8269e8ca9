"""The gettext catalogues: the patient's words and the caregiver's. They are model-written."""

import io
import re
from functools import cache, lru_cache
from gettext import GNUTranslations, NullTranslations
from string import Formatter
from typing import TYPE_CHECKING, Any

from assets import ASSETS

if TYPE_CHECKING:
    from babel.messages import Catalog

PATIENT, CAREGIVER = "patient", "caregiver"
ENGLISH = "en"
PART = "part"  # the context of entries that fill one of these placeholders in a fault:
_PARTS = ("place", "why", "what", "columns")
_NUMBERS = ("count", "limit", "size", "most")
_SENTENCE_END = re.compile(r"[.?!]\s+|$")
_MOST_SENTENCES, _LONGEST_FAULT = 40, 1000  # a fault may quote a user's text of any length

_caregivers_language = ENGLISH  # one window is open at a time, and it has one language


class Phrase(str):
    """A translation that remembers its English, so that a control can be translated again."""

    english = ""


def translated(english: str, language: str) -> str:
    """The patient's words in `language`. What the catalogues lack stays in English."""
    return _translations(PATIENT, language).gettext(english) if english else ""


def caregivers_language() -> str:
    """The language that `tr` gives."""
    return _caregivers_language


def use_caregivers_language(language: str) -> None:
    """Set the language that `tr` gives."""
    global _caregivers_language
    _caregivers_language = language


def tr(english: str, /, **values: object) -> str:
    """The caregiver's words in their language, with `values` in the {placeholders}."""
    text = _translations(CAREGIVER, _caregivers_language).gettext(english) if english else ""
    if values:
        return _LocalNumbers().format(text, **values)
    phrase = Phrase(text)
    phrase.english = english
    return phrase


def tr_count(one: str, many: str, count: int) -> str:
    """For the caregiver, in the plural form that `count` takes."""
    text = _translations(CAREGIVER, _caregivers_language).ngettext(one, many, count)
    return _LocalNumbers().format(text, count=count)


def tr_noop(english: str) -> str:
    """Marks a constant for the caregiver's catalogue. It goes through `tr` where it is shown."""
    return english


def tr_fault(message: str) -> str:
    """Translate a finished English error message, sentence by sentence, for the caregiver.

    Sentences that the catalogue lacks stay as they are.
    """
    if _caregivers_language == ENGLISH:
        return message
    return _fault_in(message, _caregivers_language)


@cache
def catalogue(domain: str, language: str) -> "Catalog | None":
    """The parsed .po file, or None if there is none, as for English."""
    files = {path.parent.name: path for path in (ASSETS / "locale").glob(f"*/{domain}.po")}
    if language not in files:
        return None
    from babel.messages.pofile import read_po

    with files[language].open("rb") as file:
        return read_po(file, abort_invalid=True)


@cache
def _translations(domain: str, language: str) -> NullTranslations:
    """Compiled in memory, so a checkout and a wheel need no build step."""
    if (messages := catalogue(domain, language)) is None:
        return NullTranslations()
    from babel.messages.mofile import write_mo

    write_mo(compiled := io.BytesIO(), messages)
    return GNUTranslations(io.BytesIO(compiled.getvalue()))


class _LocalNumbers(Formatter):
    """In most languages, "1,000" would be read as one."""

    def format_field(self, value: Any, format_spec: str) -> str:
        text = format(value, format_spec)
        if not (isinstance(value, int | float) and catalogue(CAREGIVER, _caregivers_language)):
            return text
        from babel.numbers import get_decimal_symbol, get_group_symbol

        point, group = (get(_caregivers_language) for get in (get_decimal_symbol, get_group_symbol))
        return text.translate({ord("."): point, ord(","): group})


@lru_cache(maxsize=256)  # the status is shown anew in every frame
def _fault_in(message: str, language: str) -> str:
    parts: list[str] = []
    while message and len(parts) < _MOST_SENTENCES:
        start, message = _first_sentences(message, language)
        parts.append(start)
    return "".join(parts) + message


def _first_sentences(message: str, language: str) -> tuple[str, str]:
    """The message's beginning, translated if it can be, and all that follows it."""
    gettext = _translations(CAREGIVER, language).gettext
    if gettext(message) != message:
        return gettext(message), ""
    for pattern, words in _patterns(language, None):
        if found := pattern.match(message[:_LONGEST_FAULT]):
            return _filled(words, found, language) + found[found.re.groups], message[found.end() :]
    end = next(_SENTENCE_END.finditer(message)).end()
    return message[:end], message[end:]


def _filled(words: str, found: re.Match[str], language: str) -> str:
    """Names and quoted text stay as they are. Numbers, and parts in Speller's own words, do not."""
    values = found.groupdict()
    for name, value in values.items():
        if name in _NUMBERS and re.fullmatch(r"\d{1,3}(,\d{3})+", value):
            values[name] = _LocalNumbers().format_field(int(value.replace(",", "")), ",")
        elif name in _PARTS:
            items = value.split(", ") if name == "columns" else [value]
            values[name] = ", ".join(_part_in(item, language) for item in items)
    return words.format(**values)


def _part_in(part: str, language: str) -> str:
    for pattern, words in _patterns(language, PART):
        if found := pattern.fullmatch(part):
            return _filled(words, found, language)
    return part


@cache
def _patterns(language: str, context: str | None) -> list[tuple[re.Pattern[str], str]]:
    """The parts, or else the whole sentences that format no number, translated; longest first."""
    texts = {
        entry.id: entry.string
        for entry in catalogue(CAREGIVER, language) or ()
        if isinstance(entry.id, str) and isinstance(entry.string, str) and entry.string
        if entry.context == context and (context or entry.id.endswith((".", '"')))
        if not re.search(r"{\w+:", entry.id)
    }
    return [(_pattern(text), texts[text]) for text in sorted(texts, key=len, reverse=True)]


def _pattern(english: str) -> re.Pattern[str]:
    """A placeholder that opens a sentence must not swallow the sentence before it."""
    parts, opening = [], r"(?:(?!\. ).)+?"
    for place, (words, name, _, _) in enumerate(Formatter().parse(english)):
        value = ".*?" if place or words else opening
        value = r"[\d,]+" if name == "count" else value
        parts.append(re.escape(words) + (f"(?P<{name}>{value})" if name else ""))
    return re.compile("".join(parts) + r"(\s+|$)")
