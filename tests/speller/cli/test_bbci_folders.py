"""A BBCI folder through the commands."""

import pytest

from speller.profiles.profile import open_profile
from tests.drivers.files.bbci_folders import simulated_sessions, write_bbci

CLASSES = ["left_hand", "rest", "right_hand", "subtraction"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_bbci(tmp_path_factory.mktemp("subject"), simulated_sessions())


def test_inspect_describes_all_sessions_or_one(speller, folder):
    assert speller("inspect", folder, "--json").json["events"] == dict.fromkeys(CLASSES, 12)
    second = speller("inspect", folder, "--run", 2, "--json").json
    assert second["events"] == {"rest": 4, "subtraction": 4}


@pytest.mark.parametrize("number", [0, -1, 7])
def test_a_session_that_it_lacks_is_refused(speller, folder, number):
    finished = speller("inspect", folder, "--run", number)
    assert (finished.code, "Give --run 1 to 6" in finished.err) == (2, True)


@pytest.mark.parametrize("flags", [[], ["--run", 3]])
def test_it_is_converted(speller, folder, tmp_path, flags):
    before = speller("convert", folder, tmp_path / "a.snirf", *flags, "--json").json
    after = speller("inspect", tmp_path / "a.snirf", "--json").json
    assert all(after[key] == before[key] for key in after.keys() - {"warnings"})
    assert sum(after["events"].values()) == (8 if flags else 48)


def test_evaluate_holds_out_whole_sessions_and_warns_that_the_classes_differ_by_them(
    speller, folder
):
    finished = speller("evaluate", folder, "--method", "slope-lda", "--json")
    (score,) = finished.json["results"]
    assert (sorted(score["classes"]), score["split"]) == (CLASSES, "6 folds of whole runs")
    assert any("differ by session" in warning for warning in finished.json["warnings"])
    assert finished.err.count("Its classes differ by session") == 1


def test_the_two_tasks_of_one_kind_of_session_are_a_fair_comparison(speller, folder):
    flags = ["--method", "slope-lda", "--tasks", "subtraction,rest", "--json"]
    fields = speller("evaluate", folder, *flags).json
    assert (fields["results"][0]["trials"], fields["warnings"]) == (24, [])


def test_calibrate_stores_each_session_as_a_run(speller, folder):
    finished = speller("calibrate", "--user", "Bed4", folder, "--method", "slope-lda", "--json")
    assert (finished.json["trials"], finished.json["usable"]) == (48, True)
    assert "differ by session" in finished.err
    assert len(open_profile("Bed4").runs.all()) == 6
