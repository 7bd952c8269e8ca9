import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from drivers.recording import Kind, Montage, Origin, Pair
from drivers.source import Chunk, Connected, Fault, Source
from speller.bedside.loop import TrialLoop
from speller.bedside.sensor import Sensor
from speller.bedside.surroundings import Surroundings
from speller.profiles.profile import create_profile
from speller.sessions.feed import KEEP_S, Feed
from speller.sessions.timing import Phase, Timing
from speller.switches.switch import Layout, View

MONTAGE = Montage(Kind.HAEMOGLOBIN, (Pair(1, 1),))


def samples(start_s, end_s):
    times_s = np.arange(start_s, end_s + 0.25, 0.5)
    return Chunk(times_s, np.repeat(times_s, 2).reshape(-1, 1, 2))


class Idle(Source):
    def acquire(self):
        self.stopping.wait()


class Witness:
    """Is the decoder, the switch and the voice, and notes what each was given."""

    view = View(Layout.MENU, ("Home",), ())

    def __init__(self):
        self.busy, self.signals, self.steps = False, [], []

    def decide(self, recording, onset_s, onsets_s):
        self.signals.append((recording.times_s[-1] - onset_s, onsets_s))
        return {"a": 1.0}

    def step(self, probabilities):
        self.steps.append(probabilities)


@pytest.fixture
def witness():
    return Witness()


@pytest.fixture
def loop(witness):
    surroundings = Surroundings(create_profile("Bed 4"), witness)
    with closing(Sensor(Idle("Idle"), surroundings.troubles)) as sensor:
        loop = TrialLoop(surroundings, sensor, witness, witness, Timing(), ("a",))
        deliver(loop, Connected(MONTAGE, Origin.SENSOR), samples(0, 0))
        yield loop


def deliver(loop, *deliveries):
    loop.sensor.feed.receive(deliveries)
    loop.advance()


@pytest.mark.parametrize(
    ("now_s", "phase"), [(1, (Phase.READ, 0.25)), (9, (Phase.TASK, 0.5)), (15, (Phase.SETTLE, 0.5))]
)
def test_the_phase_follows_the_stamps(loop, now_s, phase):
    deliver(loop, samples(0.5, now_s))
    assert loop.phase == phase


def test_the_decoder_sees_nothing_after_the_decision(loop, witness):
    deliver(loop, samples(0.5, 100))
    assert witness.signals == [(12, (4,))]


def test_a_late_poll_never_decides_on_tiles_that_were_not_shown(loop, witness):
    deliver(loop, samples(0.5, 100))
    loop.advance()
    assert len(witness.steps) == 1
    assert loop.trial.start_s == 100


def test_a_fault_drops_the_trial_even_if_it_is_already_over(loop, witness):
    deliver(loop, samples(0.5, 8), Fault("Gone."), samples(11, 20))
    assert witness.steps == []
    assert loop.trial.start_s == 20


def test_no_trial_begins_during_a_fault(loop):
    deliver(loop, Fault("Gone."))
    assert loop.phase == (Phase.WAIT, 0)


def test_a_dropped_trial_still_counts_as_an_earlier_response(loop, witness):
    deliver(loop, samples(0.5, 8), Fault("Gone."), samples(11, 20))
    deliver(loop, samples(20.5, 36))
    assert witness.signals == [(12, (4, 24))]


def test_speech_holds_the_next_trial_back(loop, witness):
    witness.busy = True
    deliver(loop, samples(0.5, 30))
    assert loop.trial is None
    witness.busy = False
    deliver(loop, samples(30.5, 31))
    assert loop.trial.start_s == 31


@pytest.mark.parametrize("dropped", [False, True])
def test_a_decision_on_a_worker_counts_once_unless_its_trial_is_dropped(loop, witness, dropped):
    gate = threading.Event()
    with ThreadPoolExecutor(1) as loop.worker:
        loop.worker.submit(gate.wait)
        deliver(loop, samples(0.5, 16))
        loop.advance()
        assert witness.steps == []
        if dropped:
            loop.interrupt()
        gate.set()
    loop.advance()
    loop.advance()
    assert witness.steps == ([] if dropped else [{"a": 1.0}])
    assert loop.trial.start_s == 16


def test_a_failing_decoder_costs_one_trial(loop, witness):
    loop.decoder = object()
    deliver(loop, samples(0.5, 16))
    assert "could not be decoded" in loop.surroundings.troubles.messages[0]
    loop.decoder = witness
    loop.advance()
    deliver(loop, samples(16.5, 32))
    assert witness.steps == [None, {"a": 1.0}]


@given(st.lists(st.integers(1, 400), min_size=1, max_size=30))
def test_the_feed_keeps_the_last_minutes_whole_however_they_are_chunked(sizes):
    feed, end_s = Feed(), -0.5
    feed.receive([Connected(MONTAGE, Origin.SENSOR)])
    for size in sizes:
        feed.receive([samples(end_s + 0.5, end_s := end_s + size / 2)])
    expected = samples(max(0, end_s - KEEP_S), end_s)
    np.testing.assert_array_equal(feed.latest(KEEP_S).times_s, expected.times_s)
    np.testing.assert_array_equal(feed.latest(KEEP_S).values, expected.values)
