"""The parts of an Open Board file that matter here, read as loosely as real tools write them."""

import json
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ValidationError, model_validator

from fileio.text_files import decode_text
from speller.errors import SpellerError
from speller.menus import limits
from speller.menus.entries import tidy

FORMAT = "open-board-0.1"
EXTENSION_FORMAT = 1  # of the ext_speller_ fields


def _text(value: object) -> str:
    """Ids and labels also come as numbers."""
    return tidy(str(value)) if isinstance(value, str | int | float) else ""


def _texts(value: object) -> dict[str, str]:
    fields = value if isinstance(value, dict) else {}
    return {_text(key): text for key, item in fields.items() if (text := _text(item))}


def _records(value: object) -> object:
    """A list without its gaps. Some tools write an object keyed by id."""
    if isinstance(value, dict):
        return [{"id": key} | item for key, item in value.items() if isinstance(item, dict)]
    return [item for item in value if isinstance(item, dict)] if isinstance(value, list) else value


def _row(value: object) -> object:
    """Some grids are one flat list of ids."""
    return value if isinstance(value, list) else [value]


Text = Annotated[str, BeforeValidator(_text)]
Texts = Annotated[dict[str, str], BeforeValidator(_texts)]


class Part(BaseModel):
    """Any object in a board file. A null or empty field counts as missing."""

    @model_validator(mode="before")
    @classmethod
    def _without_nulls(cls, fields: Any) -> Any:
        if not isinstance(fields, dict):
            return fields
        return {key: value for key, value in fields.items() if value not in (None, "", [])}


class Resource(Part):
    """An image or a sound."""

    id: Text = ""
    data: str = ""
    path: Text = ""
    url: str = ""
    license: Texts = {}


class Button(Part):
    """A board's button, which becomes a tile."""

    id: Text = ""
    label: Text = ""
    vocalization: Text = ""
    image_id: Text = ""
    sound_id: Text = ""
    action: Text = ""
    actions: list[Text] = []
    hidden: bool = False
    load_board: Texts = {}
    ext_speller_action: Text = ""
    ext_speller_cue: Text = ""
    ext_speller_pictogram: Text = ""
    ext_speller_priority: float = 1.0


class Grid(Part):
    """Buttons' ids, row by row."""

    order: list[Annotated[list[Text], BeforeValidator(_row)]] = []


class BoardPage(Part):
    """Anything that has a grid: a board, or one of its pages."""

    grid: Grid = Grid()


class Board(BoardPage):
    """One board, which becomes a menu."""

    id: Text = ""
    name: Text = ""
    locale: Text = ""
    url: Text = ""
    data_url: Text = ""
    license: Texts = {}
    buttons: Annotated[list[Button], BeforeValidator(_records)] = []
    images: Annotated[list[Resource], BeforeValidator(_records)] = []
    sounds: Annotated[list[Resource], BeforeValidator(_records)] = []
    strings: dict[str, Texts] = {}
    pages: list[BoardPage] = []  # AAC Launchpad's place for the grid
    ext_speller_format: int = 0
    ext_speller_boards: list["Board"] = []  # in an .obf, the menus below home

    def buttons_in_order(self) -> list[Button]:
        """Row by row, and then those that the grid leaves out."""
        rows = (row for page in (self, *self.pages) for row in page.grid.order)
        cells = dict.fromkeys(cell for row in rows for cell in row if cell)
        places = {cell: place for place, cell in enumerate(cells)}
        return sorted(self.buttons, key=lambda button: places.get(button.id, len(places)))

    def translated(self, text: str) -> str:
        """The text as the board's `strings` give it in its own locale, if they do."""
        strings = self.strings.get(self.locale) or self.strings.get(self.locale[:2], {})
        return strings.get(text, text)


class Paths(Part):
    """The archive's member for each board, image and sound, by id."""

    boards: Texts = {}
    images: Texts = {}
    sounds: Texts = {}


class Manifest(Part):
    """An .obz archive's `manifest.json`."""

    root: Text = ""
    paths: Paths = Paths()


P = TypeVar("P", bound=Part)


def parse(content: bytes, shape: type[P], name: str, encoding: str | None) -> P:
    """Read JSON bytes as `shape`, or raise a message that names the file and the cause."""
    advice = "Export it again from the app that made it."
    try:
        return shape.model_validate(json.loads(decode_text(content, name, encoding), strict=False))
    except json.JSONDecodeError as error:
        cause = f", line {error.lineno}: this is not an Open Board file, or it is damaged"
    except ValidationError as error:
        field = ".".join(map(str, error.errors()[0]["loc"][:4])) or "the whole"
        cause = f": this is not an Open Board file ({tidy(field)} is of the wrong kind)"
    except (RecursionError, ValueError):
        cause = ": its JSON is nested too deeply, or holds an endless number"
    raise SpellerError(f"{name}{cause}. {advice}")


def check_values(count: int, name: str) -> None:
    """Raise if `count` JSON values are over the limit."""
    if count > limits.JSON_VALUES:
        raise SpellerError(
            f"{name} holds over {limits.JSON_VALUES:,} JSON values, the limit. Export fewer boards."
        )


def count_values(content: bytes) -> int:
    """An upper bound on the JSON values, found before parsing makes them take up memory."""
    return sum(map(content.count, (b",", b"[", b"{")))
