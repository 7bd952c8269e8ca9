"""Menus as a table: the columns `menu` (like `Needs > Drink`), `label`, `message`, and details.

A table under other headings, or none, is a phrase list, whose columns have to be worked out.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from fileio.text_files import numbered_rows, unguarded
from speller.errors import SpellerError
from speller.menus import limits
from speller.menus.entries import DETAILS, Imported, MenuEntry, tidy, to_entries, to_menus
from speller.menus.headings import ASIDE, is_sentence, names_columns, role_named
from speller.menus.outline import has_columns
from speller.menus.phrase_lists import (
    TITLE_ROWS,
    Row,
    TileFields,
    carry_menus_down,
    read_phrase_list,
)
from speller.menus.tree import Action, MenuSet

COLUMNS = ("menu", "label", "message", *DETAILS)
_STEP = re.compile(r"(?:<[^\s<>][^<>]*>|[^>])+")  # the ">" of "<b>" separates nothing
_QUOTED = re.compile(r'"[^"]*"')
_SEPARATOR = re.compile(r"[\t|]|;(?! )|(?<!\d),(?! )|,(?![ \d])")  # not as in "Tea, 0,5 l"
_RULE = re.compile(r":?-{3,}:?")  # under the headings of a Markdown table


def looks_like_table(text: str) -> bool:
    """Spreadsheets also save tables as .txt."""
    rows = (re.split(r"[\t;,|]", line) for line in text[:2000].casefold().split("\n"))
    if any({"menu", "label"} <= {cell.strip(' "') for cell in row} for row in rows):
        return True
    lines = _first_lines(text)
    tabbed = [line for line in lines if has_columns(line)]
    in_columns = 2 * len(tabbed) >= len(lines) > 0 and not all(it[0].isspace() for it in tabbed)
    return in_columns or any(map(names_columns, lines[:TITLE_ROWS]))


def _first_lines(text: str) -> list[str]:
    return [line for line in text[:20_000].split("\n") if line.strip()]


def parse_table(text: str, name: str) -> Imported:
    """The menus in CSV or tab-delimited text."""
    numbered = numbered_rows(text, name, COLUMNS, _sure_separator(text))
    limits.check_table_size(len(numbered) - 1, sum(len(cells) for _, cells in numbered), name)
    rows = [
        Row(f"{name}, line {line}", tuple(unguarded(tidy(cell)) for cell in cells))
        for line, cells in numbered
    ]
    warnings: list[str] = []
    return to_menus(table_entries(rows, warnings), warnings)


def _sure_separator(text: str) -> str | None:
    """A tab, unless another mark may part the cells: commas inside phrases must part nothing."""
    lines = _first_lines(_QUOTED.sub("x", text))
    headings = (re.split(r"[;,]", line) for line in lines[:TITLE_ROWS])
    if any(sum(role_named(cell) is not None for cell in row) > 1 for row in headings):
        return None
    return "\t" if set(_SEPARATOR.findall("\n".join(lines))) <= {"\t"} else None


def table_entries(rows: Sequence[Row], warnings: list[str]) -> list[MenuEntry]:
    """The tiles in a table from any source. What was skipped or assumed is added to `warnings`."""
    rows = [row for row in rows if row.texts]
    used = {index for row in rows for index, cell in enumerate(row.cells) if cell}
    if len(used) > limits.COLUMNS:
        raise SpellerError(
            f"{rows[0].place}: this table has over {limits.COLUMNS} columns, the limit. "
            "Copy the phrases into a new file."
        )
    ruled = [row for row in rows if not all(map(_RULE.fullmatch, row.texts))]
    start = _header_index(rows)
    if start is None:
        tiles = list(read_phrase_list(ruled, warnings))
    else:
        below = rows[start + 1 :]
        if below and len(below[0].texts) > 1 and all(map(_RULE.fullmatch, below[0].texts)):
            below = below[1:]
        tiles = _under_our_headings(rows[start], below, warnings)
    tree = _Tree()
    for place, fields in tiles:
        tree.add(fields, place)
    return tree.home.children


def _names(row: Row) -> list[str]:
    return [cell.casefold() for cell in row.cells]


def _header_index(rows: Sequence[Row]) -> int | None:
    """The first row that names most of our columns. Anything above it is a title."""
    names = [set(_names(row)) for row in rows[:50]]
    counts = [len(row & set(COLUMNS)) if row & {"label", "message"} else 0 for row in names]
    if not any(counts):
        return None
    start = counts.index(max(counts))
    # Far down a phrase list, a lone "Message" is one of its tiles.
    above = [text for row in rows[:start] for text in row.texts]
    among_phrases = start >= TITLE_ROWS or any(map(is_sentence, above))
    return None if counts[start] == 1 and among_phrases else start


def _under_our_headings(heading: Row, rows: Sequence[Row], warnings: list[str]) -> list[TileFields]:
    names = _names(heading)
    if twice := [column for column in COLUMNS if names.count(column) > 1]:
        raise SpellerError(f"{heading.place}: two columns are “{twice[0]}”. Remove one.")
    header = list(names)
    for index, name in enumerate(names):
        if (role := role_named(name)) and role != ASIDE and role not in header:
            header[index] = role
    if unknown := ", ".join(f"“{name}”" for name in header if name and name not in COLUMNS):
        warnings.append(
            f"{heading.place}: these columns mean nothing here, and were skipped: {unknown}."
        )
    # Joined tables repeat their header.
    tiles = [(row.place, _fields(header, row)) for row in rows if _names(row) != names]
    if "menu" not in names:
        carry_menus_down(tiles)
    return tiles


def _fields(header: list[str], row: Row) -> dict[str, str]:
    last = max(index for index, column in enumerate(header) if column)
    if extra := next(filter(None, row.cells[last + 1 :]), None):
        raise SpellerError(
            f"{row.place}: “{extra[:40]}” is in no column. If it is part of the text before it, "
            'put that whole text in quotes ("); otherwise remove it.'
        )
    fields = zip(header, row.cells, strict=False)
    return {key: text for key, text in fields if text and key in COLUMNS}


class _Tree:
    def __init__(self) -> None:
        self.home = MenuEntry("")
        # The entries that could be menus, by their parent's `id` and their own step in a path.
        self._menus: dict[tuple[int, str], MenuEntry] = {}
        self._count = 0

    def add(self, fields: dict[str, str], place: str) -> None:
        path = fields.pop("menu", "").replace(" -> ", " > ")
        steps = list(filter(None, map(str.strip, _STEP.findall(path))))
        limits.check_level(len(steps) + 1, place)
        parent = self.home
        for step in steps:
            known = self._menus.get((id(parent), _as_step(step)))
            parent = known or self._append(
                parent, MenuEntry(step, "", {"action": "open"}, [], place)
            )
        label, words = fields.pop("label", ""), fields.pop("message", "")
        if label or words:
            self._append(parent, MenuEntry(label or words, words, fields, [], place))

    def _append(self, parent: MenuEntry, entry: MenuEntry) -> MenuEntry:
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


def _rows(entries: list[MenuEntry], steps: tuple[str, ...]) -> Iterator[dict[str, str]]:
    alike = Counter(_as_step(entry.label) for entry in entries)
    for entry in entries:
        row = {"menu": " > ".join(steps), "label": entry.label, "message": entry.words}
        step = _as_step(entry.label)
        if not entry.children:
            yield row | entry.details
        elif entry.details or entry.words or step != entry.label or alike[step] > 1:
            yield row | entry.details | {"action": Action.OPEN.value}  # a path cannot say all this
        yield from _rows(entry.children, (*steps, step))
