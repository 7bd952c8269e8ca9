"""Menus as indented text: `Label | words to speak {action=call priority=4}`.

Braces count as details only at the end of a line, and only if they hold nothing but known
`key=value` pairs. So ordinary text needs no escapes.
"""

import json
import re
from collections.abc import Iterator

from fileio.text_files import without_fences
from speller.errors import SpellerError
from speller.menus import limits
from speller.menus.entries import DETAILS, Imported, MenuEntry, tidy, to_entries, to_menus
from speller.menus.headings import MESSAGE, names_columns, role_named
from speller.menus.other_aids import MARKUP
from speller.menus.tree import MenuSet

# How files begin that are text, but no outline.
DOCUMENT = re.compile(r'\s*(?:\{\\rtf|%PDF-|<!doctype |<\?xml |\{\s*"\w+"\s*:)', re.IGNORECASE)

_TAB_COLUMNS = 4
_MARGIN = -7  # the home menu's indent, with room for six levels of headings
_NUMBERING = r"\(?(?:\d{1,3}(?:\.\d{1,3})*|[a-z]|[ivx]{2,4})[.)]"
_BULLET = re.compile(
    rf"(?:[-*+] \[[ xX]\]|[-*+–—→⇒✓✔☐☑❖◆◇►▶▸]|{_NUMBERING})\s+(?=[^\s|])"
    r"|[•◦▪▫■□●○‣⁃·・➢➤\uf0a7\uf0b7\uf0d8\uf0fc]\s*"
    r"|(?:[-–]|\*(?!.*\*))(?=[^\W\d_])"  # "-Water", but not "-5" or "*hugs*"
)
# A word processor's bullets, which only the tab after them tells from words: "o", "2.1", "A."
_TABBED_BULLET = re.compile(r"^(\s*)(?:[o§Øü]|\d+(?:\.\d+)+|(?:[A-Z]|[IVX]+)[.)])\t+(?=[^\s|])")
_DIRECTION_MARKS = "\u200e\u200f\u061c"  # editors put them before a line's indent
_BAR = re.compile(r"[|｜]")
_INNER_TAB = re.compile(r"(?<=\S) *\t\s*(?=\S)")
_SHEET_CELL = re.compile(r'"((?=[^"]*(?:,|""))(?:[^"]|"")+)"')  # as Excel quotes a saved cell
_NOTHING_BUT_MARKS = re.compile(r"[-*•◦▪]|[-=_*]{3,}")
_HEADING = re.compile(r"(#{1,6}) +(?=[^\s|])")
_UNDERLINED = re.compile(r"\s*\S.*\n[=-]{3,} *\n")
_QUOTED = r'"(?:[^"\\]|\\["\\])*"'
_PAIR = re.compile(rf'(label|words|{"|".join(DETAILS)})=({_QUOTED}|[^\s"{{}}]+)')
_BRACES = re.compile(rf"(?:^| )\{{(?P<pairs>{_PAIR.pattern}(?: {_PAIR.pattern})*)\}}$")


def parse_outline(text: str, name: str) -> Imported:
    """The menus in an outline. `name` is the file's, for messages."""
    text = without_fences(text)
    plain = (_TABBED_BULLET.sub(r"\1- ", it.lstrip(_DIRECTION_MARKS)) for it in text.split("\n"))
    lines = {number: line for number, line in enumerate(plain, 1) if not _is_blank(line)}
    limits.check_tile_count(len(lines), name)
    columns, warnings = _columns(lines, name)
    if _has_title(text, next(iter(lines.values()), ""), list(columns.values())):
        del lines[number := min(lines)]
        warnings.append(f"{name}, line {number}: this was taken as the file’s title, not a tile.")
    home = MenuEntry("")
    open_entries = [(_MARGIN, home)]  # with their indents
    for number, line in lines.items():
        _place(
            _parse_line(_tab_as_bar(line), f"{name}, line {number}"), columns[number], open_entries
        )
    return to_menus(home.children, warnings)


def has_columns(line: str) -> bool:
    """Whether a tab parts two texts in the line, and is not just an indent or a bullet's."""
    text = _without_bullet(_TABBED_BULLET.sub(r"\1- ", line).strip())
    return bool(_INNER_TAB.search(_BRACES.sub("", MARKUP.sub("", text)))) and not _BAR.search(text)


def _tab_as_bar(line: str) -> str:
    if "\t" in line.strip() and has_columns(line):
        *_, last = _INNER_TAB.finditer(line)
        line = f"{line[: last.start()]} | {line[last.end() :]}"
    return tidy(line)


def _without_bullet(line: str) -> str:
    bullet = _BULLET.match(line) or _HEADING.match(line)
    return line[bullet.end() :] if bullet else line


