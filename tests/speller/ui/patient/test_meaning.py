"""What the patient's screen tells the patient, and what it must never tell a visitor."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtGui import QImage

from speller.language.model import LanguageModel
from speller.sessions.timing import Phase
from speller.switches import drafts
from speller.switches.making import make_switch
from speller.ui.patient.strokes import Pictogram, Picture, Plate, Shape, Text
from speller.ui.patient.style import MENU_TINTS
from speller.ui.theme import apply_theme, theme
from tests.speller.switches.patients import Patient
from tests.speller.ui.patient import scenes
from tests.speller.ui.patient.conftest import drawn, places, words

RESTING = {"calculation": 0.1, "stroop": 0.1, "graphic": 0.1, "rest": 0.7}


@pytest.fixture(autouse=True)
def laptop(screen):
    screen.resize(1366, 768)
    yield
    apply_theme("dark")


def within(screen, kind, key):
    area = places(screen)[key].inset(-1).rect
    return [stroke for stroke in drawn(screen, kind) if area.contains(stroke.box.rect)]


def framed(screen):
    """The words inside dashed frames."""
    frames = [plate.box.rect for plate in drawn(screen, Plate) if plate.dashed]
    return {t.text for t in drawn(screen, Text) if any(f.contains(t.box.rect) for f in frames)}


def key_of(scene, label):
    return next(tile.key for tile in scene.view.tiles if tile.label == label)


def brightness(screen):
    image = screen.grab().toImage().convertToFormat(QImage.Format.Format_Grayscale8)
    return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), -1)[:, :1366].copy()


@pytest.mark.parametrize("typed", ["i need", "thank yo"])
def test_resting_adds_nothing_to_a_sentence(screen, typed):
    switch = scenes.typing(typed, model=LanguageModel)
    for trial in range(15):
        switch.step(RESTING)
        screen.show_scene(scenes.reading(switch.view))
        assert switch.view.sure_text == typed
        if trial >= 2:
            assert f"{typed}_" in words(screen)
            assert "Computer's guess" not in words(screen)
    scenes.press(switch, "key:s")
    assert switch.view.text == f"{typed}s"


def test_a_guess_stands_apart_from_the_sentence(screen):
    screen.show_scene(scenes.SCENES["guess"]())
    assert {"i need", "Not spoken yet", "“Say” speaks the guess too"} <= set(words(screen))
    assert "i need" not in framed(screen)
    assert {"… help_", "Computer's guess", "“Delete” removes it"} <= framed(screen)
    screen.show_scene(scenes.viewing(scenes.keyboard("i need help "), doubted=5))
    assert "…help _" in framed(screen)


def test_offered_words_are_framed_as_the_computers(screen):
    scene = scenes.keyboard("i need", model=LanguageModel)
    screen.show_scene(scene)
    keys = [tile.key for tile in scene.view.tiles if tile.key.startswith("word:")]
    offers = [text for key in keys for text in within(screen, Text, key)]
    assert offers
    assert framed(screen) == {"Computer's suggestions", *(text.text for text in offers)}
    assert not any(text.bold for text in offers)
    assert {"i need_", "Not spoken yet", "“Say” speaks it"} <= set(words(screen))


def test_a_guess_becomes_text_as_the_patient_confirms_it_and_keeps_its_doubt_in_a_restart():
    patient = Patient(accuracy=0.8, model=LanguageModel("en"))
    patient.type("i need a drink", up_to="i need a d")
    assert "i need a d".startswith(patient.view.sure_text)
    assert patient.view.sure_text.startswith("i ne")
    again = make_switch("pooled", patient.menus, patient.classes, draft=patient.switch.draft)
    assert again.view.sure_text == drafts.sure_text(patient.switch.draft) != again.view.text


@pytest.mark.parametrize(
    ("name", "label"), [("menu", "Yes"), ("question", "Yes"), ("keyboard en", "e")]
)
def test_progress_is_a_thick_bar_that_still_grows_near_the_end(screen, name, label):
    scene, widths = replace(scenes.SCENES[name](), wish=None), []
    for belief in (0.2, 0.9, 0.98):
        screen.show_scene(scenes.believing(scene, label, belief))
        (bar,) = (p for p in within(screen, Plate, key_of(scene, label)) if p.fill == theme().text)
        assert bar.box.height >= 10
        widths.append(bar.box.width)
    assert widths[0] * 3 < widths[1] < widths[2] * 0.85


@pytest.mark.parametrize(
    ("scene", "label", "said"),
    [
        (scenes.menu, "Call for help", "I need help. Please come now."),
        (lambda: scenes.question("Warm?"), "No", "No"),
        (lambda: scenes.keyboard("tea"), "Say", "Tea"),
    ],
)
def test_a_nearly_sure_message_is_shown_large_and_no_tile_moves(screen, scene, label, said):
    screen.show_scene(scenes.believing(scene(), label, 0.6))
    before, nearly = places(screen), scenes.believing(scene(), label, 0.9)
    assert "About to say…" not in words(screen)
    screen.show_scene(nearly)
    assert {"About to say…", "Not said yet", "To stop it, choose anything else."} <= set(
        words(screen)
    )
    said = f"“\u2068{said}\u2069” ?"
    assert max(drawn(screen, Text), key=lambda text: text.fitted()[1]).text == said
    assert next(text for text in drawn(screen, Text) if text.text == "Not said yet").bold
    assert places(screen) == before
    screen.show_scene(replace(nearly, phase=Phase.TASK))
    assert {"Not said yet", said, "Calculate"} <= set(words(screen))
    screen.show_scene(replace(nearly, rest_answers=True))
    assert "To stop it, choose another tile. Do not just rest." in words(screen)
    assert "Just rest" not in " ".join(words(screen))
    screen.show_scene(replace(nearly, phase=Phase.WAIT))
    assert "About to say…" not in words(screen)


def test_old_tasks_never_look_like_new_ones(screen):
    scene = scenes.menu()
    key = scene.view.tiles[0].key

    def look(phase, progress):
        screen.show_scene(replace(scene, phase=phase, progress=progress))
        filled = any(plate.fill in theme().tasks for plate in within(screen, Plate, key))
        return "Tasks change every round" in words(screen), filled, bool(within(screen, Shape, key))

    assert look(Phase.READ, 0.1) == (True, True, True)
    assert look(Phase.TASK, 0.5) == (False, False, True)
    for spent in ((Phase.TASK, 0.95), (Phase.SETTLE, 0.1), (Phase.WAIT, 0)):
        assert look(*spent) == (False, False, False)


def test_menus_messages_and_back_each_have_their_own_look(screen):
    def card(scene, label):
        screen.show_scene(scene)
        return within(screen, Plate, key_of(scene, label))[0]

    home, where = scenes.menu(), scenes.SCENES["where"]()
    assert card(home, "Pain").fill in MENU_TINTS["dark"]
    assert card(home, "Pain").fill not in (card(home, "Yes").fill, card(home, "Position").fill)
    screen.show_scene(where)
    assert {"Go back", "Back"} & set(words(screen)) == {"Go back"}
    assert card(where, "Back").radius > 2 * card(where, "Back or hips").radius
    assert card(where, "Back").fill != card(where, "Back or hips").fill


def test_labels_are_of_one_size_and_pictures_are_large(screen):
    scene = scenes.menu(**scenes.WORKING)
    screen.show_scene(scene)
    labels = {tile.label for tile in scene.view.tiles}
    (size_px,) = {text.fitted()[1] for text in drawn(screen, Text) if text.text in labels}
    assert size_px >= 24
    screen.show_scene(scenes.own_menu(("Anna",) * 12, picture=scenes.photo()))
    assert min(picture.box.side for picture in drawn(screen, Picture)) >= 100


def test_rest_has_a_panel_and_a_hint_only_where_it_is_an_answer(screen):
    screen.show_scene(scenes.reading(scenes.switch(rest_answers=True).view))
    assert {"If your tile shows this", "Nothing to say? Just rest, every round."} <= set(
        words(screen)
    )
    screen.show_scene(scenes.menu())
    assert "Rest" not in words(screen)


@pytest.mark.parametrize("resting", [scenes.dimmed, scenes.standby])
def test_a_resting_screen_says_that_rest_alone_never_chooses(screen, resting):
    screen.show_scene(resting(rest_answers=True))
    shown = " ".join(words(screen))
    assert "Rest alone never chooses" in shown
    assert "Follow one tile for several rounds" in shown
    assert "Just rest" not in shown


def test_a_scan_does_not_claim_that_its_task_changes(screen):
    screen.show_scene(scenes.SCENES["scanning"]())
    assert {"New round", "Tasks change every round"} & set(words(screen)) == {"New round"}


def test_waiting_panels_show_dots_and_no_cross(screen):
    screen.show_scene(scenes.menu())
    assert "×" not in words(screen)
    assert [each.name for each in drawn(screen, Pictogram)].count("mdi6.dots-horizontal") == 3


@pytest.mark.parametrize("name", ["dark", "light"])
def test_tiles_fade_when_the_patient_cannot_be_heard(screen, name):
    def contrast(**changes):
        screen.show_scene(scene := scenes.menu(**changes))
        x, y, width, height = map(int, places(screen)[key_of(scene, "Yes")])
        return int(np.ptp(brightness(screen)[y : y + height, x : x + width]))

    apply_theme(name)
    live = contrast()
    assert live / 3 < contrast(unheard=True) < live / 2  # a hand can still choose
    assert contrast(**scenes.LOST) < live / 6
    assert "Talking and calling for help do not work now" in words(screen)


def test_a_fault_at_night_is_dark_but_framed_in_red(screen):
    screen.show_scene(scenes.dimmed(night=True, **scenes.LOST))
    edge = screen.grab().toImage().pixelColor(2, 300)
    assert edge.red() > max(100, 1.8 * edge.green())
    assert max(each.box.side for each in drawn(screen, Pictogram)) > 200
    assert brightness(screen).mean() < 12


@pytest.mark.parametrize("name", ["dark", "light"])
@pytest.mark.parametrize("resting", [scenes.dimmed, scenes.standby])
def test_a_resting_screen_is_dark_and_its_problems_stand_still(screen, name, resting):
    apply_theme(name)
    seen = set()
    for seed, phase, task_s in ((1, Phase.READ, 0), (1, Phase.TASK, 1), (2, Phase.TASK, 5)):
        screen.show_scene(resting(seed=seed, phase=phase, task_s=task_s))
        seen.add(tuple(words(screen)))
        assert brightness(screen).mean() < 20
    assert len(seen) == 1


def test_a_sign_of_talking_brings_the_tasks_back(screen):
    scene = scenes.believing(scenes.dimmed(**scenes.WORKING), "Yes", 0.3)
    screen.show_scene(scene)
    first = words(screen)
    screen.show_scene(replace(scene, task_s=5.5))
    assert "Do your task" in first
    assert words(screen) != first


def test_night_is_nearly_black_but_for_a_call(screen):
    apply_theme("light")
    screen.show_scene(scenes.dimmed(night=True))
    assert brightness(screen).mean() < 10
    assert brightness(screen).max() < 90
    screen.show_scene(scenes.dimmed(night=True, ringing=True))
    assert brightness(screen).max() > 140


def test_only_a_message_is_headed_as_said(screen):
    screen.show_scene(scenes.menu(message="Tea.", last_said="Tea.", phase=Phase.WAIT))
    assert "Just said" in words(screen)
    screen.show_scene(scenes.menu(message="(No reliable answer)", last_said="", phase=Phase.WAIT))
    assert "Just said" not in words(screen)


def test_an_answer_is_shown_with_its_question_then_and_later(screen):
    later = scenes.menu(last_said="Yes", last_answered="Are you in pain?")
    for scene in (later, replace(later, message="Yes", phase=Phase.WAIT)):
        screen.show_scene(scene)
        assert "In answer to “\u2068Are you in pain?\u2069”" in words(screen)
    assert "The tiles will be back in a moment" in words(screen)
