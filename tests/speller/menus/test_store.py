import json
import subprocess
import sys
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import count

import pytest

from speller.errors import SpellerError
from speller.menus import store as store_module
from speller.menus.editing import update_tile
from speller.menus.starter import starter_menus
from speller.menus.store import MenuStore
from speller.menus.tree import Media
from tests.speller.menus.samples import outline, png, tile_named

NOON = datetime(2026, 3, 2, 12, tzinfo=UTC)
OLD = outline("Old")
# Dies, with no tidying up, just before its nth change to the disk.
DYING = """
import itertools, os, pathlib, sys
from speller.menus.store import MenuStore

menus, steps = MenuStore(pathlib.Path(sys.argv[3])).load(), itertools.count()

def die(event, args):
    changes = event in ("os.rename", "os.remove") or (event == "open" and args[1] in ("w", "r+"))
    if changes and next(steps) == int(sys.argv[2]):
        os._exit(9)

sys.addaudithook(die)
MenuStore(pathlib.Path(sys.argv[1])).save(menus)
"""


def pictured(colour):
    menus = outline("Tea")
    picture = Media(png(colour), "image/png")
    return update_tile(menus, replace(tile_named(menus, "Tea"), picture=picture))


@pytest.fixture
def store(tmp_path):
    return MenuStore(tmp_path)


def newest(folder):
    return max((folder / "versions").glob("*.json"))


def test_the_newest_version_is_in_use_and_earlier_ones_load(store, tmp_path):
    assert store.load() == starter_menus()
    store.save(OLD, "First", now=NOON)
    store.save(pictured("red"), "Second", now=NOON - timedelta(days=1))  # the clock was put back
    second, first = store.versions()
    assert (second.change, first.change, first.saved) == ("Second", "First", NOON)
    assert (MenuStore(tmp_path).load(), store.load(first.number)) == (pictured("red"), OLD)


def test_a_kill_at_any_step_of_a_save_leaves_the_old_or_the_new(tmp_path):
    MenuStore(tmp_path / "new").save(pictured("red"))
    found = []
    for step in count():
        (store := MenuStore(folder := tmp_path / str(step))).save(OLD)
        command = [sys.executable, "-c", DYING, folder, str(step), tmp_path / "new"]
        if (code := subprocess.run(command, check=False).returncode) == 0:
            break
        assert code == 9
        found.append([OLD, pictured("red")].index(store.load()))
    assert found == sorted(found)
    assert set(found) == {0, 1}


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: text[:40], "is damaged"),
        (lambda text: json.dumps(json.loads(text) | {"home": "gone"}), "is damaged"),
        (lambda text: json.dumps(json.loads(text) | {"version": 2}), "newer Speller"),
    ],
)
def test_an_unreadable_version_is_refused_and_never_deleted(
    store, tmp_path, monkeypatch, spoil, message
):
    monkeypatch.setattr(store_module, "RECENT_VERSIONS", 2)
    store.save(OLD, now=NOON)
    store.save(pictured("red"), now=NOON)
    path = newest(tmp_path)
    path.write_text(spoiled := spoil(path.read_text("utf-8")), "utf-8")
    with pytest.raises(SpellerError, match=message):
        store.load()
    (earlier,) = store.versions()
    restored = store.load(earlier.number)
    for _ in range(4):
        store.save(restored, now=NOON)
    assert (store.load(), path.read_text("utf-8")) == (OLD, spoiled)


def test_old_versions_thin_out_and_take_their_pictures_along(store, tmp_path, monkeypatch):
    monkeypatch.setattr(store_module, "RECENT_VERSIONS", 2)
    for colour, hours in (("red", 0), ("green", 0), ("blue", 5), ("white", 5), ("black", 5)):
        store.save(pictured(colour), colour, now=NOON + timedelta(hours=hours))
    assert [version.change for version in store.versions()] == ["black", "white", "green"]
    assert store.load(store.versions()[-1].number) == pictured("green")
    assert len(list((tmp_path / "media").iterdir())) == 3


def test_a_lost_picture_does_not_cost_the_menus(store, tmp_path):
    store.save(pictured("red"))
    next((tmp_path / "media").iterdir()).unlink()
    assert store.load() == outline("Tea")
