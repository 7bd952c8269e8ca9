"""A person's folder: the stores in it, and how it is made, found, renamed and deleted."""

import hashlib
import re
import shutil
import unicodedata
import uuid
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from drivers.recording import Origin
from speller.errors import SpellerError
from speller.home import people_folder
from speller.language.store import OwnLanguage
from speller.menus.store import MenuStore
from speller.profiles.history import History
from speller.profiles.learning import LearningStore
from speller.profiles.models import ModelStore
from speller.profiles.runs import RunStore
from speller.profiles.settings import Settings
from speller.storage import load_document, save_document
from speller.switches.switch import Draft

VERSION = 1  # of the settings
DRAFT_VERSION = 1
SETTINGS_FILE = "profile.json"
WORDS_FOLDER = "language"
LONGEST_NAME = 80


class DraftStore:
    """An unfinished sentence, kept through a pause, a crash and a restart."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def load(self) -> Draft:
        """The stored draft, or an empty one."""
        if not self._path.exists():
            return Draft()
        return load_document(self._path, Draft, version=DRAFT_VERSION)

    def save(self, draft: Draft) -> None:
        """Replace the stored draft, unless its file is damaged or newer."""
        self.load()  # refuses a damaged or newer file, which must not be replaced
        save_document(self._path, draft, version=DRAFT_VERSION)


class ConversationStore:
    """The raw signal of conversations, kept for troubleshooting within a size limit.

    The files mark when trials began, but never what was shown or said.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def new_path(self) -> Path:
        """An unused path for a SNIRF file. The names sort by time."""
        return self.folder / f"{datetime.now():%Y%m%d-%H%M%S}-{uuid.uuid4().hex[:6]}.snirf"

    def trim(self, limit_mb: float) -> None:
        """Delete the oldest until the rest fit."""
        room_mb = limit_mb
        for path in sorted(self.folder.glob("*.snirf"), reverse=True):
            room_mb -= _size_mb(path)
            if room_mb < 0:
                path.unlink(missing_ok=True)


def recordings_mb(folder: Path) -> float:
    """The size of the SNIRF files in a folder, in megabytes."""
    return sum(map(_size_mb, folder.glob("*.snirf")))


def _size_mb(path: Path) -> float:
    try:
        return path.stat().st_size / 1e6
    except FileNotFoundError:  # trimmed meanwhile, by the thread that saves recordings
        return 0.0


class Profile:
    """One person's settings, and the stores in their folder."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.settings = load_document(folder / SETTINGS_FILE, Settings, version=VERSION)
        self.history = History(folder / "history.sqlite")
        self.runs = RunStore(folder / "runs")
        self.models = ModelStore(folder / "models", self.runs)
        self.menus = MenuStore(folder / "menus")
        self.words = OwnLanguage(folder / WORDS_FOLDER)
        self.drafts = DraftStore(folder / "draft.json")
        self.stand_in_drafts = DraftStore(folder / "stand-in-draft.json")
        self.conversations = ConversationStore(folder / "conversations")

    @classmethod
    def create(cls, folder: Path, settings: Settings) -> "Profile":
        """Write the settings into `folder`, and open it as a profile."""
        save_document(folder / SETTINGS_FILE, settings, version=VERSION)
        return cls(folder)

    @property
    def name(self) -> str:
        return self.settings.name

    def change(self, **changes: object) -> None:
        """Replace some of the settings, and save them at once."""
        settings = replace(self.settings, **changes)  # type: ignore[arg-type]
        save_document(self.folder / SETTINGS_FILE, settings, version=VERSION)
        self.settings = settings

    def learning(self, origin: Origin) -> LearningStore:
        """What models of that origin have learned in use."""
        return LearningStore(self.folder / "learning" / f"{origin}.sqlite")

    def own_language(self, messages: Iterable[str]) -> tuple[str, list[str], tuple[str, ...]]:
        """The arguments of this person's `LanguageModel`, given the `messages` of their menus."""
        sentences = [*messages, *self.words.sentences(), *self.history.own_sentences()]
        return self.settings.language, sentences, self.words.words()

    def delete(self) -> None:
        """Delete the person's folder, with all that is in it."""
        shutil.rmtree(self.folder)


def folder_for(name: str) -> Path:
    """A folder name that is safe on every system, whatever the script or case of `name`."""
    key = checked_name(name).casefold()
    hint = re.sub(r"[^a-z0-9]+", "-", key).strip("-")[:24] or "person"
    return people_folder() / f"{hint}-{hashlib.sha256(key.encode()).hexdigest()[:10]}"


def checked_name(name: str) -> str:
    """The name with its spaces and accents normalised. Raises if it cannot be used."""
    name = " ".join(unicodedata.normalize("NFC", name).split())
    unprintable = any(unicodedata.category(character) in ("Cc", "Cs") for character in name)
    if unprintable or not 0 < len(name) <= LONGEST_NAME:
        raise SpellerError(f"Give the person a name of 1 to {LONGEST_NAME} printable characters.")
    return name


def exists(name: str) -> bool:
    """Whether a person of that name, in any capitals, is stored on this computer."""
    return (folder_for(name) / SETTINGS_FILE).exists()


def create_profile(name: str, language: str = "en") -> Profile:
    """Store a new person with the default settings. Raises if the name is taken."""
    if exists(name):
        raise SpellerError(f"There is already a person named “{name}”. Choose another name.")
    return Profile.create(folder_for(name), Settings.for_new_person(checked_name(name), language))


def rename_profile(profile: Profile, name: str) -> Profile:
    """The person under their new name. Their folder moves, so `profile` is of no more use."""
    name, folder = checked_name(name), folder_for(name)
    if folder != profile.folder and folder.exists():
        raise SpellerError(f"There is already a person named “{name}”. Choose another name.")
    renamed = Profile(profile.folder.rename(folder))
    try:
        renamed.change(name=name)
    except OSError:
        folder.rename(profile.folder)
        raise
    return renamed


def open_profile(name: str) -> Profile:
    """The stored person of that name. Raises if there is none."""
    if not exists(name):
        known = ", ".join(profile.name for profile in all_profiles()[0]) or "nobody yet"
        raise SpellerError(
            f"Nobody is named “{name}” on this computer (it has: {known}). "
            "Check the name, or set the person up in the app or with `speller calibrate`."
        )
    return Profile(folder_for(name))


def all_profiles() -> tuple[list[Profile], list[str]]:
    """The profiles that open, sorted by name, and a message for each one that does not."""
    profiles, problems = [], []
    for path in people_folder().glob(f"[!.]*/{SETTINGS_FILE}"):
        try:
            profiles.append(Profile(path.parent))
        except SpellerError as error:
            problems.append(str(error))
    return sorted(profiles, key=lambda profile: profile.name.casefold()), problems
