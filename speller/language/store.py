"""The names, words and writing that a caregiver gives the keyboard for one person."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

from fileio.text_files import read_text
from speller.errors import SpellerError
from speller.storage import load_document, save_document

MOST_WORDS = 2000
LONGEST_ENTRY = 60
MOST_CHARACTERS = 150_000
_VERSION = 1
_LARGEST_FILE_MB = 1
_OTHER_FORMATS = re.compile(r"\{\\rtf|%PDF|<(?:!doctype|html|\?xml)", re.IGNORECASE)
_LIST_MARK = re.compile(r"^\s*(?:[-*•–·]|\d+[.)])\s+")
_WRAPPED_LINE = re.compile(r"^(.{50,})\n(?=(.))", re.MULTILINE)


@dataclass(frozen=True)
class _WordsAndWriting:
    words: tuple[str, ...] = ()
    writings: dict[str, str] = field(default_factory=dict)


class OwnLanguage:
    """A person's words and writing. Each change is saved at once, or refused whole."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / "language.json"

    def words(self) -> tuple[str, ...]:
        """Names, words and short phrases, with their capitals."""
        return self._load().words

    def set_words(self, entries: Iterable[str]) -> None:
        """Replace the list. Of entries that differ only in capitals, the last one stays."""
        words = tuple({word.casefold(): word for word in map(_tidy, entries) if word}.values())
        if len(words) > MOST_WORDS:
            raise SpellerError(f"The list holds up to {MOST_WORDS:,} entries. Remove some first.")
        for word in words:
            if len(word) > LONGEST_ENTRY:
                raise SpellerError(
                    f"“{word[:30]}…” is over {LONGEST_ENTRY} characters. Give one name or word "
                    "at a time, and add longer text as a file of writing."
                )
        self._save(replace(self._load(), words=words))

    def add_words(self, entries: Iterable[str]) -> list[str]:
        """Add to the list, and return what is new in it."""
        before = dict.fromkeys(self.words())
        self.set_words([*before, *entries])
        return [word for word in self.words() if word not in before]

    def import_words(self, path: Path) -> list[str]:
        """Add the entries of a text file to the list, and return the new ones."""
        entries = split_entries(_read_plain_text(path))
        if not entries:
            raise SpellerError(f"{path.name} has no words in it. Choose a file of plain text.")
        return self.add_words(entries)

    def writings(self) -> dict[str, str]:
        """Each imported text, by its name."""
        return self._load().writings

    def sentences(self) -> list[str]:
        """All the writing, as `LanguageModel` takes it."""
        return [_WRAPPED_LINE.sub(_unwrapped, text) for text in self.writings().values()]

    def add_writing(self, name: str, text: str) -> str:
        """Keep a text, and return its name, which is numbered if another text has it already."""
        document = self._load()
        if not any(map(str.isalpha, text)):
            raise SpellerError(f"{name} has no words in it. Choose a file of plain text.")
        for kept_name, kept in document.writings.items():
            if kept == text:
                return kept_name
        room = MOST_CHARACTERS - sum(map(len, document.writings.values()))
        if len(text) > room:
            raise SpellerError(
                f"{name} has {len(text):,} characters, and there is room for {room:,} more. "
                "Add a shorter part of it, or remove another text first."
            )
        numbered = (f"{name} ({number})" for number in range(2, len(document.writings) + 2))
        name = next(free for free in (name, *numbered) if free not in document.writings)
        self._save(replace(document, writings={**document.writings, name: text}))
        return name

    def import_writing(self, path: Path) -> str:
        """Keep a copy of a text file, and return the name that it is kept under."""
        return self.add_writing(path.name, _read_plain_text(path))

    def remove_writing(self, name: str) -> None:
        """Delete the copy of that name."""
        document = self._load()
        kept = {other: text for other, text in document.writings.items() if other != name}
        self._save(replace(document, writings=kept))

    def _load(self) -> _WordsAndWriting:
        if not self._path.exists():
            return _WordsAndWriting()
        return load_document(self._path, _WordsAndWriting, version=_VERSION)

    def _save(self, document: _WordsAndWriting) -> None:
        save_document(self._path, document, version=_VERSION)


def split_entries(text: str) -> list[str]:
    """The entries of a typed or pasted list, without its bullets, numbers and quotes."""
    parts = (part for line in text.splitlines() for part in re.split(r"[,;\t]", line))
    entries = (_tidy(_LIST_MARK.sub("", part)).strip('"“”„«» ') for part in parts)
    return [entry for entry in entries if any(map(str.isalnum, entry))]


def _tidy(entry: str) -> str:
    visible = (c for c in entry if c.isprintable() or c.isspace())
    return " ".join(unicodedata.normalize("NFC", "".join(visible)).split())


def _unwrapped(line: re.Match[str]) -> str:
    """Mail programs break long lines in mid-sentence. A list's lines are short, or start anew."""
    return line[1] + (" " if line[2].islower() else "\n")


def _read_plain_text(path: Path) -> str:
    text = read_text(path, limit_mb=_LARGEST_FILE_MB).strip()
    if _OTHER_FORMATS.match(text):
        raise SpellerError(f"{path} is not plain text. Save it as a .txt file, and add that.")
    return unicodedata.normalize("NFC", text)
