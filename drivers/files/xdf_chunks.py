"""Find the sound chunks of an XDF file, and let pyxdf read only those.

pyxdf trusts every length that it reads, and turns a cut or zero-filled chunk into false samples.
"""

import io
import logging
import mmap
import struct
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any
from xml.etree.ElementTree import fromstring

import numpy as np

from drivers.errors import DriverError
from drivers.files.limits import MAX_COLUMNS
from drivers.layouts.description import Description, parse_description
from drivers.recording import Floats

# pyxdf logs each oddity, which would otherwise be printed beside our one message.
logging.getLogger("pyxdf").addHandler(logging.NullHandler())

MAGIC = b"XDF:"
DAMAGED = "it is cut off or damaged. Copy it again from where it was recorded."

_STREAM_HEADER, _SAMPLES, _CLOCK_OFFSET, _FOOTER = 2, 3, 4, 6
_BOUNDARY_MARK = bytes.fromhex("43a546dccbf5410fb30ed5467383cbe4")
_LENGTH_SHAPES = {1: "<B", 4: "<I", 8: "<Q"}
_VALUE_BYTES = {"int8": 1, "int16": 2, "int32": 4, "int64": 8, "float32": 4, "double64": 8}
_STAMP_BYTES = 8
_FAULTS = (ValueError, LookupError, OverflowError, struct.error, DriverError)


@dataclass(frozen=True)
class _Chunk:
    tag: int
    start: int  # of its content, after the stream's number and any count of samples
    end: int
    samples: int = 0


@dataclass(eq=False)
class Stream:
    """What a file holds of one stream."""

    key: int
    description: Description
    value_bytes: int | None  # None for text
    chunks: list[_Chunk] = field(default_factory=list)
    has_lost_time: bool = False  # after damage, until a sample has a stamp of its own

    @property
    def sample_count(self) -> int:
        return sum(chunk.samples for chunk in self.chunks)

    @property
    def is_closed(self) -> bool:
        """Whether it has the footer that a recorder writes when it stops properly."""
        return any(chunk.tag == _FOOTER for chunk in self.chunks)


@dataclass(frozen=True, eq=False)
class Samples:
    """A stream's samples, on the clock of the computer that recorded them."""

    stamps_s: Floats
    rows: Any  # an array of numbers, or lists of texts


class XdfFile:
    """The streams in a file's content. Damage costs what lies between it and the next boundary."""

    def __init__(self, content: mmap.mmap) -> None:
        self._content = content
        self._written = _written_length(content)
        self.streams: dict[int, Stream] = {}
        self.is_damaged = False
        position = len(MAGIC)
        while position < len(content):
            try:
                position = self._take_chunk(position)
            except _FAULTS:
                self._note_damage()
                boundary = content.find(_BOUNDARY_MARK, position + 1)
                position = len(content) if boundary < 0 else boundary + len(_BOUNDARY_MARK)

    def load(self, keys: Collection[int]) -> dict[int, Samples]:
        """The samples of the streams with those keys, read by pyxdf from their undamaged chunks."""
        import pyxdf

        sound = io.BytesIO()
        sound.write(MAGIC)
        for key in keys:
            sound.writelines(self._framed(self.streams[key]))
        sound.seek(0)
        try:
            with np.errstate(all="ignore"):
                loaded, _ = pyxdf.load_xdf(sound, dejitter_timestamps=False)
        except MemoryError:
            raise
        except Exception as error:  # pyxdf has no error of its own
            raise DriverError(DAMAGED) from error
        return {
            it["info"]["stream_id"]: Samples(it["time_stamps"], it["time_series"]) for it in loaded
        }

    def _framed(self, stream: Stream) -> Iterator[bytes]:
        for chunk in stream.chunks:
            head = struct.pack("<HI", chunk.tag, stream.key)
            head += struct.pack("<BQ", 8, chunk.samples) if chunk.tag == _SAMPLES else b""
            yield struct.pack("<BQ", 8, len(head) + chunk.end - chunk.start) + head
            yield self._content[chunk.start : chunk.end]

    def _note_damage(self) -> None:
        self.is_damaged = True
        for stream in self.streams.values():
            stream.has_lost_time = True

    def _take_chunk(self, position: int) -> int:
        """Returns where the next one starts."""
        length, start = self._length_at(position)
        end = start + length
        (tag,) = struct.unpack_from("<H", self._content, start)
        is_cut = end > self._written and end != len(self._content)
        if tag == _SAMPLES:
            self._take_samples(start + 2, min(end, self._written) if is_cut else end, is_cut)
        elif tag in (_STREAM_HEADER, _CLOCK_OFFSET, _FOOTER) and not is_cut:
            self._take_note(tag, start + 2, end)
        if length < 2 or is_cut:
            raise ValueError("the chunk is not whole")
        return end

    def _take_note(self, tag: int, start: int, end: int) -> None:
        (key,) = struct.unpack_from("<I", self._content, start)
        chunk = _Chunk(tag, start + 4, end)
        if tag == _STREAM_HEADER:
            xml = self._content[chunk.start : end].decode(errors="replace")
            description = parse_description(xml)
            if key in self.streams or not 0 <= description.column_count <= MAX_COLUMNS:
                raise ValueError("no new stream")
            format_name = (fromstring(xml).findtext("channel_format") or "").strip()
            size = _VALUE_BYTES[format_name] if description.numeric else None
            self.streams[key] = Stream(key, description, size)
        elif tag == _CLOCK_OFFSET and end - chunk.start != 2 * _STAMP_BYTES:
            raise ValueError("no clock offset")
        self.streams[key].chunks.append(chunk)

    def _take_samples(self, start: int, end: int, is_cut: bool) -> None:
        """All of a chunk that adds up, or the whole samples of one that is cut."""
        stream = self.streams[struct.unpack_from("<I", self._content, start)[0]]
        count, start = self._length_at(start + 4)
        whole, last = self._whole_samples(stream, count, start, end)
        if not is_cut and (whole, last) != (count, end):
            raise ValueError("the samples do not fill their chunk")
        if whole and (self._content[start] or not stream.has_lost_time):
            stream.has_lost_time = False
            stream.chunks.append(_Chunk(_SAMPLES, start, last, whole))

    def _whole_samples(self, stream: Stream, count: int, start: int, end: int) -> tuple[int, int]:
        """How many of `count` samples lie whole between `start` and `end`, and where they end."""
        width, size = stream.description.column_count, stream.value_bytes
        if size and count * (step := 1 + _STAMP_BYTES + width * size) == end - start:
            stamped = self._content[start:end:step].count(_STAMP_BYTES)  # quick, and the usual case
            if stamped == count:
                return count, end
        whole = 0
        with suppress(*_FAULTS):
            while whole < count and self._content[start] in (0, _STAMP_BYTES):
                after = start + 1 + self._content[start] + width * (size or 0)
                for _ in range(0 if size else width):
                    after = sum(self._length_at(after))
                if after > end:
                    break
                whole, start = whole + 1, after
        return whole, start

    def _length_at(self, position: int) -> tuple[int, int]:
        """A number of varying width, and the position after it."""
        width = self._content[position]
        (length,) = struct.unpack_from(_LENGTH_SHAPES[width], self._content, position + 1)
        return length, position + 1 + width


def _written_length(content: mmap.mmap) -> int:
    """Without the zeros that a power cut leaves at the end."""
    for end in range(len(content), 0, -mmap.PAGESIZE):
        start = max(0, end - mmap.PAGESIZE)
        if written := content[start:end].rstrip(b"\0"):
            return start + len(written)
    return 0
