import pytest

from speller.menus.tree import Menu, MenuSet, Tile
from speller.profiles.history import Route
from speller.profiles.profile import create_profile
from speller.switches.switch import Meaning, Outcome
from tests.speller.people import calibrated, clear_person, runs_of, saved

REFERENCE = ("rehearse", "--accuracy", 0.732)
KEYS = {"attempted", "correct", "wrong", "gave_up", "trials", "minutes", "stale"}


@pytest.fixture
def written(tmp_path):
    def write(name, text, encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return write


def test_messages_are_counted_and_nothing_is_saved(speller, home):
    found = speller(*REFERENCE, "--messages", 10, "--json").json
    assert set(found) == KEYS
    assert (found["attempted"], found["correct"], found["wrong"]) == (10, 10, 0)
    assert found["minutes"] == pytest.approx(found["trials"] * 16 / 60)
    assert not home.exists()


def test_the_table_gives_the_trials_a_message(speller):
    assert "Trials a message" in speller(*REFERENCE, "--messages", 1).out


def test_a_seed_repeats_a_rehearsal(speller):
    first, again, other = (
        speller(*REFERENCE, "--messages", 8, "--seed", seed, "--json").json for seed in (1, 1, 2)
    )
    assert first == again != other


@pytest.mark.parametrize("tasks", [1, 4])
@pytest.mark.parametrize("switch", ["pooled", "multi-task", "binary"])
def test_each_switch_rehearses_a_menu_file(speller, written, switch, tasks):
    menu = written("menu.txt", "Drink\n  Water | Some water, please.\n  Juice\nThanks\n")
    how = ("--tasks", tasks, "--switch", switch, "--menu", menu)
    assert (
        speller("rehearse", "--accuracy", 1, "--messages", 3, *how, "--json").json["correct"] == 3
    )


def test_the_rest_before_a_message_is_not_counted(speller):
    found = speller(*REFERENCE, "--messages", 3, "--pause", 100, "--json").json
    assert found["correct"] == 3
    assert found["trials"] < 100


def test_someone_with_no_signal_gives_up_after_300_trials(speller):
    found = speller("rehearse", "--accuracy", 0.5, "--tasks", 2, "--messages", 2, "--json").json
    assert (found["gave_up"], found["wrong"], found["trials"]) == (2, 0, 600)


def test_a_stale_model_is_reported(speller):
    assert speller(*REFERENCE, "--true-accuracy", 0.55, "--messages", 10, "--json").json["stale"]


def test_sentences_are_spelled_from_a_file_as_windows_saves_it(speller, written):
    lines = written("lines.txt", "I am  cold.\r\n\r\nthank you\r\n", "utf-16")
    finished = speller(*REFERENCE, "--spell", lines, "--json")
    assert (finished.json["correct"], finished.json["characters"]) == (2, 19)
    assert finished.err == ""


def test_what_cannot_be_typed_is_left_out_with_a_warning(speller, written):
    finished = speller(*REFERENCE, "--spell", written("lines.txt", "yes ☺\n"), "--json")
    assert finished.json["characters"] == 3
    assert "cut down" in finished.err


@pytest.mark.parametrize(
    "harder", [("--no-prediction",), ("--sureness", 4), ("--name-at-most", 1), ("--language", "nl")]
)
def test_flags_that_make_spelling_dearer(speller, written, harder):
    spell = ("rehearse", "--accuracy", 0.9, "--spell", written("s.txt", "i want some water\n" * 2))
    usual, found = speller(*spell, "--json").json, speller(*spell, *harder, "--json").json
    assert found["correct"] == 2
    assert found["trials"] > usual["trials"]


@pytest.mark.parametrize("manner", ["rest", "stuck", "random", "changing"])
def test_an_idle_hour_is_225_silent_trials(speller, manner):
    found = speller(*REFERENCE, "--idle", 1, "--idle-as", manner, "--json").json
    assert (found["attempted"], found["wrong"], found["trials"]) == (0, 0, 225)


def test_every_message_while_idle_is_wrong(speller):
    how = ("--idle-as", "random", "--switch", "multi-task")
    assert speller(*REFERENCE, "--idle", 1, *how, "--json").json["wrong"] > 0


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ("--messages 1", "--accuracy --user is required"),
        ("--accuracy 0.7", "--idle is required"),
        ("--accuracy 73 --messages 1", "Give a fraction"),
        ("--accuracy 0.2 --messages 1", "Give a fraction"),
        ("--accuracy nan --messages 1", "Give a fraction"),
        ("--accuracy 0.7 --tasks 5 --messages 1", "--tasks"),
        ("--accuracy 0.7 --messages 0", "give a number"),
        ("--accuracy 0.7 --idle inf", "give a number"),
        ("--accuracy 0.7 --messages 1 --seed -1", "give a number"),
        ("--accuracy 0.7 --messages 1 --idle 1", "not allowed with"),
        ("--accuracy 0.7 --idle 1 --pause 3", "--pause goes with --messages"),
        ("--accuracy 0.7 --messages 1 --menu absent.txt", "absent.txt"),
        ("--accuracy 0.7 --spell absent.txt", "absent.txt"),
        ("--user Ada --messages 1", "--user goes with --recordings"),
        ("--user Ada --recordings run.snirf --messages 1", "Nobody is named"),
    ],
)
def test_bad_input_is_refused(speller, words, complaint):
    finished = speller("rehearse", *words.split(), "--json")
    assert (finished.code, finished.out) == (2, "")
    assert complaint in finished.err


