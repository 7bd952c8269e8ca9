"""How large menus and their files may be."""

from speller.errors import SpellerError
from speller.menus.tree import MenuSet

TEXT_FILE_MB = 5
OFFICE_TEXT_MB = 20  # what a Word or Excel file unpacks to, pictures aside
BOARD_FILE_MB = 200  # also for all that an archive unpacks to
ARCHIVE_MEMBERS = 20_000
JSON_VALUES = 2_000_000
MEDIA_MB = 10
PHOTO_FILE_MB = 50  # before it is scaled down
PICTURE_MEGAPIXELS = 50
TILES = 20_000
COLUMNS = 100
CELLS = 2_000_000  # empty ones too
LEVELS = 40
TEXT_CHARACTERS = 2_000
LOWEST_PRIORITY, HIGHEST_PRIORITY = 0.1, 100.0


def check_limits(menus: MenuSet, name: str) -> None:
    """Refuse menus that are too large to use. `name` says where they came from."""
    check_tile_count(sum(len(menu.tiles) for menu in menus.menus.values()), name)
    check_level(max(map(len, menus.routes().values())) + 1, name)
    for tile in menus.tiles():
        if max(len(tile.label), len(tile.words), len(tile.cue)) > TEXT_CHARACTERS:
            raise SpellerError(
                f"{name}: the tile “{tile.label[:30]}” has a text over the limit of "
                f"{TEXT_CHARACTERS:,} characters. Shorten it."
            )


def check_tile_count(count: int, name: str) -> None:
    """Raise if there are too many tiles. `name` says where they came from."""
    if count > TILES:
        raise SpellerError(f"{name}: there are over {TILES:,} tiles, the limit. Use fewer.")


def check_table_size(row_count: int, cell_count: int, name: str) -> None:
    """Raise if a table has too many rows or cells."""
    check_tile_count(row_count, name)
    if cell_count > CELLS:
        raise SpellerError(
            f"{name}: there are over {CELLS:,} cells, the limit. Copy the phrases into a new file."
        )


def check_level(level: int, name: str) -> None:
    """Raise if a menu at this level, where home is 1, is nested too deeply."""
    if level > LEVELS:
        raise SpellerError(
            f"{name}: menus are nested over {LEVELS} levels deep, the limit. Move some further up."
        )
