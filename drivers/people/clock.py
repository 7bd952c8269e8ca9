"""The evenly ticking clock on which a stand-in gives its samples."""

import math

import numpy as np

from drivers.recording import Floats


class Clock:
    """Sample `n` is stamped `n / rate_hz`; `given` of them have been handed out."""

    def __init__(self, rate_hz: float) -> None:
        self.rate_hz = rate_hz
        self.given = 0

    @property
    def next_s(self) -> float:
        return self.given / self.rate_hz

    def tick(self, until_s: float) -> Floats:
        """The stamps not yet given, through the first that is `until_s` or later."""
        last = math.ceil(until_s * self.rate_hz) - 1  # One short, as the product may round up.
        while last / self.rate_hz < until_s:
            last += 1
        first, self.given = self.given, max(self.given, last + 1)
        return np.arange(first, self.given, dtype=np.float64) / self.rate_hz
