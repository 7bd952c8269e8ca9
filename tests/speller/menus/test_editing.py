import pytest

from speller.errors import SpellerError
from speller.menus import editing
from tests.speller.menus.samples import labels, outline, tile_named

MENUS = outline("Yes\nDrink\n  Hot {anchor=hot}\n    Tea\n  Water\nFood\n  Warm {opens=hot}")


def id_of(label):
    return tile_named(MENUS, label).id


def test_deleting_a_menu_spares_what_another_tile_still_opens():
    assert editing.tiles_behind(MENUS, id_of("Drink")) == 2
    assert editing.delete_tile(MENUS, id_of("Drink")).messages() == ["Yes", "Tea"]


def test_the_last_message_cannot_be_deleted():
    menus = outline("Yes")
    with pytest.raises(SpellerError, match="nothing to say"):
        editing.delete_tile(menus, tile_named(menus, "Yes").id)


def test_a_menu_cannot_go_inside_itself():
    with pytest.raises(SpellerError, match="inside itself"):
        editing.move_tile(MENUS, id_of("Drink"), tile_named(MENUS, "Drink").opens)


def test_a_set_can_be_added_twice():
    menus = editing.add_as_menu(editing.add_as_menu(MENUS, MENUS, "One"), MENUS, "Two")
    assert labels(menus, "Two") == labels(MENUS)
    assert len({tile.id for tile in menus.tiles()}) == 3 * len(list(MENUS.tiles())) + 2


def test_a_sentence_is_kept_once_under_a_short_label():
    long = "Could you bring the photographs from the drawer in the hall?"
    menus = MENUS
    for sentence in (long, "Good night", long, "Tea", " "):
        menus = editing.keep_sentence(menus, sentence)
    assert labels(menus, "My sentences") == ["Could you bring the photographs from…", "Good night"]
    assert long in menus.messages()


def test_only_what_is_often_said_and_far_away_is_worth_promoting():
    uses = {id_of("Yes"): 30, id_of("Tea"): 9, id_of("Water"): 2}
    assert [tile.label for tile in editing.worth_promoting(MENUS, uses)] == ["Tea"]
