"""The Python examples and names of today's manual, and of each release's."""

import ast
import inspect
import pkgutil
import re
from pathlib import Path

import numpy as np
import pytest
from sklearn.pipeline import Pipeline

from decoding.methods import METHODS
from drivers.beer_lambert import to_haemoglobin
from drivers.files.reading import read_recording, read_runs
from drivers.people.person import Person
from speller.headless import Headless
from speller.models.examples import gather_examples
from speller.profiles.profile import open_profile
from speller.sessions.timing import Timing
from tests.manual.pages import RELEASED, TODAY, code_in, python_examples, rows

PAGES = [*RELEASED, *TODAY]
# Examples that differ only in their comments are run once.
EXAMPLES = {ast.dump(ast.parse(code)): code for code in python_examples(PAGES)}.values()
PRINTS = {  # by a word in the example
    "score.accuracy)": r"(1\.0|0\.[4-9]\d*)\n",
    "SimulatedPerson": r"\d+\.\d+ Yes\n",
    "make_switch": r"\[\('.+', '(left|right|rest)'\).*\]\n",
    "slope-lda": r"default: \d+%.*\nslope-lda: \d+%.*\n",
    "RecordedPerson": r"Meant Yes, said Yes, in \d+ s\nMeant No, said No, in \d+ s\n",
}


def last_import(code):
    return re.findall(r"import (\w+)", code)[-1]


def assert_takes(function, call, *first):
    """Its arguments have the names that `call` gives, and the required ones have that order."""
    arguments = re.findall(r"(\w+)(=[^,]+)?", call.partition("(")[2])
    signature = inspect.signature(function)
    required = [name for name, default in arguments if not default]
    optional = {name: name for name, default in arguments if default}
    bound = signature.bind(*first, *required, **optional).arguments
    assert all(bound.get(name) == name for name, _ in arguments)


def test_the_examples_are_all_found():
    assert [len(python_examples([page])) for page in RELEASED[:2]] == [4, 5]
    assert all(any(word in code for code in EXAMPLES) for word in PRINTS)


@pytest.mark.parametrize("code", EXAMPLES, ids=last_import)
def test_an_example_runs_as_written(code, study, capsys, request):
    names = {}
    if "run*" in code:
        request.getfixturevalue("short_study")
    if "new_trials" in code:  # the decoder's page leaves these to its reader
        runs = [read_recording(path) for path in sorted(study.glob("run*.snirf"))]
        old, new = (gather_examples(some, None, Timing()) for some in (runs[:4], runs[4:]))
        names = {"trials": old.trials, "labels": old.labels, "new_trials": new.trials}
    capsys.readouterr()
    exec(code, names)
    printed = capsys.readouterr().out
    assert all(re.fullmatch(PRINTS[word], printed) for word in PRINTS if word in code), printed
    for expression, text in re.findall(r"(?m)^(.+)  # '(.*)'$", code):
        assert eval(expression, names) == text
    if "new_trials" in code:
        assert names["calibration"].score.usable
        assert names["decoder"].probabilities(new.trials).shape == (len(new.trials), 4)


@pytest.mark.parametrize("cell", dict.fromkeys(row[0] for row in rows("Name | Gives", PAGES)))
def test_a_name_is_in_its_place_with_its_arguments(cell):
    call, *neighbours = code_in(cell)
    module, _, name = re.match(r"[\w.]+", call)[0].rpartition(".")
    first, *_ = (pkgutil.resolve_name(f"{module}:{each}") for each in (name, *neighbours))
    if f"{name}(" in call:
        assert_takes(first, call)


@pytest.mark.parametrize("cell", dict.fromkeys(row[0] for row in rows("Call | Does", PAGES)))
def test_headless_has_each_call(cell):
    for call in code_in(cell):
        name = call.partition("(")[0]
        if name == "Headless":
            assert_takes(Headless, call)
        elif "(" in call:
            assert_takes(getattr(Headless, name), call, "self")
        else:
            assert isinstance(getattr(Headless, name), property)


def test_the_names_give_what_was_promised(study):
    (run,) = read_runs(Path("run5.snirf"))
    assert isinstance(run, pkgutil.resolve_name("drivers.recording:Recording"))
    haemoglobin = to_haemoglobin(run.montage, run.values)
    assert haemoglobin.shape == (len(run.times_s), len(run.montage.pairs), 2)
    trial = gather_examples([run], None, Timing()).trials[0]
    assert isinstance(trial, pkgutil.resolve_name("decoding.trials:Trial"))
    assert all(isinstance(make(), Pipeline) for make in METHODS.values())
    assert {"montage", "origin", "perform", "advance"} <= set(dir(Person))
    decoded = open_profile("Bed4").models.load_in_use().decode(run)
    right = [max(it, key=it.get) == cue.name for it, cue in zip(decoded, run.events, strict=True)]
    assert np.mean(right) > 0.7
