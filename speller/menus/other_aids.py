"""What comes from other communication aids: their own files are named, their markup taken out."""

import html
import re
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from speller.errors import SpellerError
from speller.menus.entries import Imported, tidy
from speller.menus.tree import Action, MenuSet, Tile

_ASTERICS, _CBOARD, _GRID_3 = "AsTeRICS Grid", "Cboard", "Grid 3"
AID_SUFFIXES = {
    ".grd": _ASTERICS,
    ".gridset": _GRID_3,
    ".gridsetx": _GRID_3,
    ".grid3user": _GRID_3,
    ".sps": "TD Snap",
    ".spb": "TD Snap",
    ".ce": "TouchChat",
}

_SPEECH_TAGS = "speak|break|prosody|emphasis|emph|say-as|phoneme|sub|voice|lang|silence|br"
_INSIDE = r"""(?:="[^"]*"|='[^']*'|[^<>])*+"""
# Pasco's tags, a synthesiser's (SSML, SAPI, Apple), comments, and any tag with attributes.
MARKUP = re.compile(
    rf"<(?:/?(?:meta|{_SPEECH_TAGS})(?=[\s/>])|!--|[a-z][\w:-]*+\s++[\w:-]++(?==)){_INSIDE}>"
    r"|<meta\s[^<>]*+$|\[\[(?:slnc|rate|volm|pbas|emph) [^\[\]]*+\]\]",
    re.IGNORECASE,
)
_CLOSING_TAG = re.compile(r"</[a-z][\w:-]*>", re.IGNORECASE)
_ATTRIBUTE = re.compile(r"""data-([\w-]+)(?:=(?:"([^"]*)"|'([^']*)'|([^\s>]*)))?""")
# A tile with one of these works Pasco itself, and says nothing.
_COMMANDS = re.compile(
    r"dyn|back-n-branch|change-tree.*|select-utterance|webhook|no-main"
    r"|spell-(?:letter|word|finish|delchar)"
)


def refuse_other_aid(path: Path, start: bytes, members: Collection[str]) -> None:
    """Raise if this is another aid's own file, by its name, its first bytes or its zip members."""
    aid = _aid_by_content(start, members) or AID_SUFFIXES.get(path.suffix.lower())
    if aid in (_ASTERICS, _CBOARD):
        way = f"In {aid}, export the boards in Open Board Format (.obz), and import that."
    else:
        way = (
            "Convert it to Open Board Format (.obz), or copy its phrases into a spreadsheet or "
            "a text file, and import that."
        )
    if aid:
        raise SpellerError(f"{path} is in {aid}’s own format, which Speller does not read. {way}")


def _aid_by_content(start: bytes, members: Collection[str]) -> str | None:
    if any(re.fullmatch(r"(?i)(?:.*[/\\])?grids[/\\].*grid\.xml", name[-300:]) for name in members):
        return _GRID_3
    text = start.replace(b"\x00", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    keys = set(re.findall(rb'"(\w{1,20})"\s*:', text)) if text[:1] in b"[{" else set()
    if keys & {b"buttons", b"menus"}:  # an Open Board, or our own
        return None
    if keys & {b"grids", b"gridElements"}:
        return _ASTERICS
    return _CBOARD if b"tiles" in keys else None


def without_markup(imported: Imported, name: str) -> Imported:
    """Tags leave the texts, a spelling branch becomes the keyboard, and commands are left out."""
    menus = imported.menus
    marked = {t.id: t for t in menus.tiles() if MARKUP.search(f"{t.label}\n{t.words}\n{t.cue}")}
    if not marked:
        return imported
    cleaned = {
        key: [kept for t in menu.tiles if (kept := _cleaned(t) if t.id in marked else t)]
        for key, menu in menus.menus.items()
    }
    emptied = {key for key, tiles in cleaned.items() if not tiles and menus.menus[key].tiles}
    result = MenuSet(
        menus.home,
        {
            key: replace(
                menu,
                name=_plain(menu.name) or "More",
                tiles=tuple(tile for tile in cleaned[key] if tile.opens not in emptied),
            )
            for key, menu in menus.menus.items()
        },
    ).reachable()
    kept_ids = {tile.id for tile in result.tiles()}
    lost = [_plain(tile.label) for tile in menus.tiles() if tile.id not in kept_ids]
    first = next(iter(marked.values()))
    tag = MARKUP.findall(f"{first.label}\n{first.words}\n{first.cue}")[0]
    warning = f"{name}: another aid’s markup, like {tag[:60]}, was left out ({len(marked):,})."
    if lost:
        examples = ", ".join(f"“{label[:40]}”" for label in list(filter(None, lost))[:3])
        warning += f" So were the tiles that only work that aid ({len(lost):,})"
        warning += f", like {examples}." if examples else "."
    return Imported(result, (*imported.warnings, warning))


def _cleaned(tile: Tile) -> Tile | None:
    tags = " ".join(MARKUP.findall(f"{tile.label} {tile.words}"))
    found = {key: html.unescape("".join(value)) for key, *value in _ATTRIBUTE.findall(tags)}
    said = {key: tidy(value) for key, value in found.items() if value != "false"}
    words = said.get("auditory-main") or _plain(tile.words)
    label, cue = _plain(tile.label) or words, said.get("auditory-cue") or _plain(tile.cue)
    tile = replace(tile, label=label, words="" if words == label else words, cue=cue)
    if "spell-branch" in said and label:
        return replace(tile, action=Action.KEYBOARD, opens=None, words="")
    if tile.opens:
        return replace(tile, label=label or "More", words="")
    return tile if label and not any(map(_COMMANDS.fullmatch, said)) else None


def _plain(text: str) -> str:
    if not MARKUP.search(text):
        return text
    bare = " ".join(_CLOSING_TAG.sub("", MARKUP.sub(" ", text)).split())
    return re.sub(r" (?=[,.])", "", bare)
