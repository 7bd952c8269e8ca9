"""A person's menus on disk: every save is a new version, and the newest is the one in use.

    versions/00000042.json    the menus, naming their pictures and sounds by checksum
    media/<checksum>          each picture or sound, once

A version is written last and atomically, so a kill leaves the old menus or the new ones.
"""

import hashlib
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

from pydantic import AwareDatetime, StringConstraints

from drivers.atomic import replacing
from speller.errors import SpellerError
from speller.menus.starter import starter_menus
from speller.menus.tree import Action, Media, Menu, MenuSet, Tile
from speller.storage import load_document, make_private_folder, save_document

FORMAT = 1
RECENT_VERSIONS = 30
_CHECKSUM = "[0-9a-f]{64}"


@dataclass(frozen=True)
class Version:
    number: int
    saved: datetime
    change: str  # like "Added “Tea”"
    tiles: int


@dataclass(frozen=True)
class _StoredMedia:
    checksum: Annotated[str, StringConstraints(pattern=f"^{_CHECKSUM}$")]
    content_type: str
    license: Mapping[str, str] | None


@dataclass(frozen=True)
class _StoredTile:
    id: str
    label: str
    action: Action
    words: str
    opens: str | None
    cue: str
    pictogram: str
    picture: _StoredMedia | None
    sound: _StoredMedia | None
    priority: float


@dataclass(frozen=True)
class _StoredMenu:
    id: str
    name: str
    tiles: tuple[_StoredTile, ...]


@dataclass(frozen=True)
class _Document:
    saved: AwareDatetime
    change: str
    home: str
    menus: tuple[_StoredMenu, ...]

    def __post_init__(self) -> None:
        opened = {tile.opens for menu in self.menus for tile in menu.tiles if tile.opens}
        if not opened | {self.home} <= {menu.id for menu in self.menus}:
            raise ValueError("a menu is missing")


class MenuStore:
    def __init__(self, folder: Path) -> None:
        self._versions = folder / "versions"
        self._media = folder / "media"
        self._checksums: dict[bytes, str] = {}  # so that an edit does not hash every photo again

    def load(self, number: int | None = None) -> MenuSet:
        """The menus in use, or an earlier version. The starter set if nothing was ever saved."""
        number = number or max(self._numbers(), default=None)
        if number is None:
            return starter_menus()
        document = self._read(number)
        menus = (Menu(m.id, m.name, tuple(map(self._tile, m.tiles))) for m in document.menus)
        return MenuSet(document.home, {menu.id: menu for menu in menus})

    def save(self, menus: MenuSet, change: str = "", *, now: datetime | None = None) -> None:
        now = now or datetime.now(UTC)
        stored = tuple(
            _StoredMenu(menu.id, menu.name, tuple(map(self._stored_tile, menu.tiles)))
            for menu in menus.menus.values()
        )
        path = self._path(max(self._numbers(), default=0) + 1)
        save_document(path, _Document(now, change, menus.home, stored), version=FORMAT)

    def _numbers(self) -> list[int]:
        names = (path.stem for path in self._versions.glob("*.json"))
        return sorted((int(name) for name in names if re.fullmatch("[0-9]{8}", name)), reverse=True)

    def _path(self, number: int) -> Path:
        return self._versions / f"{number:08d}.json"

    def _read(self, number: int) -> _Document:
        return load_document(self._path(number), _Document, version=FORMAT)

    def _stored_tile(self, tile: Tile) -> _StoredTile:
        media = {"picture": self._keep(tile.picture), "sound": self._keep(tile.sound)}
        return _StoredTile(**(vars(tile) | media))

    def _tile(self, stored: _StoredTile) -> Tile:
        media = {"picture": self._fetch(stored.picture), "sound": self._fetch(stored.sound)}
        return Tile(**(vars(stored) | media))

    def _keep(self, media: Media | None) -> _StoredMedia | None:
        if media is None:
            return None
        if media.content not in self._checksums:
            self._checksums[media.content] = hashlib.sha256(media.content).hexdigest()
        path = self._media / self._checksums[media.content]
        if not path.exists():
            make_private_folder(self._media)
            with replacing(path) as scratch:
                scratch.write_bytes(media.content)
        return _StoredMedia(path.name, media.content_type, media.license)

    def _fetch(self, stored: _StoredMedia | None) -> Media | None:
        """A lost file costs its tile a picture or a sound, never the patient their menus."""
        if stored is None or not (path := self._media / stored.checksum).is_file():
            return None
        return Media(path.read_bytes(), stored.content_type, stored.license)
