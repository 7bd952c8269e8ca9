"""The built bundle, from outside the checkout. SPELLER_BUNDLE names its folder."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

from drivers.files.reading import read_recording
from tests.drivers.files import samples
from tests.drivers.lsl.devices import unique_name
from tests.neural_model import write_toy_model
from tests.speller.people import clear_person, runs_of, saved

PROGRAMS = {"win32": "speller-console.exe", "darwin": "Speller.app/Contents/MacOS/Speller"}

pytestmark = pytest.mark.skipif(
    not os.environ.get("SPELLER_BUNDLE"), reason="SPELLER_BUNDLE does not name a bundle"
)


@pytest.fixture
def start(tmp_path):
    program = Path(os.environ["SPELLER_BUNDLE"], PROGRAMS.get(sys.platform, "Speller")).resolve()
    processes = []

    def start(*words):
        processes.append(
            subprocess.Popen(
                [program, *words],
                cwd=tmp_path,
                env={k: v for k, v in os.environ.items() if not k.startswith("PYTHON")},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
            )
        )
        return processes[-1]

    yield start
    for process in processes:
        process.kill()
        process.communicate()


@pytest.fixture
def bundle(start):
    def run(*words):
        process = start(*words, "--json")
        out, err = process.communicate()
        assert process.returncode == 0, err.decode(errors="replace")
        return json.loads(out)

    return run


@pytest.fixture
def runs(tmp_path):
    return saved(runs_of(clear_person()), tmp_path)


def test_the_demo_calibrates_and_runs_without_an_error(start, home, tmp_path, monkeypatch):
    for name in ("TMPDIR", "TEMP"):
        monkeypatch.setenv(name, str(tmp_path))
    demo = start("demo")
    while not any(tmp_path.glob("speller-demo-*/models/in-use.json")):
        assert demo.poll() is None, demo.stderr.read()
        time.sleep(0.1)
    with pytest.raises(subprocess.TimeoutExpired):
        demo.wait(20)  # long enough for a whole trial
    assert " ERROR " not in (home / "speller.log").read_text("utf-8")


def test_it_calibrates_and_decodes(bundle, runs):
    assert bundle("calibrate", "--user", "Jürgen", *runs)["usable"]
    assert len(bundle("decode", "--user", "Jürgen", runs[0])["trials"]) == 16


def test_it_compares_methods_and_draws_the_report(bundle, runs, tmp_path):
    methods = ("--method", "slope-lda,mfcc-svm,stats-knn")
    assert len(bundle("evaluate", *runs, *methods, "--report", "report.html")["results"]) == 3
    assert "data:image/" in (tmp_path / "report.html").read_text("utf-8")


def test_it_records_what_it_plays_over_lsl(bundle, start, runs, tmp_path):
    name = unique_name()
    start("play", runs[0], "--name", name, "--speed", "5")
    while name not in [stream["name"] for stream in bundle("streams")["streams"]]:
        pass
    assert bundle("record", "--stream", name, "--seconds", "15", "out.snirf")["samples"] >= 55
    played, recorded = read_recording(runs[0]), read_recording(tmp_path / "out.snirf")
    first = np.abs(played.values - recorded.values[0]).sum(axis=(1, 2)).argmin()
    np.testing.assert_allclose(recorded.values[:50], played.values[first : first + 50], rtol=1e-5)


def test_it_reads_a_folder_through_mne(bundle, tmp_path):
    samples.write_nirx(tmp_path / "nirx", samples.light(), {10: 1})
    assert bundle("inspect", "nirx")["samples"] == 50


def test_it_reads_and_writes_menus_in_an_old_code_page(bundle, tmp_path):
    (tmp_path / "menus.txt").write_bytes("Мне больно\nХочу пить\nСпасибо\n".encode("cp1251"))
    assert "Мне больно" in bundle("menu", "convert", "menus.txt", "out.csv")["messages"]
    assert "Хочу пить" in (tmp_path / "out.csv").read_text("utf-8")


def test_it_installs_a_neural_model_in_another_process_and_spells(bundle, tmp_path):
    write_toy_model(tmp_path / "toy")
    (tmp_path / "sentences.txt").write_text("thank you\n")
    assert bundle("prediction", "install", "--from", "toy")["installed"]
    spelling = ("--spell", "sentences.txt", "--prediction", "neural")
    result = bundle("rehearse", "--accuracy", "0.95", *spelling)
    assert (result["prediction"], result["attempted"]) == ("neural", 1)
