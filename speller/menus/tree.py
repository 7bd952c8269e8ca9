"""Menus and their tiles. Menus link to each other by id, so imported boards may loop."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum


class Action(StrEnum):
    """What choosing a tile does."""

    SAY = "say"
    OPEN = "open"
    CALL = "call"  # says its words, and rings until a caregiver answers
    MISTAKE = "mistake"  # says its words, and withdraws the last message
    KEYBOARD = "keyboard"
    PAUSE = "pause"


@dataclass(frozen=True)
class Media:
    """A photo or a sound, held whole so that no link can break."""

    content: bytes
    content_type: str
    license: Mapping[str, str] | None = None


@dataclass(frozen=True)
class Tile:
    """One choice in a menu: what it shows, and what choosing it does."""

    id: str  # unique among all the menus, and kept through edits
    label: str
    action: Action = Action.SAY
    words: str = ""  # what is spoken, if it is not the label
    opens: str | None = None  # a menu's id, for Action.OPEN
    cue: str = ""  # a shorter name for spoken prompts
    pictogram: str = ""  # a qtawesome name, like "mdi6.cup-water"
    picture: Media | None = None
    sound: Media | None = None
    priority: float = 1.0  # how many times likelier than an ordinary tile

    @property
    def message(self) -> str:
        """What is spoken: the words, or else the label."""
        return self.words or self.label

    @property
    def speaks(self) -> bool:
        """Whether choosing it says something."""
        return self.action in (Action.SAY, Action.CALL, Action.MISTAKE)


@dataclass(frozen=True)
class Menu:
    """A named list of tiles, in the order in which they are shown."""

    id: str
    name: str
    tiles: tuple[Tile, ...]
    license: Mapping[str, str] | None = None  # an imported board's, kept for export


@dataclass(frozen=True)
class MenuSet:
    """All of a person's menus. `home` is the id of the one that they start from."""

    home: str
    menus: Mapping[str, Menu]  # by id

    def tiles(self) -> Iterator[Tile]:
        """Every tile of every menu, once."""
        return (tile for menu in self.menus.values() for tile in menu.tiles)

    def messages(self) -> list[str]:
        """Each distinct spoken text."""
        return list(dict.fromkeys(tile.message for tile in self.tiles() if tile.speaks))

    def routes(self) -> dict[str, tuple[Tile, ...]]:
        """For each menu that can be reached, nearest first: the fewest tiles that lead to it."""
        routes: dict[str, tuple[Tile, ...]] = {self.home: ()}
        waiting = [self.home]
        for menu_id in waiting:
            for tile in self.menus[menu_id].tiles:
                if tile.opens and tile.opens in self.menus and tile.opens not in routes:
                    routes[tile.opens] = (*routes[menu_id], tile)
                    waiting.append(tile.opens)
        return routes

    def reachable(self) -> "MenuSet":
        """Without the menus that nothing leads to."""
        return MenuSet(self.home, {menu_id: self.menus[menu_id] for menu_id in self.routes()})
