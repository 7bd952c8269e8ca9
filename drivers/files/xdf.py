"""Read an XDF file: its fNIRS stream as the samples, and its marker streams as events."""

import mmap
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from drivers.errors import DriverError
from drivers.files.events import without_echoes
from drivers.files.limits import MAX_VALUES, check_count
from drivers.files.timeline import marked_events, mend
from drivers.files.xdf_chunks import DAMAGED, MAGIC, Samples, Stream, XdfFile
from drivers.layouts.checking import doubt_about
from drivers.layouts.description import (
    MARKER_LABELS,
    Description,
    find_mapping,
    is_marker_stream,
    marker_name,
    read_marker,
)
from drivers.layouts.mapping import ColumnMapping, UndescribedColumns
from drivers.layouts.sidecar import mapping_beside
from drivers.recording import Event, Recording

ECHO_S = 0.05  # one marker, sent on two streams
HELD_S = 1.5  # a sampled mark that comes again within this is still the same one
OVERLAP_S = 1.0  # parts of one stream may overlap by this, since each has its own clock offsets
MOST_MARKERS_HZ = 1.0  # a stream that does not call itself markers, and changes faster, is a signal

_SAYS_NIRS, _DESCRIBED = 4, 5  # the two highest degrees of evidence
_LIGHT = re.compile(r"nirs|optic|ppg|light", re.IGNORECASE)
_MARKERS = re.compile(r"marker|trigger|event|stim|cue", re.IGNORECASE)
_OTHER_SIGNALS = re.compile(
    r"accel|gyro|motion|mocap|magnet|orientation|position|gaze|pupil|audio|video|battery|telemetry"
    r"|temperature|quality|impedance|heart|breath|respir"
    r"|(?<![a-z])(?:e[cemox]g|acc|imu|eda|gsr|hr|rr|ibi|ppi)(?![a-z])",
    re.IGNORECASE,
)


def read_xdf(
    path: Path, mapping: ColumnMapping | None = None, stream: str | None = None
) -> Recording:
    """Without a `mapping`, the stream's description is used, or else a JSON file beside it.

    `stream` is the name, or else the type, of the one to read, or both as they are listed. As from
    every reader, errors do not name the file: `read_recording` adds that.
    """
    warnings: list[str] = []
    with path.open("rb") as file:
        if file.read(len(MAGIC)) != MAGIC:
            raise DriverError("it is not an XDF file. Check the name, or export it again.")
        with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
            xdf = XdfFile(content)
            parts = _choose(xdf, stream, mapping, warnings)
            description = parts[0].description
            values = sum(part.sample_count for part in parts) * description.column_count
            check_count(values, MAX_VALUES, "values")
            markers = [it for it in xdf.streams.values() if it not in parts and _may_be_markers(it)]
            loaded = xdf.load([it.key for it in (*parts, *markers)])
    signal = _joined([loaded[part.key] for part in parts], description.name, warnings)
    mapping = mapping or _find_mapping(path, description, signal.rows)
    mapping.check_width(description.column_count, f"“{description.name}”")
    if xdf.is_damaged:
        warnings.append("It is cut off or damaged. All that is whole is read; the rest is missing.")
    elif not all(part.is_closed for part in parts):
        warnings.append("It was not closed properly, so its end may be missing.")
    if doubt := doubt_about(mapping, signal.stamps_s, signal.rows):
        warnings.append(doubt)
    marked = [_trusted_events(it.description, loaded[it.key], warnings) for it in markers]
    times_s, events = mend(signal.stamps_s, without_echoes(marked, ECHO_S), warnings)
    start_s = float(times_s[0])
    return Recording(
        mapping.montage,
        times_s - start_s,
        mapping.apply(signal.rows),
        tuple(replace(event, onset_s=event.onset_s - start_s) for event in events),
        tuple(warnings),
        description.origin,
    )


