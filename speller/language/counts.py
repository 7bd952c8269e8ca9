"""Everything that is counted in one body of sentences."""

from collections import Counter
from collections.abc import Sequence

from speller.language.ngrams import START, Context, NGrams

_ENDING_ORDER = 3


class Counts:
    """Which tokens follow which, and after which tokens sentences end."""

    def __init__(self, order: int) -> None:
        self.ngrams = NGrams(order)
        self._ends: Counter[Context] = Counter()
        self._goes_on: Counter[Context] = Counter()

    def add(self, tokens: Sequence[str], step: int = 1) -> None:
        """Count a sentence, or with a `step` of -1 take back one that was counted."""
        self.ngrams.add(tokens, step)
        padded = (START, *tokens)
        for stop in range(2, len(padded) + 1):
            tally = self._ends if stop == len(padded) else self._goes_on
            for first in range(max(0, stop - _ENDING_ORDER), stop):
                key = padded[first:stop]
                tally[key] = tally.get(key, 0) + step

    def ending(self, context: Context, prior: float, doubt: float) -> float:
        """The probability that a sentence ends after `context`, starting from `prior`."""
        for length in range(1, min(len(context), _ENDING_ORDER) + 1):
            key = context[-length:]
            ends, goes_on = self._ends.get(key, 0), self._goes_on.get(key, 0)
            if not ends + goes_on:
                break
            prior = (ends + doubt * prior) / (ends + goes_on + doubt)
        return prior
