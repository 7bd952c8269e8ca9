"""Read an XDF file: its fNIRS stream as the samples, and its marker streams as events."""

import logging
import os
import struct
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from drivers.errors import DriverError
from drivers.layouts.description import Description, find_mapping, parse_description
from drivers.layouts.mapping import ColumnMapping, UndescribedColumns
from drivers.layouts.markers import MARKER_LABELS, is_marker_stream, read_marker
from drivers.layouts.sidecar import mapping_beside
from drivers.lsl.timeline import Timeline
from drivers.recording import Event, Floats, Recording

# pyxdf logs each oddity, which would otherwise be printed beside our one message.
logging.getLogger("pyxdf").addHandler(logging.NullHandler())

MAX_COLUMNS = 100_000
ECHO_S = 0.05  # one marker, sent on two streams
_STREAM_HEADER, _SAMPLES = 2, 3

_Stream = dict[str, Any]


@dataclass
class _Contents:
    description: Description
    samples: int = 0


def read_xdf(path: Path, mapping: ColumnMapping | None = None) -> Recording:
    """Without a `mapping`, the stream's description is used, or else a JSON file beside it."""
    contents = _survey(path)
    chosen, *others = _signals(path, contents)
    markers = [key for key, it in contents.items() if is_marker_stream(it.description)]
    streams = _load(path, [chosen, *markers])
    description, signal = contents[chosen].description, streams[chosen]
    stamps_s, rows = _stamped(path, signal, contents[chosen].samples)
    mapping = mapping or _find_mapping(path, description, rows)
    mapping.check_width(description.column_count, str(path))
    times_s, segments = _place(stamps_s)
    marked = [_events(contents[key].description, streams[key]) for key in markers]
    events, strays = _align(_without_echoes(marked), segments)
    notes = {
        f"Of its signal streams, “{description.name}” was read.": others,
        f"Its clock jumps or pauses {len(segments) - 1} time(s).": len(segments) > 1,
        f"{strays} marker(s) were left out: the clock passes their time twice.": strays,
        "It was not closed properly, so its end may be missing.": "footer" not in signal,
    }
    warnings = tuple(note for note, applies in notes.items() if applies)
    values = mapping.apply(rows)
    return Recording(mapping.montage, times_s, values, events, warnings, description.origin)


def _damaged(path: Path) -> DriverError:
    return DriverError(f"{path} is cut off or damaged. Copy it again from where it was recorded.")


def _survey(path: Path) -> dict[int, _Contents]:
    """Walk the file's frame first: pyxdf passes over damage, and trusts every length it reads."""
    contents: dict[int, _Contents] = {}
    with path.open("rb") as file:
        if file.read(4) != b"XDF:":
            raise DriverError(f"{path} is not an XDF file. Check the name, or export it again.")
        try:
            for tag, length in _chunks(file):
                _note_chunk(file, tag, length, contents)
        except (ValueError, KeyError, struct.error, DriverError):
            raise _damaged(path) from None
    return contents


def _chunks(file: BinaryIO) -> Iterator[tuple[int, int]]:
    size = os.fstat(file.fileno()).st_size
    while file.tell() < size:
        length = _read_length(file)
        end = file.tell() + length
        if length < 2 or end > size:
            raise ValueError("a chunk runs past the end")
        yield struct.unpack("<H", file.read(2))[0], length - 2
        file.seek(end)


def _read_length(file: BinaryIO) -> int:
    shape = {b"\x01": "<B", b"\x04": "<I", b"\x08": "<Q"}[file.read(1)]
    return int(struct.unpack(shape, file.read(struct.calcsize(shape)))[0])


def _note_chunk(file: BinaryIO, tag: int, length: int, contents: dict[int, _Contents]) -> None:
    if tag not in (_STREAM_HEADER, _SAMPLES):
        return
    (key,) = struct.unpack("<I", file.read(4))
    if tag == _STREAM_HEADER:
        contents[key] = _Contents(parse_description(file.read(length - 4).decode(errors="replace")))
        return
    count, width = _read_length(file), contents[key].description.column_count
    if not 0 < width <= MAX_COLUMNS or count * width > length:
        raise ValueError("more samples than bytes")
    contents[key].samples += count


