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
