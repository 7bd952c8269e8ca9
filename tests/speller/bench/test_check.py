from dataclasses import replace
from random import Random

import numpy as np
import pytest

from speller.bench.adoption import check_warning
from speller.bench.check import FEWEST_TRIALS, Check, check_cues, judge_check
from speller.bench.days import across_days
from speller.bench.selection import topped_up
from speller.bench.study import study
from speller.errors import SpellerError
from speller.sessions.timing import Timing
from tests.speller.people import CLASSES, calibrated, clear_person, runs_of


@pytest.fixture
def model(room):
    return calibrated(room.profile).models.load_in_use()


def test_a_clear_signal_passes_and_tops_the_model_up(room, model):
    notes, recording = room.finish(Check(room.bedside, model))
    assert FEWEST_TRIALS <= len(recording.events) == notes.score.trials < 30
    assert (notes.score.usable, notes.undecided, notes.included) == (True, False, True)
    recipe = topped_up(model.card.recipe, notes, room.profile.runs.all())
    assert [use.today for use in recipe.runs] == [False, False, False, True]
    room.profile.models.add(study(recipe, room.profile.runs).model)
    assert [each.is_check for each in across_days(room.profile)] == [False, True]


def test_a_check_ends_early_when_it_is_sure_that_there_is_no_signal(room, model):
    perform, instead = room.source.person.perform, dict(zip(CLASSES, CLASSES[::-1], strict=True))
    room.source.person.perform = lambda task, *times_s: perform(instead[task], *times_s)
    notes, _ = room.finish(Check(room.bedside, model))
    assert (notes.score.usable, notes.undecided) == (False, False)
    assert notes.score.trials < 30
    assert check_warning(room.profile)


def test_a_check_that_cannot_tell_says_so_and_warns_of_nothing(room, model):
    flat = replace(model.decoder.temperature, weights=np.zeros(2), offsets=np.zeros(4))
    decoder = replace(model.decoder, temperature=flat, table_weights=np.zeros(2))
    notes, _ = room.finish(Check(room.bedside, replace(model, decoder=decoder), minutes=8))
    assert (notes.score.usable, notes.undecided, notes.score.trials) == (False, True, 30)
    assert not check_warning(room.profile)


def test_a_stopped_check_has_no_score_and_is_not_learned_from(room, model):
    check = Check(room.bedside, model)
    room.until(lambda: check.done == 5)
    check.stop()
    notes, _ = room.finish(check)
    assert (notes.score, notes.included) == (None, False)


def test_a_failed_check_warns_until_one_is_passed_or_the_calibration_goes_on(room, model):
    profile, recordings = room.profile, iter(runs_of(clear_person(day=1), 4, each=6))

    def warning_after_check(p_value):
        notes = profile.runs.add(next(recordings), "Check")
        profile.runs.change(notes.id, score=replace(model.card.score, p_value=p_value))
        return check_warning(profile)

    assert not check_warning(profile)
    assert "not passed" in warning_after_check(0.5)
    assert not warning_after_check(0.001)
    assert warning_after_check(0.5)
    assert not check_warning(calibrated(profile, [next(recordings)]))


def test_another_montage_is_refused(room, model):
    montage = room.source.person.montage
    room.connect(clear_person(montage=type(montage)(montage.kind, montage.pairs[:6])))
    with pytest.raises(SpellerError, match="not the montage"):
        Check(room.bedside, model)


def test_answers_that_follow_no_cue_seldom_pass_and_unread_ones_give_no_score(model):
    rng, passed = Random(0), 0
    for _ in range(40):
        cues = check_cues(CLASSES, Timing(), rng)
        answers = [{name: rng.random() ** 3 for name in CLASSES} for _ in cues]
        looks = (judge_check(model.card, cues[:n], answers[:n]) for n in (20, 40, len(cues)))
        passed += any(look.score and look.score.usable for look in looks)
    assert passed <= 1
    assert judge_check(model.card, cues, [None] * len(cues)).score is None