def _signals(path: Path, contents: dict[int, _Contents]) -> list[int]:
    """The streams that may be the fNIRS signal, likeliest first."""
    signals = {
        key: it.description
        for key, it in contents.items()
        if it.samples and it.description.numeric and not is_marker_stream(it.description)
    }
    known = [key for key, it in signals.items() if it.columns or "nirs" in it.type.lower()]
    unknown = [key for key, it in signals.items() if it.type.lower() != "eeg"]
    if not known and not unknown:
        raise DriverError(
            f"{path} holds no fNIRS samples. Record it again with that stream ticked."
        )

    def promise(key: int) -> tuple[bool, bool, int, int]:
        said = signals[key]
        raw = said.name.upper().endswith("RAW")
        return bool(said.columns), raw, said.column_count, contents[key].samples

    return sorted(known or unknown, key=promise, reverse=True)


def _load(path: Path, keys: list[int]) -> dict[int, _Stream]:
    import pyxdf

    try:
        with np.errstate(all="ignore"):
            streams, _ = pyxdf.load_xdf(path, keys, dejitter_timestamps=False)
    except OSError:
        raise
    except Exception as error:  # pyxdf has no error of its own
        raise _damaged(path) from error
    return {stream["info"]["stream_id"]: stream for stream in streams}


def _stamped(path: Path, signal: _Stream, expected: int) -> tuple[Floats, Any]:
    stamps_s, rows = signal["time_stamps"], signal["time_series"]
    if len(stamps_s) != expected or not (np.abs(stamps_s) < 1e11).all():
        raise _damaged(path)
    return stamps_s, rows


def _find_mapping(path: Path, description: Description, rows: Any) -> ColumnMapping:
    try:
        return find_mapping(description, rows)
    except UndescribedColumns as undescribed:
        if mapping := mapping_beside(path):
            return mapping
        undescribed.args = (f"{path}: {undescribed}",)
        raise
    except DriverError as error:
        raise DriverError(f"{path}: {error}") from None


@dataclass
class _Segment:
    first_s: float  # as stamped
    last_s: float
    offset_s: float


def _place(stamps_s: Floats) -> tuple[Floats, list[_Segment]]:
    """Times from 0 that rise strictly, and how each unbroken stretch was shifted."""
    timeline, segments = Timeline(), list[_Segment]()
    times_s = np.empty(len(stamps_s))
    for index, stamp_s in enumerate(stamps_s.tolist()):
        begins = not segments or timeline.jumps(stamp_s)
        times_s[index] = timeline.place(stamp_s)
        if begins:
            segments.append(_Segment(stamp_s, stamp_s, timeline.offset_s - times_s[0]))
        segments[-1].last_s = stamp_s
    return times_s - times_s[0], segments


def _events(description: Description, stream: _Stream) -> list[Event]:
    stamps_s, samples = stream["time_stamps"], stream["time_series"]
    kept = np.isfinite(stamps_s)
    if description.rate_hz and len(samples):  # a sampled trigger line: only its edges are events
        levels = np.array([str(sample[0]) for sample in samples])
        kept &= ~np.isin(levels, ("0", "0.0")) & np.r_[True, levels[1:] != levels[:-1]]
    timed = description.labels == MARKER_LABELS
    read = (read_marker(samples[i], stamps_s[i], timed=timed) for i in np.flatnonzero(kept))
    return [event for event in read if event]


def _without_echoes(streams: list[list[Event]]) -> list[Event]:
    """Experiments often send each marker to two streams, one for each recorder."""
    tagged = [(event, key) for key, events in enumerate(streams) for event in events]
    latest: dict[str, tuple[float, int]] = {}
    kept = []
    for event, key in sorted(tagged, key=lambda both: both[0].onset_s):
        onset_s, stream = latest.get(event.name, (-np.inf, key))
        if stream == key or event.onset_s - onset_s > ECHO_S:
            kept.append(event)
            latest[event.name] = (event.onset_s, key)
    return kept


def _align(events: list[Event], segments: list[_Segment]) -> tuple[tuple[Event, ...], int]:
    """The events on the samples' clock, and how many could belong to several segments."""
    aligned = []
    for event in events:
        away_s = [max(it.first_s - event.onset_s, event.onset_s - it.last_s, 0) for it in segments]
        if away_s.count(0) < 2:
            offset_s = segments[away_s.index(min(away_s))].offset_s
            aligned.append(replace(event, onset_s=float(event.onset_s + offset_s)))
    return tuple(sorted(aligned, key=lambda event: event.onset_s)), len(events) - len(aligned)
