"""Read an XDF file: its fNIRS stream as the samples, and its marker streams as events."""

import bisect
import logging
import os
import struct
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from drivers.errors import DriverError
from drivers.files.limits import MAX_COLUMNS, MAX_VALUES, check_count
from drivers.files.timeline import marked_events, mend
from drivers.layouts.checking import doubt_about
from drivers.layouts.description import Description, find_mapping, parse_description
from drivers.layouts.mapping import ColumnMapping, UndescribedColumns
from drivers.layouts.markers import MARKER_LABELS, is_marker_stream, marker_name, read_marker
from drivers.layouts.sidecar import mapping_beside
from drivers.recording import Event, Recording

# pyxdf logs each oddity, which would otherwise be printed beside our one message.
logging.getLogger("pyxdf").addHandler(logging.NullHandler())

ECHO_S = 0.05  # one marker, sent on two streams
_STREAM_HEADER, _SAMPLES = 2, 3
_DAMAGED = "it is cut off or damaged. Copy it again from where it was recorded."

_Stream = dict[str, Any]


@dataclass
class _Contents:
    description: Description
    samples: int = 0


def read_xdf(path: Path, mapping: ColumnMapping | None = None) -> Recording:
    """Without a `mapping`, the stream's description is used, or else a JSON file beside it.

    As from every reader, errors do not name the file: `read_recording` adds that.
    """
    contents = _survey(path)
    chosen, *others = _signals(contents)
    description = contents[chosen].description
    check_count(contents[chosen].samples * description.column_count, MAX_VALUES, "values")
    markers = {k: it.description for k, it in contents.items() if is_marker_stream(it.description)}
    streams = _load(path, {key: contents[key].samples for key in (chosen, *markers)})
    rows, stamps_s = streams[chosen]["time_series"], streams[chosen]["time_stamps"]
    mapping = mapping or _find_mapping(path, description, rows)
    mapping.check_width(description.column_count, f"“{description.name}”")
    warnings = [f"Of its signal streams, “{description.name}” was read."] if others else []
    if "footer" not in streams[chosen]:
        warnings.append("It was not closed properly, so its end may be missing.")
    if doubt := doubt_about(mapping, stamps_s, rows):
        warnings.append(doubt)
    marked = _without_echoes([_events(markers[key], streams[key]) for key in markers])
    times_s, events = mend(stamps_s, marked, warnings)
    start_s = float(times_s[0])
    return Recording(
        mapping.montage,
        times_s - start_s,
        mapping.apply(rows),
        tuple(replace(event, onset_s=event.onset_s - start_s) for event in events),
        tuple(warnings),
        description.origin,
    )


def _survey(path: Path) -> dict[int, _Contents]:
    """Walk the file's frame first: pyxdf passes over damage, and trusts every length it reads."""
    contents: dict[int, _Contents] = {}
    with path.open("rb") as file:
        if file.read(4) != b"XDF:":
            raise DriverError("it is not an XDF file. Check the name, or export it again.")
        try:
            for tag, length in _chunks(file):
                _note_chunk(file, tag, length, contents)
        except (ValueError, KeyError, struct.error, DriverError):
            raise DriverError(_DAMAGED) from None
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


def _signals(contents: dict[int, _Contents]) -> list[int]:
    """The streams that may be the fNIRS signal, likeliest first."""
    signals = {
        key: it.description
        for key, it in contents.items()
        if it.samples and it.description.numeric and not is_marker_stream(it.description)
    }
    known = [key for key, it in signals.items() if it.columns or "nirs" in it.type.lower()]
    unknown = [key for key, it in signals.items() if it.type.lower() != "eeg"]
    if not known and not unknown:
        raise DriverError("it holds no fNIRS samples. Record it again with that stream ticked.")

    def promise(key: int) -> tuple[bool, bool, int, int]:
        said = signals[key]
        raw = said.name.upper().endswith("RAW")
        return bool(said.columns), raw, said.column_count, contents[key].samples

    return sorted(known or unknown, key=promise, reverse=True)


def _load(path: Path, counts: dict[int, int]) -> dict[int, _Stream]:
    """Those streams, each with as many samples as its chunks promise."""
    import pyxdf

    try:
        with np.errstate(all="ignore"):
            loaded, _ = pyxdf.load_xdf(path, list(counts), dejitter_timestamps=False)
    except OSError:
        raise
    except Exception as error:  # pyxdf has no error of its own
        raise DriverError(_DAMAGED) from error
    streams = {stream["info"]["stream_id"]: stream for stream in loaded}
    if {key: len(stream["time_stamps"]) for key, stream in streams.items()} != counts:
        raise DriverError(_DAMAGED)
    return streams


def _find_mapping(path: Path, description: Description, rows: Any) -> ColumnMapping:
    try:
        found = find_mapping(description, rows)
        return (found.check and mapping_beside(path)) or found  # said outweighs assumed
    except UndescribedColumns:
        if mapping := mapping_beside(path):
            return mapping
        raise


def _events(description: Description, stream: _Stream) -> list[Event]:
    known = np.flatnonzero(np.isfinite(stream["time_stamps"]))
    stamps_s, samples = stream["time_stamps"][known], [stream["time_series"][n] for n in known]
    if description.rate_hz and description.numeric and samples:  # a sampled trigger line
        return marked_events(stamps_s, [marker_name(row) if row[0] else "" for row in samples])
    timed = description.labels == MARKER_LABELS
    read = (read_marker(*both, timed=timed) for both in zip(samples, stamps_s, strict=True))
    return [event for event in read if event]


def _without_echoes(streams: list[list[Event]]) -> list[Event]:
    """Experiments often send each marker on two streams, one for each recorder."""
    kept: list[Event] = []
    for events in streams:
        earlier = sorted((event.name, event.onset_s) for event in kept)
        kept += [event for event in events if not _is_echo(event, earlier)]
    return kept


def _is_echo(event: Event, earlier: list[tuple[str, float]]) -> bool:
    low, high = ((event.name, event.onset_s + shift_s) for shift_s in (-ECHO_S, ECHO_S))
    return bisect.bisect_left(earlier, low) < bisect.bisect_right(earlier, high)
