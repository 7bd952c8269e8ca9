"""Menus as CSV: the columns `menu` (like `Needs > Drink`), `label`, `message`, and the details."""

import re
from collections import Counter
from collections.abc import Iterator

from drivers.text_files import numbered_rows, unguarded
from speller.errors import SpellerError
from speller.menus import limits
from speller.menus.entries import DETAILS, Entry, Imported, tidy, to_entries, to_menus
from speller.menus.tree import Action, MenuSet

COLUMNS = ("menu", "label", "message", *DETAILS)
_STEP = re.compile(r"(?:<[^\s<>][^<>]*>|[^>])+")  # the ">" of "<b>" separates nothing


def looks_like_table(text: str) -> bool:
    """Spreadsheets also save tables as .txt."""
    rows = (re.split(r"[\t;,|]", line) for line in text[:2000].casefold().split("\n"))
    return any({"menu", "label"} <= {cell.strip(' "') for cell in row} for row in rows)


def parse_table(text: str, name: str) -> Imported:
    rows = numbered_rows(text, name, COLUMNS)
    limits.check_tile_count(len(rows) - 1, name)
    start = _header_index(rows, name)
    header, warnings = _header(*rows[start], name)
    tree = _Tree()
    for line, cells in rows[start + 1 :]:
        if _names(cells) != header:  # joined tables repeat their header
            place = f"{name}, line {line}"
            tree.add(_fields(header, cells, place), place)
    return to_menus(tree.home.children, warnings)


def _names(cells: list[str]) -> list[str]:
    return [tidy(cell).casefold() for cell in cells]


def _header_index(rows: list[tuple[int, list[str]]], name: str) -> int:
    """The first row that names most of our columns. Anything above it is a title."""
    names = [set(_names(cells)) for _, cells in rows[:50]]
    counts = [len(row & set(COLUMNS)) if row & {"label", "message"} else 0 for row in names]
    if not any(counts):
        raise SpellerError(
            f"{name}, line {rows[0][0] if rows else 1}: no row names the columns. "
            "Start the table with the headings menu, label and message."
        )
    return counts.index(max(counts))


def _header(line: int, cells: list[str], name: str) -> tuple[list[str], list[str]]:
    header = _names(cells)
    if twice := [column for column in COLUMNS if header.count(column) > 1]:
        raise SpellerError(f"{name}, line {line}: two columns are “{twice[0]}”. Remove one.")
    unknown = ", ".join(f"“{column}”" for column in header if column and column not in COLUMNS)
    warning = f"{name}, line {line}: these columns mean nothing here, and were skipped: {unknown}."
    return header, [warning] if unknown else []


def _fields(header: list[str], cells: list[str], place: str) -> dict[str, str]:
    last = max(index for index, column in enumerate(header) if column)
    if extra := next(filter(None, cells[last + 1 :]), None):
        raise SpellerError(
            f"{place}: “{extra[:40]}” is in no column. If it is part of the text before it, put "
            'that whole text in quotes ("); otherwise remove it.'
        )
    fields = {key: unguarded(tidy(cell)) for key, cell in zip(header, cells, strict=False)}
    return {key: text for key, text in fields.items() if text and key in COLUMNS}


class _Tree:
    def __init__(self) -> None:
        self.home = Entry("")
        self._menus: dict[tuple[int, str], Entry] = {}  # what could be a menu, by parent and step
        self._count = 0

    def add(self, fields: dict[str, str], place: str) -> None:
        path = fields.pop("menu", "").replace(" -> ", " > ")
        steps = list(filter(None, map(str.strip, _STEP.findall(path))))
        limits.check_level(len(steps) + 1, place)
        parent = self.home
        for step in steps:
            known = self._menus.get((id(parent), _as_step(step)))
            parent = known or self._append(parent, Entry(step, "", {"action": "open"}, [], place))
        label, words = fields.pop("label", ""), fields.pop("message", "")
        if label or words:
            self._append(parent, Entry(label or words, words, fields, [], place))

    def _append(self, parent: Entry, entry: Entry) -> Entry:
        self._count += 1
        limits.check_tile_count(self._count, entry.place)
        parent.children.append(entry)
        key = (id(parent), _as_step(entry.label))
        if entry.details.get("action", "").lower() == Action.OPEN:
            self._menus[key] = entry
        elif not entry.words and not entry.details.keys() & {"action", "opens"}:
            self._menus.setdefault(key, entry)  # a bare row may announce the menu that follows
        return entry


def _as_step(label: str) -> str:
    return label.replace(">", "›").replace("<", "‹")


def format_table(menus: MenuSet) -> list[list[str]]:
    """The header and the rows, with only those details' columns that are used."""
    rows = list(_rows(to_entries(menus), ()))
    used = {column for row in rows for column in row}
    header = [column for column in COLUMNS if column in used or column not in DETAILS]
    return [header, *([tidy(row.get(column, "")) for column in header] for row in rows)]


def _rows(entries: list[Entry], steps: tuple[str, ...]) -> Iterator[dict[str, str]]:
    alike = Counter(_as_step(entry.label) for entry in entries)
    for entry in entries:
        row = {"menu": " > ".join(steps), "label": entry.label, "message": entry.words}
        step = _as_step(entry.label)
        if not entry.children:
            yield row | entry.details
        elif entry.details or entry.words or step != entry.label or alike[step] > 1:
            yield row | entry.details | {"action": Action.OPEN.value}  # a path cannot say all this
        yield from _rows(entry.children, (*steps, step))
