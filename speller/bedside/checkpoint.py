"""What this computer was doing, so that it can go on after a restart.

It lies beside the people's folders, so no backup holds it. It has no name and no words in it.
"""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from speller.home import home_folder
from speller.profiles.profile import Profile, all_profiles
from speller.storage import load_document, save_document
from speller.switches.switch import Activity

VERSION = 1


@dataclass(frozen=True)
class Checkpoint:
    """The state that `speller --resume` restores."""

    person: str = ""  # as `key_of` gives it
    listening: bool = False
    asleep: Activity | None = None  # the patient's own pause, or standby
    calling: bool = False
    locked: bool = False
    full_screen: bool = False  # with one monitor; use of a second is in the person's settings
    skipped_night: date | None = None

    def profile(self) -> Profile | None:
        """The person who was open, or None if they have since been deleted or renamed."""
        return next((each for each in all_profiles()[0] if key_of(each) == self.person), None)


def key_of(profile: Profile) -> str:
    """The hash that ends the name of a person's folder."""
    return profile.folder.name.rpartition("-")[2]


def load_checkpoint() -> Checkpoint:
    """The stored checkpoint, or an empty one if there is none."""
    return load_document(_path(), Checkpoint, version=VERSION) if _path().exists() else Checkpoint()


def save_checkpoint(checkpoint: Checkpoint) -> None:
    """Store the checkpoint if it has changed. Refuses to replace a damaged or newer file."""
    if checkpoint != load_checkpoint():
        save_document(_path(), checkpoint, version=VERSION)


def _path() -> Path:
    return home_folder() / "checkpoint.json"