def test_a_file_with_nothing_to_type_is_refused(speller, written):
    finished = speller(*REFERENCE, "--spell", written("lines.txt", "привет\n"))
    assert finished.code == 2
    assert "--language" in finished.err


def rehearse_ada(speller, recordings, folder, *what):
    paths = saved(recordings, folder)
    return speller("rehearse", "--user", "Ada", "--recordings", *paths, *what, "--json")


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_person_is_rehearsed_on_their_own_menus_and_nothing_changes(speller, home, tmp_path):
    runs = runs_of(clear_person(), 4)
    profile = calibrated(create_profile("Ada"), runs[:3])
    profile.menus.save(MenuSet("home", {"home": Menu("home", "Home", (Tile("tea", "Tea"),))}))
    profile.history.add(Outcome(Meaning.MESSAGE, "Good morning", 0.99, 40), Route.BRAIN)
    before = contents(home)
    finished = rehearse_ada(speller, runs[3:], tmp_path, "--messages", 2)
    assert (finished.json["correct"], finished.err) == (2, "")
    assert contents(home) == before


def test_rehearsing_on_the_calibration_is_warned_of(speller, tmp_path):
    paths = saved(runs_of(clear_person()), tmp_path)
    assert speller("calibrate", "--user", "Ada", *paths).code == 0
    finished = speller("rehearse", "--user", "Ada", "--recordings", paths[0], "--messages", 1)
    assert finished.code == 0
    assert "trained on these recordings" in finished.err


def test_an_unusable_model_is_warned_of(speller, tmp_path):
    runs = runs_of(clear_person(strength=0.0), 4)
    calibrated(create_profile("Ada"), runs[:3])
    finished = rehearse_ada(speller, runs[3:], tmp_path, "--idle", 0.05)
    assert finished.json["wrong"] == 0
    assert "does not beat chance" in finished.err


def test_recordings_of_other_tasks_are_refused(speller, tmp_path):
    calibrated(create_profile("Ada"))
    runs = runs_of(clear_person(), 1, ("stroop", "rest"))
    finished = rehearse_ada(speller, runs, tmp_path, "--messages", 1)
    assert finished.code == 2
    assert "no trial of calculation, graphic" in finished.err


def test_an_uncalibrated_person_is_refused(speller, tmp_path):
    create_profile("Ada")
    finished = rehearse_ada(speller, runs_of(clear_person(), 1), tmp_path, "--messages", 1)
    assert finished.code == 2
    assert "alibrat" in finished.err
