"""Write menus as Open Board files. What the format has no field for goes in `ext_speller_` ones."""

import base64
import json
import math
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from speller.menus.boards.schema import EXTENSION_FORMAT, FORMAT
from speller.menus.media import SUFFIXES, picture_size, sound_duration_s
from speller.menus.tree import Action, Media, Menu, MenuSet, Tile

Json = dict[str, Any]


def write_obf(menus: MenuSet, path: Path, language: str) -> None:
    """Write the home menu as one board, with the other menus in an extension field."""
    home, *others = _Writer(menus, language, zipped=False).boards()
    path.write_bytes(_encoded(home | _present(ext_speller_boards=others)))


def write_obz(menus: MenuSet, path: Path, language: str) -> None:
    """Write a zip with a board for each menu, their pictures and sounds, and a manifest."""
    writer = _Writer(menus, language, zipped=True)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for board in writer.boards():
            archive.writestr(writer.paths["boards"][board["id"]], _encoded(board))
        for member, content in writer.files.items():
            archive.writestr(member, content)
        root = writer.paths["boards"][menus.home]
        manifest = {"format": FORMAT, "root": root, "paths": writer.paths}
        archive.writestr("manifest.json", _encoded(manifest))


class _Writer:
    """Members are named by number, so that no label ever becomes part of a file's name."""

    def __init__(self, menus: MenuSet, language: str, *, zipped: bool) -> None:
        self._language = language
        self._menus, self._zipped = menus.reachable().menus, zipped
        boards = {menu_id: f"boards/{n}.obf" for n, menu_id in enumerate(self._menus, 1)}
        self.paths: dict[str, dict[str, str]] = {"boards": boards, "images": {}, "sounds": {}}
        self.files: dict[str, bytes] = {}
        self._records: dict[tuple[bytes, str], Json] = {}

    def boards(self) -> Iterator[Json]:
        """Home first."""
        return map(self._board, self._menus.values())

    def _board(self, menu: Menu) -> Json:
        return {
            "format": FORMAT,
            "id": menu.id,
            "locale": self._language,
            "name": menu.name,
            "buttons": [self._button(tile) for tile in menu.tiles],
            "grid": _grid([tile.id for tile in menu.tiles]),
            "images": self._listed("images", [tile.picture for tile in menu.tiles]),
            "sounds": self._listed("sounds", [tile.sound for tile in menu.tiles]),
            "ext_speller_format": EXTENSION_FORMAT,
        } | _present(license=dict(menu.license or {}))

    def _button(self, tile: Tile) -> Json:
        return {"id": tile.id, "label": tile.label} | _present(
            vocalization=tile.words,
            image_id=tile.picture and self._record("images", tile.picture)["id"],
            sound_id=tile.sound and self._record("sounds", tile.sound)["id"],
            load_board=tile.opens and self._link(tile.opens),
            action=tile.action is Action.KEYBOARD and ":native-keyboard",
            ext_speller_action=tile.action not in (Action.SAY, Action.OPEN) and tile.action.value,
            ext_speller_cue=tile.cue,
            ext_speller_pictogram=tile.pictogram,
            ext_speller_priority=tile.priority != 1 and tile.priority,
        )

    def _link(self, menu_id: str) -> Json:
        path = self._zipped and self.paths["boards"][menu_id]
        return _present(id=menu_id, name=self._menus[menu_id].name, path=path)

    def _listed(self, folder: str, used: list[Media | None]) -> list[Json]:
        records = (self._record(folder, media) for media in used if media)
        return list({record["id"]: record for record in records}.values())

    def _record(self, folder: str, media: Media) -> Json:
        key = (media.content, repr(media.license))
        if key not in self._records:
            media_id = str(len(self._records) + 1)
            record = {"id": media_id, "content_type": media.content_type}
            self._records[key] = (
                record | _described(folder, media) | self._held(folder, media_id, media)
            )
        return self._records[key]

    def _held(self, folder: str, media_id: str, media: Media) -> Json:
        if not self._zipped:
            data = base64.b64encode(media.content).decode()
            return {"data": f"data:{media.content_type};base64,{data}"}
        member = f"{folder}/{media_id}.{SUFFIXES.get(media.content_type, 'bin')}"
        self.paths[folder][media_id] = member
        self.files[member] = media.content
        return {"path": member}


def _described(folder: str, media: Media) -> Json:
    licensed = _present(license=dict(media.license or {}))
    if folder == "sounds":
        return {"duration": round(sound_duration_s(media), 3)} | licensed
    width, height = picture_size(media)
    return {"width": width, "height": height} | licensed


def _grid(ids: list[str]) -> Json:
    columns = math.ceil(math.sqrt(len(ids))) or 1
    rows = math.ceil(len(ids) / columns) or 1
    cells = [*ids, *[None] * (rows * columns - len(ids))]
    order = [cells[row * columns : (row + 1) * columns] for row in range(rows)]
    return {"rows": rows, "columns": columns, "order": order}


def _present(**fields: object) -> Json:
    return {key: value for key, value in fields.items() if value}


def _encoded(fields: Json) -> bytes:
    return json.dumps(fields, ensure_ascii=False, indent=1).encode()
