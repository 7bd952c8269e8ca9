"""Learning over many sittings, for a person whose sensor sits somewhere else in each."""

from dataclasses import replace

import numpy as np
import pytest

from decoding.adaptation import CLOSING_TRIALS, OPENING_TRIALS, Labelled, _mid_message, adapt
from decoding.calibration import calibrate
from decoding.decoder import restore
from decoding.errors import DecodingError
from decoding.scoring import encode
from decoding.sequences import Sequences, following, information
from decoding.tracking import tracker_for
from drivers.people.grids import OEG16
from drivers.people.mismatched import MismatchedPerson
from drivers.people.simulated import DEFAULT_TASKS, SimulatedPerson
from drivers.recording import REST, Event, Recording
from speller.models.examples import gather_examples
from speller.sessions.timing import SHORT_TRIAL

CLASSES = [*DEFAULT_TASKS, REST]
SMALL = replace(OEG16, pairs=OEG16.pairs[:8])
SLIDES_MM = [(0, 0), (12, 5), (-10, 8), (3, -13), (-12, -6), (2, 13), (11, -9)]
FAR_MM = (-4, 14)


def sitting(day, slide_mm, trials=32, tasks=CLASSES):
    person = MismatchedPerson(SimulatedPerson(seed=1, day=day, montage=SMALL, rate_hz=2.0), seed=1)
    person.strength = 1.5
    person.place_sensor(*slide_mm)
    labels = np.random.default_rng(day).permutation(np.resize(tasks, trials)).tolist()
    events = [Event(34.0 + 10 * n, 6.0, name) for n, name in enumerate(labels)]
    chunks = []
    for event in events:
        person.perform(event.name, event.onset_s, event.duration_s)
        chunks.append(person.advance(event.onset_s + 6.5))
    times_s, values = (np.concatenate(part) for part in zip(*map(astuple, chunks), strict=True))
    recording = Recording(person.montage, times_s, values, tuple(events))
    found = gather_examples([recording], None, SHORT_TRIAL)
    return Labelled([replace(trial, run=day) for trial in found.trials], found.labels)


def astuple(chunk):
    return chunk.times_s, chunk.values


@pytest.fixture(scope="module")
def known():
    return sitting(0, (0, 0), 64)


@pytest.fixture(scope="module")
def calibrated(known):
    decoder = calibrate("default", known.trials, known.labels, sequential=False).decoder
    return replace(decoder, table_weights=np.array([0.15, 0.0]))  # as after an unlucky calibration


@pytest.fixture(scope="module")
def week():
    days = [sitting(day, slide_mm) for day, slide_mm in enumerate(SLIDES_MM, 1)]
    return sum(days[1:], days[0])


@pytest.fixture(scope="module")
def usual(calibrated, known, week):
    return adapt(calibrated, known, week, np.arange(len(week)) // 16, 0).usual


@pytest.fixture(scope="module")
def morning():
    return sitting(99, FAR_MM, 160)


def bits(decoder, examples):
    tables = np.array([[decoder.table(trial) for trial in examples.trials]])
    truth, follows = encode(decoder.classes, examples.labels), following(examples.trials)
    return information(tables, follows, truth, range(4), None).mean() / np.log(2)


def tracked(decoder, examples):
    tracker = tracker_for(decoder)
    return [tracker.observe(trial) for trial in examples.trials][-1]


def test_one_message_finds_the_slide_and_the_model_is_no_surer_than_it_deserves(
    calibrated, known, week, usual, morning
):
    talked, later = week + morning[:16], morning[40:]
    today = adapt(calibrated, known, talked, np.arange(len(talked)) // 16, 16).today
    assert bits(today, later) > 1.25 * bits(usual, later)
    truth = encode(today.classes, later.labels)
    deserved = Sequences(today.fitted.tables(later.trials), following(later.trials), truth, 2)
    assert 0.5 < today.table_weights[0] < deserved.weights()[0] + 0.1


def test_the_slide_is_found_without_labels(usual, morning):
    later = morning[40:]
    assert bits(tracked(usual, morning[:40]), later) > 1.2 * bits(usual, later)


def test_an_hour_of_rest_leads_nowhere(usual, morning):
    rest = sitting(98, FAR_MM, 364, [REST] * 363 + [DEFAULT_TASKS[0]])
    assert bits(tracked(usual, rest), morning) > 0.8 * bits(usual, morning)


def test_the_placements_are_stored_and_damaged_ones_refused(usual, calibrated, morning):
    arrays, trial = usual.arrays(), morning.trials[5]
    again = tracked(restore("default", arrays), morning[:5])
    assert np.array_equal(again.table(trial), tracked(usual, morning[:5]).table(trial))
    assert tracker_for(calibrated) is None
    with pytest.raises(DecodingError, match="damaged"):
        restore("default", arrays | {"placement_chances": arrays["placement_chances"][1:]})


def test_a_sensor_with_no_positions_learns_too(calibrated, known, week, morning):
    def unplaced(examples):
        return replace(examples, trials=[replace(t, places_mm=None) for t in examples.trials])

    talked, later = unplaced(week + morning[:40]), morning[40:]
    adapted = adapt(calibrated, unplaced(known), talked, np.arange(len(talked)) // 16, 40)
    assert bits(adapted.today, later) > bits(adapted.usual, later) > bits(calibrated, later)


def test_the_ends_of_a_message_and_sure_rest_never_count_toward_the_temperature(morning):
    talked = morning[:24] + Labelled(morning.trials[30:40], [REST] * 10)
    fair = _mid_message(talked, [1] * 10 + [2] * 24)
    assert np.flatnonzero(fair).tolist() == [
        *range(OPENING_TRIALS, 10 - CLOSING_TRIALS),
        *range(10 + OPENING_TRIALS, 24 - CLOSING_TRIALS),
    ]
