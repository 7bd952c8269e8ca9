"""Record a live stream through a journal, with no window."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from drivers.journal import Journal
from drivers.lsl.inlet import LslSource, Refusal
from drivers.recording import Event
from drivers.source import Chunk, Connected, Delivery, Fault
from speller.errors import SpellerError, explain
from speller.home import journal_folder, make_private_folder

POLL_S = 0.05
LATE_MARKERS_S = 0.2


class Recorder:
    """Takes `seconds` of the samples' own time, not counting the gaps that faults leave."""

    def __init__(self, target: Path, seconds: float, warn: Callable[[str], None]) -> None:
        self.recorded_s = 0.0
        self._target, self._seconds, self._warn = target, seconds, warn
        self._connected: Connected | None = None
        self._journal: Journal | None = None
        self._start_s = self._latest_s = 0.0
        self._fault: str | None = None
        self._events: list[Event] = []
        self._done = False

    def record(
        self,
        source: LslSource,
        stopping: threading.Event,
        patience_s: float,
        progress: Callable[[float], object],
    ) -> Path:
        """Record until done, stopped, or silent for `patience_s`. Returns the saved file."""
        source.start()
        try:
            self._follow(source, stopping, patience_s, progress)
            stopping.wait(LATE_MARKERS_S)
            self._mark(source.drain_events())
        except OSError as error:
            if self._journal is None:
                raise
            self._warn(explain(error))  # what came before the disk failed is still worth saving
        finally:
            source.stop()
            saved = self._save()
        if source.doubt:
            self._warn(source.doubt)
        if saved is None:
            raise SpellerError(self._fault or "No sample came, so nothing was saved.")
        if self.recorded_s < self._seconds < np.inf:
            self._warn(f"Only {self.recorded_s:.1f} s of {self._seconds:g} s were recorded.")
        return saved

    def _save(self) -> Path | None:
        try:
            return self._journal.finish() if self._journal else None
        except OSError as error:
            kept = "The samples are kept: `speller recover` saves them once that is mended."
            raise SpellerError(f"{explain(error)} {kept}") from None

    def _follow(
        self,
        source: LslSource,
        stopping: threading.Event,
        patience_s: float,
        progress: Callable[[float], object],
    ) -> None:
        heard_at_s = time.monotonic()
        while not self._done:
            stopped = stopping.wait(POLL_S)
            for delivery in source.drain():
                self._take(delivery)
                if isinstance(delivery, Chunk):
                    heard_at_s = time.monotonic()
            self._mark(source.drain_events())
            progress(self.recorded_s)
            waited = self._fault is not None and time.monotonic() - heard_at_s > patience_s
            self._done |= stopped or waited

    def _take(self, delivery: Delivery) -> None:
        match delivery:
            case _ if self._done:
                pass
            case Connected() if self._journal and delivery != self._connected:
                self._warn("The stream came back with other pairs, so the recording ends here.")
                self._done = True
            case Connected():
                self._connected = delivery
            case Refusal() if not self._journal:
                raise SpellerError(delivery.message)
            case Fault():
                if self._journal and not self._fault:
                    self._warn(f"After {self.recorded_s:.0f} s: {delivery.message}")
                self._fault = delivery.message
            case Chunk():
                self._append(delivery)

    def _append(self, chunk: Chunk) -> None:
        begins_segment = self._fault or not self._journal
        if self._journal is None:
            assert self._connected
            folder, connected = make_private_folder(journal_folder()), self._connected
            self._journal = Journal(folder, self._target, connected.montage, connected.origin)
            self._start_s = float(chunk.times_s[0])
        times_s = chunk.times_s - self._start_s
        totals_s = self.recorded_s + times_s - (times_s[0] if begins_segment else self._latest_s)
        count = min(len(times_s), int(np.searchsorted(totals_s, self._seconds)) + 1)
        self._journal.append(Chunk(times_s[:count], chunk.values[:count]))
        self.recorded_s, self._latest_s = float(totals_s[count - 1]), float(times_s[count - 1])
        self._fault, self._done = None, self.recorded_s >= self._seconds

    def _mark(self, events: list[Event]) -> None:
        """An event waits until the samples reach it, so none lies outside the recording."""
        self._events += events
        if self._journal:
            end_s = self._start_s + self._latest_s
            for event in self._events:
                if self._start_s - POLL_S <= event.onset_s <= end_s:
                    onset_s = max(0.0, event.onset_s - self._start_s)
                    self._journal.mark(replace(event, onset_s=onset_s))
            self._events = [event for event in self._events if event.onset_s > end_s]
