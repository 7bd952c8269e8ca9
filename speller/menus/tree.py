"""Menus and their tiles. Menus link to each other by id, so imported boards may loop."""

from collections.abc import Mapping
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
        return self.words or self.label


@dataclass(frozen=True)
class Menu:
    id: str
    name: str
    tiles: tuple[Tile, ...]


@dataclass(frozen=True)
class MenuSet:
    home: str
    menus: Mapping[str, Menu]  # by id
