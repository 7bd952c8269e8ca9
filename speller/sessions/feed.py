"""The last minutes of a source's signal, and whether it is still coming."""

from collections.abc import Iterable

import numpy as np

from drivers.recording import Montage, Origin, Recording
from drivers.source import Chunk, Connected, Delivery, Fault

KEEP_S = 150.0  # a decoder's lookback, and the longest trial


class Feed:
    """A buffer of the latest samples. It outlives trial loops, so their first trial has a past."""

    def __init__(self) -> None:
        self.montage: Montage | None = None
        self.origin = Origin.SENSOR
        self.fault: str | None = None
        self.breaks = 0  # counted, because a fault may come and go between two looks
        self._times_s = np.empty(0)
        self._values = np.empty((0, 0, 2))
        self._filled = 0

    @property
    def live(self) -> bool:
        """Whether samples have arrived, with no fault since."""
        return self._filled > 0 and self.fault is None

    @property
    def now_s(self) -> float:
        """The timestamp of the latest sample, which is the clock that trials run on."""
        return float(self._times_s[self._filled - 1]) if self._filled else 0.0

    def receive(self, deliveries: Iterable[Delivery]) -> None:
        """Take in a source's deliveries. A new montage empties the buffer."""
        for delivery in deliveries:
            match delivery:
                case Connected():
                    self._connect(delivery)
                case Fault():
                    self.fault = delivery.message
                    self.breaks += 1
                case Chunk() if delivery.times_s.size:
                    self._append(delivery)
                    self.fault = None

    def between(self, start_s: float, end_s: float) -> Recording:
        """The kept samples in that span. They are not copied, and never change."""
        if self.montage is None:
            raise LookupError("the feed has no source yet")
        times_s = self._times_s[: self._filled]
        span = slice(np.searchsorted(times_s, start_s), np.searchsorted(times_s, end_s, "right"))
        return Recording(self.montage, times_s[span], self._values[span], origin=self.origin)

    def latest(self, seconds: float) -> Recording:
        """The last `seconds` of signal."""
        return self.between(self.now_s - seconds, self.now_s)

    def _connect(self, connected: Connected) -> None:
        self.origin = connected.origin
        if connected.montage != self.montage:
            self.montage = connected.montage
            self._times_s = np.empty(0)
            self._values = np.empty((0, len(self.montage.pairs), 2))
            self._filled = 0
            self.breaks += 1

    def _append(self, chunk: Chunk) -> None:
        count = len(chunk.times_s)
        if self._filled + count > len(self._times_s):
            self._make_room(count)
        self._times_s[self._filled : self._filled + count] = chunk.times_s
        self._values[self._filled : self._filled + count] = chunk.values
        self._filled += count

    def _make_room(self, count: int) -> None:
        kept = self.latest(KEEP_S)
        self._filled = len(kept.times_s)
        room = count + self._filled // 2 + 256
        self._times_s = np.concatenate([kept.times_s, np.empty(room)])
        self._values = np.concatenate([kept.values, np.empty((room, *kept.values.shape[1:]))])
