"""Cut live samples into unbroken segments on a rising clock, with a fault at each break."""

import math
import time
from collections.abc import Iterator

import numpy as np

from drivers.recording import Floats
from drivers.source import Chunk, Fault

GAP_S = 2.5  # the least gap at a break
JUMP_FORWARD_S = 2.0
JUMP_BACK_S = 0.5  # less is jitter: a chunk's stamps are derived from a rate that may be wrong
LEAST_STEP_S = 1e-4

FLOOD_S = 1.0  # a frame or two without numbers is normal on some devices
GAP_SLACK_S = 60.0  # how much longer than the real wait a gap may be, as in a fast replay

JUMPED = "The sensor's clock jumped. Carrying on; nothing needs doing."
FLOODED = "The sensor sends no usable values. Check that it is on the head and plugged in."


class Timeline:
    """Keeps stamps as they are until they break; then shifts what follows to leave a clear gap."""

    def __init__(self) -> None:
        self.offset_s = 0.0  # from the device's stamps to ours, in the current segment
        self._stamp_s: float | None = None
        self._time_s = -math.inf
        self._broken = False

    def cut(self) -> None:
        """The next sample starts a new segment."""
        self._broken = True

    def jumps(self, stamp_s: float) -> bool:
        """Whether this stamp breaks a segment that was whole so far."""
        if self._stamp_s is None or self._broken:
            return False
        return not -JUMP_BACK_S <= stamp_s - self._stamp_s <= JUMP_FORWARD_S

    def place(self, stamp_s: float, longest_gap_s: float) -> float:
        """The time of the next sample."""
        if self._stamp_s is not None and (self._broken or self.jumps(stamp_s)):
            gap_s = max(GAP_S, min(stamp_s - self._stamp_s, longest_gap_s))
            self.offset_s = self._time_s + gap_s - stamp_s
        self._broken = False
        self._stamp_s = stamp_s
        self._time_s = max(stamp_s + self.offset_s, self._time_s + LEAST_STEP_S)
        return self._time_s


class Segmenter:
    """Splits samples at faults. A source keeps one, so that times rise across reconnections."""

    def __init__(self) -> None:
        self.timeline = Timeline()
        self._blank_since_s: float | None = None
        self._flooded = False
        self._placed_at_s = time.monotonic()

    def restart(self) -> None:
        """A new connection begins."""
        self.timeline.cut()
        self._blank_since_s, self._flooded = None, False

    def split(self, stamps_s: Floats, values: Floats) -> Iterator[Chunk | Fault]:
        """Chunks and the faults between them. During a lasting run of NaN, samples are dropped."""
        blanks = np.count_nonzero(np.isfinite(values.sum(axis=2)), axis=1) == 0
        longest_gap_s = time.monotonic() - self._placed_at_s + GAP_SLACK_S
        kept: dict[int, float] = {}
        for index, stamp_s in enumerate(stamps_s.tolist()):
            if not math.isfinite(stamp_s):
                continue
            if message := self._fault_at(stamp_s, blank=blanks[index]):
                yield from self._release(kept, values)
                self.timeline.cut()
                yield Fault(message)
            if not self._flooded:
                kept[index] = self.timeline.place(stamp_s, longest_gap_s)
        yield from self._release(kept, values)

    def _fault_at(self, stamp_s: float, *, blank: bool) -> str | None:
        if not blank:
            self._blank_since_s, self._flooded = None, False
        elif self._blank_since_s is None:
            self._blank_since_s = stamp_s
        elif not self._flooded and abs(stamp_s - self._blank_since_s) >= FLOOD_S:
            self._flooded = True
            return FLOODED
        return JUMPED if self.timeline.jumps(stamp_s) else None

    def _release(self, kept: dict[int, float], values: Floats) -> Iterator[Chunk]:
        if kept:
            self._placed_at_s = time.monotonic()
            yield Chunk(np.array(list(kept.values())), values[list(kept)])
            kept.clear()
