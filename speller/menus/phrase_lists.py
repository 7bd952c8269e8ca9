"""Work out what the columns of a caregiver's own phrase list hold, and say what was assumed.

A label that speaks another text could put words in the patient's mouth. So where the columns are
too alike to tell a label from a message, every cell becomes a tile that says just what it shows.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import fmean

from speller.errors import SpellerError
from speller.menus.entries import DETAILS
from speller.menus.headings import (
    ASIDE,
    LABEL,
    MENU,
    MESSAGE,
    is_sentence,
    role_named,
    sounds_spoken,
)

TITLE_ROWS = 5  # headings are looked for this far down
LONGER = 1.5  # messages are at least this many times as long as their labels

_NUMBER = re.compile(r"[\d\W]*")  # a row's number, a date or a tick
_BARE_MESSAGES = frozenset(("yes", "no", "help", "stop", "hello", "thanks", "thank you", "please"))
_MEANINGS = {MENU: "menus", LABEL: "labels", MESSAGE: "messages"}


@dataclass(frozen=True)
class Row:
    """A row that is not blank. `place` names its file and line, for messages."""

    place: str
    cells: tuple[str, ...]
    bold: bool = False

    @property
    def texts(self) -> list[str]:
        """The cells that are not empty."""
        return list(filter(None, self.cells))


TileFields = tuple[str, dict[str, str]]  # a place, and a tile's texts by the names of our columns


def read_phrase_list(rows: Sequence[Row], warnings: list[str]) -> Iterator[TileFields]:
    """The tiles of a table that lacks Speller's own headings."""
    rows = _evened(rows)
    start = _heading_index(rows)
    heading = None if start is None else rows[start]
    titles = rows[:start] if heading else rows[: _title_count(rows)]
    below = rows[len(titles) + bool(heading) :]
    body = [row for row in below if not heading or row.cells != heading.cells]
    warnings += [f"{row.place}: “{row.texts[0][:40]}” was taken as a title." for row in titles]
    if not body:
        return
    roles = _roles(heading, [row for row in body if not _is_section(row)] or body)
    warnings += _assumptions(heading, body[0], roles)
    if roles is None:
        yield from _each_cell(heading, body)
    else:
        yield from _each_row(roles, body)


def carry_menus_down(tiles: list[TileFields]) -> None:
    """A category that is written once, or merged over its rows, holds for the rows below it.

    One that is typed in several ways keeps its first spelling.
    """
    spellings: dict[str, str] = {}
    for _, fields in tiles:
        if typed := fields.get(MENU):
            key = unicodedata.normalize("NFKC", typed).casefold().rstrip(".:")
            fields[MENU] = spellings.setdefault(key, typed)
    named = [fields[MENU] for _, fields in tiles if MENU in fields]
    if len(named) == len(set(named)):
        menu = ""
        for _, fields in tiles:
            menu = fields.setdefault(MENU, menu)


def _evened(rows: Sequence[Row]) -> list[Row]:
    """Of one width, without empty columns, and bold only where that stands out."""
    used = sorted({index for row in rows for index, cell in enumerate(row.cells) if cell})
    stands_out = not all(row.bold for row in rows)
    return [
        replace(
            row,
            cells=tuple(row.cells[index] if index < len(row.cells) else "" for index in used),
            bold=row.bold and stands_out,
        )
        for row in rows
    ]


def _title_count(rows: Sequence[Row]) -> int:
    """A lone cell above a table whose every other row is wider."""
    lone = [len(row.texts) == 1 for row in rows]
    return int(len(rows) > 2 and lone[0] and not any(lone[1:]) and not _has_sentence(rows[0]))


def _heading_index(rows: Sequence[Row]) -> int | None:
    found, most = None, 1
    for index, row in enumerate(rows[:TITLE_ROWS]):
        named = sum(role_named(cell) is not None for cell in row.cells)
        if _has_sentence(row) and named < 2 and not (named and "No." in row.cells):
            break
        if named >= most and (named > 1 or _may_head(row, rows[:index])):
            found, most = index, named
        if len(row.texts) > 1:
            break
    first = _title_count(rows)
    if found is not None and found >= first:
        return found
    return first if rows and _looks_like_heading(rows[first], rows[first + 1 :]) else found


def _may_head(row: Row, above: Sequence[Row]) -> bool:
    """One known word is weak evidence: "Name, My name is Anna" is a tile."""
    if len(row.texts) > 1:
        return all(role_named(text) or len(text.split()) <= 3 for text in row.texts)
    bare = any(each.texts[0].casefold() in _BARE_MESSAGES for each in above)
    return role_named(row.texts[0]) in (MESSAGE, LABEL) and not bare


def _looks_like_heading(row: Row, below: Sequence[Row]) -> bool:
    """It is the only row in bold, or the only one that is not worded as a message."""
    if not below or _has_sentence(row) or any(it.casefold() in _BARE_MESSAGES for it in row.texts):
        return False
    if row.bold:
        return len(row.texts) > 1 or not any(map(_is_section, below))
    first, *others = (text.casefold() for text in row.texts)
    if any(map(sounds_spoken, row.texts)) or any(first in text.split() for text in others):
        return False
    if others and all(len(text.split()) <= 2 for text in others):
        return all(any(map(_is_phrase, each.texts)) for each in below)
    return len(below) > 1 and all(map(_has_sentence, below))


