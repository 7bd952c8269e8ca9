"""Everything that is counted in one body of sentences."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain, pairwise

from speller.language.ngrams import START, Context, NGrams

_ENDING_ORDER = 3


class Counts:
    """Which tokens follow which, and after which tokens sentences end."""

    def __init__(self, order: int) -> None:
        self.ngrams = NGrams(order)
        self._ends: Counter[Context] = Counter()
        self._seen: Counter[Context] = Counter()

    def add(self, tokens: Sequence[str]) -> None:
        """Count a sentence."""
        self.ngrams.add(tokens)
        padded = (START, *tokens)
        triples = zip(padded, tokens, tokens[1:], strict=False)
        self._seen.update(chain(zip(tokens), pairwise(padded), triples))
        for length in range(1, min(len(padded), _ENDING_ORDER) + 1):
            self._ends[padded[-length:]] += 1

    def ending(self, context: Context, prior: float, doubt: float) -> float:
        """The probability that a sentence ends after `context`, starting from `prior`."""
        for length in range(1, min(len(context), _ENDING_ORDER) + 1):
            key = context[-length:]
            if not self._seen[key]:
                break
            prior = (self._ends[key] + doubt * prior) / (self._seen[key] + doubt)
        return prior
