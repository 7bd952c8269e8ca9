from dataclasses import replace
from datetime import datetime

import pytest

from drivers.recording import Event, Origin
from speller.bedside.readiness import model_refusal
from speller.bench.adding import (
    add_recording,
    check_alike,
    guess_task,
    mapped_tasks,
    tasks_after,
    with_tasks,
)
from speller.bench.adoption import keep_model, objection_to, refuted_by
from speller.bench.selection import recipe_for, trials_done
from speller.errors import SpellerError
from speller.models.model import Recipe, RunUse
from speller.models.training import train
from speller.profiles.profile import create_profile
from speller.profiles.runs import Purpose, RunNotes
from speller.profiles.settings import Settings
from speller.sessions.timing import Timing
from tests.speller.people import calibrated, clear_person, runs_of

SETTINGS = Settings("Bed 4", tasks=("a",))


def trials(task_s):
    return tuple(Event(16.0 * place, task_s, name) for place, name in enumerate(["a", "rest"] * 2))


LONGER = {"timing": Timing(task_s=15), "trials": trials(15)}


def run(name, **changes):
    usual = RunNotes(name, datetime.now(), Purpose.CALIBRATION, "", Origin.SENSOR, ("S1", "S2"))
    return replace(usual, **{"trials": trials(10), "timing": Timing()} | changes)


def used(*runs):
    return [use.run for use in recipe_for(runs, SETTINGS).runs]


@pytest.mark.parametrize(
    "other",
    [
        {"origin": Origin.SIMULATED},
        {"origin": Origin.RECORDED},
        {"pairs": ("S1",)},
        LONGER,
        {"timing": None, "trials": trials(4)},
    ],
)
def test_unlike_runs_never_share_a_model(other):
    assert used(run("1"), run("2", **other), run("3", pairs=("S2", "S1"))) == ["1", "3"]
    assert used(run("1"), run("2", **other)) == ["2"]
    assert used(run("1"), run("2", **other, included=False)) == ["1"]


def test_an_added_run_of_bare_markers_joins_the_newest_timing():
    runs = run("1"), run("2", **LONGER), run("3", timing=None, trials=trials(0))
    assert used(*runs) == ["2", "3"]
    assert recipe_for(runs, SETTINGS).timing.task_s == 15


def test_progress_is_that_of_the_scarcest_task():
    runs = [run("1", left_out_s=(32.0,)), run("2"), run("3", included=False)]
    assert trials_done(runs, ("a",), None) == 3
    assert trials_done(runs, ("a", "b"), None) == 0
    with pytest.raises(SpellerError, match="No run holds"):
        recipe_for(runs, replace(SETTINGS, tasks=("b",)))


def test_a_left_out_onset_is_found_again_whatever_the_file_did_to_its_last_digits():
    runs, (recording,) = create_profile("Bed 4").runs, runs_of(clear_person(), 1)
    onsets_s = tuple(event.onset_s + 1 / 3 for event in recording.events)
    events = tuple(Event(onset_s, 10, "ab"[n % 2]) for n, onset_s in enumerate(onsets_s))
    name = runs.add(replace(recording, times_s=recording.times_s - 9.9, events=events), "").id
    stored_s = tuple(event.onset_s for event in runs.read(name).events)
    assert stored_s != onsets_s
    whole, fewer = (Recipe((RunUse(name, out),), Timing()) for out in ((), onsets_s[:3]))
    counts = [train(recipe, runs.read).model.card.score.trials for recipe in (whole, fewer)]
    assert counts[0] - counts[1] == 3


def variant(model, *, usable, simulated):
    score = replace(model.card.score, p_value=0.001 if usable else 0.5)
    origin = Origin.SIMULATED if simulated else Origin.SENSOR
    return replace(model, card=replace(model.card, score=score, origin=origin))


def test_a_new_model_never_costs_the_person_their_voice():
    profile = calibrated(create_profile("Bed 4"))
    model = profile.models.load_in_use()

    def is_used(**kind):
        return keep_model(profile, variant(model, **kind)) == profile.models.in_use().number

    assert not is_used(usable=False, simulated=True)
    assert is_used(usable=False, simulated=False)  # a simulated model knows nothing of them
    assert is_used(usable=False, simulated=False)
    assert "beat chance" in objection_to(profile, 4)
    profile.models.use(4, overridden=True)
    assert not objection_to(profile, 4)
    assert not is_used(usable=False, simulated=False)
    assert is_used(usable=True, simulated=False)
    assert not is_used(usable=False, simulated=False)
    assert not is_used(usable=True, simulated=True)
    assert "stand-in" in objection_to(profile, 1)


def test_more_of_the_same_calibration_supersedes_a_lucky_model():
    profile = calibrated(create_profile("Bed 4"))
    model = profile.models.load_in_use()

    def is_used(*more, usable, **changes):
        recipe = replace(model.card.recipe, runs=(*model.card.recipe.runs, *more), **changes)
        later = replace(model, card=replace(model.card, recipe=recipe))
        number = keep_model(profile, variant(later, usable=usable, simulated=True))
        return number == profile.models.in_use().number

    assert not is_used(RunUse("check", today=True), usable=False)
    assert not is_used(RunUse("4"), usable=False, classes=("stroop", "rest"))
    assert refuted_by(profile, 1) is None
    assert is_used(RunUse("4"), usable=False)
    assert "no usable signal" in model_refusal(profile)
    assert "Model 4 learned from the same runs and more" in objection_to(profile, 1)
    assert is_used(RunUse("4"), RunUse("5"), usable=True)
    assert not objection_to(profile, 1)


def test_the_same_samples_under_another_mapping_replace_the_first():
    profile, (recording,) = create_profile("Bed 4"), runs_of(clear_person(), 1)
    first, second = ({"stroop": task, "rest": "rest"} for task in ("singing", "stroop"))
    for mapping in (first, second):
        add_recording(profile.runs, with_tasks(recording, mapping), "run.snirf")
    assert [notes.included for notes in profile.runs.all()] == [False, True]
    assert tasks_after(profile, second) == ("stroop",)
    calibrated(profile)
    assert tasks_after(profile, second) == ("calculation", "stroop", "graphic")


def test_mapping_events():
    guesses = [guess_task(name, ("Singing",)) for name in ("Baseline", "Left-Hand", "singing", "7")]
    assert guesses == ["rest", "left_hand", "Singing", "7"]
    for mapping in ({"1": "a", "2": "a", "3": None}, {name: name for name in "abcde"}):
        with pytest.raises(SpellerError, match="Map the events"):
            mapped_tasks(mapping)
    (recording,) = runs_of(clear_person(), 1)
    with pytest.raises(SpellerError, match="two does not go with one"):
        check_alike([recording, replace(recording, origin=Origin.SENSOR)], ["one", "two"])
