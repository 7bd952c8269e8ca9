import os
import sys
from dataclasses import replace

import pytest

from drivers.beer_lambert import to_haemoglobin
from drivers.recording import Event, Kind, Montage
from speller.profiles.profile import all_profiles, open_profile
from tests.speller.people import CLASSES, clear_person, runs_of, saved


@pytest.fixture(scope="module")
def runs():
    return runs_of(clear_person(), 4)


@pytest.fixture
def files(runs, tmp_path):
    return saved(runs, tmp_path)


def without_a_pair(run):
    montage = replace(run.montage, pairs=run.montage.pairs[1:])
    return replace(run, montage=montage, values=run.values[:, 1:])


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


def test_a_run_in_another_format_counts_once(speller, runs, tmp_path):
    montage = Montage(Kind.HAEMOGLOBIN, runs[0].montage.pairs[::-1])
    values = to_haemoglobin(runs[0].montage, runs[0].values)[:, ::-1].astype("float32")
    files = saved([*runs[:2], replace(runs[0], montage=montage, values=values)], tmp_path)
    finished = speller("calibrate", "--user", "A", *files, "--json")
    assert finished.json["trials"] <= len(runs[0].events) + len(runs[1].events)
    assert f"{files[2]} is the same recording as {files[0]}" in finished.err


def test_another_run_of_the_same_schedule_is_no_copy(speller, runs, tmp_path):
    other = replace(runs[0], values=runs[1].values[: len(runs[0].times_s)])
    files = saved([runs[0], other], tmp_path)
    finished = speller("calibrate", "--user", "A", *files)
    assert (finished.code, "same recording" in finished.err) == (0, False)


def test_the_file_of_another_montage_is_named(speller, runs, tmp_path):
    files = saved([runs[0], without_a_pair(runs[1])], tmp_path)
    finished = speller("calibrate", "--user", "A", *files)
    assert finished.code == 2
    assert finished.err.startswith(f"{files[1]} has another montage")


def test_a_rehearsal_names_the_file_of_another_montage(speller, runs, files, tmp_path):
    speller("calibrate", "--user", "A", *files[:2])
    (path,) = saved([without_a_pair(runs[2])], tmp_path)
    finished = speller("rehearse", "--user", "A", "--recordings", path, "--messages", 1)
    assert finished.code == 2
    assert f"{path}: This is another montage" in finished.err


def test_a_file_without_events_is_named(speller, runs, tmp_path):
    files = saved([*runs[:2], replace(runs[2], events=())], tmp_path)
    assert f"{files[2]} has no events" in speller("calibrate", "--user", "A", *files).err
    assert speller("calibrate", "--user", "A", files[2]).err.startswith(f"{files[2]}: ")


def test_rest_in_capitals_is_pointed_out(speller, runs, tmp_path):
    events = tuple(replace(event, name=event.name.title()) for event in runs[0].events)
    files = saved([replace(runs[0], events=events)], tmp_path)
    assert "“Rest” counts as a task" in speller("calibrate", "--user", "A", *files).err


def test_calibrating_again_renews_a_damaged_run(speller, files):
    speller("calibrate", "--user", "A", *files[:2])
    stored = open_profile("A").runs
    run = stored.change(stored.all()[0].id, comfort={"effort": 2}).id
    stored.path(run).write_bytes(b"cut off")
    speller("calibrate", "--user", "A", *files[:2])
    assert stored.read(run).events
    assert stored.notes(run).comfort == {"effort": 2}


def test_a_lost_model_says_what_to_do(speller, files):
    speller("calibrate", "--user", "A", *files[:2])
    (open_profile("A").models.folder / "0001.json").unlink()
    assert "calibrate again" in speller("decode", "--user", "A", files[2]).err


def test_calibrating_leaves_a_newer_choice_of_model_alone(speller, files):
    speller("calibrate", "--user", "A", *files[:2])
    (path := open_profile("A").models.folder / "in-use.json").write_text('{"version": 9}')
    assert "newer Speller" in speller("calibrate", "--user", "A", *files[:2]).err
    assert path.read_text() == '{"version": 9}'


@pytest.mark.skipif(sys.platform != "linux", reason="other systems' file names are Unicode")
def test_a_file_name_need_not_be_unicode(speller, files):
    path = files[0].rename(files[0].with_name(os.fsdecode(b"Z\xe4hlen.snirf")))
    assert speller("calibrate", "--user", "A", path, files[1]).code == 0


def test_decode_needs_a_known_person(speller, files):
    finished = speller("decode", "--user", "Nobody", files[0])
    assert finished.code == 2
    assert "speller calibrate" in finished.err


@pytest.mark.parametrize(("person", "usable"), [("person7", True), ("person6", False)])
def test_real_people_are_told_apart_from_chance(speller, public_data, person, usable):
    files = [public_data / "imagery" / person / f"run{number}.snirf" for number in (1, 2, 3, 4)]
    assert speller("calibrate", "--user", person, *files, "--json").json["usable"] is usable
