"""Plays real signal from one place after another, without a jump at the joins."""

import numpy as np

from drivers.recording import Floats

# Levels are matched over about a heartbeat: one sample's noise would become a lasting step.
LEVEL_S = 1.0


class Splicer:
    """Adds a constant to each stretch, so that it goes on from where the last one ended."""

    def __init__(self, pairs: int, rate_hz: float) -> None:
        self._span = max(1, round(LEVEL_S * rate_hz))
        self._played: Floats = np.empty((0, pairs, 2))
        self._level: Floats = np.zeros((pairs, 2))
        self._offset = self._level
        self._take = self._played
        self._position = 0

    def play(self, take: Floats, start: int, samples: int) -> Floats:
        if take is not self._take or start != self._position:
            self._join(take, start)
        values = take[start : start + samples] + self._offset
        self._take, self._position = take, start + samples
        self._played = np.concatenate([self._played, values[-self._span :]])[-self._span :]
        return values

    def _join(self, take: Floats, start: int) -> None:
        self._level = _mean(self._played, otherwise=self._level)
        first = max(0, start - self._span)
        lead_up = take[first : first + self._span]
        level = _mean(lead_up, otherwise=np.nan)
        if np.isnan(level).any():
            level = np.where(np.isnan(level), _mean(take, otherwise=0.0), level)
        self._offset = self._level - level


def _mean(values: Floats, otherwise: Floats | float) -> Floats:
    counts = np.isfinite(values).sum(axis=0)
    return np.where(counts > 0, np.nansum(values, axis=0) / np.maximum(counts, 1), otherwise)
