"""What the keyboard asks of a language model: given the text so far, what comes next?"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol

import numpy as np

from speller.language.alphabets import PUNCTUATION, STOPS, Language
from speller.language.text import word_start
from speller.language.vocabulary import Vector

OFFERED_WORDS = 6
LEAST_OFFERED = 0.002
LEAST_ENDING = 0.05
LONGEST_ENDING = 24  # characters, which fit on a tile
MOST_FINAL = 0.973  # with a higher `finality`, Say and punctuation would leave the letters nothing
# Of the sentences that end on a known word, the share that end with no space after it.
_STRAIGHT_SHARE = 0.5
_STOP_SHARE = 0.03
_COMMA_SHARE = 0.005
_FLOOR = 2e-5


class Word(NamedTuple):
    """A whole word, and the probability that the text goes on with its rest and then a space."""

    text: str
    probability: float


@dataclass(frozen=True, eq=False)
class Prediction:
    """What follows a text. `characters` (over the model's symbols) and `end` sum to 1.

    `end` is the probability that Say comes next. A sentence can end straight after its last
    word or after a space, as when that word was taken whole. The two ways share the sentence's
    probability between them, and nothing is counted twice. `end_after_space` is the `end` of the
    text with a space added.

    `words` are the likeliest forms of the word in progress, or next words, likeliest first. The
    probability of each is the product of those of its remaining characters and a space, so it
    is part of `characters`. It covers sentences that end after that space. `ending` is like
    them, but holds the several words that are likeliest to finish the sentence.
    """

    characters: Vector
    end: float
    end_after_space: float
    words: tuple[Word, ...] = ()
    ending: Word | None = None


class Predictor(Protocol):
    """A language model, as the keyboard sees it."""

    language: Language
    symbols: str

    def following(self, text: str) -> Prediction:
        """What follows `text`, without the offers, which are most of the work."""

    def predict(self, text: str) -> Prediction:
        """What follows `text`, which is made of `symbols`."""

    def present(self, text: str) -> str:
        """Typed text as it is shown and spoken."""


class WordPredictor(ABC):
    """Makes a `Predictor` of a model of words alone, by adding spaces, punctuation and Say."""

    def __init__(self, language: Language) -> None:
        self.language = language
        self.symbols = language.symbols

    @abstractmethod
    def spelling(self, text: str) -> Vector:
        """How likely the word in progress is to go on with each symbol, or (last) to be whole."""

    @abstractmethod
    def finality(self, text: str) -> float:
        """The probability that the word in progress, if it is whole, is the sentence's last."""

    @abstractmethod
    def likely_words(self, text: str, least: float) -> Iterator[tuple[str, float]]:
        """What may be offered for the word in progress, likeliest first, down to `least`."""

    @abstractmethod
    def knows(self, word: str) -> bool:
        """Whether the word is in the vocabulary."""

    def following(self, text: str) -> Prediction:
        """What follows `text`, without the offers."""
        spelling = self.spelling(text)
        if word_start(text) < len(text):
            others = spelling[-1] * self._closings(text)
            letters = spelling[:-1]
        else:
            others = self._between_words(text)
            letters = spelling[:-1] * (1 - others.sum())
        outcomes = np.concatenate([letters, others]) * self._kept + _FLOOR
        later = self._between_words(text + " ")[-1] * self._kept + _FLOOR
        return Prediction(outcomes[:-1], float(outcomes[-1]), float(later))

    def predict(self, text: str) -> Prediction:
        """What follows `text`, which is made of `symbols`."""
        words = sorted(self._offers(text, LEAST_OFFERED), key=lambda word: -word.probability)
        _, ending = max(self._endings(text, words, Word("", 1.0)), default=(0.0, None))
        return replace(self.following(text), words=tuple(words), ending=ending)

    @property
    def _kept(self) -> float:
        """What is left once every outcome has its floor."""
        return 1 - _FLOOR * (len(self.symbols) + 1)

    def _closings(self, text: str) -> Vector:
        """What closes the word in progress: a space, each stop, a comma, or the end."""
        final = self.finality(text)
        stop, comma = final * _STOP_SHARE / len(STOPS), (1 - final) * _COMMA_SHARE
        end = final * (1 - _STOP_SHARE) * self._straight_share(text)
        return np.array([1 - stop * len(STOPS) - comma - end, *[stop] * len(STOPS), comma, end])

    def _straight_share(self, text: str) -> float:
        return _STRAIGHT_SHARE if self.knows(text[word_start(text) :]) else 0.9

    def _between_words(self, text: str) -> Vector:
        """Like `_closings`, where no word is in progress. The rest is left for a new word."""
        others = np.zeros(len(PUNCTUATION) + 2)
        before = text.rstrip(" " + PUNCTUATION)
        gap = text[len(before) :]
        if gap == " " and before:
            space, *_, straight = self._closings(before)
            others[-1] = straight * (1 / self._straight_share(before) - 1) / space
            # Punctuation may follow a word that was taken whole, and so its space.
            others[1:-1] = others[-1] * _STOP_SHARE / len(STOPS)
        elif gap.strip():
            others[-1] = 0.01 if gap.strip().endswith(",") else 0.7
            others[0] = 0.0 if gap.endswith(" ") else 0.9 * (1 - others[-1])
        return others

    def _offers(self, text: str, least: float) -> Iterator[Word]:
        start = word_start(text)
        opening = 1.0 if start < len(text) else 1 - float(self._between_words(text).sum())
        for word, share in self.likely_words(text, least / opening):
            whole = text[:start] + word
            # A word claims a little less than its characters, which have the floor as well.
            kept = self._kept ** (len(whole) - len(text) + 1)
            yield Word(word, opening * share * kept * float(self._closings(whole)[0]))

    def _endings(self, text: str, words: list[Word], so_far: Word) -> Iterator[tuple[float, Word]]:
        """The likely endings that go on from `so_far` with one of `words`, and their chances."""
        for word in words:
            longer = Word(
                f"{so_far.text} {word.text}".lstrip(), so_far.probability * word.probability
            )
            whole = text[: word_start(text)] + word.text
            if len(longer.text) > LONGEST_ENDING:
                continue
            chance = longer.probability / self._closings(whole)[0] * self.finality(whole)
            if so_far.text and chance >= LEAST_ENDING:
                yield chance, longer
            going_on = 1 - self._between_words(whole + " ").sum()
            if longer.probability * going_on >= LEAST_ENDING:
                further = list(self._offers(whole + " ", LEAST_ENDING / longer.probability))
                yield from self._endings(whole + " ", further, longer)
