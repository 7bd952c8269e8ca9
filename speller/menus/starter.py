"""The menus that a new person starts with: model-written, for a paralysed adult."""

from dataclasses import replace

from assets import ASSETS
from speller.menus.editing import add_as_menu, rename_home
from speller.menus.outline import parse_outline
from speller.menus.tree import Menu, MenuSet, Tile
from speller.tasks.translations import translated


def starter_menus(language: str = "en") -> MenuSet:
    """In English, if they have not been translated into `language`."""
    path = ASSETS / "menus" / f"starter-{language}.txt"
    outline = (path if path.exists() else path.with_stem("starter")).read_text(encoding="utf-8")
    menus = parse_outline(outline, "The starter menus").menus
    return rename_home(menus, translated("Home", language))


def with_own_tiles(starter: MenuSet, edited: MenuSet, label: str) -> MenuSet:
    """`starter`, and behind one more tile all that `edited` has and no starter menus have."""
    codes = [path.stem.partition("-")[2] for path in (ASSETS / "menus").glob("starter*.txt")]
    stock = {_content(tile) for code in codes for tile in starter_menus(code).tiles()}
    own: dict[str, Menu] = {}

    def is_own(tile: Tile) -> bool:
        return (tile.opens is not None and keep(tile.opens)) or _content(tile) not in stock

    def keep(menu_id: str) -> bool:
        menu = edited.menus[menu_id]
        if menu_id not in own:
            own[menu_id] = menu  # a board may link back to it
            own[menu_id] = replace(menu, tiles=tuple(filter(is_own, menu.tiles)))
        return bool(own[menu_id].tiles)

    if not keep(edited.home):
        return starter
    kept = MenuSet(edited.home, own)
    return add_as_menu(starter, MenuSet(edited.home, {at: own[at] for at in kept.routes()}), label)


def _content(tile: Tile) -> Tile:
    return replace(tile, id="", opens=None)
