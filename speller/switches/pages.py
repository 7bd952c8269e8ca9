"""The pages of the tree of choices, and the addresses that tie them together.

An address is a string, and all that lies under a place starts with that place's address: "2/" is
the third tile of the home menu, and "2/0/" the first tile in there. On the keyboard the address
goes on with the text itself. The address of something that can be said ends in `END`.
"""

from dataclasses import dataclass
from functools import cached_property

from speller.errors import SpellerError
from speller.menus.tree import Tile
from speller.switches.switch import Layout, Role, ShownTile, View

HOME = ""
END = "\n"


@dataclass(frozen=True)
class Choice:
    """A tile. It stands for all under its address that no deeper tile of its page stands for."""

    tile: ShownTile
    address: str | None  # None if it cannot be chosen now
    share: float = 0.0  # of its page's prior, if it lies under the page
    shortcut: bool = False  # another tile of the page leads there too, by a longer way


@dataclass(frozen=True)
class Page:
    """One screenful of choices."""

    address: str
    parent: str
    layout: Layout
    path: tuple[str, ...]
    choices: tuple[Choice, ...]
    text: str = ""

    @cached_property
    def offered(self) -> dict[str, Choice]:
        """The tiles that can be chosen, by address."""
        return {choice.address: choice for choice in self.choices if choice.address is not None}

    @cached_property
    def children(self) -> list[str]:
        """The addresses of the pages one step down."""
        below = (at for at in self.offered if at.startswith(self.address) and at != self.address)
        return [at for at in below if not (at.endswith(END) or self.offered[at].shortcut)]

    @property
    def shares(self) -> dict[str, float]:
        """By address: the share of this page's prior that lies there."""
        return {address: choice.share for address, choice in self.offered.items() if choice.share}

    def destination(self, key: str) -> str | None:
        """Where the tile `key` leads."""
        for choice in self.choices:
            if choice.tile.key == key:
                going_back = choice.tile.role is Role.BACK and choice.address is not None
                return self.parent if going_back else choice.address
        raise SpellerError("That tile is no longer on the screen. Choose again.")

    def view(
        self,
        tasks: dict[str, str],
        beliefs: dict[str, float] | None = None,
        otherwise: str | None = None,
        *,
        dimmed: bool = False,
    ) -> View:
        """The page with a task and a belief on the tiles at those addresses."""
        tiles = tuple(
            choice.tile
            if (address := choice.address) is None
            else _dressed(choice.tile, tasks.get(address), beliefs[address] if beliefs else None)
            for choice in self.choices
        )
        return View(self.layout, self.path, tiles, self.text, otherwise, dimmed=dimmed)


def key_of(tile: Tile) -> str:
    """The key under which a menu's tile is shown."""
    return f"tile:{tile.id}"


def shown(tile: Tile, role: Role, section: int | None = None) -> ShownTile:
    """A menu's tile as a view shows it, with no task yet."""
    return ShownTile(
        key_of(tile),
        tile.label,
        role,
        cue=tile.cue,
        pictogram=tile.pictogram,
        picture=tile.picture,
        says=tile.message if tile.speaks else "",
        section=section,
    )


def _dressed(tile: ShownTile, task: str | None, belief: float | None) -> ShownTile:
    # Three times as quick as dataclasses.replace, for sixty keys a trial.
    return ShownTile(
        tile.key, tile.label, tile.role, task, belief, tile.cue, tile.pictogram, tile.picture,
        tile.cued, tile.says, tile.section,
    )  # fmt: skip
