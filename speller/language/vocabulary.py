"""Words in alphabetical order, so that those with one beginning lie side by side."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import NDArray

from speller.language.ngrams import Context, NGrams, Smoothing
from speller.memo import remembering

Vector = NDArray[np.float64]
Places = NDArray[np.intp]
_AFTER_ALL = "\U0010ffff"


class Vocabulary:
    """A sorted word list. `place` gives each word's index in a vector over the words."""

    def __init__(self, words: Iterable[str], symbols: str = "") -> None:
        self.words = sorted(set(words))
        self.place = dict(zip(self.words, range(len(self.words)), strict=True))
        self._symbols = symbols
        self.branches = remembering(self._branches, 2048)

    def vector(self, weights: Mapping[str, float]) -> Vector:
        """`weights` laid out over the words, and scaled to sum to 1 unless there are none."""
        vector = np.zeros(len(self.words))
        vector[[self.place[word] for word in weights]] = list(weights.values())
        return vector / (vector.sum() or 1.0)

    def span(self, prefix: str) -> slice:
        """Where the words that begin with `prefix` lie."""
        return slice(bisect_left(self.words, prefix), bisect_left(self.words, prefix + _AFTER_ALL))

    def _branches(self, prefix: str) -> tuple[Places, Places]:
        """The symbols that can follow `prefix`, and where in its span each one's words start."""
        span = self.span(prefix)
        symbols, starts = [], []
        place = span.start + (prefix in self.place)
        while place < span.stop:
            longer = self.words[place][: len(prefix) + 1]
            symbols.append(self._symbols.index(longer[-1]))
            starts.append(place - span.start)
            place = self.span(longer).stop
        return np.array(symbols, dtype=np.intp), np.array(starts, dtype=np.intp)


class Interpolation:
    """Lays n-gram counts over a vocabulary. Make a new one when the counts change."""

    def __init__(self, ngrams: NGrams, vocabulary: Vocabulary, smoothing: Smoothing) -> None:
        self._ngrams, self._vocabulary, self._smoothing = ngrams, vocabulary, smoothing
        self._shares = remembering(self._work_out_shares, 2048)

    def refine(self, probabilities: Vector, context: Context) -> None:
        """Interpolate `probabilities` (words,), in place, with the counts after `context`."""
        levels = [self._shares(ending) for ending in self._ngrams.known_endings(context)]
        if not levels:
            return
        weight = float(np.prod([left for _, _, left in levels]))
        probabilities *= weight
        for places, shares, left in levels:
            weight /= left
            probabilities[places] += weight * shares

    def left_over(self, context: Context) -> float:
        """The weight that `refine` leaves to the probabilities that it is given."""
        return math.prod(self._shares(ending)[2] for ending in self._ngrams.known_endings(context))

    def _work_out_shares(self, context: Context) -> tuple[Places, Vector, float]:
        followers = self._ngrams.followers(context)
        words = sorted(followers)
        counts = np.array([followers[word] for word in words], dtype=float)
        # Larger counts lose a little more, as in modified Kneser-Ney.
        discounts = self._smoothing.discount * np.minimum(counts, 4) ** 0.4
        shares = (counts - discounts) / (counts.sum() + self._smoothing.strength)
        places = np.array([self._vocabulary.place[word] for word in words], dtype=np.intp)
        return places, shares, 1 - float(shares.sum())
