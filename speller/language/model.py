"""What the keyboard asks: given the text so far, what comes next?"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from speller.language import bundled
from speller.language.alphabets import STOPS, language_of
from speller.language.counts import Counts
from speller.language.ngrams import START, Context
from speller.language.spelling import SpellingModel
from speller.language.text import present, split_sentences, word_start, written_forms
from speller.language.vocabulary import Vector
from speller.language.words import ORDER, GeneralKnowledge, WordModel

OFFERED_WORDS = 6
# Of the sentences that end on a known word, the share that end with no space after it.
_STRAIGHT_SHARE = 0.5
_UNKNOWN_WORD_SHARE = 0.015
_STOP_SHARE = 0.03
_COMMA_SHARE = 0.005
_FLOOR = 2e-5
_LEAST_OFFERED = 0.002
_LISTED_COUNT = 2
_SPELLING_EXAMPLES = 15_000
_OWN_ORDER = 3
_WINDOW = 120


class Word(NamedTuple):
    """A whole word, and the probability that the text goes on with its rest and then a space."""

    text: str
    probability: float


@dataclass(frozen=True, eq=False)
class Prediction:
    """What follows a text. `characters` (over the model's symbols) and `end` sum to 1.

    `end` is the probability that Say comes next. A sentence can end straight after its last
    word or after a space, as when that word was taken whole. The two ways share the sentence's
    probability between them, and nothing is counted twice.

    `words` are the likeliest forms of the word in progress, or next words, likeliest first. The
    probability of each is the product of those of its remaining characters and a space, so it
    is part of `characters`. It covers sentences that end after that space.
    """

    characters: Vector
    end: float
    words: tuple[Word, ...] = ()


class UniformModel:
    """No prediction: every symbol, and the end, is as likely as any other."""

    def __init__(self, code: str) -> None:
        self.language = language_of(code)
        self.symbols = self.language.symbols

    def predict(self, text: str) -> Prediction:
        share = 1 / (len(self.symbols) + 1)
        return Prediction(np.full(len(self.symbols), share), share)

    def present(self, text: str) -> str:
        return present(text, self.language.code)


@lru_cache(maxsize=1)
def _general_knowledge(code: str) -> GeneralKnowledge:
    return GeneralKnowledge(language_of(code), bundled.everyday_sentences(code))


class LanguageModel:
    """Predicts one person's typing. To learn or forget, make a new one.

    `own_sentences` (history, menus, writing) and `own_words` (names) may be any text.
    """

    def __init__(
        self,
        code: str,
        own_sentences: Iterable[str] = (),
        own_words: Iterable[str] = (),
        *,
        general: GeneralKnowledge | None = None,
    ) -> None:
        self.language = language_of(code)
        self.symbols = self.language.symbols
        self._general = general or _general_knowledge(code)
        examples = islice(self._general.frequencies, _SPELLING_EXAMPLES)
        self._spelling = SpellingModel(examples, self.language.word_symbols)
        self._offensive = bundled.offensive_words(code)
        self._own = Counts(_OWN_ORDER)
        self._listed: Counter[str] = Counter()
        self._names: dict[str, str] = {}
        self._take_list(list(own_words))
        for words in split_sentences("\n".join(own_sentences), code):
            self._own.add(words)
        self._words = WordModel(self._general, self._own, self._listed)
        self.predict("")  # Whoever builds the model pays for its tables, and not the first trial.

    def _take_list(self, entries: list[str]) -> None:
        code = self.language.code
        for words in split_sentences("\n".join(entries), code):
            self._listed.update(dict.fromkeys(words, _LISTED_COUNT))
            self._own.ngrams.add_phrase(words)
        # A friend called Will must not put a capital on every "will".
        forms = written_forms(entries, code).items()
        self._names = {typed: form for typed, form in forms if not self._general.is_plain(typed)}

    def present(self, text: str) -> str:
        """Typed text as it is shown and spoken, with names as the person's list writes them."""
        return present(text, self.language.code, self._names)

    def predict(self, text: str) -> Prediction:
        """What follows `text`, which is made of `symbols`."""
        context, gap, prefix = _parse(text[-_WINDOW:])
        if prefix:
            outcomes = self._inside_word(context, prefix)
        else:
            outcomes = self._between_words(context, gap)
        opening = 1.0 if prefix else float(outcomes[: self._space].sum())
        # Offered words claim a little less than their characters, to allow for this floor.
        outcomes = outcomes * (1 - _FLOOR * len(outcomes)) + _FLOOR
        return Prediction(outcomes[:-1], float(outcomes[-1]), self._offer(context, prefix, opening))

    @property
    def _space(self) -> int:
        """Where the space is among the symbols: after those of words, before punctuation."""
        return len(self.language.word_symbols)

    def _masses(self, context: Context, prefix: str) -> Vector:
        """The probability that the next word is `prefix` and each symbol, or (last) just that."""
        vocabulary = self._words.vocabulary
        span = vocabulary.span(prefix)
        masses = self._spelling.following(prefix)
        if span.start == span.stop:
            return masses
        masses *= _UNKNOWN_WORD_SHARE * self._spelling.probability(prefix)
        known = self._words.following(context)[span]
        symbols, starts = vocabulary.branches(prefix)
        masses[symbols] += np.add.reduceat(known, starts)
        if prefix in vocabulary.place:
            masses[-1] += known[0]
        return masses

    def _inside_word(self, context: Context, prefix: str) -> Vector:
        masses = self._masses(context, prefix)
        closings = masses[-1] * np.array(self._closings(_extend(context, prefix)))
        outcomes: Vector = np.concatenate([masses[:-1], closings]) / masses.sum()
        return outcomes

    def _closings(self, context: Context) -> tuple[float, ...]:
        """What closes the last word of `context`: a space, each stop, a comma, or the end."""
        ending = self._words.ending(context)
        stop, comma = ending * _STOP_SHARE / len(STOPS), (1 - ending) * _COMMA_SHARE
        end = ending * (1 - _STOP_SHARE) * self._straight_share(context[-1])
        return (1 - stop * len(STOPS) - comma - end, *[stop] * len(STOPS), comma, end)

    def _straight_share(self, word: str) -> float:
        return _STRAIGHT_SHARE if word in self._words.vocabulary.place else 0.9

    def _between_words(self, context: Context, gap: str) -> Vector:
        outcomes = np.zeros(len(self.symbols) + 1)
        if gap == " " and context != (START,):
            space, *_, straight = self._closings(context)
            outcomes[-1] = straight * (1 / self._straight_share(context[-1]) - 1) / space
            # Punctuation may follow a word that was taken whole, and so its space.
            outcomes[self._space + 1 : -1] = outcomes[-1] * _STOP_SHARE / len(STOPS)
        elif gap.strip():
            outcomes[-1] = 0.01 if gap.strip().endswith(",") else 0.7
            outcomes[self._space] = 0.0 if gap.endswith(" ") else 0.9 * (1 - outcomes[-1])
        masses = self._masses(context, "")[:-1]
        outcomes[: self._space] = (1 - outcomes.sum()) * masses / masses.sum()
        return outcomes

    def _offer(self, context: Context, prefix: str, opening: float) -> tuple[Word, ...]:
        vocabulary = self._words.vocabulary
        span = vocabulary.span(prefix)
        if span.start == span.stop:
            return ()
        known = self._words.following(context)[span]
        total = float(known.sum()) + _UNKNOWN_WORD_SHARE * self._spelling.probability(prefix)
        likely = np.flatnonzero(known > _LEAST_OFFERED * total)
        ranked = (vocabulary.words[span.start + i] for i in likely[np.argsort(-known[likely])])
        offered = []
        for word in islice(filter(self._may_offer, ranked), OFFERED_WORDS):
            share = opening * float(known[vocabulary.place[word] - span.start]) / total
            kept = (1 - _FLOOR * (len(self.symbols) + 1)) ** (len(word) - len(prefix) + 1)
            offered.append(Word(word, share * kept * self._closings(_extend(context, word))[0]))
        return tuple(sorted(offered, key=lambda word: -word.probability))

    def _may_offer(self, word: str) -> bool:
        return word in self._words.own_words or not self._offensive.fullmatch(word)


def _parse(text: str) -> tuple[Context, str, str]:
    """The sentence's latest whole words, what stands after them, and the word in progress."""
    start = word_start(text)
    before = text[:start]
    sentence = before[max(map(before.rfind, STOPS)) + 1 :]
    context = (START, *sentence.replace(",", " ").split())[1 - ORDER :]
    return context, before[len(before.rstrip(" ," + STOPS)) :], text[start:]


def _extend(context: Context, word: str) -> Context:
    return (*context, word)[1 - ORDER :]
