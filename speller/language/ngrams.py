"""N-gram counts for interpolated Kneser-Ney smoothing, and counts of where sentences end."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

START = "^"
Context = tuple[str, ...]

_ENDING_ORDER = 3


class Smoothing(NamedTuple):
    """The mass that a context leaves to shorter ones.

    `discount` is taken from each follower's count, and `strength` is a pseudo-count that is added
    to their total.
    """

    discount: float
    strength: float


class NGrams:
    """The followers of each context of fewer than `order` tokens.

    The longest contexts count occurrences. Shorter ones count the distinct longer contexts that
    a follower was seen in, which is what matters once the longer context has failed.
    """

    def __init__(self, order: int) -> None:
        self.order = order
        self._followers: dict[Context, dict[str, int]] = {}

    def add(self, tokens: Sequence[str]) -> None:
        """Count a sentence."""
        padded, reach = (START, *tokens), self.order - 1
        for place, token in enumerate(tokens, 1):
            for first in range(place - reach if place > reach else 0, place + 1):
                if not self._count(padded[first:place], token, 1):
                    break

    def add_phrase(self, tokens: Sequence[str]) -> None:
        """Count that these tokens follow one another, wherever they are in a sentence."""
        for before, token in pairwise(tokens):
            self._count((before,), token, 2)

    def _count(self, context: Context, token: str, step: int) -> bool:
        """Return whether the token thereby joined the context's followers."""
        followers = self._followers.get(context)
        if followers is None:
            self._followers[context] = {token: step}
            return True
        before = followers.get(token, 0)
        followers[token] = before + step
        return not before

    def followers(self, context: Context) -> dict[str, int]:
        """The count of each token that has followed `context`."""
        return self._followers.get(context, {})

    def known_endings(self, context: Context) -> Iterator[Context]:
        """The endings of `context` that were seen, from one token up to the longest."""
        for length in range(1, min(len(context), self.order - 1) + 1):
            if context[-length:] not in self._followers:
                return
            yield context[-length:]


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

    def ending(self, context: Context, prior: float, strength: float) -> float:
        """The probability that a sentence ends after `context`.

        From `prior` up, each longer context is shrunk to the last estimate by `strength` counts.
        """
        for length in range(1, min(len(context), _ENDING_ORDER) + 1):
            key = context[-length:]
            if not self._seen[key]:
                break
            prior = (self._ends[key] + strength * prior) / (self._seen[key] + strength)
        return prior
