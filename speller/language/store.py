"""The names, words and writing that a caregiver gives the keyboard for one person."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

from drivers.text_files import read_text
from speller.errors import SpellerError
from speller.storage import load_document, save_document

MOST_WORDS = 2000
LONGEST_ENTRY = 60
MOST_CHARACTERS = 150_000
_VERSION = 1


@dataclass(frozen=True)
class _Document:
    words: tuple[str, ...] = ()
    writings: dict[str, str] = field(default_factory=dict)


class OwnLanguage:
    """Every change is saved at once. One that is refused changes nothing."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / "language.json"

    def words(self) -> tuple[str, ...]:
        """Names, words and short phrases, with their capitals."""
        return self._load().words

    def set_words(self, entries: Iterable[str]) -> None:
        tidy = (" ".join(unicodedata.normalize("NFC", entry).split()) for entry in entries)
        words = tuple(dict.fromkeys(filter(None, tidy)))
        if len(words) > MOST_WORDS:
            raise SpellerError(f"The list holds up to {MOST_WORDS:,} entries. Remove some first.")
        for word in words:
            if len(word) > LONGEST_ENTRY:
                raise SpellerError(
                    f"“{word[:30]}…” is over {LONGEST_ENTRY} characters. Give one name or word "
                    "at a time, and add longer text as a file of writing."
                )
        self._save(replace(self._load(), words=words))

    def writings(self) -> dict[str, str]:
        """Each imported text, by its name."""
        return self._load().writings

    def sentences(self) -> list[str]:
        """All the writing, as `LanguageModel` takes it."""
        return list(self.writings().values())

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
        return self.add_writing(path.name, read_writing(path))

    def remove_writing(self, name: str) -> None:
        document = self._load()
        kept = {other: text for other, text in document.writings.items() if other != name}
        self._save(replace(document, writings=kept))

    def _load(self) -> _Document:
        if not self._path.exists():
            return _Document()
        return load_document(self._path, _Document, version=_VERSION)

    def _save(self, document: _Document) -> None:
        save_document(self._path, document, version=_VERSION)


def read_writing(path: Path) -> str:
    text = read_text(path, limit_mb=1).strip()
    if text.startswith(("{\\rtf", "%PDF")):
        raise SpellerError(f"{path} is not plain text. Save it as a .txt file, and add that.")
    return text
