"""Every model that a person has had, and which one is in use."""

import zipfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from decoding.progress import Progress
from fileio.atomic import replacing
from speller.errors import SpellerError
from speller.home import make_private_folder
from speller.models.model import Model, ModelCard
from speller.models.training import train
from speller.profiles.runs import RunStore
from speller.storage import load_document, save_document

VERSION = 1


@dataclass(frozen=True)
class InUse:
    """Which model the person talks with."""

    number: int
    overridden: bool = False  # an operator allowed talking although the model is unusable


class ModelStore:
    """A person's models, numbered from 1. Each is a card, and arrays if its method has them."""

    def __init__(self, folder: Path, runs: RunStore) -> None:
        self.folder = folder
        self._runs = runs

    def numbers(self) -> list[int]:
        """The stored models' numbers, oldest first."""
        return sorted(
            int(path.stem) for path in self.folder.glob("*.json") if path.stem.isdecimal()
        )

    def card(self, number: int) -> ModelCard:
        """Read a model's card, without loading its decoder."""
        if not (path := self._path(number, ".json")).exists():
            raise SpellerError(f"{path} is missing. Restore a backup, or calibrate again.")
        return load_document(path, ModelCard, version=VERSION)

    def in_use(self) -> InUse | None:
        """Which model is in use, or None before the first calibration."""
        path = self.folder / "in-use.json"
        return load_document(path, InUse, version=VERSION) if path.exists() else None

    def use(self, number: int, *, overridden: bool = False) -> None:
        """Talk with that model from now on. `overridden` allows one that is unusable."""
        save_document(self.folder / "in-use.json", InUse(number, overridden), version=VERSION)

    def add(self, model: Model, *, use: bool = True) -> int:
        """Save a model, and unless told otherwise use it from now on."""
        number = max(self.numbers(), default=0) + 1
        make_private_folder(self.folder)
        arrays_path = self._path(number, ".npz")
        arrays_path.unlink(missing_ok=True)  # left by a save that was cut short
        if arrays := model.decoder.arrays():
            with replacing(arrays_path) as scratch, scratch.open("wb") as file:
                np.savez(file, allow_pickle=False, **arrays)
        save_document(self._path(number, ".json"), model.card, version=VERSION)
        if use:
            self.use(number)
        return number

    def remove(self, number: int) -> None:
        """Delete a model's card and arrays."""
        for suffix in (".json", ".npz"):
            self._path(number, suffix).unlink(missing_ok=True)

    def load(self, number: int, progress: Progress | None = None) -> Model:
        """From its plain arrays if they are there and sound, or else refitted from its runs."""
        from decoding.decoder import restore

        card = self.card(number)
        try:
            with np.load(self._path(number, ".npz"), allow_pickle=False) as arrays:
                return Model(card, restore(card.recipe.method, dict(arrays)))
        except (FileNotFoundError, EOFError, KeyError, ValueError, zipfile.BadZipFile):
            return Model(card, train(card.recipe, self._runs.read, progress).model.decoder)

    def load_in_use(self, progress: Progress | None = None) -> Model:
        """Load the model in use, as it was calibrated. Raises if there is none."""
        in_use = self.in_use()
        if in_use is None:
            raise SpellerError("This person has no model yet. Calibrate them first.")
        return self.load(in_use.number, progress)

    def _path(self, number: int, suffix: str) -> Path:
        return self.folder / f"{number:04d}{suffix}"
