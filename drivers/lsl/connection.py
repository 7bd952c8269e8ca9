"""Find and open raw LSL streams. Nothing here waits for ever, or for long once told to stop."""

import threading
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drivers.errors import DriverError
from drivers.layouts.description import parse_description
from drivers.lsl.library import load_pylsl
from drivers.recording import Floats

RESOLVE_S = 0.7  # liblsl's second wave of queries, which finds all but one stream, is at 0.5 s
ANSWER_S = 3.0
SLICE_S = 0.1
BUFFER_S = 3600  # of the samples' time, which passes quickly in a fast replay
MOST_VALUES = 2**16  # in one pull

StreamInfo = Any


class StreamAwayError(DriverError):
    """The stream is missing, silent or lost. Waiting may mend it."""


def resolve(stopping: threading.Event, wait_s: float = RESOLVE_S) -> list[StreamInfo]:
    """Every stream in reach. Names are matched by the caller, as LSL's queries cannot quote."""
    resolver = load_pylsl().ContinuousResolver()
    stopping.wait(wait_s)
    return list(resolver.results())


class Connection:
    """One inlet. It is never reused after a fault: a recovering inlet hides a dead stream."""

    def __init__(self, info: StreamInfo, stopping: threading.Event) -> None:
        self._lsl = load_pylsl()
        self._stopping = stopping
        self.name: str = info.name()
        self.host: str = info.hostname()
        self.source_id: str = info.source_id()
        self._inlet = self._lsl.StreamInlet(
            info, BUFFER_S, recover=False, processing_flags=self._lsl.proc_clocksync, as_numpy=True
        )
        # The resolver's record has no channel labels; only the inlet can ask for them.
        self.description = parse_description(self._patiently(self._inlet.info).as_xml())

    def open(self) -> None:
        """Synchronise the clocks, and subscribe to the samples."""
        # Otherwise the first pull would block until the clocks have been compared.
        self._patiently(self._inlet.time_correction)
        self._patiently(self._inlet.open_stream)

    def pull(self, wait_s: float = 0.0) -> tuple[NDArray[Any], Floats]:
        """The rows that have come, and their stamps on this computer's clock."""
        most = max(1, MOST_VALUES // max(1, self.description.column_count))
        try:
            rows, stamps_s = self._inlet.pull_chunk(wait_s, min(most, 1024), min_samples=1)
        except (self._lsl.util.LostError, self._lsl.util.TimeoutError):
            raise self._lost() from None
        return np.asarray(rows), stamps_s

    def _patiently(self, call: Callable[[float], Any]) -> Any:
        deadline_s = time.monotonic() + ANSWER_S
        while time.monotonic() < deadline_s and not self._stopping.is_set():
            try:
                return call(SLICE_S)
            except self._lsl.util.TimeoutError:
                continue
            except self._lsl.util.LostError:
                break
        raise self._lost()

    def _lost(self) -> StreamAwayError:
        return StreamAwayError(
            f"The connection to “{self.name}” was lost. Check that the sensor and its program "
            "are running; it reconnects by itself."
        )
