"""Make a file's stamps rise strictly, keeping its events beside their samples."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from drivers.errors import DriverError
from drivers.files.limits import MAX_EVENTS, check_count
from drivers.recording import Event, Floats, Recording

SEGMENT_GAP_S = 5.0  # long enough that nothing is filtered across it
MAX_SEGMENTS = 1000


def marked_events(times_s: Floats, marks: Sequence[str]) -> list[Event]:
    """Events from one name a sample, '' for none. A name that is held is one event that lasts."""
    names = np.asarray(marks, dtype=object)
    starts = [0, *(np.flatnonzero(names[1:] != names[:-1]) + 1)]
    step_s = _usual_step_s(times_s)
    return [
        Event(float(times_s[start]), (end - start) * step_s if end - start > 1 else 0, marks[start])
        for start, end in zip(starts, [*starts[1:], len(marks)], strict=True)
        if marks[start]
    ]


def mend(
    stamps_s: Floats, events: Iterable[Event], warnings: list[str]
) -> tuple[Floats, tuple[Event, ...]]:
    """Strictly rising times, and the events, given in the file's order, on that clock."""
    segments = _segments(stamps_s)
    times_s = _joined(segments, warnings)
    starts = np.cumsum([0, *map(len, segments[:-1])])
    if len(segments) > 1:
        shifts_s = times_s[starts] - [segment[0] for segment in segments]
        events = _moved(events, segments, shifts_s, warnings)
    return times_s, in_order(events)


def rising(stamps_s: Floats, warnings: list[str]) -> Floats:
    """Strictly rising times, for files whose events are marked on the samples themselves."""
    return _joined(_segments(stamps_s), warnings)


def restamped(recording: Recording, times_s: Floats) -> Recording:
    """The same samples at other times, each event staying beside its sample."""
    onsets_s = np.array([event.onset_s for event in recording.events])
    onsets_s = onsets_s + np.interp(onsets_s, recording.times_s, times_s - recording.times_s)
    moved = zip(recording.events, onsets_s.tolist(), strict=True)
    events = tuple(replace(event, onset_s=onset_s) for event, onset_s in moved)
    return replace(recording, times_s=times_s, events=events)


def in_order(events: Iterable[Event]) -> tuple[Event, ...]:
    """Each event once, in time order."""
    distinct = dict.fromkeys(events)
    check_count(len(distinct), MAX_EVENTS, "events")
    return tuple(sorted(distinct, key=lambda event: event.onset_s))


def _usual_step_s(stamps_s: Floats) -> float:
    steps_s = np.diff(stamps_s)
    forward_s = steps_s[steps_s > 0]
    return float(np.median(forward_s)) if forward_s.size else 0.0


def _segments(stamps_s: Floats) -> list[Floats]:
    """The stamps, cut wherever they go back further than jitter would take them."""
    known = np.isfinite(stamps_s)
    step_s = _usual_step_s(stamps_s[known])
    if not known.any() or (len(stamps_s) > 1 and not step_s):
        raise DriverError("its time stamps do not advance. Export it again with times in seconds.")
    latest = np.maximum.accumulate(np.where(known, np.arange(len(known)), known.argmax()))
    filled_s = stamps_s[latest]  # a missing stamp repeats the one before, and is spread out later
    jumps = np.flatnonzero(np.diff(filled_s) < -3 * step_s) + 1
    if len(jumps) >= MAX_SEGMENTS:
        raise DriverError(f"its time goes back {len(jumps):,} times. Sort it by time.")
    return np.split(filled_s, jumps)


def _joined(segments: Sequence[Floats], warnings: list[str]) -> Floats:
    stamps_s = np.concatenate(segments)
    if (np.diff(stamps_s) > 0).all():
        return stamps_s
    gap_s = max(SEGMENT_GAP_S, 10 * _usual_step_s(stamps_s))
    pieces = [_spread(segments[0])]
    for segment in segments[1:]:
        pieces.append(_spread(segment) - segment[0] + pieces[-1][-1] + gap_s)
    if len(segments) > 1:
        warnings.append(
            f"The clock jumps back ({len(segments) - 1} times); "
            f"each later part is moved to follow after a gap of {gap_s:g} s."
        )
    if not all(_advances(segment).all() for segment in segments):
        warnings.append(
            "Some time stamps are missing, repeated or out of order; they are evened out."
        )
    return np.concatenate(pieces)


def _advances(stamps_s: Floats) -> NDArray[np.bool_]:
    return np.diff(np.maximum.accumulate(stamps_s), prepend=-np.inf) > 0


def _spread(stamps_s: Floats) -> Floats:
    """Stamps that do not advance, placed evenly between those that do."""
    good = np.flatnonzero(_advances(stamps_s))
    step_s = np.ptp(stamps_s[good]) / good[-1] if good[-1] else 1e-3
    beyond_s = stamps_s[good[-1]] + (len(stamps_s) - good[-1]) * step_s
    places, known_s = np.append(good, len(stamps_s)), np.append(stamps_s[good], beyond_s)
    return np.asarray(np.interp(np.arange(len(stamps_s)), places, known_s))


def _moved(
    events: Iterable[Event], segments: Sequence[Floats], shifts_s: Floats, warnings: list[str]
) -> list[Event]:
    by_name: dict[str, list[Event]] = defaultdict(list)
    for event in events:
        by_name[event.name].append(event)
    spans_s = np.array([(segment.min(), segment.max()) for segment in segments])
    moved = [
        replace(event, onset_s=event.onset_s + float(shifts_s[home]))
        for named in by_name.values()
        for event, home in zip(named, _homes(named, spans_s), strict=True)
        if home is not None
    ]
    if lost := sum(map(len, by_name.values())) - len(moved):
        warnings.append(f"{lost} events are left out: the jump makes their place uncertain.")
    return moved


def _homes(events: Sequence[Event], spans_s: Floats) -> list[int | None]:
    """The segment of each event of one name, or None where that is uncertain."""
    onsets_s = np.array([event.onset_s for event in events])
    inside = (spans_s[:, 0] <= onsets_s[:, None]) & (onsets_s[:, None] <= spans_s[:, 1])
    laps = np.cumsum(np.diff(onsets_s, prepend=-np.inf) <= 0)
    if laps[-1] == len(spans_s) - 1 and inside[np.arange(len(laps)), laps].all():
        return [int(lap) for lap in laps]  # the onsets go back as often as the stamps do
    return [int(row.argmax()) if row.sum() == 1 else None for row in inside]
