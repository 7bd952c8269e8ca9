"""An unfinished sentence, kept through a pause, a crash and a restart."""

from pathlib import Path

from speller.storage import load_document, save_document
from speller.switches.switch import Draft

VERSION = 1


class DraftStore:
    def __init__(self, path: Path) -> None:
        self._path = path

    def load(self) -> Draft:
        return load_document(self._path, Draft, version=VERSION) if self._path.exists() else Draft()

    def save(self, draft: Draft) -> None:
        self.load()  # refuses a damaged or newer file, which must not be replaced
        save_document(self._path, draft, version=VERSION)
