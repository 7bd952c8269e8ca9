"""The paper board, for when the computer is off: a partner points along rows until a "yes"."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil
from pathlib import Path

from PySide6.QtCore import QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPagedPaintDevice, QPageLayout, QPainter, QPdfWriter, QPen

from drivers.atomic import replacing
from speller.errors import SpellerError
from speller.language.alphabets import DIGITS, LANGUAGES, STOPS
from speller.menus.tree import Action, Menu, MenuSet, Tile
from speller.ui.editor.icons import tile_image
from speller.ui.jobs import Progress
from speller.ui.patient.lettering import fit, lay_out

_COLUMNS, _ROWS = 4, 3
_LETTER_COLUMNS = 8
_WIDTH = 1100  # of a page, in the units of every size here
_HEAD, _FOOT, _GAP = 64, 34, 5
_INSTRUCTIONS = (
    "Agree on a sign for yes. Point to each row in turn and wait for the sign, then to each tile "
    "in that row. Read the choice aloud to check it."
)


@dataclass(frozen=True)
class Cell:
    label: str
    note: str = ""  # the words, or the page to turn to
    image: QImage | None = None


@dataclass(frozen=True)
class Sheet:
    title: str
    cells: tuple[Cell, ...]
    columns: int = _COLUMNS


def paper_sheets(menus: MenuSet, language: str) -> list[Sheet]:
    """Every menu, then the alphabet. For the GUI thread, where pictograms are drawn."""
    pages = [page for menu in menus.reachable().menus.values() for page in _pages(menu)]
    first_pages = {menu.id: number for number, (menu, _) in reversed(list(enumerate(pages, 1)))}

    def cell(tile: Tile) -> Cell:
        page = (
            len(pages) + 1 if tile.action is Action.KEYBOARD else first_pages.get(tile.opens or "")
        )
        note = f"Turn to page {page}" if page else tile.words
        return Cell(tile.label, note, tile_image(tile, "black", 240))

    sheets = []
    for number, (menu, tiles) in enumerate(pages, 1):
        goes_on = number < len(pages) and pages[number][0] is menu
        title = f"{menu.name} (more on the next page)" if goes_on else menu.name
        sheets.append(Sheet(title, tuple(map(cell, tiles))))
    return [*sheets, _alphabet(language)]


def _pages(menu: Menu) -> Iterator[tuple[Menu, tuple[Tile, ...]]]:
    size = _COLUMNS * _ROWS
    for start in range(0, len(menu.tiles) or 1, size):
        yield menu, menu.tiles[start : start + size]


def _alphabet(code: str) -> Sheet:
    language = LANGUAGES.get(code, LANGUAGES["en"])
    labels = language.labels
    keys = (*language.letters, labels.space, labels.delete, *STOPS, *DIGITS)
    return Sheet(labels.keyboard, tuple(map(Cell, keys)), _LETTER_COLUMNS)


def write_pdf(sheets: list[Sheet], path: Path, progress: Progress) -> None:
    with replacing(path) as scratch:
        writer = QPdfWriter(str(scratch))
        writer.setTitle("Paper board")
        writer.setPageOrientation(QPageLayout.Orientation.Landscape)
        writer.setPageMargins(QMarginsF(10, 10, 10, 10), QPageLayout.Unit.Millimeter)
        paint_sheets(sheets, writer, progress)
        del writer  # Windows renames no open file


def paint_sheets(sheets: list[Sheet], device: QPagedPaintDevice, progress: Progress) -> None:
    painter = QPainter()
    if not painter.begin(device):
        raise SpellerError("The paper board could not be started. Check the printer or the disk.")
    try:
        painter.scale(scale := device.width() / _WIDTH, scale)
        for number, sheet in enumerate(sheets, 1):
            progress(number, len(sheets))
            if number > 1:
                device.newPage()
            _paint_sheet(painter, sheet, number, device.height() / scale)
    finally:
        painter.end()


def _paint_sheet(painter: QPainter, sheet: Sheet, number: int, height: float) -> None:
    painter.setPen(QPen(Qt.GlobalColor.black, 1.5))
    _write(painter, sheet.title, QRectF(140, 0, _WIDTH - 280, _HEAD - 10), 32, bold=True)
    _write(painter, f"Page {number}", QRectF(_WIDTH - 130, 0, 130, _HEAD - 10), 24)
    _write(painter, _INSTRUCTIONS, QRectF(0, height - _FOOT, _WIDTH, _FOOT), 14)
    rows = max(_ROWS, ceil(len(sheet.cells) / sheet.columns))
    width, row_height = _WIDTH / sheet.columns, (height - _HEAD - _FOOT) / rows
    for place, cell in enumerate(sheet.cells):
        down, across = divmod(place, sheet.columns)
        box = QRectF(across * width, _HEAD + down * row_height, width, row_height)
        _paint_cell(painter, cell, box.adjusted(_GAP, _GAP, -_GAP, -_GAP))


def _paint_cell(painter: QPainter, cell: Cell, box: QRectF) -> None:
    painter.drawRoundedRect(box, 12, 12)
    rest = box.adjusted(8, 8, -8, -8)
    if cell.image is not None:
        side = box.height() * 0.42
        size = cell.image.size().toSizeF().scaled(side, side, Qt.AspectRatioMode.KeepAspectRatio)
        painter.drawImage(
            QRectF(QPointF(box.center().x() - size.width() / 2, rest.top()), size), cell.image
        )
        rest.setTop(rest.top() + side)
    if cell.note:
        _write(painter, cell.note, rest.adjusted(0, rest.height() - 40, 0, 0), 16)
        rest.setBottom(rest.bottom() - 40)
    _write(painter, cell.label, rest, 56 if len(cell.label) == 1 else 28, bold=True)


def _write(painter: QPainter, text: str, box: QRectF, size: int, *, bold: bool = False) -> None:
    shown, size = fit(text, size, bold, box.width(), box.height())
    layout = lay_out(shown, size, bold, box.width(), Qt.AlignmentFlag.AlignHCenter)
    layout.draw(painter, QPointF(box.left(), box.center().y() - layout.boundingRect().height() / 2))
