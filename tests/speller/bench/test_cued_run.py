from collections import Counter
from dataclasses import replace
from random import Random

import numpy as np
import pytest

from drivers.people.recorded import RecordedPerson
from drivers.recording import Origin
from drivers.source import Connected, Fault
from speller.bench.cued_run import CuedRun, Plan
from speller.bench.protocols import Protocol
from speller.bench.selection import good_trials, recipe_for, with_trials_marked
from speller.bench.study import study
from speller.errors import SpellerError
from speller.profiles.runs import Purpose
from speller.sessions.timing import Phase, Timing
from speller.ui.scenes import LOST, scene_of
from tests.speller.people import clear_person, runs_of

TASKS = ("calculation", "stroop")
USUAL = Timing()


def begin(room, each=2, tasks=TASKS, timing=USUAL, **protocol):
    room.profile.change(tasks=tasks)
    steps = Protocol("Test", block_trials=each, **protocol).block(tasks, Random(0))
    return CuedRun(room.bedside, Plan(Purpose.CALIBRATION, "Test", tasks, timing, tuple(steps), 20))


def wait_for_task(room, run):
    room.until(lambda: run.phase[0] is Phase.READ)
    room.until(lambda: run.phase[0] is Phase.TASK)


@pytest.mark.parametrize("tasks", [("stroop",), ("calculation", "stroop", "graphic", "singing")])
def test_the_screen_is_the_home_menu_with_tasks_dealt_at_random_and_one_tile_cued(room, tasks):
    run, views = begin(room, 3, tasks), []
    for done in range(run.planned):
        room.until(lambda done=done: run.done == done and run.view)
        views.append(run.view)
    home = [tile.label for tile in room.bedside.switchboard.view.tiles]
    for view in views:
        assert [tile.label for tile in view.tiles] == home
        assert {tile.task for tile in view.tiles} >= set(tasks)
        on_a_tile = view.cue != "rest" or len(tasks) == 1
        assert [tile.task for tile in view.tiles if tile.cued] == [view.cue] * on_a_tile
    assert len({tuple(tile.task for tile in view.tiles) for view in views}) > 2


def test_the_recording_has_the_protocols_timing(room):
    run = begin(room, timing=Timing(2, 10, 0), pauses_s=(0, 0, 8))
    notes, recording = room.finish(run)
    onsets_s = [event.onset_s for event in recording.events]
    assert np.diff(onsets_s) == pytest.approx([12, 12, 20, 12, 12], abs=1.3)
    assert onsets_s[0] - recording.times_s[0] >= 22
    assert recipe_for([notes], room.profile.settings).timing == Timing(2, 10, 0)


def test_trials_that_were_cut_short_or_bad_are_repeated_and_never_learned_from(room):
    run, spoiled_s = begin(room, each=5), []

    def pause():
        run.pause(True)
        resume_s = room.now_s + 30
        room.until(lambda: room.now_s > resume_s)
        assert (run.view, run.trial) == (None, None)
        run.pause(False)

    def repeat_when_over():
        room.until(lambda: run.phase[0] is Phase.READ)
        run.repeat_last()
        run.repeat_last()

    def fail():
        room.source.deliver(Fault("Unplugged"))

    for spoil in (pause, fail, run.repeat_last, repeat_when_over) * 2:
        wait_for_task(room, run)
        spoiled_s.append(run.trial.onset_s)
        spoil()
    notes, recording = room.finish(run)
    assert good_trials([notes]) == dict.fromkeys((*TASKS, "rest"), 5)
    examples = study(
        recipe_for([notes], room.profile.settings), room.profile.runs
    ).findings.examples
    assert Counter(examples.labels) == good_trials([notes])
    learned_s = [trial.onset_s for trial in examples.trials]
    assert np.abs(np.subtract.outer(learned_s, spoiled_s)).min() > 5
    exported = with_trials_marked(recording, notes).events
    assert [e.onset_s for e in exported if e.name == "left out"] == pytest.approx(spoiled_s)


def test_the_person_is_told_of_a_fault_and_not_just_to_rest(room):
    run = begin(room)
    wait_for_task(room, run)
    room.source.deliver(Fault("Unplugged"))
    room.bedside.tick()
    assert scene_of(room.bedside).notice == LOST
    room.until(lambda: scene_of(room.bedside).notice == "Just rest")


def test_a_stopped_block_keeps_its_trials_and_an_empty_one_leaves_nothing(room):
    run = begin(room)
    room.until(lambda: run.done == 2)
    begin(room)
    room.bedside.disconnect()
    (notes,) = room.profile.runs.all()
    assert (notes.id, len(notes.trials)) == (run.notes.id, 2)
    assert len(list(room.profile.runs.folder.iterdir())) == 2


@pytest.mark.parametrize("change", ["montage", "origin"])
def test_a_run_ends_when_the_signal_becomes_another_one(room, change):
    run, montage = begin(room), room.source.person.montage
    room.until(lambda: run.done == 1)
    other = replace(montage, pairs=montage.pairs[:4]) if change == "montage" else montage
    room.source.deliver(Connected(other, Origin.SENSOR if other is montage else Origin.SIMULATED))
    room.bedside.tick()
    notes, _ = room.finish(run)
    assert "stopped" in run.problem
    assert len(notes.trials) == 1


def test_tasks_that_cannot_be_done_are_refused_before_anything_is_recorded(room):
    room.connect(RecordedPerson(runs_of(clear_person(), 1)))
    with pytest.raises(SpellerError, match="never did: Singing"):
        begin(room, tasks=("singing",))
    room.bedside.disconnect()
    with pytest.raises(SpellerError, match="No signal"):
        begin(room)
    assert not room.profile.runs.folder.exists()
