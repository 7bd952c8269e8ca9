"""Make a device's stamps rise strictly, whatever its clock does."""

import math

GAP_S = 2.5  # the least gap at a break
JUMP_FORWARD_S = 2.0
JUMP_BACK_S = 0.5  # less is jitter: a chunk's stamps are derived from a rate that may be wrong
LEAST_STEP_S = 1e-4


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
