from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from drivers.errors import DriverError
from drivers.people.person import perform_run
from drivers.people.recorded import RecordedPerson
from drivers.people.simulated import SimulatedPerson
from drivers.recording import Event, Kind, Montage, Origin, Pair, Recording

RATE_HZ = 8
MONTAGE = Montage(Kind.HAEMOGLOBIN, (Pair(1, 1), Pair(1, 2)))
LABELS = ["hand", "foot", "rest"] * 4


def traceable(labels=LABELS, task_s=10, period_s=16):
    """S1-D1's HbO rises by each sample's own time, so joins cannot hide where it came from."""
    times_s = np.arange((30 + len(labels) * period_s) * RATE_HZ) / RATE_HZ
    values = np.zeros((len(times_s), 2, 2))
    values[:, 0, 0] = np.cumsum(times_s)
    events = tuple(Event(30 + n * period_s, task_s, name) for n, name in enumerate(labels))
    return Recording(MONTAGE, times_s, values, events)


def real_times_s(chunk):
    return np.diff(chunk.values[:, 0, 0])


def ask(person, tasks, read_s=4, task_s=10, settle_s=2):
    """Ask as a session does, and say at what real onset each intact answer began."""
    now_s = person.advance(20).times_s[-1]
    onsets_s = []
    for task in tasks:
        person.perform(task, now_s + read_s, task_s)
        chunk = person.advance(now_s + read_s + task_s + settle_s)
        [lag_s] = set(real_times_s(chunk) - chunk.times_s[1:])
        onsets_s.append(now_s + read_s + lag_s)
        now_s = chunk.times_s[-1]
    return onsets_s


def onsets_of(task, recording):
    return [event.onset_s for event in recording.events if event.name == task]


@pytest.mark.parametrize("task", ["hand", "rest"])
@pytest.mark.parametrize("timing", [(4, 10, 2), (1, 6, 0), (8, 10, 5)])
def test_each_real_trial_plays_intact_and_once_before_any_is_reused(task, timing):
    onsets_s = ask(RecordedPerson([traceable()]), [task] * 8, *timing)
    assert sorted(onsets_s[:4]) == sorted(onsets_s[4:]) == onsets_of(task, traceable())


def test_the_seed_decides_the_order():
    one, same, other = (ask(RecordedPerson([traceable()], seed=s), ["hand"] * 8) for s in (1, 1, 2))
    assert one == same != other


def test_trials_asked_for_in_advance_are_intact_too():
    run = perform_run(RecordedPerson([traceable()]), ["foot", "hand", "rest", "foot"])
    for event in run.events:
        during = np.abs(run.times_s[1:] - event.onset_s - 4) < 8
        [lag_s] = set((real_times_s(run) - run.times_s[1:])[during])
        assert event.onset_s + lag_s in onsets_of(event.name, traceable())


def test_an_answer_replaced_before_its_onset_is_not_used_up():
    person, seen = RecordedPerson([traceable()]), []
    for onset_s in range(20, 100, 20):
        for task in ("hand", "foot", "hand"):
            person.perform(task, onset_s, 10)
        person.advance(onset_s - 2)
        seen.append(real_times_s(person.advance(onset_s))[-1])
        person.advance(onset_s + 12)
    assert sorted(seen) == onsets_of("hand", traceable())


def test_a_late_request_joins_the_trial_in_step():
    person = RecordedPerson([traceable()])
    person.perform("foot", 20, 10)
    person.advance(23)
    person.perform("hand", 20, 10)
    assert real_times_s(person.advance(32))[-1] - 12 in onsets_of("hand", traceable())


@pytest.mark.parametrize("labels", [LABELS, ["hand", "foot"] * 3])
def test_rest_and_idle_time_never_play_a_task(labels):
    recording = traceable(labels, task_s=4, period_s=24)
    person = RecordedPerson([recording])
    person.perform("rest", 50, 10)
    played_s = real_times_s(person.advance(400))
    played_s = played_s[1:][np.diff(played_s) == 1 / RATE_HZ]
    assert len(played_s) > 350 * RATE_HZ
    for onset_s in onsets_of("hand", recording) + onsets_of("foot", recording):
        assert not ((played_s >= onset_s) & (played_s < onset_s + 12)).any()


def test_joins_make_no_jumps_between_days_of_different_brightness():
    days = [perform_run(SimulatedPerson(day=day), LABELS) for day in range(2)]
    person = RecordedPerson(days)
    run = perform_run(person, LABELS * 4)
    assert (run.montage.kind, run.origin) == (Kind.OPTICAL_DENSITY, Origin.RECORDED)
    apart = np.abs(np.log(days[0].values[0] / days[1].values[0])).mean()
    assert np.abs(np.diff(run.values, axis=0)).mean(axis=(1, 2)).max() < apart / 5


def test_pairs_are_matched_by_name():
    first = traceable(["hand"])
    other = traceable(["foot"])
    other = Recording(
        replace(MONTAGE, pairs=MONTAGE.pairs[::-1]),
        other.times_s,
        other.values[:, ::-1],
        other.events,
    )
    person = RecordedPerson([first, other])
    assert person.tasks == ("foot", "hand")
    assert ask(person, ["foot", "hand"]) == [30, 30]


def test_a_trial_cut_by_a_gap_is_left_out():
    whole = traceable()
    kept = (whole.times_s < 33) | (whole.times_s > 38)
    person = RecordedPerson(
        [replace(whole, times_s=whole.times_s[kept], values=whole.values[kept])]
    )
    assert set(ask(person, ["hand"] * 8)) == set(onsets_of("hand", whole)[1:])


def test_missing_values_do_not_spread_beyond_their_own_samples():
    recording = traceable()
    recording.values[20 * RATE_HZ : 43 * RATE_HZ, 1] = np.nan
    missing = np.isnan(perform_run(RecordedPerson([recording]), ["hand"] * 4 + ["foot"]).values)
    assert not missing[:, 0].any()
    assert 16 <= missing[:, 1, 0].sum() / RATE_HZ <= 23


@given(st.lists(st.floats(0, 90), max_size=12))
def test_chunking_changes_nothing(stops_s):
    whole, pieces = RecordedPerson([traceable()]), RecordedPerson([traceable()])
    for person in (whole, pieces):
        for onset_s, task in ((14.3, "hand"), (30.3, "rest"), (70, "foot")):
            person.perform(task, onset_s, 10)
    chunks = [pieces.advance(stop_s).values for stop_s in (*stops_s, 90)]
    assert np.array_equal(np.concatenate(chunks), whole.advance(90).values)


def test_an_unknown_task_is_refused_by_name():
    with pytest.raises(DriverError, match="no trial of 'singing', only of: foot, hand"):
        RecordedPerson([traceable()]).perform("singing", 4, 10)


def test_another_sensor_is_refused_by_the_pairs_that_differ():
    other = replace(traceable(), montage=replace(MONTAGE, pairs=(Pair(1, 1), Pair(7, 2))))
    with pytest.raises(DriverError, match="S1-D2, S7-D2"):
        RecordedPerson([traceable(), other])


@pytest.mark.parametrize(
    ("recordings", "reason"),
    [([], "hold a signal"), ([replace(traceable(), events=(Event(0, 999, "hand"),))], "no rest")],
)
def test_recordings_that_cannot_make_a_person_are_refused(recordings, reason):
    with pytest.raises(DriverError, match=reason):
        RecordedPerson(recordings)
