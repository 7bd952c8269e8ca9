"""A stand-in for the patient, who sees only the view and knows their way round the menus."""

from dataclasses import dataclass
from typing import Protocol

from drivers.recording import REST
from speller.switches.keyboard import text_after
from speller.switches.pages import key_of
from speller.switches.switch import Layout, Role, ShownTile, View
from speller.switches.tree import WAKE, Tree


class Wish(Protocol):
    """What a stand-in is trying to choose."""

    def tile_in(self, view: View) -> ShownTile | None:
        """The tile that leads on from `view`, or None to rest."""


def task_for(wish: Wish | None, view: View) -> str:
    """What someone with that wish does in a trial on `view`. With no wish, they rest."""
    tile = wish.tile_in(view) if wish else None
    if tile is None:
        return REST
    return tile.task or view.otherwise or REST


@dataclass(frozen=True)
class TileWish:
    """A message or an answer: the keys of the tiles on the way there."""

    route: tuple[str, ...]

    def tile_in(self, view: View) -> ShownTile | None:
        """The shown tile that is furthest along the route, or else the way back."""
        shown = {tile.key: tile for tile in view.tiles}
        for key in (*reversed(self.route), WAKE, "leave", "back"):
            if key in shown:
                return shown[key]
        return None


@dataclass(frozen=True)
class TurnWish:
    """To take one tile, such as a menu or Back, and to rest once the screen has turned."""

    key: str
    path: tuple[str, ...]

    def tile_in(self, view: View) -> ShownTile | None:
        """The wanted tile, or None once another menu is showing."""
        if view.path != self.path:
            return None
        return next((tile for tile in view.tiles if tile.key == self.key), None)


@dataclass(frozen=True)
class SentenceWish:
    """To type `text`, and then to say it unless `say` is off."""

    text: str
    to_keyboard: TileWish
    takes_words: bool = True
    say: bool = True

    def tile_in(self, view: View) -> ShownTile | None:
        """The way to the keyboard, and there the next key or word, Back, or Say."""
        if view.layout is not Layout.KEYBOARD:
            return self.to_keyboard.tile_in(view)
        key = self._key_after(view.text, view)
        return next((tile for tile in view.tiles if tile.key == key), None)

    def _key_after(self, typed: str, view: View) -> str | None:
        whole = self.text.rstrip() + " " if self.say else self.text
        if not whole.startswith(typed):
            return "back"
        if self.say and typed.rstrip() == whole.rstrip():
            return "say"
        for tile in view.tiles:
            if (
                self.takes_words
                and tile.role is Role.WORD
                and whole.startswith(text_after(view, tile))
            ):
                return tile.key
        return f"key:{whole[len(typed)]}" if typed != whole else None


def wish_to_say(tree: Tree, tile_id: str) -> TileWish:
    """The wish to choose that tile of the menus."""
    return TileWish(tree.route(f"tile:{tile_id}"))


def wish_to_spell(tree: Tree, sentence: str, *, takes_words: bool = True) -> SentenceWish:
    """The wish to type and say `sentence`, less what the keyboard cannot type."""
    text = tree.keyboard.typable(sentence).rstrip()
    return SentenceWish(text, _to_keyboard(tree), takes_words)


def wish_to_answer(place: int) -> TileWish:
    """The wish to give a question's answer at `place`, counted from 0."""
    return TileWish((f"answer:{place}",))


def wish_for(tree: Tree, view: View, key: str) -> Wish:
    """The wish of someone who is after the shown tile `key`.

    It is over when an outcome comes, or when its `tile_in` gives None.
    """
    tile = next(tile for tile in view.tiles if tile.key == key)
    if view.layout is Layout.KEYBOARD and tile.role not in (Role.HELP, Role.LEAVE):
        text = text_after(view, tile)
        return SentenceWish(text, _to_keyboard(tree), say=tile.role is Role.SAY)
    if tile.role in (Role.MESSAGE, Role.HELP):
        return TileWish(tree.route(key) or (key,))
    return TurnWish(key, view.path)


def _to_keyboard(tree: Tree) -> TileWish:
    return TileWish(tree.route(key_of(tree.ends[tree.keyboard.address])))