def streams_to_choose_from(path: Path) -> list[str]:
    """What `stream` may be, the likeliest first. Empty if there is no doubt."""
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        signals = [it for it in XdfFile(content).streams.values() if _is_signal(it)]
    signals.sort(key=_rank, reverse=True)
    titles = list(dict.fromkeys(_title(it.description) for it in signals))
    return [] if len(titles) == 1 and _evidence(signals[0].description) >= 0 else titles


def _choose(
    xdf: XdfFile, wanted: str | None, mapping: ColumnMapping | None, warnings: list[str]
) -> list[Stream]:
    """The likeliest fNIRS stream, and any others that may be parts of it."""
    signals = [it for it in xdf.streams.values() if _is_signal(it)]
    if wanted is None:
        candidates = [it for it in signals if _evidence(it.description) >= 0]
    else:
        candidates = _called(signals, wanted)
    if not candidates:
        raise DriverError(DAMAGED if xdf.is_damaged and not signals else _lack(signals, wanted))
    needed = max(map(max, mapping.columns)) + 1 if mapping else 0
    best = max(candidates, key=lambda stream: _rank(stream, needed))
    parts = [it for it in candidates if _identity(it.description) == _identity(best.description)]
    rivals = [it for it in candidates if it not in parts]
    is_guess = _evidence(best.description) < _SAYS_NIRS and len(signals) > len(parts)
    if wanted is None and (rivals or is_guess):
        instead = f", and not {_listed(rivals)}" if rivals else ""
        warnings.append(
            f"Of its signal streams, {_listed([best])} was read{instead}. "
            "Choose another with --stream."
        )
    return parts


def _rank(stream: Stream, columns_needed: int = 0) -> tuple[int, bool, bool, int, int]:
    """A key by which the likeliest fNIRS stream sorts highest."""
    said = stream.description
    is_raw, fits = said.name.upper().endswith("RAW"), said.column_count >= columns_needed
    return _evidence(said), is_raw, fits, said.column_count, stream.sample_count


def _is_signal(stream: Stream) -> bool:
    said = stream.description
    is_table = said.numeric and said.column_count > 1 and stream.sample_count > 0
    return is_table and not is_marker_stream(said)


def _evidence(said: Description) -> int:
    """How surely it is fNIRS; below 0 if it says that it is something else.

    The description counts most and the name least: a device may give one name to all its streams.
    """
    try:
        find_mapping(said)
    except DriverError:
        pass
    else:
        return _DESCRIBED
    if said.columns or "nirs" in said.type.lower():
        return _SAYS_NIRS
    for score, words in ((3, [said.type]), (2, said.labels), (1, [said.name])):
        if any(map(_LIGHT.search, words)):
            return score
        if words and all(map(_OTHER_SIGNALS.search, words)):
            return -1
    return 0


def _called(signals: Sequence[Stream], wanted: str) -> list[Stream]:
    exact = [it for it in signals if wanted in (it.description.name, _title(it.description))]
    key = wanted.strip().casefold()
    named = [it for it in signals if it.description.name.casefold() == key]
    return exact or named or [it for it in signals if it.description.type.casefold() == key]


def _lack(signals: Sequence[Stream], wanted: str | None) -> str:
    offer = f" Its signal streams are {_listed(signals)}." if signals else ""
    if wanted is not None:
        return f"it has no signal stream called “{wanted}”.{offer} Give a name or type that it has."
    choose = ", or choose one with --stream" if signals else ""
    return f"it holds no fNIRS samples.{offer} Record it again with that stream ticked{choose}."


def _listed(streams: Iterable[Stream]) -> str:
    return ", ".join(dict.fromkeys(_title(stream.description) for stream in streams))


def _title(said: Description) -> str:
    return f"“{said.name}” ({said.type or 'no type'})"


def _identity(said: Description) -> tuple[object, ...]:
    return said.name, said.type, said.column_count, said.labels, said.columns


