"""The unfinished sentence, kept through a pause, a crash and a restart."""

from dataclasses import dataclass, field
from pathlib import Path

from speller.storage import load_document, save_document
from speller.switches.switch import Draft

VERSION = 1


@dataclass(frozen=True)
class KeptDraft:
    draft: Draft = field(default_factory=Draft)
    by_stand_in: bool = False  # then the person must never be handed it as their own


class DraftStore:
    def __init__(self, path: Path) -> None:
        self._path = path

    def load(self) -> KeptDraft:
        if not self._path.exists():
            return KeptDraft()
        return load_document(self._path, KeptDraft, version=VERSION)

    def save(self, kept: KeptDraft) -> None:
        self.load()  # refuses a damaged or newer file, which must not be replaced
        save_document(self._path, kept, version=VERSION)
