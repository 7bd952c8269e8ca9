"""Turn Open Board files into menus, and say what was left behind. No address is ever fetched."""

import base64
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote_to_bytes

from fileio.text_files import read_bytes
from speller.menus import limits
from speller.menus.boards.package import Package
from speller.menus.boards.schema import EXTENSION_FORMAT, Board, Button, Resource
from speller.menus.entries import Imported, stable_id
from speller.menus.media import UnfitMediaError, as_picture, as_sound
from speller.menus.tree import Action, Media, Menu, MenuSet, Tile
from speller.storage import refuse_newer

_EXAMPLES = 3
_OWN_ACTIONS = {action.value: action for action in Action if action is not Action.OPEN}


def read_boards(path: Path, encoding: str | None = None) -> Imported:
    """The menus in an .obf or .obz file, with warnings of what was skipped."""
    package = Package(read_bytes(path, limits.BOARD_FILE_MB), str(path), encoding)
    boards = package.boards.values()
    limits.check_tile_count(sum(len(board.buttons) for board in boards), str(path))
    refuse_newer(path, max(board.ext_speller_format for board in boards), EXTENSION_FORMAT)
    return _Reader(package).read()


class _Reader:
    def __init__(self, package: Package) -> None:
        self._package = package
        self._skipped: defaultdict[str, list[str]] = defaultdict(list)  # labels, by what happened
        self._tile_ids: set[str] = set()
        self._menu_ids = _menu_ids(package.boards)
        self._waiting = [package.root]

    def read(self) -> Imported:
        menus = {}
        for key in self._waiting:  # grows as links are met
            if key not in menus:
                menus[key] = self._menu(key)
        for key, board in self._package.boards.items():
            if key not in menus:
                self._skipped["Boards that nothing leads to were skipped"].append(board.name or key)
        home = self._menu_ids[self._package.root]
        warnings = (*self._package.warnings, *map(_summary, self._skipped.items()))
        return Imported(MenuSet(home, {menu.id: menu for menu in menus.values()}), warnings)

    def _menu(self, key: str) -> Menu:
        board = self._package.boards[key]
        paths = self._package.manifest.paths
        pictures = _BoardMedia(self._package, key, board.images, paths.images, as_picture)
        sounds = _BoardMedia(self._package, key, board.sounds, paths.sounds, as_sound)
        tiles = []
        for button in board.buttons_in_order():
            if tile := self._tile(key, button):
                picture = self._media(pictures, button.image_id, "Pictures", tile)
                sound = self._media(sounds, button.sound_id, "Sounds", tile)
                tiles.append(replace(tile, picture=picture, sound=sound))
        name = board.name or ("Home" if key == self._package.root else "Menu")
        return Menu(self._menu_ids[key], name, tuple(tiles), board.license or None)

    def _tile(self, key: str, button: Button) -> Tile | None:
        board = self._package.boards[key]
        target = self._target(key, button)
        words = board.translated(button.vocalization) or _spelled(button)
        label = board.translated(button.label) or words
        if target is not None:
            label = label or self._package.boards[target].name or "More"
        action = Action.OPEN if target is not None else _action(button, words)
        if button.hidden or not label or action is None:
            self._skipped[_why_skipped(button, label)].append(label)
            return None
        if target is not None:
            self._waiting.append(target)
        elif button.load_board and action is Action.SAY:
            self._skipped["Links to boards that are not in the file became messages"].append(label)
        return Tile(
            self._tile_id(key, button),
            label,
            action,
            words="" if words == label else words,
            opens=None if target is None else self._menu_ids[target],
            cue=button.ext_speller_cue,
            pictogram=button.ext_speller_pictogram,
            priority=_priority(button),
        )

    def _target(self, key: str, button: Button) -> str | None:
        if button.load_board:
            return self._package.target(button.load_board, key)
        goes_home = _commands(button) == [":home"] and not button.vocalization
        return self._package.root if goes_home else None

    def _tile_id(self, key: str, button: Button) -> str:
        """Our own exports keep their ids, and with them what was learned about each tile."""
        ours = self._package.boards[key].ext_speller_format and button.id
        tile_id = button.id if ours else stable_id(self._menu_ids[key], button.id, button.label)
        if tile_id in self._tile_ids:
            tile_id = stable_id(tile_id, len(self._tile_ids))
        self._tile_ids.add(tile_id)
        return tile_id

    def _media(
        self, board_media: "_BoardMedia", media_id: str, kind: str, tile: Tile
    ) -> Media | None:
        found = board_media.find(media_id) if media_id else None
        if isinstance(found, str):
            self._skipped[f"{kind} were left out that are {found}"].append(tile.label)
            return None
        return found


