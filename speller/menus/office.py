"""Phrase lists in Excel workbooks and Word documents."""

import datetime
import re
import warnings as python_warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any

from fileio.text_files import MEGABYTE
from speller.errors import SpellerError
from speller.menus import limits
from speller.menus.entries import Imported, MenuEntry, tidy, to_menus
from speller.menus.headings import ASIDE, is_sentence, role_named
from speller.menus.outline import outline_lines
from speller.menus.phrase_lists import Row
from speller.menus.table import table_entries

_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_FALLBACK = "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback"
_UNSEEN = (f"{_W}del", f"{_W}moveFrom", _FALLBACK)  # tracked away, or a text box's second copy
_CHARACTERS = {f"{_W}tab": "\t", f"{_W}br": "\n", f"{_W}cr": "\n", f"{_W}noBreakHyphen": "-"}
_NO_PHRASES = re.compile(r"title|subtitle|caption|toc.*")  # Word's styles
_BOLD_LEVEL = 6  # a line in bold is the lowest kind of heading
_INDENT_PT = 18


@contextmanager
def _opening(path: Path, program: str) -> Iterator[None]:
    """Check the limits, and turn whatever the libraries raise into one message."""
    try:
        _check_sizes(path)
        with python_warnings.catch_warnings(action="ignore"):  # about features that they skip
            yield
    except (SpellerError, PermissionError):
        raise
    except Exception as error:  # neither library has an error of its own
        raise SpellerError(
            f"{path} is damaged, or {program} did not write it. Open it in {program} and save "
            "it again, or save it as plain text or CSV."
        ) from error


def _check_sizes(path: Path) -> None:
    with zipfile.ZipFile(path) as archive:
        members = archive.infolist()
    if any(it.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for it in members):
        raise zipfile.BadZipFile  # only these two stop at the size that a member claims
    text_mb = sum(it.file_size for it in members if "/media/" not in it.filename) / MEGABYTE
    whole_mb = sum(it.file_size for it in members) / MEGABYTE
    too_many = len(members) > limits.ARCHIVE_MEMBERS
    if too_many or text_mb > limits.OFFICE_TEXT_MB or whole_mb > limits.BOARD_FILE_MB:
        raise SpellerError(
            f"{path} unpacks to over the limit of {limits.OFFICE_TEXT_MB} MB, or "
            f"{limits.BOARD_FILE_MB} MB with its pictures. Copy the phrases into a new file."
        )


def read_workbook(path: Path) -> Imported:
    """One sheet is the home menu; several become a menu each."""
    warnings: list[str] = []
    with _opening(path, "Excel"):
        sheets = dict(_sheets(path, warnings))
    menus, refusals = [], []
    for title, rows in sheets.items():
        try:
            if len(sheets) > 1 and role_named(title) == ASIDE:
                warnings.append(f"{path}: the sheet “{title}” was skipped, as it holds notes.")
            elif entries := table_entries(rows, warnings):
                menus.append(MenuEntry(title, children=entries, place=str(path)))
        except SpellerError as error:
            refusals.append(error)
    if refusals and not menus:
        raise refusals[0]
    warnings += [f"A sheet was skipped. {error}" for error in refusals]
    return to_menus(menus[0].children if len(menus) == 1 else menus, warnings)


def _sheets(path: Path, warnings: list[str]) -> Iterator[tuple[str, list[Row]]]:
    import openpyxl

    cell_count = row_count = 0
    with (
        path.open("rb") as file,
        closing(openpyxl.load_workbook(file, True, data_only=True)) as book,
    ):
        for sheet in book.worksheets:
            title, rows = tidy(sheet.title) or "Sheet", []
            if sheet.sheet_state != "visible":
                warnings.append(f"{path}: the hidden sheet “{title}” was skipped.")
                continue
            sheet.reset_dimensions()  # many programs state them wrongly
            for number, cells in enumerate(sheet.iter_rows(), 1):
                cell_count += len(cells) or 1
                if row := _sheet_row(f"{path}, sheet “{title}”, row {number}", cells, warnings):
                    rows.append(row)
                    row_count += 1
                limits.check_table_size(row_count, cell_count, str(path))
            if rows:
                yield title, rows


def _sheet_row(place: str, cells: tuple[Any, ...], warnings: list[str]) -> Row | None:
    filled = [cell for cell in cells if cell.value is not None and _shown(cell.value)]
    if any(cell.data_type == "e" or cell.font.strike for cell in filled):
        warnings.append(f"{place}: this row was skipped, as it is struck out or shows an error.")
        return None
    if not filled:
        return None
    texts = tuple(_shown(cell.value) for cell in cells[: filled[-1].column])
    return Row(place, texts, all(cell.font.bold for cell in filled))


def _shown(value: object) -> str:
    """A cell as it was typed, though Excel made a number or a time of it."""
    if isinstance(value, datetime.datetime | datetime.time):
        return str(value).removesuffix(" 00:00:00").removesuffix(":00")
    if isinstance(value, float):
        return f"{value:.15g}"
    return "" if value is None else tidy(str(value))


@dataclass(frozen=True)
class _Line:
    text: str
    indent: int = 0  # in any unit
    heading: int = 0  # its level, from 1
    bold: bool = False


