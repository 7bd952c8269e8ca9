from dataclasses import replace

from speller.bedside.prompts import Prompter
from speller.switches.switch import Layout, Role, ShownTile, View

DRINK = View(
    Layout.MENU,
    ("Home", "Drink"),
    (
        ShownTile("1", "A glass of water", Role.MESSAGE, "left_hand", cue="Water"),
        ShownTile("2", "Tea", Role.MESSAGE, "rest"),
        ShownTile("3", "Juice?", Role.MESSAGE, "left_hand"),
    ),
    otherwise="rest",
)


def test_a_prompt_names_a_few_choices_and_leaves_the_rest_to_another_task():
    prompt = Prompter(rest="alphabet").prompt(DRINK)
    assert prompt == "Drink. Water, Juice: Left hand. Anything else: Alphabet."


def test_the_place_is_said_only_when_it_changes():
    assert Prompter().prompt(DRINK, before=DRINK).startswith("Water")


def test_the_word_in_progress_is_spelled_out_in_the_persons_language():
    comma = ShownTile("key:,", ",", Role.CHARACTER, "left_hand")
    view = replace(DRINK, layout=Layout.KEYBOARD, tiles=(comma,), text="ich heiß", otherwise=None)
    assert Prompter("de").prompt(view) == "Bisher, ich H E I ß. Komma: Linke Hand."


def test_a_nearly_sure_message_is_announced_with_how_to_stop_it():
    water = replace(DRINK.tiles[0], says="Water, please.", belief=0.85)
    prompt = Prompter().prompt(replace(DRINK, tiles=(water, *DRINK.tiles[1:])), before=DRINK)
    assert prompt.startswith("About to say, Water, please. To stop it, choose anything else. Water")


def test_back_does_not_sound_like_a_tile_that_begins_with_it():
    back = ShownTile("back", "Back", Role.BACK, "left_hand")
    hips = ShownTile("4", "Back or hips", Role.MESSAGE, "rest")
    bed = replace(hips, label="Go back to bed")
    assert "Go back: Left" in Prompter().prompt(replace(DRINK, tiles=(back, hips)))
    assert "Previous menu: Left" in Prompter().prompt(replace(DRINK, tiles=(back, bed)))


def test_the_first_prompt_says_that_rest_is_an_answer():
    view = replace(DRINK, otherwise="left_hand")
    assert Prompter().prompt(view).startswith("Resting picks a tile too. Drink. Tea: Rest.")
    assert Prompter().prompt(view, before=view).startswith("Tea: Rest.")
