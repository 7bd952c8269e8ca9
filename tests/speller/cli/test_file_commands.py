"""inspect and convert, and every format through the commands that take recordings."""

import json

import numpy as np
import pytest

from drivers.files.reading import read_recording
from drivers.layouts.mapping import UndescribedColumns, load_mapping
from speller.sources.mappings import remember_mapping
from tests.drivers.files.samples import WRITERS, light, write_fields, write_plain
from tests.drivers.files.xdf_files import signal, stamps, write_xdf
from tests.drivers.layouts.descriptions import nirx

MARKS = {200 + 170 * trial: 1 + trial % 2 for trial in range(12)}


def write_undescribed(path, table, marks):
    return write_plain(path, table, marks, [f"c{n}" for n in range(table.shape[1])])


@pytest.fixture
def mapping(tmp_path):
    pairs = [{"name": f"S1-D{n}", "columns": [2 * n, 2 * n + 1]} for n in (1, 2)]
    fields = {"version": 1, "kind": "intensity", "wavelengths_nm": [760, 850], "pairs": pairs}
    (tmp_path / "mapping.json").write_text(json.dumps(fields))
    return tmp_path / "mapping.json"


@pytest.fixture(params=[*WRITERS, "undescribed.csv"])
def run(request, tmp_path, mapping):
    """The words that name a run of 12 trials."""
    name = request.param
    steps = np.random.default_rng(0).normal(size=(2400, 44 if name == "hitachi.csv" else 4))
    table = np.exp(steps.cumsum(axis=0) / 2000).round(6)
    path = WRITERS.get(name, write_undescribed)(tmp_path / name, table, MARKS)
    return [path] if name in WRITERS else [path, "--mapping", mapping]


def test_what_is_converted_is_described_as_its_original(speller, run, tmp_path):
    before = speller("inspect", *run, "--json").json
    assert (before["samples"], before["events"]) == (2400, {"1": 6, "2": 6})
    assert speller("convert", run[0], tmp_path / "out.snirf", *run[1:]).code == 0
    after = speller("inspect", tmp_path / "out.snirf", "--json").json
    assert after | {"warnings": []} == before | {"warnings": []}


def test_calibrate_takes_it(speller, run):
    score = speller("calibrate", "--user", "Bed4", *run, "--json").json
    assert (score["trials"], score["tasks"]) == (12, ["1", "2"])


def test_evaluate_takes_it(speller, run):
    (score,) = speller("evaluate", *run, "--json").json["results"]
    assert score["trials"] == 12


def test_play_takes_it(speller, run, monkeypatch, tmp_path):
    monkeypatch.setattr("speller.cli.play.LISTENER_WAIT_S", 0)
    played = speller("play", *run, "--name", tmp_path.name, "--speed", 10_000, "--json").json
    assert played["samples"] == 2400


def test_a_mapping_given_in_the_app_serves_every_table_with_those_headings(
    speller, tmp_path, mapping
):
    first, second = (write_undescribed(tmp_path / name, light(), {}) for name in ("a.csv", "b.csv"))
    assert "--mapping FILE" in speller("inspect", second).err
    with pytest.raises(UndescribedColumns) as asked:
        read_recording(first)
    remember_mapping(asked.value, load_mapping(mapping))
    assert speller("inspect", second, "--json").json["pairs"] == 2


def test_the_stream_of_an_xdf_file_is_chosen_by_name(speller, tmp_path):
    streams = signal(nirx(), stamps(30), name="Left"), signal(nirx(), stamps(20), name="Right")
    path = write_xdf(tmp_path / "a.xdf", *streams)
    assert "not “Right”" in speller("inspect", path).err
    assert speller("inspect", path, "--stream", "Right", "--json").json["samples"] == 20
    refused = speller("convert", path, tmp_path / "a.snirf", "--stream", "Middle")
    assert (refused.code, "“Left”" in refused.err) == (2, True)


def test_runs_that_spell_a_task_differently_have_one_task(speller, tmp_path):
    files = []
    for seed, task in enumerate(["zählen", "Za\u0308hlen", "zählen"]):
        marks = {sample: task if code == 1 else "rest" for sample, code in MARKS.items()}
        table = np.random.default_rng(seed).normal(size=(2400, 4)).cumsum(axis=0).round(3) / 100
        files.append(write_plain(tmp_path / f"{seed}.csv", table, marks))
    (score,) = speller("evaluate", *files, "--method", "stats-lda", "--json").json["results"]
    assert sorted(score["classes"]) == ["rest", "zählen"]


def test_inspect_names_a_poor_pair_with_advice_and_prints_no_control_codes(speller, tmp_path):
    changes = {"data1/dataTimeSeries": light() * [1, 1, 0, 0], "stim1/name": "\x1b[2Jtap"}
    path = write_fields(tmp_path / "a.snirf", changes)
    assert speller("inspect", path, "--json").json["poor_pairs"] == ["S1-D2"]
    assert "S1-D2: Too little light" in speller("inspect", path).out
    assert "\x1b" not in speller("inspect", path).out


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("inspect absent.snirf", "absent.snirf"),
        ("inspect a.snirf --distance-mm 3", "Give 5 to 100"),
        ("convert a.snirf a.snirf", "would replace the original"),
        ("convert a.snirf b.csv", "only SNIRF"),
        ("convert a.snirf absent/b.snirf", "b.snirf"),
    ],
)
def test_bad_input_gets_one_message(speller, tmp_path, monkeypatch, words, reason):
    content = write_fields(tmp_path / "a.snirf").read_bytes()
    monkeypatch.chdir(tmp_path)
    finished = speller(*words.split())
    assert (finished.code, finished.out, finished.err.count("\n")) == (2, "", 1)
    assert reason in finished.err
    assert (tmp_path / "a.snirf").read_bytes() == content


def test_every_real_device_file_is_read_as_expected(speller, public_data):
    folder = public_data / "devices"
    for name, expected in json.loads((folder / "expected.json").read_text()).items():
        finished = speller("inspect", folder / name, "--json")
        if "refuse" in expected:
            assert finished.code == 2, name
            assert all(it in finished.err.lower() for it in expected["refuse"].split("; ")), name
            continue
        for key in expected.keys() - {"note"}:
            is_measured = isinstance(expected[key], float)
            wanted = pytest.approx(expected[key], rel=1e-3) if is_measured else expected[key]
            assert finished.json[key] == wanted, (name, key)
