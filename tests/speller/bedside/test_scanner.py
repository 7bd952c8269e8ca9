from hypothesis import given
from hypothesis import strategies as st

from speller.bedside.scanner import Scanner
from speller.switches.switch import Layout, Role, ShownTile, View


def view_of(count):
    return View(Layout.MENU, (), tuple(ShownTile(str(n), "", Role.MESSAGE) for n in range(count)))


@given(st.data())
def test_pressing_whenever_the_wanted_tile_is_lit_takes_it_soon(data):
    count = data.draw(st.integers(1, 64))
    wanted, scanner = str(data.draw(st.integers(0, count - 1))), Scanner(view_of(count), 0, 1)
    taken = (
        scanner.press(half / 2)
        for half in range(2 * 17)
        if wanted in {tile.key for tile in scanner.lit(half / 2)}
    )
    assert next(filter(None, taken)) == wanted


def test_a_wrong_group_is_left_by_waiting():
    scanner = Scanner(view_of(16), 0, 1)
    assert scanner.press(1) is None
    assert len(scanner.lit(9)) == 1
    assert len(scanner.lit(10)) == 4


def test_a_bouncing_switch_takes_nothing_more():
    scanner = Scanner(view_of(16), 0, 1)
    assert [scanner.press(time_s) for time_s in (0.1, 1, 1.05, 1.2)] == [None] * 4
    assert scanner.press(2) == "0"
