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
_SENTENCE_END = re.compile(r"[.?!]\s+|$")

_caregivers_language = ENGLISH  # one window is open at a time, and it has one language


class Phrase(str):
    """A translation that remembers its English, so that a control can be translated again."""

    english = ""


def translated(english: str, language: str) -> str:
    """For the patient. A phrase or a language that the catalogues lack stays in English."""
    return _translations(PATIENT, language).gettext(english) if english else ""


def caregivers_language() -> str:
    """The language that `tr` gives."""
    return _caregivers_language


def use_caregivers_language(language: str) -> None:
    """From now on, `tr` gives this one."""
    global _caregivers_language
    _caregivers_language = language


def tr(english: str, /, **values: object) -> str:
    """For the caregiver, with `values` in its {placeholders}."""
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
    """For a finished English message, as drivers and the bedside word them for the log too.

    Sentences that the catalogue lacks stay as they are.
    """
    if _caregivers_language == ENGLISH:
        return message
    return _fault_in(message, _caregivers_language)


@cache
def catalogue(domain: str, language: str) -> "Catalog | None":
    """None if there is no such file, as for English."""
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
    gettext = _translations(CAREGIVER, language).gettext
    if not message or gettext(message) != message:
        return message and gettext(message)
    for pattern, english in _sentences(language):
        if found := pattern.match(message):
            rest = _fault_in(message[found.end() :], language)
            return gettext(english).format(**found.groupdict()) + found[found.re.groups] + rest
    end = next(_SENTENCE_END.finditer(message)).end()
    return message[:end] + _fault_in(message[end:], language)


@cache
def _sentences(language: str) -> list[tuple[re.Pattern[str], str]]:
    """A pattern for each entry that is whole sentences and formats no number, the longest first."""
    entries = catalogue(CAREGIVER, language) or ()
    texts = [entry.id for entry in entries if isinstance(entry.id, str)]
    faults = [text for text in texts if text.endswith(".") and not re.search(r"{\w+:", text)]
    return [(_pattern(english), english) for english in sorted(faults, key=len, reverse=True)]


def _pattern(english: str) -> re.Pattern[str]:
    """A placeholder that opens a sentence must not swallow the sentence before it."""
    parts, opening = [], r"(?:(?!\. ).)+?"
    for place, (words, name, _, _) in enumerate(Formatter().parse(english)):
        value = ".*?" if place or words else opening
        parts.append(re.escape(words) + (f"(?P<{name}>{value})" if name else ""))
    return re.compile("".join(parts) + r"(\s+|$)")
