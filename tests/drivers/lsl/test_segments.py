import math

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from drivers.lsl.segments import Segmenter
from drivers.source import Chunk, Fault

STEPS_S = st.sampled_from([0.1, 0.1, 0.1, 0.7, 0.0, -0.2, -0.6, 2.1, -500, 1e6])


def outcome(stamps_s, values, size):
    """The times that come out, with None for each fault."""
    segmenter, times_s = Segmenter(), []
    for start in range(0, len(stamps_s), size):
        for delivery in segmenter.split(stamps_s[start:][:size], values[start:][:size]):
            times_s += [None] if isinstance(delivery, Fault) else delivery.times_s.tolist()
    return times_s


@given(
    st.lists(st.tuples(STEPS_S, st.sampled_from([1.0, math.nan])), min_size=1), st.integers(1, 9)
)
def test_times_rise_and_leave_a_gap_exactly_at_faults(samples, size):
    steps_s, levels = np.array(samples).T
    times_s = outcome(np.cumsum(steps_s), levels[:, None, None] * np.ones((1, 2, 2)), size)
    places = [place for place, time_s in enumerate(times_s) if time_s is not None]
    gaps_s = np.diff([times_s[place] for place in places])
    assert (gaps_s > 0).all()
    assert ((gaps_s > 2) == (np.diff(places) > 1)).all()


def test_jitter_an_incomplete_frame_and_one_dead_pair_are_no_fault():
    values = np.ones((50, 2, 2))
    values[:, 0] = values[20:23] = np.nan
    stamps_s = np.arange(50) / 10
    stamps_s[30] -= 0.3
    (chunk,) = Segmenter().split(stamps_s, values)
    assert isinstance(chunk, Chunk)
    assert len(chunk.times_s) == 50
    assert chunk.times_s[-1] == stamps_s[-1]


def test_a_flood_is_one_fault_after_a_second():
    values = np.ones((100, 2, 2))
    values[10:90] = np.nan
    times_s = outcome(np.arange(100) / 10, values, 7)
    assert times_s.count(None) == 1
    assert times_s[19:22] == [1.9, None, 9.0]
