from contextlib import closing
from dataclasses import replace
from functools import partial

import pytest

from speller.bedside.announcer import SHOWN_S
from speller.errors import SpellerError
from speller.headless import Headless
from speller.profiles.history import Route
from speller.profiles.profile import create_profile, open_profile
from speller.profiles.runs import Purpose
from speller.profiles.settings import Choosing
from speller.rehearsal.stand_in import task_for, wish_to_answer, wish_to_say, wish_to_spell
from speller.sessions.timing import Timing
from speller.switches.switch import Layout
from tests.speller.people import CLASSES, clear_person

TASKS = CLASSES[:3]


@pytest.fixture
def menus(tmp_path):
    path = tmp_path / "needs.txt"
    path.write_text("Water\nTea\nBlanket\nLight\n")
    return path


@pytest.fixture
def bed(menus):
    with closing(Headless("Bed 4", clear_person(), menus=menus, seed=1)) as bed:
        assert bed.calibrate(TASKS, minutes=8).usable
        yield bed


def say(bed, label):
    switchboard = bed.bedside.switchboard
    tile = next(tile for tile in switchboard.menus.tiles() if tile.label == label)
    wish = wish_to_say(switchboard.menu_switch.tree, tile.id)
    return bed.until_said(partial(task_for, wish), 40)


def test_a_person_is_calibrated_talks_and_is_saved_as_in_the_window(bed):
    assert bed.now_s == pytest.approx(8 * 60, abs=45)
    assert say(bed, "Tea")[0].text == "Tea"
    (entry,) = open_profile("Bed 4").history.entries()
    assert (entry.text, entry.route) == ("Tea", Route.SIMULATION)
    assert not bed.warnings


def test_messages_after_a_failed_check_are_marked_as_in_the_window(bed):
    runs, card = bed.profile.runs, bed.profile.models.load_in_use().card
    check = runs.begin(Purpose.CHECK, "Check", card.origin, card.pairs)
    runs.path(check.id).touch()
    runs.change(check.id, score=replace(card.score, p_value=0.5), included=False)
    say(bed, "Tea")
    assert [entry.after_failed_check for entry in bed.profile.history.entries()] == [True]
    assert any("was not passed" in warning for warning in bed.warnings)


def test_showing_a_message_takes_the_persons_time(bed):
    say(bed, "Tea")
    said_s = bed.now_s
    reading_s = bed.begin().onset_s - bed.now_s
    assert bed.now_s - said_s == pytest.approx(SHOWN_S, abs=1)
    assert reading_s == pytest.approx(4)


def test_a_question_takes_the_next_trials_until_its_outcome(bed):
    bed.ask("Are you warm?", ["Yes", "No"])
    assert bed.begin().view.layout is Layout.QUESTION
    assert bed.until_said(partial(task_for, wish_to_answer(1)), 40)[0].text == "No"
    assert bed.begin().view.layout is Layout.MENU
    bed.ask("Is it too bright?")
    assert bed.until_said(lambda view: "rest", 100)[0].text == ""


def test_calibrating_again_adds_to_the_earlier_runs_even_after_reopening(bed, menus):
    first = bed.profile.models.load_in_use().card.score.trials
    bed.close()
    with closing(Headless("Bed 4", bed.person)) as again:
        assert again.calibrate(TASKS, minutes=4).trials > first
        assert say(again, "Light")[0].text == "Light"


def test_a_seed_fixes_the_result(menus):
    def day(name):
        with closing(Headless(name, clear_person(strength=2), menus=menus, seed=5)) as bed:
            bed.calibrate(TASKS, minutes=10)
            outcomes = [say(bed, label)[0] for label in ("Tea", "Water", "Light", "Tea")]
            return [(each.trials, each.probability) for each in outcomes], bed.now_s

    assert day("One") == day("Other")


def test_the_models_own_timing_is_used(menus):
    create_profile("Slow").change(timing=Timing(3, 15, 5))
    with closing(Headless("Slow", clear_person(), menus=menus, seed=1)) as bed:
        bed.calibrate(TASKS, minutes=12)
        bed.bedside.change_settings(timing=Timing())
        assert bed.begin().task_s == pytest.approx(15)
        assert say(bed, "Tea")[0].text == "Tea"


def test_prompts_take_their_time_by_ear(menus):
    create_profile("By ear").change(choosing=Choosing(by_ear=True))
    with closing(Headless("By ear", clear_person(), menus=menus, seed=1)) as bed:
        bed.calibrate(["left", "right"], minutes=8)
        began_s = bed.now_s
        bed.begin()
        assert bed.now_s - began_s > 2
        assert say(bed, "Water")[0].text == "Water"


def test_calls_out_of_order_are_refused_in_words():
    with closing(Headless("New", clear_person())) as bed:
        with pytest.raises(SpellerError, match="not calibrated"):
            bed.begin()
        with pytest.raises(SpellerError, match="begin"):
            bed.finish()


def test_by_ear_an_open_question_is_spoken_once_before_the_tiles(menus, monkeypatch):
    create_profile("By ear").change(choosing=Choosing(by_ear=True))
    with closing(Headless("By ear", clear_person(), menus=menus, seed=1)) as bed:
        bed.calibrate(["left_hand", "serial_subtraction"], minutes=6)
        prompts = []
        monkeypatch.setattr(bed.bedside.speaker, "prompt", prompts.append)
        bed.ask_openly("What next?")
        for _ in range(2):
            bed.trial(lambda view: "rest")
    assert prompts[0].startswith("What next? ")
    assert len(prompts) > 1 == sum("What next?" in prompt for prompt in prompts)


def test_the_neural_model_is_awaited_and_recalls_what_still_stands(neural, bed):
    def offered_after(text):
        route = wish_to_spell(switchboard.menu_switch.tree, text).to_keyboard.route
        for key in (*route, *(f"key:{symbol}" for symbol in text)):
            bed.bedside.press(key)
        return [tile.label for tile in switchboard.view.tiles]

    switchboard = bed.bedside.switchboard
    bed.ask_openly("Shall I fetch your guitar?")
    outcome, _ = say(bed, "Tea")
    assert outcome.question == "Shall I fetch your guitar?"
    bed.begin()
    assert "guitar" in offered_after("my g")
    bed.profile.history.delete(entry.id for entry in bed.profile.history.entries())
    switchboard.change()
    bed.bedside.start_again()
    assert "guitar" not in offered_after("my g")