def _columns(lines: dict[int, str], name: str) -> tuple[dict[int, int], list[str]]:
    """How far each line is indented. A Markdown heading stands to the left of all that it heads."""
    indents = {n: line[: len(line) - len(line.lstrip())] for n, line in lines.items()}
    tab_columns, warnings = _tab_columns(indents, name)
    columns = {n: len(indent.expandtabs(tab_columns)) for n, indent in indents.items()}
    headings = {n: heading for n, line in lines.items() if (heading := _HEADING.match(line))}
    return columns | {n: _MARGIN + len(heading[1]) for n, heading in headings.items()}, warnings


def _has_title(text: str, first_line: str, columns: list[int]) -> bool:
    """Is the first line a heading over all the rest, or like one with nothing nested in it?"""
    if len(columns) < 2:
        return False
    first, *rest = columns
    flat = len(set(columns)) == 1
    like_one = _UNDERLINED.match(text) is not None or (flat and _heads_a_list(tidy(first_line)))
    return first < min(0, *rest) or (rest[0] <= first and like_one)


def _heads_a_list(line: str) -> bool:
    return (
        role_named(line) == MESSAGE and not re.search(r"[|｜{]", line) and not _BULLET.match(line)
    )


def _is_blank(line: str) -> bool:
    return not (text := tidy(line)) or _NOTHING_BUT_MARKS.fullmatch(text) is not None


def _tab_columns(indents: dict[int, str], name: str) -> tuple[int, list[str]]:
    """Where both are used, a tab is one level: as wide as the least indent made of spaces."""
    spaced = [len(indent) for indent in indents.values() if indent and "\t" not in indent]
    tabbed = [number for number, indent in indents.items() if "\t" in indent]
    if not spaced or not tabbed:
        return _TAB_COLUMNS, []
    columns = max(2, min(spaced))
    return columns, [
        f"{name}, line {tabbed[0]}: tabs and spaces are both used to indent, so a tab was read "
        f"as {columns} spaces. Check that each tile is in the right menu."
    ]


def _place(entry: MenuEntry, indent: int, open_entries: list[tuple[int, MenuEntry]]) -> None:
    """Put the entry under the last one that is indented less."""
    sibling_indent = indent
    while open_entries[-1][0] >= indent:
        sibling_indent, _ = open_entries.pop()
    parent = open_entries[-1][1]
    if sibling_indent != indent and open_entries[-1][0] >= 0:
        raise SpellerError(
            f"{entry.place}: “{entry.label}” lines up with no line above it, so it could be "
            f"inside “{parent.label}” or beside it. Indent it like the tiles that it belongs with."
        )
    limits.check_level(len(open_entries), entry.place)
    parent.children.append(entry)
    open_entries.append((indent, entry))


def _parse_line(line: str, place: str) -> MenuEntry:
    if cell := _SHEET_CELL.fullmatch(line):
        line = cell[1].replace('""', '"')
    line = _without_bullet(line)
    details = {}
    if braces := _BRACES.search(line):
        details = {key: _unquoted(value) for key, value in _PAIR.findall(braces["pairs"])}
        line = line[: braces.start()]
    bar = _BAR.search(MARKUP.sub(lambda tag: " " * len(tag[0]), line))  # not one inside a tag
    label, words = map(tidy, (line[: bar.start()], line[bar.end() :]) if bar else (line, ""))
    label, words = details.pop("label", label), details.pop("words", words)
    if not label and not words:
        raise SpellerError(f"{place}: this tile has no label. Give it one, or remove the line.")
    return MenuEntry(label or words, words, details, place=place)


def _unquoted(value: str) -> str:
    return tidy(json.loads(value)) if value.startswith('"') else value


def format_outline(menus: MenuSet) -> str:
    """The menus as an outline, without their pictures and sounds."""
    return "".join(f"{line}\n" for line in outline_lines(to_entries(menus)))


def outline_lines(entries: list[MenuEntry]) -> Iterator[str]:
    """The lines that `parse_outline` reads back as these entries."""
    for entry in entries:
        yield _line(entry)
        yield from (f"  {line}" for line in outline_lines(entry.children))


def _line(entry: MenuEntry) -> str:
    label, words = tidy(entry.label), tidy(entry.words)
    text = f"{label} | {words}" if words else label
    misleads = DOCUMENT.match(text) or _BRACES.search(text) or _SHEET_CELL.fullmatch(text)
    heading = names_columns(text) or (_heads_a_list(text) and not entry.children)
    if _looks_like_syntax(label) or misleads or heading:
        return _braces({"label": label, "words": words} | entry.details)
    return f"{text} {_braces(entry.details)}" if entry.details else text


def _looks_like_syntax(label: str) -> bool:
    marked = _BULLET.match(f"{label} x") or label.startswith(("#", "```", *_DIRECTION_MARKS))
    return bool(marked or _BAR.search(label) or _is_blank(label))


def _braces(details: dict[str, str]) -> str:
    pairs = (f"{key}={_quoted(tidy(value))}" for key, value in details.items() if value)
    return f"{{{' '.join(pairs)}}}"


def _quoted(value: str) -> str:
    return value if re.fullmatch(r"[\w.-]+", value) else json.dumps(value, ensure_ascii=False)
