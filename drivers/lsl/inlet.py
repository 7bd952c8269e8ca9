"""A live LSL stream as a source that notices every fault and reconnects unaided."""

import math
import queue
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from numpy.typing import NDArray

from drivers.errors import DriverError
from drivers.layouts.checking import ColumnWatch
from drivers.layouts.description import MARKER_LABELS, find_mapping, read_marker
from drivers.layouts.mapping import ColumnMapping, UndescribedColumns
from drivers.lsl.connection import SLICE_S, Connection, StreamAwayError, StreamInfo, resolve
from drivers.lsl.segments import Segmenter
from drivers.recording import Event, Floats, Montage
from drivers.source import Connected, Fault, Source

STALL_S = 1.5
FROZEN_S = 0.01  # stamps that move less, as by clock correction alone, count as a stall

Recall = Callable[[UndescribedColumns], ColumnMapping | None]
_Pulled = tuple[NDArray[Any], Floats]


@dataclass(frozen=True)
class Refusal(Fault):
    """A fault that waiting alone will not mend. The source still keeps trying."""


class LslSource(Source):
    """The stream called `name`. Once connected, it never moves to another computer's stream.

    `host` and `source_id` choose among streams of one name. `mapping` overrules the description;
    `recall` is asked for one if there is none. `markers` names a stream to take events from.
    """

    def __init__(
        self,
        name: str,
        *,
        host: str | None = None,
        mapping: ColumnMapping | None = None,
        source_id: str | None = None,
        recall: Recall = lambda undescribed: None,
        markers: str | None = None,
    ) -> None:
        super().__init__(name)
        self._host, self._source_id = host, source_id
        self._given_mapping, self._recall = mapping, recall
        self._markers_name = markers
        self._rivals: set[str] = set()  # ids of other streams of this name, seen beside ours
        self._montage: Montage | None = None
        self._segmenter = Segmenter()
        self._events: queue.SimpleQueue[Event] = queue.SimpleQueue()

    def drain_events(self) -> list[Event]:
        """The markers that came since the last call, on the samples' clock."""
        return [self._events.get() for _ in range(self._events.qsize())]

    def lsl_stamp_s(self, time_s: float) -> float:
        """A time of the current segment, on this computer's LSL clock."""
        return time_s - self._segmenter.timeline.offset_s

    def acquire(self) -> None:
        """Find the stream, and read it until a fault or the stop."""
        try:
            self._connect_and_read()
        except DriverError as error:
            if not self.stopping.is_set():
                kind = Fault if isinstance(error, StreamAwayError) else Refusal
                self.deliver(kind(str(error)))

    def _connect_and_read(self) -> None:
        found = resolve(self.stopping)
        named = self._namesakes(found)
        chosen = [info for info in named if info.source_id() == self._source_id]
        # Once it has connected, a newcomer may be the same device, restarted under a new id.
        candidates = chosen if chosen and not self._montage else named
        # Markers first: a player starts as soon as its samples have a listener.
        markers = self._open([info for info in found if info.name() == self._markers_name])
        connection, first = self._first_to_speak(self._with_light(self._open(candidates)))
        mapping = self._mapping_for(connection, first[0])
        self._host, self._source_id = connection.host, connection.source_id
        self._rivals |= {info.source_id() for info in named} - {self._source_id}
        self._segmenter.restart()
        self.deliver(Connected(mapping.montage, connection.description.origin))
        self._read(connection, first, mapping, markers)

    def _namesakes(self, found: list[StreamInfo]) -> list[StreamInfo]:
        named = [
            info
            for info in found
            if info.name() == self.name
            and self._host in (None, info.hostname())
            and info.source_id() not in self._rivals
        ]
        if not named:
            place = f" on {self._host}" if self._host else ""
            raise StreamAwayError(
                f"No stream called “{self.name}” was found{place}. "
                "Start the sensor's program, and turn on its LSL output."
            )
        return named

    def _open(self, infos: list[StreamInfo]) -> list[Connection]:
        connections = []
        for info in infos:
            with suppress(StreamAwayError):  # a dead namesake must not hide a live one
                connection = Connection(info, self.stopping)
                connection.open()
                connections.append(connection)
        return connections

    def _with_light(self, connections: list[Connection]) -> list[Connection]:
        """A device may give one name to all its streams: its light, its EEG and its motion."""
        described = {each.host for each in connections if each.description.columns}
        kept = [
            each
            for each in connections
            if each.description.columns
            or "nirs" in each.description.type.lower()
            or not (each.host in described or each.description.is_muse_companion)
        ]
        if connections and not kept:
            raise StreamAwayError(
                f"“{self.name}” sends no light, only EEG or motion. It takes a Muse S Athena, "
                "started with `muselsl stream --optics`."
            )
        return kept

    def _first_to_speak(self, connections: list[Connection]) -> tuple[Connection, _Pulled]:
        """The one connection that sends, and its first samples. A stream can outlive its device."""
        speaking: dict[Connection, _Pulled] = {}
        deadline_s = time.monotonic() + STALL_S
        while (silent := [each for each in connections if each not in speaking]) and (
            time.monotonic() < deadline_s and not self.stopping.is_set()
        ):
            for connection in silent:
                if len((pulled := connection.pull(SLICE_S))[1]):
                    speaking[connection] = pulled
        ours = {each: it for each, it in speaking.items() if each.source_id == self._source_id}
        speaking = ours or speaking
        if len(speaking) > 1:
            hosts = ", ".join(sorted({connection.host for connection in speaking}))
            raise DriverError(
                f"{len(speaking)} streams are called “{self.name}” (on {hosts}). "
                "Choose one by its host, or close or rename the others."
            )
        if not speaking:
            raise StreamAwayError(
                f"“{self.name}” is there but sends nothing. Check that the sensor is on, "
                "and start recording in its program."
            )
        return speaking.popitem()

    def _mapping_for(self, connection: Connection, rows: NDArray[Any]) -> ColumnMapping:
        description = connection.description
        if not description.numeric:
            raise DriverError(f"“{self.name}” carries text, not a signal. Choose another stream.")
        try:
            mapping = self._given_mapping or find_mapping(description, rows)
        except UndescribedColumns as undescribed:
            if (recalled := self._recall(undescribed)) is None:
                raise
            mapping = recalled
        if mapping.check:  # a mapping that the user gave overrules an assumed order
            said = UndescribedColumns(self.name, description.column_count, description.labels)
            mapping = self._recall(said) or mapping
        mapping.check_width(description.column_count, f"“{self.name}”")
        if self._montage:
            mapping = _keeping(self._montage, mapping, connection)
        self._montage = mapping.montage
        return mapping

    def _read(
        self,
        connection: Connection,
        pulled: _Pulled,
        mapping: ColumnMapping,
        markers: list[Connection],
    ) -> None:
        heard_at_s, latest_s = time.monotonic(), -math.inf
        watch = ColumnWatch(mapping)
        while not self.stopping.is_set():
            rows, stamps_s = pulled
            if len(stamps_s):
                watch.take(stamps_s, rows)
                self.doubt = watch.doubt
                for delivery in self._segmenter.split(stamps_s, mapping.apply(rows)):
                    self.deliver(delivery)
            self._take_events(markers)
            if len(stamps_s) and abs(stamps_s[-1] - latest_s) > FROZEN_S:
                heard_at_s, latest_s = time.monotonic(), stamps_s[-1]
            elif time.monotonic() - heard_at_s > STALL_S:
                raise StreamAwayError(
                    f"The signal from “{self.name}” has stopped. Check the sensor's cable, "
                    "battery and software; it reconnects by itself."
                )
            pulled = connection.pull(SLICE_S)

    def _take_events(self, markers: list[Connection]) -> None:
        offset_s = self._segmenter.timeline.offset_s
        for connection in markers:
            timed = connection.description.labels == MARKER_LABELS
            with suppress(StreamAwayError):  # the signal matters more than its markers
                for sample, stamp_s in zip(*connection.pull(), strict=True):
                    if event := read_marker(sample, stamp_s + offset_s, timed=timed):
                        self._events.put(event)


def _keeping(montage: Montage, mapping: ColumnMapping, connection: Connection) -> ColumnMapping:
    """The same sensor keeps its montage, though its columns moved or a pair has gone dark."""
    if mapping.montage.kind is not montage.kind or not {*mapping.montage.pairs} <= {*montage.pairs}:
        return mapping
    columns = dict(zip(mapping.montage.pairs, mapping.columns, strict=True))
    if len(columns) < len(montage.pairs):
        with suppress(UndescribedColumns):
            whole = find_mapping(connection.description)
            columns = dict(zip(whole.montage.pairs, whole.columns, strict=True))
    if not all(pair in columns for pair in montage.pairs):
        return mapping
    return replace(mapping, montage=montage, columns=tuple(map(columns.__getitem__, montage.pairs)))