def _is_phrase(text: str) -> bool:
    return sounds_spoken(text) or len(text.split()) > 2


def _has_sentence(row: Row) -> bool:
    return any(is_sentence(text) and not _NUMBER.fullmatch(text) for text in row.texts)


def _is_section(row: Row) -> bool:
    return row.bold and len(row.texts) == 1 and not _has_sentence(row)


def _roles(heading: Row | None, body: Sequence[Row]) -> dict[str, int] | None:
    """Each role's column, or None if every cell is a message."""
    columns = dict(enumerate(zip(*(row.cells for row in body), strict=True)))
    names = heading.cells if heading else ()
    roles: dict[str, int] = {}
    for index, name in enumerate(names):
        if role := name.casefold() if name.casefold() in DETAILS else role_named(name):
            roles.setdefault(role, index)
            del columns[index]
    roles.pop(ASIDE, None)
    if sum(role_named(name) == MESSAGE for name in names) > 1 and roles.keys() == {MESSAGE}:
        return None
    if len(columns) + len(roles) > 1:
        columns = {
            n: cells for n, cells in columns.items() if not all(map(_NUMBER.fullmatch, cells))
        }
    if MESSAGE in roles:  # what stands after a message is more likely a note than its label
        before = [index for index in columns if index < roles[MESSAGE]]
        if len(before) == 1:
            roles.setdefault(MENU if _groups(columns[before[0]]) else LABEL, before[0])
        return roles
    if roles.keys() & {MENU, LABEL} and len(columns) == 1:
        return roles | {MESSAGE: next(iter(columns))}
    return roles if LABEL in roles else _roles_by_content(columns, heading or body[0])


def _roles_by_content(columns: dict[int, tuple[str, ...]], first: Row) -> dict[str, int] | None:
    lengths = {
        n: fmean(map(len, filter(None, cells))) for n, cells in columns.items() if any(cells)
    }
    if len(lengths) == 1:
        return {MESSAGE: next(iter(lengths))}
    if lengths:
        shortest, *_, longest = sorted(lengths, key=lengths.__getitem__)
        left, right = min(lengths), max(lengths)
        if len(lengths) == 2 and _groups(columns[left]):
            return {MENU: left, MESSAGE: right}
        phrases = all(_holds_phrases(columns[index]) for index in lengths)
        if phrases or lengths[longest] < LONGER * lengths[shortest]:
            return None
        if len(lengths) == 2:
            return {LABEL: shortest, MESSAGE: longest} if shortest == left else {MESSAGE: longest}
    raise SpellerError(
        f"{first.place}: no row names the columns. "
        "Start the table with the headings menu, label and message."
    )


def _groups(cells: Sequence[str]) -> bool:
    """Categories repeat, or are written only on the first of their rows."""
    named = list(filter(None, cells))
    if _holds_phrases(cells):
        return False
    return len(set(named)) < len(named) or (bool(cells[0]) and len(named) <= len(cells) / 2)


def _holds_phrases(cells: Sequence[str]) -> bool:
    named = list(filter(None, cells))
    return sum(is_sentence(cell) or len(cell.split()) > 2 for cell in named) > len(named) / 2


def _assumptions(heading: Row | None, first: Row, roles: dict[str, int] | None) -> list[str]:
    def column(index: int) -> str:
        name = heading.cells[index] if heading else ""
        return f"“{name[:40]}”" if name else f"column {index + 1}"

    if roles is None:
        said = ["every cell was taken as a message of its own"]
    else:
        meant = {index: _MEANINGS.get(role, role) for role, index in roles.items()}
        said = [
            f"{column(index)} was " + (f"read as {meant[index]}" if index in meant else "skipped")
            for index in range(len(first.cells))
        ]
    advice = "If that is wrong, start the table with the headings menu, label and message."
    if heading:
        return [f"{heading.place}: this row was taken as headings; {', '.join(said)}. {advice}"]
    if len(first.cells) == 1 and (_has_sentence(first) or _is_section(first)):
        return []
    start = f"no headings were found, so the list starts with “{first.texts[0][:40]}”"
    return [f"{first.place}: {start}; {', '.join(said)}. {advice}"]


def _each_row(roles: dict[str, int], body: Sequence[Row]) -> Iterator[TileFields]:
    tiles: list[TileFields] = []
    section = {}
    for row, after in zip(body, [*body[1:], None], strict=True):
        if MENU not in roles and _is_section(row) and after and not after.bold:
            section = {MENU: row.texts[0]}
        else:
            fields = {role: row.cells[index] for role, index in roles.items() if row.cells[index]}
            tiles.append((row.place, section | fields))
    carry_menus_down(tiles)
    yield from tiles


def _each_cell(heading: Row | None, body: Sequence[Row]) -> Iterator[TileFields]:
    """Column by column, each in a menu named by its heading."""
    for index in range(len(body[0].cells)):
        name = heading.cells[index] if heading else ""
        cells = {row.cells[index]: row.place for row in body if row.cells[index]}
        if role_named(name) != ASIDE and not all(map(_NUMBER.fullmatch, cells)):
            yield from ((place, {MENU: name, MESSAGE: cell}) for cell, place in cells.items())
