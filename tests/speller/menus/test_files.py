import csv
import json
import zipfile
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from speller.menus.editing import update_tile
from speller.menus.entries import tidy
from speller.menus.files import read_menus, write_menus
from speller.menus.media import as_sound
from speller.menus.starter import starter_menus
from speller.menus.tree import Action, Media, Menu, MenuSet, Tile
from tests.speller.menus.samples import AWKWARD, outline, png, shape, tile_named, wav

SUFFIXES = (".txt", ".csv", ".obf", ".obz")
PIECES = [*"ab |>›<{}\"'\\,;=+-@#•é\xa0نعم", "1.", "---", "```", "{cue=x}", "label", *AWKWARD]
PIECES += ["a.", "-a", "*", "｜", "\u200f", "%PDF-", "[x]"]
texts = st.lists(st.sampled_from(PIECES), max_size=4).map("".join).map(tidy)


@st.composite
def menu_sets(draw):
    """With loops, shared and empty menus, and labels that repeat or look like syntax."""
    ids = [f"m{n}" for n in range(draw(st.integers(1, 4)))]
    label = texts.filter(bool) | st.just("a")

    def tile(tile_id):
        name, words, opens = draw(label), draw(texts), draw(st.none() | st.sampled_from(ids))
        action = draw(st.sampled_from([Action.SAY, Action.CALL, Action.KEYBOARD]))
        tile = Tile(tile_id, name, cue=draw(texts), priority=draw(st.sampled_from([1, 0.5, 8])))
        if opens:
            return replace(tile, action=Action.OPEN, opens=opens)
        return replace(tile, action=action, words="" if words == name else words)

    tiles = {m: [tile(f"{m}-{n}") for n in range(draw(st.integers(0, 4)))] for m in ids}
    tiles["m0"].append(Tile("yes", "Yes"))
    return MenuSet("m0", {m: Menu(m, m, tuple(tiles[m])) for m in ids}).reachable()


def through(menus, path):
    write_menus(menus, path)
    return read_menus(path).menus


@pytest.mark.parametrize("suffix", SUFFIXES)
@given(menus=menu_sets())
def test_any_menus_survive_any_format(tmp_path, suffix, menus):
    assert shape(through(menus, tmp_path / f"menus{suffix}")) == shape(menus)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_the_starter_menus_survive_any_format(tmp_path, suffix):
    assert through(starter_menus(), tmp_path / f"menus{suffix}") == starter_menus()


@pytest.fixture
def with_media():
    menus = outline("Drink\n  Tea")
    picture = Media(png(), "image/png", {"type": "CC BY"})
    tea = replace(tile_named(menus, "Tea"), picture=picture, sound=Media(wav(), "audio/wav"))
    return update_tile(menus, tea)


@pytest.mark.parametrize("suffix", [".obf", ".obz"])
def test_boards_keep_pictures_sounds_licences_and_ids(tmp_path, with_media, suffix):
    assert through(with_media, tmp_path / f"menus{suffix}") == with_media


MP3_FRAME = b"\xff\xfb\x90\x00" + bytes(413)  # 1,152 samples at 44.1 kHz


@pytest.mark.parametrize(
    ("content", "duration_s"),
    [(wav(), 0.01), (MP3_FRAME * 100, 2.61), (b"\x1aE\xdf\xa3" + bytes(15_996), 2.0)],
    ids=["wav", "mp3", "webm, estimated"],
)
def test_an_exported_sound_has_its_duration(tmp_path, content, duration_s):
    menus = outline("Tea")
    menus = update_tile(menus, replace(tile_named(menus, "Tea"), sound=as_sound(content)))
    write_menus(menus, path := tmp_path / "menus.obf")
    (sound,) = json.loads(path.read_bytes())["sounds"]
    assert sound["duration"] == pytest.approx(duration_s, rel=0.01)


def test_a_format_says_what_it_cannot_hold(tmp_path, with_media):
    pictures, sounds = write_menus(with_media, tmp_path / "menus.csv")
    assert "cannot hold pictures" in pictures
    assert "cannot hold sounds" in sounds
    assert write_menus(with_media, tmp_path / "menus.obz") == ()


def test_labels_become_neither_formulas_nor_file_names(tmp_path):
    menus = outline("".join(f"{label}\n  {label}\n" for label in AWKWARD))
    assert through(menus, tmp_path / "menus.csv").messages() == list(AWKWARD)
    with (tmp_path / "menus.csv").open(encoding="utf-8-sig") as file:
        assert ["'=1+1", "'=1+1"] in [row[:2] for row in csv.reader(file)]
    write_menus(menus, tmp_path / "menus.obz")
    with zipfile.ZipFile(tmp_path / "menus.obz") as archive:
        assert archive.namelist() == [*(f"boards/{n}.obf" for n in range(1, 5)), "manifest.json"]
