"""Menus as a plain tree, which is what outlines and tables hold.

A menu that several tiles open is written once, under the nearest of them, with an `anchor`;
the other tiles name that anchor in `opens`.
"""

import hashlib
import re
import unicodedata
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field, replace

from speller.errors import SpellerError
from speller.menus import limits
from speller.menus.tree import Action, Menu, MenuSet, Tile

HOME = "home"
DETAILS = ("cue", "pictogram", "action", "priority", "anchor", "opens")
_INVISIBLE = re.compile(r"[\u200b\ufeff\ud800-\udfff]|\x1b\[[\d;]*m")  # and ANSI colour codes
_BREAKS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]+")


@dataclass(frozen=True)
class Imported:
    """What a file held, and what was skipped."""

    menus: MenuSet
    warnings: tuple[str, ...] = ()


@dataclass
class MenuEntry:
    """One tile as an outline or a table gives it, with the tiles nested under it."""

    label: str
    words: str = ""
    details: dict[str, str] = field(default_factory=dict)  # by the names in DETAILS
    children: list["MenuEntry"] = field(default_factory=list)
    place: str = ""  # the file and line, for messages


def tidy(text: str) -> str:
    """One trimmed line, with accents composed and nothing that cannot be shown or saved."""
    line = _BREAKS.sub(" ", _INVISIBLE.sub("", text)).strip()
    if " " not in line and line.count("\xa0") > 1:  # from a web page; it could never wrap
        line = line.replace("\xa0", " ")
    composed = unicodedata.normalize("NFC", line)
    return composed if len(composed) < len(line) else line  # Arabic vowel marks keep their order


def stable_id(*parts: object) -> str:
    """An id that is the same whenever the same file is read."""
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:16]


def to_menus(entries: list[MenuEntry], warnings: list[str]) -> Imported:
    """Build menus from the home menu's entries, and resolve their links."""
    builder = _Builder()
    builder.add_menu(HOME, "Home", entries)
    return Imported(MenuSet(HOME, builder.linked()).reachable(), (*warnings, *builder.warnings))


class _Builder:
    def __init__(self) -> None:
        self.warnings: list[str] = []
        self._menus: dict[str, Menu] = {}
        self._anchors = {HOME: HOME}
        self._links: dict[str, MenuEntry] = {}  # by tile id

    def add_menu(self, menu_id: str, name: str, entries: list[MenuEntry]) -> None:
        seen: Counter[str] = Counter()
        tiles = []
        for entry in entries:
            seen[entry.label] += 1
            tiles.append(self._tile(stable_id(menu_id, entry.label, seen[entry.label]), entry))
        self._menus[menu_id] = Menu(menu_id, name, tuple(tiles))

    def linked(self) -> dict[str, Menu]:
        return {
            menu.id: replace(menu, tiles=tuple(map(self._link, menu.tiles)))
            for menu in self._menus.values()
        }

    def _tile(self, tile_id: str, entry: MenuEntry) -> Tile:
        tile = Tile(
            tile_id,
            entry.label,
            _action(entry),
            words="" if entry.words == entry.label else entry.words,
            cue=entry.details.get("cue", ""),
            pictogram=entry.details.get("pictogram", ""),
            priority=_priority(entry),
        )
        if "opens" in entry.details and not entry.children:
            self._links[tile_id] = entry
        elif entry.children or tile.action is Action.OPEN:
            return self._opening(tile, entry)
        return tile

    def _opening(self, tile: Tile, entry: MenuEntry) -> Tile:
        if tile.words:
            self.warnings.append(f"{entry.place}: this opens a menu, so its words are not spoken.")
        menu_id = f"menu-{tile.id}"
        self._anchors.setdefault(entry.details.get("anchor", HOME), menu_id)
        self.add_menu(menu_id, entry.label, entry.children)
        return replace(tile, action=Action.OPEN, opens=menu_id)

    def _link(self, tile: Tile) -> Tile:
        if (entry := self._links.get(tile.id)) is None:
            return tile
        if (anchor := entry.details["opens"]) not in self._anchors:
            raise SpellerError(
                f"{entry.place}: this opens “{anchor}”, but no menu has that anchor. "
                "Correct the name, or remove the link."
            )
        return replace(tile, action=Action.OPEN, opens=self._anchors[anchor])


def _action(entry: MenuEntry) -> Action:
    name = entry.details.get("action", Action.SAY)
    try:
        return Action(name.lower())
    except ValueError:
        raise SpellerError(
            f"{entry.place}: “{name}” is not an action. Use one of {', '.join(Action)}."
        ) from None


def _priority(entry: MenuEntry) -> float:
    text = entry.details.get("priority", "1")
    with suppress(ValueError):
        value = float(text.replace(",", "."))
        if limits.LOWEST_PRIORITY <= value <= limits.HIGHEST_PRIORITY:
            return value
    raise SpellerError(
        f"{entry.place}: “{text}” is not a priority. Use a number from "
        f"{limits.LOWEST_PRIORITY:g} to {limits.HIGHEST_PRIORITY:g}; 1 is ordinary."
    )


def to_entries(menus: MenuSet) -> list[MenuEntry]:
    """The home menu's entries. A menu that several tiles open is nested only once."""
    holders = {route[-1].id for route in menus.routes().values() if route}
    shared = dict.fromkeys(t.opens for t in menus.tiles() if t.opens and t.id not in holders)
    anchors = {menu_id: f"menu{n}" for n, menu_id in enumerate(shared, 1)} | {menus.home: HOME}

    def entry(tile: Tile) -> MenuEntry:
        result = MenuEntry(tile.label, tile.words, _details(tile))
        if tile.opens in anchors:
            result.details["anchor" if tile.id in holders else "opens"] = anchors[tile.opens]
        if tile.opens and tile.id in holders:
            result.children = [entry(child) for child in menus.menus[tile.opens].tiles]
        if result.children or "opens" in result.details:
            del result.details["action"]  # children or a link imply it
        return result

    return [entry(tile) for tile in menus.menus[menus.home].tiles]


def _details(tile: Tile) -> dict[str, str]:
    details = {
        "cue": tile.cue,
        "pictogram": tile.pictogram,
        "action": "" if tile.action is Action.SAY else tile.action.value,
        "priority": "" if tile.priority == 1 else f"{tile.priority:g}",
    }
    return {key: value for key, value in details.items() if value}
