"""Real LSL, on loopback."""

import math
from contextlib import ExitStack, closing

import numpy as np
import pytest

from drivers.layouts.mapping import cortivision_preset
from drivers.lsl.discovery import find_streams, preview_columns
from drivers.lsl.inlet import LslSource, Refusal
from drivers.lsl.outlet import Outlet, markers_of
from drivers.people.grids import OEG16
from drivers.recording import Event, Kind, Montage, Origin, Pair
from drivers.source import Chunk, Connected, Fault
from tests.drivers.layouts.descriptions import artinis, artinis_haemoglobin, lumo, nirx, undescribed
from tests.drivers.lsl.devices import Device, Listener, unique_name, wait_until


@pytest.fixture
def keep():
    with ExitStack() as stack:
        yield lambda thing: stack.enter_context(closing(thing))


@pytest.fixture
def listen(keep):
    return lambda name, **options: keep(Listener(LslSource(name, **options)))


@pytest.fixture
def running(keep, listen):
    device = keep(Device(nirx()))
    listener = listen(device.name)
    listener.next(Chunk)
    yield device, listener
    listener.check_contract()


@pytest.mark.parametrize(
    ("layout", "kind", "pairs", "first"),
    [
        (nirx(), Kind.INTENSITY, 3, [11, 12]),
        (nirx(raw=False), Kind.HAEMOGLOBIN, 3, [1, -1]),
        (artinis_haemoglobin(), Kind.HAEMOGLOBIN, 2, [1, -1]),
        (artinis(), Kind.OPTICAL_DENSITY, 8, [0.2 * math.log(10), 0.1 * math.log(10)]),
        (lumo(range(1, 7)), Kind.INTENSITY, 432, [735, 850]),
    ],
)
def test_each_vendor_is_recognised(keep, listen, layout, kind, pairs, first):
    listener = listen(keep(Device(layout)).name)
    connected = listener.next(Connected)
    assert (connected.montage.kind, len(connected.montage.pairs)) == (kind, pairs)
    assert connected.origin is Origin.SENSOR
    assert listener.next(Chunk).values[0, 0] == pytest.approx(first)


def test_a_photon_cap_needs_a_mapping_and_its_declared_rate_is_not_believed(keep, listen):
    device = keep(Device(undescribed(), rate_hz=7.88))
    unmapped, mapped = listen(device.name), listen(device.name, mapping=cortivision_preset())
    unmapped.next(Refusal, "42 columns")
    before, after = mapped.next(Chunk), mapped.next(Chunk)
    assert after.values[0, -1].tolist() == [35, 36]
    assert after.times_s[0] - before.times_s[-1] == pytest.approx(0.05, abs=0.02)


@pytest.mark.parametrize(
    "montage",
    [
        OEG16,
        Montage(Kind.HAEMOGLOBIN, (Pair(7, 2), Pair(1, 1, distance_mm=8))),
        Montage(Kind.OPTICAL_DENSITY, (Pair(1, 2),)),
    ],
)
def test_no_sample_is_lost_repeated_or_reordered(keep, listen, montage):
    name, count = unique_name(), 5000
    outlet = keep(Outlet(name, montage, 10, Origin.SIMULATED, events=True))
    listener = listen(name, markers=markers_of(name))
    index = np.arange(count)
    values = index[:, None, None] + np.random.default_rng(0).random((count, len(montage.pairs), 2))
    assert outlet.wait_for_listener(30)
    outlet.mark(Event(12.0, 10.0, "счёт"))
    for part in np.split(index, np.sort(np.random.default_rng(1).integers(0, count, 200))):
        outlet.push(Chunk(part / 10, values[part]))
    assert listener.next(Connected) == Connected(montage, Origin.SIMULATED)
    while listener.next(Chunk).values[-1, 0, 0] < count - 1:
        pass
    chunks = listener.all(Chunk)
    np.testing.assert_array_equal(np.concatenate([chunk.values for chunk in chunks]), values)
    times_s = np.concatenate([chunk.times_s for chunk in chunks])
    np.testing.assert_allclose(times_s - outlet.offset_s, index / 10, atol=0.05)
    (event,) = wait_until(listener.source.drain_events)
    assert (event.name, event.duration_s) == ("счёт", 10)
    assert event.onset_s == pytest.approx(times_s[120], abs=0.05)


