import shutil

import pytest

from decoding.methods import METHODS
from drivers.people.person import perform_run
from tests.speller.people import clear_person, runs_of, saved

SCORE = {"method", "trials", "accuracy", "interval", "chance", "p_value", "bits_per_trial"}


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    return saved(runs_of(clear_person()), tmp_path_factory.mktemp("runs"))


def test_the_default_is_scored_on_whole_runs(speller, files):
    (score,) = speller("evaluate", *files, "--json").json["results"]
    assert SCORE | {"confusion"} <= set(score)
    assert (score["method"], score["split"]) == ("default", "3 folds of whole runs")
    assert score["interval"][0] > score["chance"] == 0.25


def test_all_methods_are_compared_in_one_report(speller, files, tmp_path):
    page, flags = tmp_path / "Bericht ü.html", ["--method", "slope-lda,all", "--tasks", "stroop"]
    results = speller("evaluate", *files, *flags, "--report", page, "--json").json["results"]
    names = [score["method"] for score in results]
    assert names[0] == "slope-lda"
    assert sorted(names) == sorted(METHODS)
    assert all(name in page.read_text(encoding="utf-8") for name in [*names, "simulated"])


def test_shuffled_folds_are_called_optimistic(speller, files):
    finished = speller("evaluate", *files, "--method", "stats-lda", "--shuffled")
    assert "optimistic" in finished.out
    assert "optimistic" in finished.err


def test_one_alternating_run_is_cut_into_blocks_with_a_warning(speller, tmp_path):
    files = saved([perform_run(clear_person(), ["stroop", "rest"] * 10)], tmp_path)
    finished = speller("evaluate", *files, "--method", "stats-lda")
    assert "contiguous blocks" in finished.out
    assert "alternate strictly" in finished.err


def test_a_copy_of_a_run_is_not_tested_on_its_original(speller, files, tmp_path):
    copy = shutil.copy(files[0], tmp_path / "copy.snirf")
    once = speller("evaluate", *files, "--method", "stats-lda", "--json")
    twice = speller("evaluate", *files, copy, "--method", "stats-lda", "--json")
    assert twice.json["results"] == once.json["results"]
    assert "used only once" in twice.err


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--method", "all,magic"], "no method 'magic'"),
        (["--tasks", "stroop,juggling"], "No event is named juggling"),
        (["--report", "run1.snirf"], "ends in .html"),
        (["--report", "nowhere/report.html"], "no such folder"),
        (["missing.snirf"], "missing.snirf"),
    ],
)
def test_bad_input_gets_one_message(speller, files, tmp_path, monkeypatch, flags, words):
    monkeypatch.chdir(tmp_path)
    finished = speller("evaluate", *files, *flags, "--json")
    assert (finished.code, finished.out) == (2, "")
    assert words in finished.err
    assert len(finished.err.splitlines()) == 1


@pytest.mark.parametrize("method", ["weber-svm", "mfcc-knn", "slope-svm", "carsbr-mirsr"])
def test_a_published_method_calibrates_and_decodes(speller, files, method):
    flags = ["--user", "Bed4", "--json"]
    score = speller("calibrate", *files[:2], *flags, "--method", method, "--tasks", "stroop").json
    trials = speller("decode", files[2], *flags).json["trials"]
    assert (score["method"], len(trials)) == (method, 16)
    for probabilities in filter(None, (trial["probabilities"] for trial in trials)):
        assert set(probabilities) == {"stroop", "rest"}
        assert sum(probabilities.values()) == pytest.approx(1)
    assert trials[-1]["probabilities"]
