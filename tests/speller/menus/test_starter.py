import pytest

from speller.language.alphabets import LANGUAGES
from speller.menus.starter import starter_menus
from speller.menus.tree import Action
from speller.switches.tree import Tree
from speller.ui.patient.pictures import has_pictogram

MENUS = starter_menus()


def test_about_a_hundred_messages_cover_a_patients_needs():
    assert 95 <= len(MENUS.messages()) <= 110
    said = " ".join(MENUS.messages()).lower()
    needs = "yes breathing suction pain hurts turn thirsty mouth cold family frightened thank"
    assert [word for word in needs.split() if word not in said] == []
    assert {tile.action for tile in MENUS.menus[MENUS.home].tiles} == set(Action)


@pytest.mark.parametrize("language", sorted(LANGUAGES.keys() - {"en"}))
def test_a_translation_has_the_same_tiles_in_its_own_words(language):
    def shape(menus):
        tiles = (menu.tiles for menu in menus.menus.values())
        return [[(t.action, t.pictogram, t.priority, bool(t.words)) for t in ts] for ts in tiles]

    menus = starter_menus(language)
    assert shape(menus) == shape(MENUS)
    assert len(set(menus.messages()) - {"No"} - set(MENUS.messages())) >= len(MENUS.messages()) - 1


def test_every_tile_has_a_pictogram_that_can_be_drawn(qapp):
    assert [tile.label for tile in MENUS.tiles() if not has_pictogram(tile.pictogram)] == []


def test_every_menu_is_one_page_that_ends_with_help():
    for menu_id in MENUS.menus:
        (page,) = Tree(MENUS).previews(menu_id)
        assert page.tiles[-1].label == "Call for help"
