"""The menus that a new person starts with: model-written, for a paralysed adult."""

from assets import ASSETS
from speller.menus.editing import rename_home
from speller.menus.outline import parse_outline
from speller.menus.tree import MenuSet
from speller.tasks.translations import translated


def starter_menus(language: str = "en") -> MenuSet:
    """In English, if they have not been translated into `language`."""
    path = ASSETS / "menus" / f"starter-{language}.txt"
    outline = (path if path.exists() else path.with_stem("starter")).read_text(encoding="utf-8")
    menus = parse_outline(outline, "The starter menus").menus
    return rename_home(menus, translated("Home", language))
