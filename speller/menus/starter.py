"""The menus that a new person starts with: model-written, for a paralysed adult."""

from assets import ASSETS
from speller.menus.outline import parse_outline
from speller.menus.tree import MenuSet


def starter_menus() -> MenuSet:
    outline = (ASSETS / "menus" / "starter.txt").read_text(encoding="utf-8")
    return parse_outline(outline, "The starter menus").menus
