"""The counted model: n-grams of everyday sentences and of the person's own."""

from collections import Counter
from collections.abc import Iterable, Iterator
from copy import copy
from functools import lru_cache
from itertools import islice

import numpy as np

from speller.language import bundled
from speller.language.alphabets import STOPS, language_of
from speller.language.ngrams import START, Context, Counts
from speller.language.predictor import OFFERED_WORDS, Prediction, WordPredictor
from speller.language.spelling import SpellingModel
from speller.language.text import present, split_sentences, word_start, written_forms
from speller.language.vocabulary import Vector
from speller.language.words import ORDER, GeneralKnowledge, WordModel

_UNKNOWN_WORD_SHARE = 0.015
_LISTED_COUNT = 2
_SPELLING_EXAMPLES = 15_000
_OWN_ORDER = 3
_WINDOW = 120

OwnText = tuple[str, tuple[str, ...], tuple[str, ...]]  # the arguments of a `LanguageModel`


class UniformModel:
    """No prediction: every symbol, and the end, is as likely as any other."""

    def __init__(self, code: str) -> None:
        self.language = language_of(code)
        self.symbols = self.language.symbols

    def predict(self, text: str) -> Prediction:
        """The same probability for every outcome, and no offers."""
        share = 1 / (len(self.symbols) + 1)
        return Prediction(np.full(len(self.symbols), share), share, share)

    following = predict

    def present(self, text: str) -> str:
        """Typed text as it is shown and spoken."""
        return present(text, self.language.code)


@lru_cache(maxsize=1)
def _general_knowledge(code: str) -> GeneralKnowledge:
    return GeneralKnowledge(language_of(code), bundled.everyday_sentences(code))


class LanguageModel(WordPredictor):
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
        super().__init__(language_of(code))
        own_sentences, own_words = tuple(own_sentences), tuple(own_words)
        self.own_text: OwnText = (code, own_sentences, own_words)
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

    def replying_to(self, question: str) -> "LanguageModel":
        """A copy that expects the words of `question`, and can offer them, but learns none."""
        heard = [word for words in split_sentences(question, self.language.code) for word in words]
        if not heard:
            return self
        model = copy(self)
        model._words = WordModel(self._general, self._own, self._listed, heard=heard)
        return model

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

    def spelling(self, text: str) -> Vector:
        """(word symbols + 1,): the probability of each next symbol, then of the word's end."""
        context, prefix = _parse(text)
        masses = self._masses(context, prefix)
        if not prefix:
            masses[-1] = 0.0
        shares: Vector = masses / masses.sum()
        return shares

    def finality(self, text: str) -> float:
        """The probability that the word in progress, if whole, ends the sentence."""
        context, prefix = _parse(text)
        return self._words.ending((*context, prefix)[1 - ORDER :])

    def likely_words(self, text: str, least: float) -> Iterator[tuple[str, float]]:
        """The likeliest words that may be offered, with probabilities above `least`."""
        context, prefix = _parse(text)
        vocabulary = self._words.vocabulary
        span = vocabulary.span(prefix)
        if span.start == span.stop:
            return iter(())
        known = self._words.following(context)[span]
        total = float(known.sum()) + _UNKNOWN_WORD_SHARE * self._spelling.probability(prefix)
        likely = np.flatnonzero(known > least * total)
        ranked = (
            (vocabulary.words[span.start + place], float(known[place]) / total)
            for place in likely[np.argsort(-known[likely])]
        )
        return islice((each for each in ranked if self.may_offer(each[0])), OFFERED_WORDS)

    def knows(self, word: str) -> bool:
        """Whether the word is in the general vocabulary, the person's or the question's."""
        return word in self._words.vocabulary.place

    def begins_a_word(self, prefix: str) -> bool:
        """Whether any word of the vocabulary begins so."""
        span = self._words.vocabulary.span(prefix)
        return bool(span.start < span.stop)

    def may_offer(self, word: str) -> bool:
        """False for a word that is unknown, or offensive and not one that the person uses."""
        if word in self._words.own_words:
            return True
        return self.knows(word) and not self._offensive.fullmatch(word)

    def own_share(self, text: str) -> float:
        """How much of the word in progress is predicted from the person's own sentences."""
        return self._words.own_share(_parse(text)[0])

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


def _parse(text: str) -> tuple[Context, str]:
    """The sentence's latest whole words, and the word in progress."""
    text = text[-_WINDOW:]
    start = word_start(text)
    before = text[:start]
    sentence = before[max(map(before.rfind, STOPS)) + 1 :]
    return (START, *sentence.replace(",", " ").split())[1 - ORDER :], text[start:]
