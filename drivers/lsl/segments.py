"""Cut live samples into unbroken segments, with a fault at each break."""

import math
import time
from collections.abc import Iterator

import numpy as np

from drivers.lsl.timeline import Timeline
from drivers.recording import Floats
from drivers.source import Chunk, Fault

FLOOD_S = 1.0  # a frame or two without numbers is normal on some devices
GAP_SLACK_S = 60.0  # how much longer than the real wait a gap may be, as in a fast replay

JUMPED = "The sensor's clock jumped. Carrying on; nothing needs doing."
FLOODED = "The sensor sends no usable values. Check that it is on the head and plugged in."


class Segmenter:
    """Lives as long as its source, so that times keep rising across reconnections."""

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
        """Samples are held back during a flood of NaN, since a chunk would end its fault."""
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
