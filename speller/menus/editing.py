"""Edits. Each takes a MenuSet and gives a new one, in which no other tile has changed its order."""

import textwrap
import uuid
from collections.abc import Mapping
from dataclasses import replace

from speller.errors import SpellerError
from speller.menus.entries import tidy
from speller.menus.tree import Action, Menu, MenuSet, Tile
from speller.tasks.translations import translated

KEPT_SENTENCES = "kept-sentences"  # a menu's id
_LABEL_CHARACTERS = 40
_OFTEN_TIMES, _OFTEN_SHARE = 5, 0.05


def new_id() -> str:
    """A random id for a tile or a menu."""
    return uuid.uuid4().hex[:16]


def locate(menus: MenuSet, tile_id: str) -> tuple[Menu, int]:
    """The menu that holds a tile, and its place there."""
    for menu in menus.menus.values():
        for place, tile in enumerate(menu.tiles):
            if tile.id == tile_id:
                return menu, place
    raise SpellerError("That tile is no longer in the menus. Choose another.")


def add_tile(menus: MenuSet, menu_id: str, tile: Tile, place: int | None = None) -> MenuSet:
    """Add a tile, by default at the end. One that opens a new menu brings it along, empty."""
    tiles = list(menus.menus[menu_id].tiles)
    tiles.insert(len(tiles) if place is None else place, tile)
    if tile.opens and tile.opens not in menus.menus:
        menus = _with(menus, Menu(tile.opens, tile.label, ()))
    return _with(menus, replace(menus.menus[menu_id], tiles=tuple(tiles)))


def menu_tile(label: str, menu_id: str | None = None) -> Tile:
    """A tile that opens the menu `menu_id`, or a new one."""
    return Tile(
        new_id(), label, Action.OPEN, opens=menu_id or new_id(), pictogram="mdi6.folder-outline"
    )


def update_tile(menus: MenuSet, tile: Tile) -> MenuSet:
    """Replace the tile with this id. A menu takes the label of the tile that holds it."""
    menu, place = locate(menus, tile.id)
    renamed = tile.label != menu.tiles[place].label
    tiles = (*menu.tiles[:place], tile, *menu.tiles[place + 1 :])
    menus = _with(menus, replace(menu, tiles=tiles))
    if renamed and tile.opens and menus.routes()[tile.opens][-1:] == (tile,):
        return _with(menus, replace(menus.menus[tile.opens], name=tile.label))
    return menus


def rename_home(menus: MenuSet, name: str) -> MenuSet:
    """The menus with a new name for the home menu."""
    return _with(menus, replace(menus.menus[menus.home], name=name))


def delete_tile(menus: MenuSet, tile_id: str) -> MenuSet:
    """Delete a tile, and the menus that only it led to."""
    rest = _without(menus, tile_id).reachable()
    if not any(tile.speaks for tile in rest.tiles()):
        raise SpellerError("That would leave nothing to say. Add another message first.")
    return rest


def tiles_behind(menus: MenuSet, tile_id: str) -> int:
    """How many other tiles would be deleted with this one."""
    kept = _without(menus, tile_id).routes()
    return sum(len(menu.tiles) for menu in menus.menus.values() if menu.id not in kept)


def move_tile(menus: MenuSet, tile_id: str, menu_id: str, place: int | None = None) -> MenuSet:
    """Move a tile to before the one that is now at `place` in a menu, or to its end."""
    origin, old_place = locate(menus, tile_id)
    if place is not None and origin.id == menu_id and old_place < place:
        place -= 1
    moved = add_tile(_without(menus, tile_id), menu_id, origin.tiles[old_place], place)
    if len(moved.routes()) < len(menus.routes()):
        raise SpellerError("A menu cannot go inside itself. Choose another place for it.")
    return moved


def add_as_menu(menus: MenuSet, other: MenuSet, label: str) -> MenuSet:
    """Put a whole other set behind one new tile at home. Fresh ids let it be added twice."""
    ids = {menu_id: new_id() for menu_id in other.menus}
    for menu in other.menus.values():
        tiles = (replace(t, id=new_id(), opens=t.opens and ids[t.opens]) for t in menu.tiles)
        name = label if menu.id == other.home else menu.name
        menus = _with(menus, replace(menu, id=ids[menu.id], name=name, tiles=tuple(tiles)))
    return add_tile(menus, menus.home, menu_tile(label, ids[other.home]))


def keep_sentence(menus: MenuSet, text: str, language: str = "en") -> MenuSet:
    """Keep a spelled sentence under "My sentences", unless some tile already says it."""
    text = tidy(text)
    if not text or text in menus.messages():
        return menus
    if KEPT_SENTENCES not in menus.routes():
        name = translated("My sentences", language)
        opener = replace(menu_tile(name, KEPT_SENTENCES), pictogram="mdi6.star-outline")
        menus = add_tile(menus, menus.home, opener)
    label = text
    if len(text) > _LABEL_CHARACTERS:
        label = f"{textwrap.wrap(text, _LABEL_CHARACTERS - 1)[0]}…"
    return add_tile(
        menus, KEPT_SENTENCES, Tile(new_id(), label, words="" if label == text else text)
    )


def worth_promoting(menus: MenuSet, uses: Mapping[str, int]) -> list[Tile]:
    """Messages that are often said but are not at home, the most used first."""
    often = max(_OFTEN_TIMES, _OFTEN_SHARE * sum(uses.values()))
    at_home = {tile.message for tile in menus.menus[menus.home].tiles if tile.speaks}
    tiles = (tile for tile in menus.tiles() if tile.speaks and tile.message not in at_home)
    return sorted((t for t in tiles if uses.get(t.id, 0) >= often), key=lambda t: -uses[t.id])


def _with(menus: MenuSet, menu: Menu) -> MenuSet:
    return MenuSet(menus.home, {**menus.menus, menu.id: menu})


def _without(menus: MenuSet, tile_id: str) -> MenuSet:
    menu, place = locate(menus, tile_id)
    return _with(menus, replace(menu, tiles=menu.tiles[:place] + menu.tiles[place + 1 :]))
