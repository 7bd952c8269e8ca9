"""A character model of what words look like, for those that are in no vocabulary."""

from collections.abc import Iterable

import numpy as np

from speller.language.vocabulary import Vector
from speller.memo import remembering

_HISTORY = 4
_STRENGTH = 4.0
_EVEN_SHARE = 0.02


class SpellingModel:
    """Witten-Bell character n-grams. Probabilities cover `symbols`, then the word's end."""

    def __init__(self, words: Iterable[str], symbols: str) -> None:
        self._symbols = symbols + " "
        self._base = len(self._symbols)
        text = (" " * _HISTORY).join(["", *words]) + " "
        table = {ord(symbol): code for code, symbol in enumerate(self._symbols)}
        codes = np.frombuffer(text.translate(table).encode("ascii"), dtype=np.uint8)
        inside = codes != self._base - 1
        places = np.flatnonzero(inside | np.roll(inside, 1))
        # With the latest symbol as the leading digit, each history of any length is one range.
        keys = np.zeros(len(places), dtype=np.int64)
        for back in range(1, _HISTORY + 1):
            keys = keys * self._base + codes[places - back]
        order = np.argsort(keys)
        self._keys, self._next = keys[order], codes[places][order]
        self._after = remembering(self._interpolate, 4096)

    def following(self, prefix: str) -> Vector:
        """(symbols + 1,): the probability of each symbol after `prefix`, then of the end."""
        seen = self._after(prefix[-_HISTORY:].rjust(_HISTORY))
        return (1 - _EVEN_SHARE) * seen + _EVEN_SHARE / self._base

    def probability(self, prefix: str) -> float:
        """The probability that a word begins with `prefix`."""
        probability = 1.0
        for place, symbol in enumerate(prefix):
            probability *= self.following(prefix[:place])[self._symbols.index(symbol)]
        return float(probability)

    def _interpolate(self, history: str) -> Vector:
        shorter = self._after(history[1:]) if history else np.full(self._base, 1 / self._base)
        key = 0
        for symbol in reversed(history):
            key = key * self._base + self._symbols.index(symbol)
        width = self._base ** (_HISTORY - len(history))
        first, last = self._keys.searchsorted([key * width, (key + 1) * width])
        counts = np.bincount(self._next[first:last], minlength=self._base)
        strength = _STRENGTH * max(1, int(np.count_nonzero(counts)))
        blend: Vector = (counts + strength * shorter) / (last - first + strength)
        return blend