def _joined(parts: Sequence[Samples], name: str, warnings: list[str]) -> Samples:
    """A program that is started again makes a new stream. Two at once are two devices."""
    kept: list[Samples] = []
    for part in sorted(parts, key=lambda part: len(part.stamps_s), reverse=True):
        if all(_overlap_s(part, other) <= OVERLAP_S for other in kept):
            kept.append(part)
    if len(kept) < len(parts):
        warnings.append(f"Several streams called “{name}” ran at once; the longest was read.")
    if len(kept) == 1:
        return kept[0]
    kept.sort(key=lambda part: float(part.stamps_s[0]))
    warnings.append(f"“{name}” was restarted; its {len(kept)} parts are joined, with their gaps.")
    ends_s = [-np.inf, *(part.stamps_s[-1] for part in kept[:-1])]
    fresh = [(it, ~(it.stamps_s <= end_s)) for it, end_s in zip(kept, ends_s, strict=True)]
    return Samples(
        np.concatenate([part.stamps_s[is_new] for part, is_new in fresh]),
        np.concatenate([part.rows[is_new] for part, is_new in fresh]),
    )


def _overlap_s(one: Samples, other: Samples) -> float:
    start_s = max(one.stamps_s[0], other.stamps_s[0])
    return float(min(one.stamps_s[-1], other.stamps_s[-1]) - start_s)


def _find_mapping(path: Path, description: Description, rows: Any) -> ColumnMapping:
    try:
        found = find_mapping(description, rows)
        return (found.check and mapping_beside(path)) or found  # a file beats an assumed order
    except UndescribedColumns:
        if mapping := mapping_beside(path):
            return mapping
        raise


def _may_be_markers(stream: Stream) -> bool:
    said = stream.description
    if not said.column_count or not stream.sample_count:
        return False
    if is_marker_stream(said):
        return True
    is_narrow = said.column_count == 1 or not said.numeric
    if _MARKERS.search(said.name):
        return is_narrow or not said.rate_hz
    evidence = _evidence(said)
    return is_narrow and (evidence == 0 or (evidence > 0 and not said.rate_hz))


def _trusted_events(said: Description, samples: Samples, warnings: list[str]) -> list[Event]:
    """A stream that does not call itself markers counts if it holds codes that seldom change."""
    if is_marker_stream(said):
        return _events(said, samples)
    if said.numeric and (samples.rows[:, 0] % 1 > 0).any():
        return []
    events = _events(said, samples)
    if not 0 < len(events) <= MOST_MARKERS_HZ * np.ptp(samples.stamps_s) + 2:
        return []
    warnings.append(f"“{said.name}” does not say that it holds markers, but is read as such.")
    return events


def _events(said: Description, samples: Samples) -> list[Event]:
    known = np.flatnonzero(np.isfinite(samples.stamps_s))
    stamps_s, rows = samples.stamps_s[known], [samples.rows[n] for n in known]
    names = [marker_name(row) for row in rows]
    if not rows or not (said.rate_hz or _idles_at_zero(names, stamps_s)):
        timed = said.labels == MARKER_LABELS
        read = (read_marker(*both, timed=timed) for both in zip(rows, stamps_s, strict=True))
        return [event for event in read if event]
    # A sampled trigger line holds each mark. But many streams declare a rate, and send only marks.
    marks = ["" if name == "0" else name for name in names]
    starts = [0, *(np.flatnonzero(np.diff(stamps_s) > HELD_S) + 1)]
    return [
        event
        for start, end in zip(starts, [*starts[1:], len(marks)], strict=True)
        for event in marked_events(stamps_s[start:end], marks[start:end])
    ]


def _idles_at_zero(names: Sequence[str], stamps_s: Any) -> bool:
    """Whether its zeros end a mark, coming soon after it, and so are not codes of their own."""
    waits_s = np.diff(stamps_s)[[name == "0" for name in names[1:]]]
    return bool(waits_s.size and np.median(waits_s) <= HELD_S)
