"""The paper board, for when the computer is off: a partner points along rows until a "yes"."""

from dataclasses import dataclass
from math import ceil
from pathlib import Path

from PySide6.QtCore import QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPagedPaintDevice, QPageLayout, QPainter, QPdfWriter, QPen

from decoding.progress import Progress
from fileio.atomic import replacing
from speller.errors import SpellerError
from speller.language.alphabets import DIGITS, LANGUAGES, STOPS
from speller.menus.tree import MenuSet
from speller.switches.pages import HOME, Page
from speller.switches.switch import Options, ShownTile
from speller.switches.tree import Tree
from speller.switches.unfolding import labels_in
from speller.tasks.translations import caregivers_language, tr, translated
from speller.ui.editor.tile_display import tile_image
from speller.ui.patient.lettering import fit, lay_out

_COLUMNS, _ROWS = 4, 3
_LETTER_COLUMNS = 9
_WIDTH = 1100  # of a page, in the units of every size here
_HEAD, _FOOT, _GAP = 64, 54, 5
_INSTRUCTIONS = (
    "Agree on a sign for yes. Point to each row in turn and wait for the sign, then to each tile "
    "in that row. Read the choice aloud to check it."
)


@dataclass(frozen=True)
class Cell:
    """One box on the paper board."""

    label: str
    note: str = ""  # the words, or the page to turn to
    image: QImage | None = None


@dataclass(frozen=True)
class Sheet:
    """One printed page of the paper board."""

    title: str
    cells: tuple[Cell, ...]
    columns: int = _COLUMNS
    language: str = "en"  # the patient's


def paper_sheets(menus: MenuSet, language: str) -> list[Sheet]:
    """The screen's own pages, then the alphabet. It draws pictograms, so needs the GUI thread."""
    tree = Tree(menus, Options(tiles_per_page=_COLUMNS * _ROWS, language=language))
    pages = [tree.page(HOME)]
    for page in pages:
        pages += [tree.page(at) for at in page.children if at != tree.keyboard.address]
    addresses = [*(page.address for page in pages), tree.keyboard.address]
    notes = {address: tile.words for address, tile in tree.ends.items()}
    notes |= {address: _turn_to(n, language) for n, address in enumerate(addresses, 1)}
    return [*(_sheet(page, notes, language) for page in pages), _alphabet(language)]


def _turn_to(page: int, language: str) -> str:
    return translated("Turn to page {number}", language).format(number=page)


def _sheet(page: Page, notes: dict[str, str], language: str) -> Sheet:
    """`notes` are by the address that a tile leads to."""

    def cell(tile: ShownTile) -> Cell:
        address = page.destination(tile.key)
        note = "" if address is None else notes.get(address, "")
        return Cell(tile.label, note, tile_image(tile, "black", 240))

    cells = tuple(cell(choice.tile) for choice in page.choices)
    return Sheet(" › ".join(page.path[-3:]), cells, language=language)


def _alphabet(code: str) -> Sheet:
    language = LANGUAGES.get(code, LANGUAGES["en"])
    labels = labels_in(code)
    keys = (*language.letters, labels.space, labels.delete, *STOPS, *DIGITS)
    back = Cell(labels.leave, _turn_to(1, code))
    return Sheet(labels.keyboard, (*map(Cell, keys), back), _LETTER_COLUMNS, code)


def write_pdf(sheets: list[Sheet], path: Path, progress: Progress) -> None:
    """Write the sheets as a landscape PDF, replacing `path` atomically."""
    with replacing(path) as scratch:
        writer = QPdfWriter(str(scratch))
        writer.setTitle(tr("Paper board"))
        writer.setPageOrientation(QPageLayout.Orientation.Landscape)
        writer.setPageMargins(QMarginsF(10, 10, 10, 10), QPageLayout.Unit.Millimeter)
        paint_sheets(sheets, writer, progress)
        del writer  # Windows renames no open file


def paint_sheets(sheets: list[Sheet], device: QPagedPaintDevice, progress: Progress) -> None:
    """Paint one sheet on each page of a printer or a PDF writer."""
    painter = QPainter()
    if not painter.begin(device):
        raise SpellerError(
            tr("The paper board could not be started. Check the printer or the disk.")
        )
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
    page = translated("Page {number}", sheet.language).format(number=number)
    _write(painter, page, QRectF(_WIDTH - 130, 0, 130, _HEAD - 10), 24)
    # The partner may speak either language.
    languages = dict.fromkeys((sheet.language, caregivers_language()))
    for line, language in enumerate(languages):
        room = _FOOT / len(languages)
        foot = QRectF(0, height - _FOOT + line * room, _WIDTH, room)
        _write(painter, translated(_INSTRUCTIONS, language), foot, 14)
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