@pytest.mark.parametrize(
    ("attribute", "broken", "saying"),
    [
        ("silent", True, "has stopped"),
        ("step_s", 0.0, "has stopped"),
        ("row", [math.nan] * 13, "no usable values"),
    ],
)
def test_a_stall_or_flood_is_a_fault_until_it_ends(running, attribute, broken, saying):
    device, listener = running
    sound = getattr(device, attribute)
    setattr(device, attribute, broken)
    listener.next(Fault, saying)
    setattr(device, attribute, sound)
    assert np.isfinite(listener.next(Chunk).values).all()


def test_the_clock_may_jump_either_way(running):
    device, listener = running
    for device.shift_s in (1e6, -900):
        listener.next(Fault, "clock jumped")
        listener.next(Chunk)
    assert listener.all(Chunk)[-1].times_s[-1] < 1200


def test_a_device_that_returns_with_other_columns_and_clock_keeps_its_montage(running, keep):
    device, listener = running
    device.close()
    listener.next(Fault, "lost")
    listener.next(Fault, "No stream called")
    keep(Device(nirx().reordered(range(12, -1, -1)), device.name))
    assert listener.next(Connected) == listener.all(Connected)[0]
    assert listener.next(Chunk).values[0].tolist() == [[11, 12], [21, 22], [31, 32]]


def test_a_stream_that_outlives_its_device_gives_way_to_a_live_one(running, keep):
    device, listener = running
    device.silent = True
    keep(Device(nirx(raw=False), device.name, source_id="restarted"))
    assert listener.next(Connected).montage.kind is Kind.HAEMOGLOBIN


def test_an_artinis_pair_that_is_dark_at_reconnection_stays_in_the_montage(keep, listen):
    device = keep(Device(artinis()))
    listener = listen(device.name)
    first = listener.next(Connected)
    device.close()
    keep(Device(artinis(dark=[3]), device.name))
    assert listener.next(Connected) == first


def test_a_listed_but_silent_stream_is_waited_for(keep, listen):
    device = keep(Device(nirx(), silent=True))
    listener = listen(device.name)
    listener.next(Fault, "sends nothing")
    device.silent = False
    listener.next(Chunk)
    listener.check_contract()


def test_of_two_streams_of_one_name_only_the_chosen_is_ever_read(keep, listen):
    wanted = keep(Device(nirx(), f"Bed '4' \"{unique_name()}\"", source_id="wanted"))
    keep(Device(lumo(), wanted.name, source_id="other"))
    unsure, chosen = listen(wanted.name), listen(wanted.name, source_id="wanted")
    elsewhere = listen(wanted.name, host="another-computer")
    unsure.next(Refusal, "2 streams are called")
    elsewhere.next(Fault, "found on another-computer")
    assert len(chosen.next(Connected).montage.pairs) == 3
    wanted.close()
    chosen.next(Fault, "No stream called")
    assert len(chosen.all(Connected)) == 1


def test_stopping_does_not_wait_for_a_search_to_end(listen, monkeypatch):
    monkeypatch.setattr("drivers.lsl.connection.resolve.__defaults__", (3600,))
    listener = listen(unique_name())
    listener.close()
    assert listener.source.drain() == []


def test_listings_say_what_was_found(keep):
    known, unknown = keep(Device(artinis())), keep(Device(undescribed()))
    listings = {listing.name: listing for listing in find_streams()}
    assert len(listings[known.name].montage.pairs) == 8
    assert (listings[known.name].columns, listings[known.name].rate_hz) == (35, 20)
    assert listings[unknown.name].undescribed.column_count == 42
    assert preview_columns(listings[unknown.name]).rows[0].tolist() == unknown.row