def document_as_outline(path: Path, warnings: list[str]) -> str:
    """A Word document as text: its headings and lists nest, and its tables are read as sheets."""
    import docx

    with _opening(path, "Word"), path.open("rb") as file:
        document = docx.Document(file)
        body = document.element.body
        for unseen in list(body.iter(*_UNSEEN)):
            unseen.getparent().remove(unseen)
        styles = {style.style_id: (style.name or "").casefold() for style in document.styles}
        lines: list[_Line] = []
        for block in body.iter(f"{_W}p", f"{_W}tbl"):
            if next(block.iterancestors(f"{_W}tbl"), None) is not None:
                continue
            if block.tag == f"{_W}tbl":
                lines += _table_lines(block, str(path), warnings)
            elif not _NO_PHRASES.fullmatch(style := styles.get(block.style, block.style or "")):
                lines += _paragraph_lines(block, style.casefold())
            elif title := tidy(_text(block)):
                warnings.append(f"{path}: “{title[:40]}” was taken as a title, not a tile.")
            limits.check_tile_count(len(lines), str(path))
    return "\n".join(_nested(lines))


def _runs(paragraph: Any) -> list[Any]:
    """Those that show, also in links and tracked insertions, but not in a text box of its own."""
    return [
        run
        for run in paragraph.iter(f"{_W}r")
        if next(run.iterancestors(f"{_W}p")) is paragraph
        and not any(_is_on(run, effect) for effect in ("vanish", "strike", "dstrike"))
    ]


def _is_on(run: Any, effect: str) -> bool:
    setting = run.find(f"{_W}rPr/{_W}{effect}")
    return setting is not None and setting.get(f"{_W}val") not in ("0", "false", "off")


def _text(paragraph: Any) -> str:
    parts = (part for run in _runs(paragraph) for part in run)
    return "".join(
        it.text or "" if it.tag == f"{_W}t" else _CHARACTERS.get(it.tag, "") for it in parts
    )


def _is_bold(block: Any) -> bool:
    runs = [run for run in block.iter(f"{_W}r") if run.text.strip()]
    return bool(runs) and all(_is_on(run, "b") for run in runs)


def _paragraph_lines(paragraph: Any, style: str) -> Iterator[_Line]:
    heading = re.fullmatch(r"heading ?(\d)", style)
    level = min(int(heading[1]), _BOLD_LEVEL) if heading else 0
    for text in filter(tidy, _text(paragraph).split("\n")):
        typed = len(text.expandtabs(4)) - len(text.expandtabs(4).lstrip())
        indent = _indent(paragraph, style) + typed // 2
        yield _Line(text.strip(), indent, level, _is_bold(paragraph))


def _indent(paragraph: Any, style: str) -> int:
    """A list's level, or else the margin, in steps of about half a tab."""
    if paragraph.xpath("w:pPr/w:numPr/w:numId[@w:val != '0']"):
        return 2 + 2 * int(next(iter(paragraph.xpath("w:pPr/w:numPr/w:ilvl/@w:val")), 0))
    if listed := re.fullmatch(r"list (?:bullet|number) ?(\d?)", style):
        return 2 * int(listed[1] or 1)
    twips = paragraph.xpath("w:pPr/w:ind/@w:left | w:pPr/w:ind/@w:start")
    return round(int(twips[0]) / 20 / _INDENT_PT) if twips and twips[0].isdigit() else 0


def _table_lines(table: Any, name: str, warnings: list[str]) -> Iterator[_Line]:
    rows = []
    for number, row in enumerate(table.tr_lst, 1):
        cells = [""] * min(row.grid_before, limits.COLUMNS)
        for cell in row.tc_lst:
            text = "\n".join(map(_text, cell.iter(f"{_W}p")))
            cells += [text, *[""] * min(cell.grid_span - 1, limits.COLUMNS)]
        bold = _is_bold(row) or bool(row.xpath("w:trPr/w:tblHeader"))
        rows += _split_row(Row(f"{name}, a table’s row {number}", tuple(cells), bold))
        limits.check_table_size(len(rows), len(rows) * len(cells), name)
    for line in outline_lines(table_entries(rows, warnings)):
        yield _Line(line.strip(), len(line) - len(line.lstrip()))


def _split_row(row: Row) -> list[Row]:
    """Paragraphs in a row's last cell are a phrase each, unless one runs on into the next."""
    *before, last = row.cells or ("",)
    first, *others = [text for text in map(tidy, last.split("\n")) if text] or [""]
    cells = tuple(map(tidy, before))
    if any(text[0].islower() for text in others):
        first, others = tidy(last), []
    rows = [Row(row.place, (*cells, text), row.bold) for text in (first, *others)]
    return [each for each in rows if each.texts]


def _nested(lines: list[_Line]) -> Iterator[str]:
    """Word's indents need not line up, so each line goes under the last that is indented less."""
    marked = [
        _Line(line.text, heading=_BOLD_LEVEL) if _heads(line, after) else line
        for line, after in zip(lines, [*lines[1:], None], strict=False)
    ]
    for is_heading, group in groupby(marked, lambda line: bool(line.heading)):
        indents: list[int] = []
        for line in group:
            indents = [*(indent for indent in indents if indent < line.indent), line.indent]
            yield (
                "#" * line.heading + " " if is_heading else "  " * (len(indents) - 1)
            ) + line.text


def _heads(line: _Line, after: _Line | None) -> bool:
    stands_out = line.bold and after is not None and not after.bold and not after.heading
    return stands_out and not line.heading and not line.indent and not is_sentence(line.text)
