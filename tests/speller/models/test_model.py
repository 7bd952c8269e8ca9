from dataclasses import replace

import numpy as np
import pytest

from decoding.trials import LOOKBACK_S
from drivers.recording import Event
from drivers.source import Chunk, Connected
from speller.errors import SpellerError
from speller.models.examples import gather_examples
from speller.models.model import Recipe, RunUse
from speller.models.training import train
from speller.sessions.feed import Feed
from speller.sessions.timing import Timing
from tests.speller.people import clear_person, runs_of


@pytest.fixture(scope="module")
def runs():
    return dict(zip("abcd", runs_of(clear_person(), 4), strict=True))


@pytest.fixture(scope="module")
def model(runs):
    return train(Recipe(tuple(map(RunUse, "abc")), Timing()), runs.get).model


def with_pairs(recording, order):
    pairs = tuple(recording.montage.pairs[index] for index in order)
    montage = replace(recording.montage, pairs=pairs)
    return replace(recording, montage=montage, values=recording.values[:, order])


def test_it_decodes_an_unseen_run(model, runs):
    decoded = [max(each, key=each.get) for each in model.decode(runs["d"]) if each]
    assert len(decoded) >= 14
    truth = [e.name for e, p in zip(runs["d"].events, model.decode(runs["d"]), strict=True) if p]
    assert np.mean(np.equal(decoded, truth)) > 0.7


@pytest.mark.parametrize("chunk_size", [1, 7, 100])
def test_live_decisions_equal_replayed_ones_however_the_samples_are_chunked(
    model, runs, chunk_size
):
    run, feed, live = runs["d"], Feed(), []
    feed.receive([Connected(run.montage, run.origin)])
    onsets_s = [event.onset_s for event in run.events]
    for start in range(0, len(run.times_s), chunk_size):
        span = slice(start, start + chunk_size)
        feed.receive([Chunk(run.times_s[span], run.values[span])])
        for onset_s in [each for each in onsets_s[len(live) :] if each + 12 <= feed.now_s]:
            signal = feed.between(onset_s - LOOKBACK_S, onset_s + 12)
            live.append(model.decide(signal, onset_s, onsets_s[: len(live) + 1]))
    assert live == [pytest.approx(each) for each in model.decode(run)]


def test_later_samples_change_no_decision(model, runs):
    run = runs["d"]
    later = run.times_s > run.events[5].onset_s + 12
    ruined = replace(run, values=np.where(later[:, None, None], 0.0, run.values))
    assert model.decode(ruined)[:6] == model.decode(run)[:6]
    assert model.decode(ruined)[-1] is None


def test_pairs_are_matched_by_name(model, runs):
    reversed_run = with_pairs(runs["d"], list(range(16))[::-1])
    assert model.decode(reversed_run) == [pytest.approx(each) for each in model.decode(runs["d"])]


def test_another_montage_is_refused_by_naming_the_difference(model, runs):
    with pytest.raises(SpellerError, match=f"lacks {model.card.pairs[0]}"):
        model.decode(with_pairs(runs["d"], list(range(1, 16))))


def test_a_trial_that_is_left_out_teaches_nothing(runs):
    first = runs["a"].events[0].onset_s
    recipe = Recipe((RunUse("a", (first,)), RunUse("b"), RunUse("c")), Timing())
    trials = train(recipe, runs.get).examples.trials
    assert (0, first) not in [(trial.run, trial.onset_s) for trial in trials]
    assert trials[0].earlier_onsets_s.tolist() == pytest.approx([-16])


def test_the_task_stays_as_long_as_it_was_in_the_recordings():
    short = runs_of(clear_person(), 1, each=2, task_s=4.0)
    assert gather_examples(short, None, Timing()).timing == Timing(4, 4, 8)


@pytest.mark.parametrize(
    ("names", "wanted", "cause"),
    [
        ("", None, "no events"),
        ("a", None, "Two tasks"),
        ("abcde", None, "At most 4"),
        ("ab", ["a", "z"], "No event is named z"),
    ],
)
def test_unfit_events_are_refused(runs, names, wanted, cause):
    events = tuple(Event(30.0 + 16 * n, 10.0, name) for n, name in enumerate(names))
    with pytest.raises(SpellerError, match=cause):
        gather_examples([replace(runs["a"], events=events)], wanted, Timing())
