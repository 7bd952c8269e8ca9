from dataclasses import replace

import pytest

from drivers.recording import Event
from speller.profiles.profile import all_profiles, open_profile
from tests.speller.people import CLASSES, clear_person, runs_of, saved


@pytest.fixture(scope="module")
def runs():
    return runs_of(clear_person(), 4)


@pytest.fixture
def files(runs, tmp_path):
    return saved(runs, tmp_path)


def test_calibrate_scores_and_saves_a_model(speller, files):
    score = speller("calibrate", "--user", "Bed 4", *files[:3], "--json").json
    assert score["usable"]
    assert sorted(score["tasks"]) == sorted(CLASSES)
    assert score["interval"][0] <= score["accuracy"] <= score["interval"][1]
    assert sum(map(sum, score["confusion"])) == score["trials"]
    assert open_profile("bed 4").models.load_in_use().card.score.accuracy == score["accuracy"]


def test_a_person_with_no_signal_is_unusable(speller, tmp_path):
    files = saved(runs_of(clear_person(strength=0.0)), tmp_path)
    assert not speller("calibrate", "--user", "A", *files, "--json").json["usable"]


def test_tasks_can_be_chosen(speller, files):
    score = speller("calibrate", "--user", "A", *files, "--tasks", "stroop, rest", "--json").json
    assert (sorted(score["tasks"]), score["chance"]) == (["rest", "stroop"], 0.5)


def test_decode_gives_every_event_whatever_its_name(speller, runs, files, tmp_path):
    speller("calibrate", "--user", "A", *files[:3])
    events = [replace(event, name="?") for event in runs[3].events]
    events.append(Event(float(runs[3].times_s[-1]) - 1, 10.0, "cut short"))
    (path,) = saved([replace(runs[3], events=tuple(events))], tmp_path)
    trials = speller("decode", "--user", "A", path, "--json").json["trials"]
    assert [each["onset_s"] for each in trials] == pytest.approx([e.onset_s for e in events])
    assert sum(trials[0]["probabilities"].values()) == pytest.approx(1)
    assert trials[-1]["probabilities"] is None


@pytest.mark.parametrize("flags", [["--tasks", "singing"], ["--method", "magic"]])
def test_a_failed_calibration_stores_nothing(speller, files, flags):
    finished = speller("calibrate", "--user", "A", *files, *flags)
    assert (finished.code, finished.out) == (2, "")
    assert flags[1] in finished.err
    assert all_profiles() == ([], [])


def test_decode_needs_a_known_person(speller, files):
    finished = speller("decode", "--user", "Nobody", files[0])
    assert finished.code == 2
    assert "speller calibrate" in finished.err


@pytest.mark.parametrize(("person", "usable"), [("person7", True), ("person6", False)])
def test_real_people_are_told_apart_from_chance(speller, public_data, person, usable):
    files = [public_data / "imagery" / person / f"run{number}.snirf" for number in (1, 2, 3, 4)]
    assert speller("calibrate", "--user", person, *files, "--json").json["usable"] is usable
