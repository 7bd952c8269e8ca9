"""The neural model and the counted one, as one model of words.

With n and c their probabilities of a next character, the two are first pooled log-linearly:

    q(x) ∝ n(x)^α c(x)^(1 - α).

That is sharp where they agree, but it would let the network veto a name that it has never seen.
So a share λ of the words comes from the counted model alone, P(word) = (1 - λ) Q(word) + λ C(word),
and each letter that is typed shifts the share towards the one that expected it.
"""

import heapq
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from speller.language.model import LanguageModel
from speller.language.predictor import MOST_FINAL, WordPredictor
from speller.language.text import word_start
from speller.language.vocabulary import Vector
from speller.memo import remembering

if TYPE_CHECKING:
    from speller.language.neural.characters import CharacterModel

_OFFERED_WORDS = 5  # each takes a pass through the network
_LEAST_OFFERED = 0.01
_LEAST_NEURAL = 1e-4  # the least share of each neural estimate that goes to the counted model
_LONGEST_WORD = 40


class Weights(NamedTuple):
    """The mixture's weights, named as in the equations above."""

    neural: float  # α
    alone: float = 0.05  # λ
    alone_if_own: float = 0.9  # λ, where the counted model speaks from the person's own sentences


# Only the languages in which the network measurably helps.
WEIGHTS = {"en": Weights(0.85), "de": Weights(0.55), "fr": Weights(0.75), "es": Weights(0.7)}


class _NextSymbol(NamedTuple):
    """Both distributions of the next symbol, and the posterior weight of the counted one."""

    pooled: Vector
    counted: Vector
    alone: float
    finality: float | None

    @property
    def spelling(self) -> Vector:
        return (1 - self.alone) * self.pooled + self.alone * self.counted


class MixedModel(WordPredictor):
    """Predicts what follows `prompt`. Only the thread that owns `neural` may use it."""

    def __init__(self, counted: LanguageModel, neural: "CharacterModel", prompt: str) -> None:
        super().__init__(counted.language)
        self._counted, self._neural, self._prompt = counted, neural, prompt
        self._weights = WEIGHTS[counted.language.code]
        self._step = remembering(self._work_out_step, 8192)

    def present(self, text: str) -> str:
        """Typed text as it is shown and spoken."""
        return self._counted.present(text)

    def knows(self, word: str) -> bool:
        """Whether the word is in the counted model's vocabulary."""
        return self._counted.knows(word)

    def spelling(self, text: str) -> Vector:
        """(word symbols + 1,): the probability of each next symbol, then of the word's end."""
        return self._step(text).spelling

    def finality(self, text: str) -> float:
        """Both models' probabilities that the sentence ends here, pooled log-linearly."""
        counted, neural = self._counted.finality(text), self._step(text).finality
        if neural is None:
            return counted
        weight = self._weights.neural * (1 - self._step(text).alone)
        ends = neural**weight * counted ** (1 - weight)
        goes_on = (1 - neural) ** weight * (1 - counted) ** (1 - weight)
        return min(max(float(ends / (ends + goes_on)), 0.001), MOST_FINAL)

    def likely_words(self, text: str, least: float) -> Iterator[tuple[str, float]]:
        """A best-first search through the letters. Those that need the network wait for a batch."""
        start, least = word_start(text), max(least, _LEAST_OFFERED)
        if not self._counted.begins_a_word(text[start:]):
            return iter(())
        self._neural.read_prompt(self._prompt)
        symbols = self.language.word_symbols + " "
        frontier, waiting = [(-1.0, text)], list[tuple[float, str]]()
        found: dict[str, float] = {}
        while True:
            while frontier and len(found) + len(waiting) < _OFFERED_WORDS:
                cost, typed = heapq.heappop(frontier)
                if len(typed) > len(text) and typed.endswith(" "):
                    if self._counted.may_offer(typed[start:-1]):
                        found[typed[start:-1]] = -cost
                elif not self._neural.is_ready(typed):
                    waiting.append((cost, typed))
                else:
                    shares = -cost * self.spelling(typed)
                    for place in np.flatnonzero(shares > least):
                        longer = typed + symbols[place]
                        if self._counted.begins_a_word(longer[start:].rstrip()):
                            heapq.heappush(frontier, (-float(shares[place]), longer))
            if not waiting:
                return iter(sorted(found.items(), key=lambda each: -each[1]))
            self._neural.prepare(typed for _, typed in waiting)
            # Words that were found meanwhile may yet be beaten.
            frontier += [*waiting, *((-p, f"{text[:start]}{word} ") for word, p in found.items())]
            heapq.heapify(frontier)
            waiting, found = [], {}

    def _work_out_step(self, text: str) -> _NextSymbol:
        weights, counted = self._weights, self._counted.spelling(text)
        if len(text) - word_start(text) > _LONGEST_WORD:
            return _NextSymbol(counted, counted, 1.0, None)
        self._neural.read_prompt(self._prompt)
        estimate = self._neural.estimate(text)
        neural = estimate.spelling + (estimate.unread + _LEAST_NEURAL) * counted
        pooled = neural**weights.neural * counted ** (1 - weights.neural)
        return _NextSymbol(pooled / pooled.sum(), counted, self._alone(text), estimate.finality)

    def _alone(self, text: str) -> float:
        """The probability, given its letters, that the word comes from the counted model alone."""
        weights, start = self._weights, word_start(text)
        if start == len(text):
            own = self._counted.own_share(text)
            return weights.alone + own * (weights.alone_if_own - weights.alone)
        before, place = self._step(text[:-1]), self.symbols.index(text[-1])
        return float(before.alone * before.counted[place] / before.spelling[place])
