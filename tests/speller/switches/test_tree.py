import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from speller.language.model import UniformModel
from speller.menus.tree import Action, Menu, MenuSet, Tile
from speller.switches.belief import Belief
from speller.switches.dealing import share_out
from speller.switches.making import make_switch
from speller.switches.switch import Layout, Options, Role
from speller.switches.tree import Tree
from tests.speller.switches.patients import (
    HELP,
    KINDS,
    Patient,
    classes_of,
    grid,
    link,
    menu_set,
    messages,
)


@st.composite
def boards(draw):
    """Menus that may loop, dangle, be empty, and hold any essential tile many times or never."""
    names = ["home", "a", "b", "c"]
    tile = st.tuples(
        st.sampled_from([*Action, Action.OPEN, Action.SAY]), st.sampled_from([*names, "gone"])
    )
    menus = {}
    for name in names:
        tiles = [
            Tile(f"{name}{n}", f"{name}{n % 3}", does, opens=to if does is Action.OPEN else None)
            for n, (does, to) in enumerate(draw(st.lists(tile, max_size=9)))
        ]
        menus[name] = Menu(name, name, tuple(tiles))
    return MenuSet("home", menus)


def shares(menus, uses=None):
    tree = Tree(menus, uses=uses)
    return {tile.id: tree.priors[address] for address, tile in tree.ends.items()}


@given(boards(), st.sampled_from(KINDS), st.integers(2, 12))
def test_every_message_of_any_board_can_be_said(menus, kind, tiles_per_page):
    patient = Patient(kind, menus, tiles_per_page=tiles_per_page, model=UniformModel("en"))
    for tile in menus.reachable().tiles():
        if tile.action is Action.SAY:
            assert patient.say(tile.id).tile == tile


trials = st.none() | st.lists(st.sampled_from([0, 0.01, 0.3, 1]), min_size=4, max_size=4)


@given(boards(), st.sampled_from(KINDS), st.lists(trials | st.integers(0, 70), max_size=40))
def test_no_trials_or_presses_break_the_view(menus, kind, events):
    classes = classes_of(3)
    switch = make_switch(kind, menus, classes, seed=0)
    for event in events:
        if isinstance(event, int):
            outcome = switch.press(switch.view.tiles[event % len(switch.view.tiles)].key)
        else:
            outcome = switch.step(event and dict(zip(classes, event, strict=True)))
        tiles = switch.view.tiles
        assert outcome is None or outcome.text
        assert len({tile.key for tile in tiles}) == len(tiles)
        assert any(tile.task in classes for tile in tiles)
        assert Role.HELP in {tile.role for tile in tiles}
        assert 0 <= sum(tile.belief or 0 for tile in tiles) <= 1 + 1e-9
        assert switch.view.layout is Layout.KEYBOARD or len(tiles) <= 12


@pytest.mark.parametrize("kind", KINDS)
def test_a_large_menu_is_paged_in_its_own_order(kind):
    menus = menu_set(home=[link("all")], all=messages(*map(str, range(300))))
    patient = Patient(kind, menus, tiles_per_page=8)
    pages = patient.switch.tree.previews("all")
    labels = [tile.label for page in pages for tile in page.tiles if tile.role is Role.MESSAGE]
    assert labels == list(map(str, range(300)))
    assert max(len(page.tiles) for page in pages) == 8
    assert patient.talk(5).correct == 5


def test_a_menu_with_two_ways_in_is_one_menu():
    menus = menu_set(
        home=[link("a"), link("b")],
        a=[*messages("A"), link("b"), link("home")],
        b=[*messages("B"), link("a")],
    )
    patient = Patient(menus=menus)
    assert patient.press("tile:to-a", "tile:to-b", "tile:B").text == "B"
    assert shares(menus)["A"] == shares(menus)["B"]


def test_a_menu_that_nothing_leads_to_has_no_preview():
    assert Tree(menu_set(home=messages("Yes"), lost=messages("No"))).previews("lost") == ()


@given(st.dictionaries(st.sampled_from([*shares(grid())]), st.integers(0, 10**9)))
def test_no_use_makes_a_message_over_a_bit_dearer_or_help_dear(uses):
    prior = shares(grid(), uses)
    assert sum(prior.values()) == pytest.approx(1)
    assert min(prior.values()) >= 0.5 / len(prior)
    assert prior[HELP] >= 0.05


@pytest.mark.parametrize("priority", [5, 1e300, math.inf])
def test_a_priority_makes_a_message_likelier(priority):
    tiles = messages(*"abcdefgh")
    prior = shares(menu_set(home=[replace(tiles[0], priority=priority), *tiles[1:]]))
    assert prior["a"] > 3 * prior["b"] > 0


@given(st.lists(st.floats(0, 1), min_size=1, max_size=60), st.integers(2, 4))
def test_groups_differ_by_no_more_than_one_tile(beliefs, groups):
    totals = np.bincount(share_out(np.array(beliefs), groups), beliefs, groups)
    assert totals.max() - totals.min() <= max(beliefs) + 1e-9


def test_splitting_late_gives_the_belief_that_splitting_early_does():
    def belief_after(steps):
        belief = Belief({"k": 0.6, "m": 0.4}, np.array([1.0]))
        for step in steps:
            if step == "split":
                belief.split("k", {"ka": 0.25, "kb": 0.75})
            else:
                belief.update(belief.owners(["m", "k"]), np.array([[0.1, 0.7]]))
        return [belief.under(address) for address in ("ka", "kb", "m")]

    expected = pytest.approx(np.array([0.105, 0.315, 0.04]) / 0.46)
    assert belief_after(["weigh", "split"]) == expected
    assert belief_after(["split", "weigh"]) == expected


def test_the_added_tiles_are_in_the_persons_language():
    (home,) = Tree(grid(1, 1), Options(language="de")).previews("home")
    assert {"Tastatur", "Hilfe rufen", "Das war falsch"} <= {tile.label for tile in home.tiles}


@pytest.mark.parametrize("tiles_per_page", [4, 6, 12])
def test_pause_and_help_never_move_behind_more(tiles_per_page):
    tree = Tree(grid(30, 1), Options(tiles_per_page=tiles_per_page))
    labels = [tile.label for tile in tree.previews("home")[0].tiles]
    assert len(labels) <= tiles_per_page
    assert labels[-2:] == ["Pause", "Call for help"]


def test_a_menus_own_call_stays_on_its_first_page():
    choking = Tile("choking", "Choking", Action.CALL)
    menus = menu_set(home=[link("all")], all=[*messages(*map(str, range(20))), choking])
    assert "Choking" in [tile.label for tile in Tree(menus).previews("all")[0].tiles]
