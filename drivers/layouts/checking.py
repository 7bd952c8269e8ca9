"""Check an assumed order of columns against the signal, in a file or as it arrives."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from drivers.layouts.mapping import ColumnMapping
from drivers.recording import Floats, measured_rate_hz

WATCHED_S = 20.0
EVERY_S = 4.0


def doubt_about(mapping: ColumnMapping, stamps_s: Floats, rows: NDArray[Any]) -> str | None:
    """A warning if the rows contradict the mapping; empty if not, and None if they are too few."""
    if mapping.check is None:
        return ""
    return mapping.check(np.asarray(rows, float), measured_rate_hz(stamps_s))


class ColumnWatch:
    """Checks the latest samples of one connection, until they have confirmed the mapping."""

    def __init__(self, mapping: ColumnMapping) -> None:
        self.doubt = ""
        self._mapping = mapping
        self._confirmed = mapping.check is None
        self._kept: list[tuple[Floats, NDArray[Any]]] = []
        self._checked_s: float | None = None

    def take(self, stamps_s: Floats, rows: NDArray[Any]) -> None:
        """Add raw (samples, columns) rows. Every `EVERY_S` seconds, `doubt` is updated."""
        if self._confirmed or not np.isfinite(stamps_s[-1]):
            return
        self._kept.append((stamps_s, rows))
        now_s = float(stamps_s[-1])
        if self._checked_s is not None and abs(now_s - self._checked_s) < EVERY_S:
            return
        stamps_s, rows = map(np.concatenate, zip(*self._kept, strict=True))
        recent = np.abs(stamps_s - now_s) <= WATCHED_S
        self._kept, self._checked_s = [(stamps_s[recent], rows[recent])], now_s
        doubt = doubt_about(self._mapping, *self._kept[0])
        if doubt is not None:
            self.doubt, self._confirmed = doubt, not doubt