class _BoardMedia:
    """One board's pictures, or its sounds."""

    def __init__(
        self,
        package: Package,
        key: str,
        resources: list[Resource],
        paths: dict[str, str],
        recognise: Callable[[bytes], Media],
    ) -> None:
        self._package, self._key, self._recognise = package, key, recognise
        self._resources = {resource.id: resource for resource in resources}
        self._paths = paths
        self._found: dict[str, Media | str] = {}

    def find(self, media_id: str) -> Media | str:
        """The picture or sound, or why there is none."""
        if media_id not in self._found:
            try:
                self._found[media_id] = self._load(media_id)
            except UnfitMediaError as error:
                self._found[media_id] = str(error)
        return self._found[media_id]

    def _load(self, media_id: str) -> Media:
        resource = self._resources.get(media_id, Resource())
        # A board that lists other ids does not mean this one: ids repeat between boards.
        listed = media_id in self._resources or not self._resources
        path = resource.path or (self._paths.get(media_id, "") if listed else "")
        content = (
            _inline(resource.data) or self._package.file(path, self._key) or _inline(resource.url)
        )
        if content:
            return replace(self._recognise(content), license=resource.license or None)
        if resource.url and not resource.data:
            raise UnfitMediaError("only a web address, which is never fetched")
        raise UnfitMediaError("not in the file")


def _inline(address: str) -> bytes | None:
    """What a data: address holds."""
    kind, _, data = address.strip().partition(",")
    if not kind.lower().startswith("data:"):
        return None
    content = unquote_to_bytes(data.encode(errors="replace"))
    try:
        return base64.b64decode(content + b"==") if kind.lower().endswith("base64") else content
    except ValueError:
        return None


def _menu_ids(boards: dict[str, Board]) -> dict[str, str]:
    """Boards' own ids, if they can be trusted."""
    ids = {key: board.id for key, board in boards.items()}
    distinct = len(set(filter(None, ids.values()))) == len(ids)
    return ids if distinct else {key: stable_id(key) for key in boards}


def _commands(button: Button) -> list[str]:
    return list(filter(None, button.actions or [button.action]))


def _spelled(button: Button) -> str:
    return "".join(command[1:] for command in _commands(button) if command.startswith("+")).strip()


def _action(button: Button, words: str) -> Action | None:
    """None for a button that only works another app's sentence bar, like Clear."""
    if button.ext_speller_action in _OWN_ACTIONS:
        return _OWN_ACTIONS[button.ext_speller_action]
    commands = _commands(button)
    if ":native-keyboard" in commands:
        return Action.KEYBOARD
    edits = {":clear", ":backspace", ":deleteword", ":space"}.issuperset(commands)
    return Action.SAY if not commands or (words and not edits) else None


def _priority(button: Button) -> float:
    priority = button.ext_speller_priority
    return priority if limits.LOWEST_PRIORITY <= priority <= limits.HIGHEST_PRIORITY else 1.0


def _why_skipped(button: Button, label: str) -> str:
    if button.hidden:
        return "Hidden buttons were skipped"
    if not label:
        return "Buttons with no words were skipped"
    return "Buttons for another app’s commands were skipped"


def _summary(skipped: tuple[str, list[str]]) -> str:
    what, labels = skipped
    distinct = list(dict.fromkeys(filter(None, labels)))
    examples = ", ".join(f"“{label[:40]}”" for label in distinct[:_EXAMPLES])
    more = " and others" if len(distinct) > _EXAMPLES else ""
    return f"{what} ({len(labels):,}){f': {examples}{more}' if examples else ''}."
