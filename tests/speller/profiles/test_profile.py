import json
import os
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from speller.errors import SpellerError
from speller.menus.tree import Tile
from speller.profiles.backup import back_up, restore
from speller.profiles.history import History, Route
from speller.profiles.profile import all_profiles, create_profile, open_profile
from speller.switches.switch import Meaning, Outcome
from tests.speller.people import calibrated, clear_person, runs_of

WATER = Outcome(Meaning.MESSAGE, "Water", 0.99, 9, Tile("water", "Water"))
SPELLED = Outcome(Meaning.MESSAGE, "Open the window", 0.99, 40)
MISTAKE = Outcome(Meaning.MISTAKE, "That was a mistake", 0.99, 7, Tile("oops", "Mistake"))


@pytest.mark.parametrize("name", ["سرير ٤", "病床", "../x", "CON", "<b>hi</b>", "=1+1", "a" * 80])
def test_any_name_gets_a_safe_folder(home, name):
    folder = create_profile(name).folder
    assert folder.parent == home / "people"
    assert folder.name.replace("-", "").isalnum()
    assert open_profile(name).name == name


def test_a_name_is_the_same_whatever_its_case_or_composition():
    create_profile("Chambre é")
    with pytest.raises(SpellerError, match="already"):
        create_profile(" CHAMBRE  e\u0301")


@pytest.mark.skipif(os.name == "nt", reason="Windows keeps the data folder private itself")
def test_folders_are_their_owners_alone(home):
    folder = create_profile("A").folder
    assert [each.stat().st_mode & 0o077 for each in (home, folder.parent, folder)] == [0, 0, 0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("{", "damaged"),
        ('{"version": 1, "name": 3}', "damaged"),
        ('{"version": 1, "name": "B", "timing": {"task_s": -1}}', "damaged"),
        ('{"version": 99}', "newer"),
    ],
)
def test_a_bad_settings_file_is_named_and_left_alone(content, cause):
    create_profile("A")
    path = create_profile("B").folder / "profile.json"
    path.write_text(content)
    profiles, (problem,) = all_profiles()
    assert [profile.name for profile in profiles] == ["A"]
    assert cause in problem
    assert path.read_text() == content


def test_only_the_persons_own_words_teach():
    history = create_profile("A").history
    for route in Route:
        history.add(WATER, route)
        history.add(SPELLED, route)
    history.add(WATER, Route.BRAIN, unverified=True)
    assert history.use_counts() == {"water": 2}
    assert history.own_sentences() == ["Open the window"] * 2


def test_a_mistake_withdraws_the_last_message_and_no_other():
    history = create_profile("A").history
    for outcome in (WATER, SPELLED, MISTAKE, MISTAKE):
        history.add(outcome, Route.BRAIN)
    assert [entry.withdrawn for entry in history.entries()] == [False, False, True, False]
    assert (history.use_counts(), history.own_sentences()) == ({"water": 1}, [])


def test_deleted_words_leave_the_disk():
    history = create_profile("A").history
    history.add(SPELLED, Route.BRAIN)
    assert b"window" in history.path.read_bytes()
    history.delete([entry.id for entry in history.entries()])
    assert b"window" not in history.path.read_bytes()


def test_a_damaged_history_is_named_and_left_alone():
    history = create_profile("A").history
    history.path.write_bytes(b"not a database" * 100)
    with pytest.raises(SpellerError, match=r"history\.sqlite"):
        history.add(WATER, Route.BRAIN)
    assert history.path.read_bytes() == b"not a database" * 100


def test_a_model_whose_arrays_are_damaged_is_refitted_from_its_runs():
    profile, (unseen,) = calibrated(create_profile("A")), runs_of(clear_person(day=1), 1)
    before = profile.models.load_in_use().decode(unseen)
    (profile.folder / "models" / "0001.npz").write_bytes(b"PK\x03\x04 cut short")
    assert profile.models.load_in_use().decode(unseen) == [pytest.approx(p) for p in before]


def test_a_backup_restores_the_whole_person_elsewhere(tmp_path, monkeypatch):
    profile, (unseen,) = calibrated(create_profile("病床")), runs_of(clear_person(day=1), 1)
    profile.history.add(WATER, Route.BRAIN)
    back_up(profile, tmp_path / "a.speller")
    monkeypatch.setenv("SPELLER_HOME", str(tmp_path / "another computer"))
    restored = restore(tmp_path / "a.speller")
    assert restored.folder == open_profile("病床").folder != profile.folder
    assert restored.history.entries() == profile.history.entries()
    assert restored.runs.all() == profile.runs.all()
    assert restored.models.load(1).decode(unseen) == profile.models.load(1).decode(unseen)


def test_restoring_replaces_nobody(tmp_path):
    back_up(create_profile("A"), tmp_path / "a.speller")
    assert restore(tmp_path / "a.speller").name == "A (2)"


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ({"../outside": "x"}, "did not write"),
        ({"profile.json": "{"}, "damaged"),
        ({}, "damaged"),
        ({"backup.json": json.dumps({"version": 99})}, "newer"),
    ],
)
def test_a_bad_backup_leaves_nothing_behind(home, tmp_path, members, cause):
    with zipfile.ZipFile(tmp_path / "a.speller", "w") as archive:
        for name, content in ({"backup.json": '{"version": 1}'} | members).items():
            archive.writestr(name, content)
    with pytest.raises(SpellerError, match=cause):
        restore(tmp_path / "a.speller")
    assert list((home / "people").iterdir()) == []


def test_the_oldest_conversations_go_when_the_limit_is_reached():
    store = create_profile("A").conversations
    store.folder.mkdir()
    for day in "123":
        (store.folder / f"2030010{day}.snirf").write_bytes(bytes(400_000))
    store.trim(limit_mb=1)
    assert sorted(path.stem for path in store.folder.iterdir()) == ["20300102", "20300103"]


def test_a_stand_ins_mistake_never_withdraws_the_persons_words():
    history = create_profile("Bed 4").history
    history.add(Outcome(Meaning.MESSAGE, "Water", 0.99, 9), Route.BRAIN)
    history.add(Outcome(Meaning.MISTAKE, "That was a mistake", 0.99, 9), Route.SIMULATION)
    assert history.own_sentences() == ["Water"]


def test_threads_that_open_a_new_history_at_once_all_get_it(tmp_path):
    for number in range(5):
        history, together = History(tmp_path / f"{number}.sqlite"), threading.Barrier(4)
        history.path.touch()

        def read(_, history=history, together=together):
            together.wait()
            return history.entries()

        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(read, range(4))) == [[]] * 4
