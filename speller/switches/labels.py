"""The tiles that a switch adds to a person's own, in their language."""

from dataclasses import astuple, dataclass

from speller.menus.tree import Action, Tile
from speller.tasks.translations import translated


@dataclass(frozen=True)
class Labels:
    say: str = "Say"
    delete: str = "Delete"
    space: str = "Space"
    back: str = "Back"
    keyboard: str = "Keyboard"
    more: str = "More"
    leave: str = "Menus"
    wake: str = "Wake up"
    yes: str = "Yes"
    no: str = "No"
    help: str = "Call for help"
    help_words: str = "I need help."
    mistake: str = "That was a mistake"
    pause: str = "Pause"
    dont_know: str = "I don't know"

    @property
    def help_tile(self) -> Tile:
        return Tile("added:help", self.help, Action.CALL, self.help_words, pictogram="mdi6.bell")

    @property
    def essential_tiles(self) -> tuple[Tile, ...]:
        return (
            Tile("added:keyboard", self.keyboard, Action.KEYBOARD, pictogram="mdi6.keyboard"),
            Tile("added:mistake", self.mistake, Action.MISTAKE, pictogram="mdi6.undo"),
            Tile("added:pause", self.pause, Action.PAUSE, pictogram="mdi6.pause"),
            self.help_tile,
        )


def labels_in(code: str) -> Labels:
    return Labels(*(translated(english, code) for english in astuple(Labels())))
