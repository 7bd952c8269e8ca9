import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from drivers.beer_lambert import to_haemoglobin
from drivers.errors import DriverError
from drivers.people.grids import OEG16, grid_montage
from drivers.people.person import perform_run
from drivers.people.simulated import SimulatedPerson
from drivers.recording import Kind, Montage, Origin, Pair


def blood(person, until_s):
    return to_haemoglobin(person.montage, person.advance(until_s).values)


def response(task, shift_mm=0, **options):
    """What a task adds to the signal of an identical twin who rests."""
    person, twin = SimulatedPerson(**options), SimulatedPerson(**options)
    for each in (person, twin):
        each.shift_sensor(shift_mm)
    person.perform(task, 5, 10)
    return blood(person, 60) - blood(twin, 60)


def likeness(one, other):
    one, other = (each[170, :, 0] for each in (one, other))
    return one @ other / np.linalg.norm(one) / np.linalg.norm(other)


def test_the_default_sensor_is_the_oeg16():
    run = perform_run(SimulatedPerson(), ["stroop"])
    assert (run.montage, run.origin) == (OEG16, Origin.SIMULATED)
    assert len(OEG16.pairs) == 16
    assert {p.source for p in OEG16.pairs} == {p.detector for p in OEG16.pairs} == {*range(1, 7)}
    assert np.allclose(np.diff(run.times_s), 0.082)
    assert (run.values > 0).all()


def test_another_montage_and_rate():
    chunk = SimulatedPerson(montage=grid_montage(9, 21), rate_hz=10).advance(3)
    assert chunk.values.shape == (31, 348, 2)


def test_a_montage_without_positions_is_refused():
    with pytest.raises(DriverError, match="position"):
        SimulatedPerson(montage=Montage(Kind.INTENSITY, (Pair(1, 1),)))


@given(st.lists(st.floats(0, 70), max_size=12))
def test_samples_do_not_depend_on_chunking(stops_s):
    whole, pieces = SimulatedPerson(seed=3), SimulatedPerson(seed=3)
    for person in (whole, pieces):
        person.perform("stroop", 4, 10)
        person.perform("singing", 20, 10)
    chunks = [pieces.advance(stop_s) for stop_s in (*stops_s, 70)]
    expected = whole.advance(70)
    assert np.array_equal(np.concatenate([c.times_s for c in chunks]), expected.times_s)
    assert np.array_equal(np.concatenate([c.values for c in chunks]), expected.values)


@given(st.one_of(st.floats(0, 20), st.integers(0, 240).map(lambda n: n * 0.082)))
def test_advancing_ends_on_the_first_sample_that_is_late_enough(until_s):
    person = SimulatedPerson()
    times_s = person.advance(until_s).times_s
    assert (times_s >= until_s).tolist() == [False] * (len(times_s) - 1) + [True]
    assert not person.advance(until_s).times_s.size


@pytest.mark.parametrize(("low_hz", "high_hz"), [(0.085, 0.115), (0.22, 0.28), (1.05, 1.25)])
def test_the_body_has_mayer_waves_breathing_and_a_pulse(low_hz, high_hz):
    changes = np.diff(blood(SimulatedPerson(), 1200)[:, :, 0].mean(axis=1))
    power, hz = np.abs(np.fft.rfft(changes)) ** 2, np.fft.rfftfreq(len(changes), 0.082)
    inside, above = (power[(hz > k * low_hz) & (hz < k * high_hz)].mean() for k in (1, 1.6))
    assert inside > 3 * above


def test_a_response_lags_outlasts_its_trial_and_has_opposite_hbr():
    added = response("any name at all")
    hbo, hbr = added[:, np.abs(added[170, :, 0]).argmax()].T
    peak = np.abs(hbo).argmax()
    assert not hbo[: int(5 / 0.082)].any()
    assert 12 < peak * 0.082 < 19
    assert abs(hbo[int(21 / 0.082)]) > 0.1 * abs(hbo[peak])
    assert -0.5 < hbr[peak] / hbo[peak] < -0.1


def test_patterns_belong_to_the_person_and_the_task_but_not_the_day():
    today = response("stroop")
    assert likeness(today, response("stroop", day=1, tasks=["stroop"])) > 0.999
    assert likeness(today, response("stroop", seed=1)) < 0.7
    assert likeness(today, response("graphic")) < 0.7
    assert not np.allclose(blood(SimulatedPerson(), 5), blood(SimulatedPerson(day=1), 5))


def test_strengths_scale_the_response():
    assert np.allclose(response("stroop", strength=2), 2 * response("stroop"))
    assert not response("stroop", strength=0).any()
    assert not response("stroop", task_strengths={"stroop": 0}).any()
    assert response("graphic", task_strengths={"stroop": 0}).any()
    assert not response("rest").any()


def test_the_further_the_sensor_shifts_the_more_the_pattern_changes():
    near, far = (likeness(response("stroop"), response("stroop", mm)) for mm in (2, 12))
    assert near > 0.95
    assert far < 0.9


def test_a_replaced_task_leaves_no_trace():
    person, twin = SimulatedPerson(), SimulatedPerson()
    person.perform("stroop", 5, 10)
    for each in (person, twin):
        each.advance(3)
        each.perform("graphic", 5, 10)
    assert np.array_equal(blood(person, 40), blood(twin, 40))


def test_changing_task_in_the_middle_makes_no_jump():
    person, twin = SimulatedPerson(), SimulatedPerson()
    person.perform("stroop", 0, 10)
    before = blood(person, 7) - blood(twin, 7)
    person.perform("graphic", 0, 10)
    added = np.concatenate([before, blood(person, 40) - blood(twin, 40)])
    assert np.abs(np.diff(added, axis=0)).max() < 0.05 * np.abs(added).max()


def test_a_second_run_goes_on_from_the_first():
    person = SimulatedPerson()
    first, second = (perform_run(person, ["stroop", "rest"], period_s=20) for _ in range(2))
    assert second.times_s[0] - first.times_s[-1] == pytest.approx(0.082)
    assert [event.name for event in second.events] == ["stroop", "rest"]
    assert second.times_s[0] + 19 < second.events[0].onset_s < second.times_s[-1] - 39


def test_memory_stays_bounded():
    person, held = SimulatedPerson(rate_hz=2), []
    tracemalloc.start()
    for trial in range(500):
        person.perform("stroop", 16 * trial + 4, 10)
        person.advance(16 * trial + 16)
        if trial in (99, 499):
            held.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert held[1] - held[0] < 40_000


def test_the_people_import_nothing_heavy():
    code = (
        "import sys, drivers.people.simulated, drivers.people.recorded, drivers.people.paced;"
        "sys.exit(bool({'scipy', 'mne', 'h5py'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
