import base64
import io
import json
import socket
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fileio.errors import FileError
from speller.errors import SpellerError
from speller.menus import limits
from speller.menus.files import read_menus
from speller.menus.tree import Action
from tests.speller.menus.samples import labels, png, tile_named, wav


def board(board_id, *buttons, **fields):
    numbered = [{"id": n} | button for n, button in enumerate(buttons, 1)]
    return {"id": board_id, "name": str(board_id), "buttons": numbered} | fields


def link(label, **target):
    return {"label": label, "load_board": target}


def zipped(members, root="a.obf"):
    with zipfile.ZipFile(written := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, held in (({"manifest.json": {"root": root}} if root else {}) | members).items():
            archive.writestr(name, held if isinstance(held, bytes) else json.dumps(held))
    return written.getvalue()


@pytest.fixture
def read(tmp_path):
    def read(held):
        path = tmp_path / "boards.obz"
        path.write_bytes(held if isinstance(held, bytes) else json.dumps(held).encode())
        return read_menus(path)

    return read


YES = {"label": "Yes"}


@pytest.mark.parametrize("order", [[["3", None], None, [1]], [3, None, 1]])
def test_the_grid_orders_the_buttons_and_loses_none(read, order):
    buttons = ({"label": "نعم"}, {"label": 2}, {"vocalization": "Thanks"})
    assert labels(read(board(1, *buttons, grid={"order": order})).menus) == ["Thanks", "نعم", "2"]


def test_loops_are_kept_and_dead_ends_reported(read):
    imported = read(
        zipped(
            {
                "a.obf": board("a", link("On", path="Boards\\B.obf"), link("Lost", path="x.obf")),
                "boards/b.obf": board("b", link("Again", id="a"), {"action": ":home"}, YES),
                "c.obf": board("c", YES),
                "d.obf": b"{",
            }
        )
    )
    menus, warnings = imported.menus, " ".join(imported.warnings)
    assert [tile.opens for tile in menus.menus["b"].tiles] == ["a", "a", None]
    assert menus.messages() == ["Lost", "Yes"]
    assert all(name in warnings for name in ("“Lost”", "“c”", "d.obf"))


def test_buttons_that_say_nothing_are_skipped_and_reported(read):
    imported = read(
        board(
            "a",
            {"label": "Secret", "hidden": True},
            {"label": "Clear", "action": ":clear"},
            {"label": ""},
            {"label": "-ing", "action": "+ing"},
            {"label": "Keys", "action": ":native-keyboard"},
        )
    )
    ending, keys = imported.menus.tiles()
    assert (ending.message, keys.action, len(imported.warnings)) == ("ing", Action.KEYBOARD, 3)


def test_a_set_with_no_manifest_starts_where_nothing_leads(read):
    members = {"b.obf": board("b", YES), "z.obf": board("z", link("On", id="b"))}
    assert read(zipped(members, root=None)).menus.home == "z"


def test_media_come_from_the_file_alone(read, tmp_path):
    (tmp_path / "beside.png").write_bytes(png("green"))
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"http://127.0.0.1:{server.getsockname()[1]}/x"
        sources = {
            "inline": {"data": f"data:image/gif;base64,{base64.b64encode(png()).decode()}"},
            "packed": {"path": "../up.png"},
            "beside": {"path": str(tmp_path / "beside.png")},
            "web": {"url": url},
        }
        home = board(
            "a",
            *({"label": name, "image_id": name, "sound_id": 1} for name in sources),
            link("Remote", url=url, data_url=url),
            images=[{"id": name} | source for name, source in sources.items()],
            sounds=[{"id": 1, "path": "s.wav"}],
        )
        imported = read(zipped({"a.obf": home, "../up.png": png("blue"), "s.wav": wav()}))
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
    pictures = [tile.picture and tile.picture.content for tile in imported.menus.tiles()]
    assert pictures == [png(), png("blue"), None, None, None]
    assert tile_named(imported.menus, "web").sound.content == wav()
    assert any("never fetched (1): “web”" in warning for warning in imported.warnings)
    assert not (tmp_path.parent / "up.png").exists()


CHAIN = {f"{n}.obf": board(n, YES, link("On", path=f"{n + 1}.obf")) for n in range(45)}
REFUSED = {
    "line 2: this is not an Open Board file": b'{"buttons":\n oops}',
    "buttons is of the wrong kind": {"buttons": 7},
    "nested too deeply": b"[" * 100_000,
    "JSON values": b"[" + b"0," * limits.JSON_VALUES + b"0]",
    "holds no messages": {"name": "Empty"},
    "holds no boards": zipped({"readme.txt": b"hello"}),
    "damaged": zipped({"a.obf": board("a", YES)})[:-30],
    "nested over 40 levels": zipped(CHAIN, root="0.obf"),
    "over the limit of 2,000 characters": board("a", {"label": "x" * 2001}),
    "newer Speller": board("a", YES, ext_speller_format=2),
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_bad_file_gets_one_clear_message(read, message):
    with pytest.raises(SpellerError, match=message):
        read(REFUSED[message])


@pytest.mark.parametrize("limit", ["BOARD_FILE_MB", "ARCHIVE_MEMBERS"])
def test_an_archive_is_measured_before_it_is_unpacked(read, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(SpellerError, match="unpacks to 3 files and 3 MB"):
        read(zipped({"a.obf": board("a", YES), "zeros": bytes(3_000_000)}))


values = st.recursive(
    st.none() | st.booleans() | st.integers(0, 2) | st.floats() | st.sampled_from(["", "\ud800"]),
    lambda inner: st.lists(inner) | st.dictionaries(st.sampled_from(["id", "order", "url"]), inner),
    max_leaves=4,
)
BUTTON_FIELDS = ["id", "label", "load_board", "image_id", "actions", "ext_speller_priority"]
BOARD_FIELDS = ["id", "name", "grid", "images", "license", "strings", "pages"]


@given(
    st.dictionaries(st.sampled_from(BUTTON_FIELDS), values, max_size=2),
    st.dictionaries(st.sampled_from(BOARD_FIELDS), values, max_size=2),
)
def test_odd_fields_are_read_or_refused(read, button, fields):
    with suppress(SpellerError):
        menus = read(board("a", YES, button) | fields).menus
        assert "Yes" in menus.messages()
        assert len({tile.id for tile in menus.tiles()}) == len(labels(menus))


@given(st.data())
def test_a_damaged_archive_is_never_misread(read, data):
    content = bytearray(zipped({"a.obf": board("a", YES)}))
    content[data.draw(st.integers(0, len(content) - 1))] ^= data.draw(st.integers(1, 255))
    with suppress(SpellerError, FileError):
        assert read(bytes(content)).menus.messages() == ["Yes"]
