"""Tell which code page a text is in, even a text of one word.

Each candidate decoding is scored by the real words that it holds, and by the words that no
language would write. charset-normalizer is not used, because its statistics of letters misread
many short lists, and a menu may be three words.
"""

import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice, pairwise

WESTERN = "cp1252"
_WESTERN_LANGUAGES = ("en", "fr", "de", "es", "it", "pt", "nl", "sv", "da", "fi", "is")
_LANGUAGES = {
    WESTERN: _WESTERN_LANGUAGES,
    "cp1251": ("ru", "uk", "bg"),
    "cp932": ("ja",),
    "cp1250": ("pl", "cs", "hu", "ro", "sh"),
    "cp1253": ("el",),
    "cp1254": ("tr",),
    "cp1255": ("he",),
    "cp1256": ("ar", "fa"),
    "cp1257": ("lt", "lv"),
    "cp1258": ("vi",),
    "cp936": ("zh",),
    "cp950": ("zh",),
    "cp949": ("ko",),
    "cp874": ("th",),
    "mac_roman": _WESTERN_LANGUAGES,
    "cp850": _WESTERN_LANGUAGES,
    "cp866": ("ru",),
    "koi8_r": ("ru",),
}
_SYLLABIC = ("ja", "zh", "ko")  # spaces do not part their words, and a letter takes two bytes
# wordfreq has no Thai, so it is known by its commonest words.
_THAI_WORD = re.compile(
    "ฉัน|ผม|คุณ|ไม่|ใช่|ได้|ที่|การ|เป็น|และ|ของ|ให้|ครับ|ค่ะ|อยาก|ต้อง|ช่วย|น้ำ|ข้าว|ปวด|เจ็บ|นอน|สวัสดี"
)
_CLEAR_LEAD = 2.0  # evidence is roughly in powers of ten
_ODD_WORD = -4.0
_SAMPLE_WORDS = 200
_SAMPLE_BYTES = 1_000_000
_WORD_BYTES = re.compile(rb"[@-~\x80-\xff]+")
_PUNCTUATION = re.compile(
    r"[^\w\x80-\U0010ffff]|[\s\d_‘’“”„«»–—…•·´°µ£€©®™±×²³½¼¾§№،؛؟、。，！？：；（）「」]"
)


@dataclass(frozen=True)
class Decoded:
    """A file's text in one code page, and the evidence for that page, roughly in powers of ten."""

    encoding: str
    text: str
    evidence: float


def readings(content: bytes) -> list[Decoded]:
    """Every different way to read `content`, the likeliest first."""
    runs = dict.fromkeys(_WORD_BYTES.findall(content[:_SAMPLE_BYTES]))
    sample = b" ".join(islice((run for run in runs if not run.isascii()), _SAMPLE_WORDS))
    found = []
    for encoding, languages in _LANGUAGES.items():
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        evidence = _evidence(sample.decode(encoding, errors="replace"), languages)
        found.append(Decoded(encoding, text, evidence))
    distinct: dict[str, Decoded] = {}
    for reading in sorted(found, key=lambda reading: -reading.evidence):
        distinct.setdefault(reading.text, reading)
    return list(distinct.values())


def settled(ranked: list[Decoded]) -> Decoded | None:
    """The reading that can be trusted, or None if the file is truly ambiguous."""
    best, *others = ranked
    close = [other for other in others if best.evidence - other.evidence < _CLEAR_LEAD]
    if not close and best.evidence >= _CLEAR_LEAD:
        return best
    # Names and units are in no word list; among Latin text, a sound Western reading stands.
    for reading in (best, *close):
        if reading.encoding == WESTERN and reading.evidence >= 0:
            return reading if re.search("[A-Za-z]", reading.text) else None
    return None


def _evidence(sample: str, languages: tuple[str, ...]) -> float:
    composed = unicodedata.normalize("NFC", sample)  # cp1258 writes tones as separate marks
    words = [word.lstrip("¿¡") for word in _PUNCTUATION.split(composed)]
    words = [word for word in words if not word.isascii()]
    sound = [word for word in words if not _is_odd(word)]
    penalty = _ODD_WORD * (len(words) - len(sound))
    if not sound:
        return penalty
    return penalty + max(_familiarity(sound, language) for language in languages)


def _familiarity(words: list[str], language: str) -> float:
    from wordfreq import get_frequency_dict

    if language == "th":
        return sum(map(len, _THAI_WORD.findall(" ".join(words))))
    known = get_frequency_dict(language, "small")
    if language in _SYLLABIC:
        pairs = (first + second for word in words for first, second in pairwise(word))
        return sum(_word_evidence(pair, 4, known) for pair in pairs)
    return sum(_word_evidence(word.casefold(), len(word), known) for word in words if len(word) > 1)


def _word_evidence(word: str, size_bytes: int, known: Mapping[str, float]) -> float:
    """The evidence that a known word gives for its code page: more if it is long or common."""
    return math.log10(known[word]) + 5 + size_bytes if word in known else 0.0


def _is_odd(word: str) -> bool:
    """Does it hold symbols, mix scripts or cases, or consist of accented Latin letters alone?"""
    if any(unicodedata.category(character)[0] not in "LM" for character in word):
        return True
    scripts = {unicodedata.name(letter).split()[0] for letter in word if letter.isalpha()}
    if scripts & {"HIRAGANA", "KATAKANA"}:
        return False
    if len(scripts) > 1 or any(a.islower() and b.isupper() for a, b in pairwise(word)):
        return True
    return scripts == {"LATIN"} and re.search(r"^[^A-Za-z]{3}|[^A-Za-z]{4}", word) is not None
