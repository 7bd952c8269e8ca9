"""A person's menus on disk: every save is a new version, and the newest is the one in use.

    versions/<number>-<time>.json    the menus, naming their pictures and sounds by checksum
    media/<checksum>                 each picture or sound, once

A version is written last and atomically, so a kill leaves the old menus or the new ones.
"""

import hashlib
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cache
from pathlib import Path
from typing import Annotated, Any

from pydantic import StringConstraints

from fileio.atomic import replacing
from speller.errors import SpellerError
from speller.home import make_private_folder
from speller.menus.starter import starter_menus
from speller.menus.tree import Action, Media, Menu, MenuSet, Tile
from speller.storage import load_document, save_document

FORMAT = 1
RECENT_VERSIONS = 50
_CHECKSUM = "[0-9a-f]{64}"
_TIME = "%Y%m%dT%H%M%S%z"


@dataclass(frozen=True)
class Version:
    """One saved state of the menus, as the list of earlier versions shows it."""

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
    license: Mapping[str, str] | None


@dataclass(frozen=True)
class _StoredVersion:
    change: str
    home: str
    menus: tuple[_StoredMenu, ...]

    def __post_init__(self) -> None:
        opened = {tile.opens for menu in self.menus for tile in menu.tiles if tile.opens}
        if not opened | {self.home} <= {menu.id for menu in self.menus}:
            raise ValueError("a menu is missing")


@dataclass(frozen=True, order=True)
class _File:
    number: int
    saved: datetime
    path: Path


class MenuStore:
    """The saved versions of one person's menus, with their pictures and sounds."""

    def __init__(self, folder: Path) -> None:
        self._versions = folder / "versions"
        self._media = folder / "media"
        self._checksums: dict[bytes, str] = {}  # so that an edit does not hash every photo again

    def load(self, number: int | None = None) -> MenuSet:
        """The menus in use, or an earlier version. The starter set if nothing was ever saved."""
        for file in self._files():
            if number in (None, file.number):
                return self._menus(_read(file))
        if number is None:
            return starter_menus()
        raise SpellerError("That version of the menus is no longer kept. Choose another.")

    def save(self, menus: MenuSet, change: str = "", *, now: datetime | None = None) -> None:
        """Store a new version, described by `change`, and thin out the old ones."""
        now = (now or datetime.now(UTC)).astimezone(UTC)
        stored = tuple(map(self._stored_menu, menus.menus.values()))
        number = max((file.number for file in self._files()), default=0) + 1
        path = self._versions / f"{number:08d}-{now:%Y%m%dT%H%M%S}Z.json"
        save_document(path, _StoredVersion(change, menus.home, stored), version=FORMAT)
        with suppress(OSError):  # the save stands, even if tidying up must wait
            self._prune(now)

    def versions(self) -> list[Version]:
        """The versions that can be restored, newest first."""
        found = []
        for file in self._files():
            with suppress(SpellerError, OSError):
                document = _read(file)
                tiles = sum(len(menu.tiles) for menu in document.menus)
                found.append(Version(file.number, file.saved, document.change, tiles))
        return found

    def _files(self) -> list[_File]:
        files = []
        for path in self._versions.glob("*.json"):
            number, _, time = path.stem.partition("-")
            with suppress(ValueError):  # not one of ours
                files.append(_File(int(number), datetime.strptime(time, _TIME), path))
        return sorted(files, reverse=True)

    def _prune(self, now: datetime) -> None:
        doubtful: set[str] = set()
        for file in filter(_is_readable, _superfluous(self._files(), now)):
            doubtful |= _checksums_in(file)
            file.path.unlink()
        for file in self._files():
            if doubtful:
                doubtful -= _checksums_in(file)
        for checksum in doubtful:
            (self._media / checksum).unlink(missing_ok=True)

    def _stored_menu(self, menu: Menu) -> _StoredMenu:
        tiles = tuple(map(self._stored_tile, menu.tiles))
        return _StoredMenu(menu.id, menu.name, tiles, menu.license)

    def _menus(self, document: _StoredVersion) -> MenuSet:
        content = cache(self._content)  # many tiles may share one picture

        def media(stored: _StoredMedia | None) -> Media | None:
            found = content(stored.checksum) if stored else None
            return Media(found, stored.content_type, stored.license) if stored and found else None

        def tile(stored: _StoredTile) -> Tile:
            own: dict[str, Any] = {"picture": media(stored.picture), "sound": media(stored.sound)}
            return Tile(**(vars(stored) | own))

        menus = (Menu(m.id, m.name, tuple(map(tile, m.tiles)), m.license) for m in document.menus)
        return MenuSet(document.home, {menu.id: menu for menu in menus})

    def _stored_tile(self, tile: Tile) -> _StoredTile:
        media: dict[str, Any] = {
            "picture": self._keep(tile.picture),
            "sound": self._keep(tile.sound),
        }
        return _StoredTile(**(vars(tile) | media))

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

    def _content(self, checksum: str) -> bytes | None:
        """A lost file costs its tile a picture or a sound, never the patient their menus."""
        path = self._media / checksum
        return path.read_bytes() if path.is_file() else None


def _read(file: _File) -> _StoredVersion:
    return load_document(file.path, _StoredVersion, version=FORMAT)


def _is_readable(file: _File) -> bool:
    """A damaged version may yet be mended, and a newer Speller's be opened: neither is deleted."""
    try:
        _read(file)
    except SpellerError:
        return False
    return True


def _checksums_in(file: _File) -> set[str]:
    return set(re.findall(f'"({_CHECKSUM})"', file.path.read_text("utf-8", errors="replace")))


def _superfluous(newest_first: list[_File], now: datetime) -> Iterator[_File]:
    """All but the recent ones and the last of each hour, then of each day, then of each month."""
    periods = set()
    for rank, file in enumerate(newest_first):
        age = now - file.saved
        digits = 10 if age < timedelta(days=2) else 8 if age < timedelta(days=31) else 6
        period = f"{file.saved:%Y%m%d%H}"[:digits]
        if rank >= RECENT_VERSIONS and period in periods:
            yield file
        periods.add(period)
