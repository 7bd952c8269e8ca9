"""The one tree of choices that all three switches work on: menus, and under them the keyboard."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial
from typing import TYPE_CHECKING

import numpy as np

from drivers.recording import Floats
from speller.menus.tree import Action, MenuSet, Tile
from speller.switches.keyboard import Keyboard, LoadLanguage
from speller.switches.pages import END, HOME, Choice, Page, key_of, shown
from speller.switches.switch import (
    DEFAULTS,
    Layout,
    Meaning,
    Options,
    Outcome,
    Role,
    ShownTile,
    View,
)
from speller.switches.unfolding import Branch, labels_in, unfold

if TYPE_CHECKING:
    from speller.language.model import LanguageModel


MEANINGS = {Action.SAY: Meaning.MESSAGE, Action.CALL: Meaning.CALL, Action.MISTAKE: Meaning.MISTAKE}
WAKE = "wake"

FLOOR = 0.5  # of a message's share in an even menu, which no message falls below
HEAVIEST = 1e6  # the limit of a tile's weight, which is its priority plus its uses
ESSENTIAL_SHARES = {
    Action.CALL: 0.05,
    Action.KEYBOARD: 0.03,
    Action.MISTAKE: 0.015,
    Action.PAUSE: 0.008,
}


class Tree:
    """Every menu, message and text at its address, with its prior."""

    def __init__(
        self,
        menus: MenuSet,
        options: Options = DEFAULTS,
        uses: Mapping[str, int] | None = None,
        language: LoadLanguage | None = None,
    ) -> None:
        self._labels = labels_in(options.language)
        home, call = unfold(menus, self._labels, options.tiles_per_page)
        self._addresses = _addresses(home)
        self._branches = {address: branch for branch, address in self._addresses.items()}
        self.call_address = self._addresses[call]
        self._call = Choice(shown(call.tile, Role.HELP), self.call_address)
        # What can be chosen in the menus, by address. The keyboard counts as one.
        self.ends = {self.call_address: call.tile} | {
            address: branch.tile
            for branch, address in self._addresses.items()
            if branch.tile.action is not Action.OPEN
        }
        shares = prior_shares(list(self.ends.values()), uses or {})
        self.priors: dict[str, float] = dict(zip(self.ends, shares.tolist(), strict=True))
        door = next(at for at, tile in self.ends.items() if tile.action is Action.KEYBOARD)
        load = language or partial(_general_language, options.language)
        self.keyboard = Keyboard(self._menu_page(door), self._call, self._labels, load)

    def page(self, address: str) -> Page:
        """The page of a menu, or of the keyboard."""
        if address.startswith(self.keyboard.address):
            return self.keyboard.page(address)
        return self._menu_page(address)

    @property
    def standby(self) -> Page:
        """The page that offers only waking, and help."""
        wake = ShownTile(WAKE, self._labels.wake, Role.MENU, pictogram="mdi6.weather-sunny")
        return Page(HOME, HOME, Layout.STANDBY, (), (Choice(wake, HOME), self._call))

    def outcome(self, address: str, probability: float | None, trials: int) -> Outcome | None:
        """What choosing `address` says. The pause says nothing."""
        if (tile := self.ends.get(address)) is None:
            return Outcome(Meaning.MESSAGE, self.keyboard.sentence_at(address), probability, trials)
        meaning = MEANINGS.get(tile.action)
        return Outcome(meaning, tile.message, probability, trials, tile) if meaning else None

    def route(self, key: str) -> tuple[str, ...]:
        """The keys of the tiles from the home menu to the tile `key`; none if it has no place."""
        for branch, address in self._addresses.items():
            if key_of(branch.tile) == key:
                return tuple(key_of(tile) for tile in self._tiles_to(address)[1:])
        return ()

    def previews(self, menu_id: str) -> tuple[View, ...]:
        """A menu's pages with no tasks on them; none if the patient cannot reach it."""
        for branch in self._addresses:
            if branch.tile.action is Action.OPEN and branch.tile.opens == menu_id:
                return tuple(page.view({}) for page in self._pages_of(branch))
        return ()

    def _pages_of(self, branch: Branch) -> Iterator[Page]:
        yield self._menu_page(self._addresses[branch])
        for child in branch.children:
            if child.is_group:
                yield from self._pages_of(child)

    def _menu_page(self, address: str) -> Page:
        choices = list(self._own_choices(address))
        if address != HOME:
            back = ShownTile("back", self._labels.back, Role.BACK, pictogram="mdi6.arrow-left")
            choices.append(Choice(back, HOME))
        if all(choice.address != self.call_address for choice in choices):
            choices.append(self._call)
        path = tuple(tile.label for tile in self._tiles_to(address))
        return Page(address, _parent(address), Layout.MENU, path, tuple(choices))

    def _own_choices(self, address: str) -> Iterator[Choice]:
        offered = set()
        for child in self._branches[address].children:
            target = self._addresses.get(child.same_as or child)
            if target is None or address.startswith(target) or target in offered:
                continue  # a link to an empty menu, to where Back leads, or twice to one place
            offered.add(target)
            if target == self.call_address:
                yield self._call
            else:
                role = Role.MESSAGE if target.endswith(END) else Role.MENU
                tile = shown(child.tile, role, self._section(target))
                yield Choice(tile, target, shortcut=bool(child.same_as))

    def _section(self, address: str) -> int | None:
        """The place, among the home menu's menus, of the one that `address` lies under."""
        tops = (self._addresses.get(child, END) for child in self._branches[HOME].children)
        menus = (top for top in tops if not top.endswith(END))
        return next((place for place, top in enumerate(menus) if address.startswith(top)), None)

    def _tiles_to(self, address: str) -> list[Tile]:
        tiles = [self._branches[address].tile]
        while address != HOME:
            address = _parent(address)
            tiles.append(self._branches[address].tile)
        return tiles[::-1]


def _addresses(home: Branch) -> dict[Branch, str]:
    addresses = {home: HOME}
    for branch in home.walk():
        for place, child in enumerate(branch.children):
            if not child.same_as:
                opens = child.tile.action in (Action.OPEN, Action.KEYBOARD)
                addresses[child] = f"{addresses[branch]}{place}{'/' if opens else END}"
    return addresses


def _parent(address: str) -> str:
    return address[: address.rfind("/", 0, -1) + 1]


@cache
def _general_language(code: str) -> "LanguageModel":
    from speller.language.model import LanguageModel

    return LanguageModel(code)


def prior_shares(tiles: Sequence[Tile], uses: Mapping[str, int]) -> Floats:
    """The share of each tile, from its priority and from how often it was chosen."""
    weights = np.array([tile.priority + uses.get(tile.id, 0) for tile in tiles], dtype=float)
    weights = np.nan_to_num(weights, nan=1.0).clip(1 / HEAVIEST, HEAVIEST)
    floors = np.full(len(tiles), FLOOR / len(tiles))
    actions = [tile.action for tile in tiles]
    for action, share in ESSENTIAL_SHARES.items():
        if action in actions:
            first = actions.index(action)
            floors[first] = max(floors[first], share)
    excess = np.maximum(weights / weights.sum() - floors, 0)
    return np.asarray(floors + (1 - floors.sum()) * excess / excess.sum())
