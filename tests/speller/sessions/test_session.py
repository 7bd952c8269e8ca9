import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from drivers.recording import Kind, Montage, Origin, Pair
from drivers.source import Chunk, Connected, Fault
from speller.sessions.feed import KEEP_S, Feed
from speller.sessions.session import Listener, Session
from speller.sessions.timing import Phase, Timing
from speller.switches.switch import Layout, View

MONTAGE = Montage(Kind.HAEMOGLOBIN, (Pair(1, 1),))


def samples(start_s, end_s):
    times_s = np.arange(start_s, end_s + 0.25, 0.5)
    return Chunk(times_s, np.repeat(times_s, 2).reshape(-1, 1, 2))


class Witness(Listener):
    """Is the decoder, the switch and the listener, and notes what each was given."""

    view = View(Layout.MENU, ("Home",), ())

    def __init__(self):
        self.ready, self.signals, self.steps, self.outcomes = True, [], [], []

    def ready_for(self, view):
        return self.ready

    def decide(self, recording, onset_s, onsets_s):
        self.signals.append((recording.times_s[-1] - onset_s, onsets_s))
        return {"a": 1.0}

    def step(self, probabilities):
        self.steps.append(probabilities)

    def said(self, outcome):
        self.outcomes.append(outcome.text)


@pytest.fixture
def witness():
    return Witness()


@pytest.fixture
def session(witness):
    session = Session(Feed(), witness, witness, witness, Timing())
    deliver(session, Connected(MONTAGE, Origin.SENSOR), samples(0, 0))
    return session


def deliver(session, *deliveries):
    session.feed.receive(deliveries)
    session.advance()


@pytest.mark.parametrize(
    ("now_s", "phase"), [(1, (Phase.READ, 0.25)), (9, (Phase.TASK, 0.5)), (15, (Phase.SETTLE, 0.5))]
)
def test_the_phase_follows_the_stamps(session, now_s, phase):
    deliver(session, samples(0.5, now_s))
    assert session.phase == phase


def test_the_decoder_sees_nothing_after_the_decision(session, witness):
    deliver(session, samples(0.5, 100))
    assert witness.signals == [(12, (4,))]


def test_a_late_poll_never_decides_on_tiles_that_were_not_shown(session, witness):
    deliver(session, samples(0.5, 100))
    session.advance()
    assert len(witness.steps) == 1
    assert session.trial.start_s == 100


def test_a_fault_drops_the_trial_even_if_it_is_already_over(session, witness):
    deliver(session, samples(0.5, 8), Fault("Gone."), samples(11, 20))
    assert witness.steps == []
    assert session.trial.start_s == 20


def test_no_trial_begins_during_a_fault(session):
    deliver(session, Fault("Gone."))
    assert session.phase == (Phase.WAIT, 0)


def test_a_dropped_trial_still_counts_as_an_earlier_response(session, witness):
    deliver(session, samples(0.5, 8), Fault("Gone."), samples(11, 20))
    deliver(session, samples(20.5, 36))
    assert witness.signals == [(12, (4, 24))]


def test_the_listener_can_hold_the_next_trial_back(session, witness):
    witness.ready = False
    deliver(session, samples(0.5, 30))
    assert session.trial is None
    witness.ready = True
    deliver(session, samples(30.5, 31))
    assert session.trial.start_s == 31


@pytest.mark.parametrize("dropped", [False, True])
def test_a_decision_on_a_worker_counts_once_unless_its_trial_is_dropped(session, witness, dropped):
    gate = threading.Event()
    with ThreadPoolExecutor(1) as session.worker:
        session.worker.submit(gate.wait)
        deliver(session, samples(0.5, 16))
        session.advance()
        assert witness.steps == []
        if dropped:
            session.drop_trial()
        gate.set()
    session.advance()
    session.advance()
    assert witness.steps == ([] if dropped else [{"a": 1.0}])
    assert session.trial.start_s == 16


def test_a_failing_decoder_costs_one_trial(session, witness):
    session.decoder = object()
    with pytest.raises(AttributeError):
        deliver(session, samples(0.5, 16))
    session.decoder = witness
    session.advance()
    deliver(session, samples(16.5, 32))
    assert witness.steps == [{"a": 1.0}]


@given(st.lists(st.integers(1, 400), min_size=1, max_size=30))
def test_the_feed_keeps_the_last_minutes_whole_however_they_are_chunked(sizes):
    feed, end_s = Feed(), -0.5
    feed.receive([Connected(MONTAGE, Origin.SENSOR)])
    for size in sizes:
        feed.receive([samples(end_s + 0.5, end_s := end_s + size / 2)])
    expected = samples(max(0, end_s - KEEP_S), end_s)
    np.testing.assert_array_equal(feed.latest(KEEP_S).times_s, expected.times_s)
    np.testing.assert_array_equal(feed.latest(KEEP_S).values, expected.values)
