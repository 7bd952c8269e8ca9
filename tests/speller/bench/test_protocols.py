from collections import Counter
from dataclasses import replace
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from speller.bench.protocols import ProtocolStore, parse_pauses, presets
from speller.bench.tasks import own_task, task_refusal, without_sight
from speller.errors import SpellerError
from speller.sessions.timing import Timing
from speller.tasks.catalogue import TASKS

BY_NAME = {protocol.name: protocol for protocol in presets()}


def seconds_between_tasks(protocol):
    timing = protocol.timing
    steps = protocol.block(protocol.tasks, Random(0))
    return [timing.settle_s + step.pause_s + timing.read_s for step in steps]


def test_ours_comes_first_and_is_timed_like_talking():
    assert presets()[0].name == "Speller"
    assert presets()[0].timing is None
    assert presets()[0].minutes_left("abc", Timing()) == pytest.approx((120 * 16 + 5 * 20) / 60)


@pytest.mark.parametrize("protocol", presets(), ids=lambda protocol: protocol.name)
def test_every_preset_gives_its_trials_balanced_and_with_rest(protocol):
    tasks, rng, cues = protocol.tasks or ("stroop",), Random(1), Counter()
    for _ in range(protocol.blocks_left()):
        cues.update(step.cue for step in protocol.block(tasks, rng, cues["rest"]))
        assert len(set(cues.values())) == 1
    assert cues == dict.fromkeys((*tasks, "rest"), protocol.trials)
    assert {*tasks, protocol.rest} <= TASKS.keys()
    assert protocol.block(tasks, Random(1)) != protocol.block(tasks, Random(2))


def test_the_papers_rests():
    assert set(seconds_between_tasks(BY_NAME["Misawa 2014, 10 s rests"])) == {10}
    assert seconds_between_tasks(BY_NAME["Misawa 2014, 2/2/10 s rests"])[:6] == [2, 2, 10] * 2
    assert set(seconds_between_tasks(BY_NAME["Ang 2012"])) == {20}
    for name, instruction_s, least_s, most_s in (
        ("Shin 2016", 3, 20, 25),
        ("Four-class thesis", 2, 15, 17),
    ):
        rests_s = [each - instruction_s for each in seconds_between_tasks(BY_NAME[name])]
        assert least_s <= min(rests_s) < max(rests_s) <= most_s


def test_an_edited_protocol_is_kept_and_the_presets_are_not_touched(tmp_path):
    edited = replace(presets()[1], name="Kurz & gut <b>", trials=8, pauses_s=(1.5,))
    ProtocolStore(tmp_path).keep(edited)
    store = ProtocolStore(tmp_path)
    assert store.chosen() == edited
    with pytest.raises(SpellerError, match="name of its own"):
        store.keep(replace(presets()[0], trials=8))
    store.remove(edited.name)
    assert (store.chosen(), store.all()) == (presets()[0], presets())


@pytest.mark.parametrize("text", ["2 2 10", "2/2/10 s", "2, 2, 10", " 2,0; 2.0;10s"])
def test_pauses_as_people_write_them(text):
    assert parse_pauses(text) == (2, 2, 10)


@given(st.text("0123456789 ,./-einfas²"))
def test_pauses_are_in_range_or_refused(text):
    try:
        pauses_s = parse_pauses(text)
    except SpellerError:
        return
    assert all(0 <= pause_s <= 120 for pause_s in pauses_s)


def test_an_operators_task():
    assert own_task("  Singing  a song") == "Singing a song"
    assert own_task("left hand") == "left_hand"
    for words in ("", "Rest", "left out", "a\0b", "x" * 31):
        with pytest.raises(SpellerError):
            own_task(words)


def test_closed_eyes_need_no_task_that_must_be_seen():
    assert "Colours" in task_refusal(("stroop", "singing"), by_ear=True)
    assert without_sight(("stroop", "singing")) == ("singing",)
    assert not task_refusal(without_sight(("stroop",)), by_ear=True)
