"""The word model: which word comes next, and whether the sentence ends instead."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from speller.language import bundled
from speller.language.alphabets import Language
from speller.language.ngrams import START, Context, Counts, Smoothing
from speller.language.vocabulary import Interpolation, Vector, Vocabulary
from speller.memo import remembering

ORDER = 4
_SUFFIXES = ("ing", "ed", "ly", "'s", "s")


class Blend(NamedTuple):
    """The weights and smoothing of each source, chosen on held-out topics of the bundled text."""

    words: Smoothing = Smoothing(discount=0.85, strength=2.0)
    classes: Smoothing = Smoothing(discount=0.85, strength=4.0)
    own: Smoothing = Smoothing(discount=0.5, strength=4.0)
    class_share: float = 0.2
    # A source of single words gets half of its largest share once it has this many counts.
    everyday_share: float = 0.6
    everyday_half: float = 1000.0
    own_share: float = 0.5
    own_half: float = 100.0
    ending_strength: float = 6.0
    heard_share: float = 0.15
    heard_half: float = 2.0


BLEND = Blend()


class GeneralKnowledge:
    """The part that is the same for everyone who speaks a language."""

    def __init__(self, language: Language, sentences: Iterable[Sequence[str]]) -> None:
        self.language = language
        self.frequencies = bundled.word_frequencies(language)
        self._listed_classes = bundled.word_classes(language.code)
        self.words, self.classes = Counts(ORDER), Counts(ORDER)
        for sentence in sentences:
            self.words.add(sentence)
            self.classes.add([self.class_of(word) for word in sentence])

    def is_plain(self, word: str) -> bool:
        """Whether the everyday sentences use this word, and not as a name."""
        return word in self.words.ngrams.followers(()) and self.class_of(word) != "NAME"

    def class_of(self, word: str) -> str:
        """A word's listed class, or else one guessed from its ending."""
        if word == START:
            return START
        if word in self._listed_classes:
            return self._listed_classes[word]
        if self._listed_classes and word.endswith(_SUFFIXES):
            return next("-" + suffix for suffix in _SUFFIXES if word.endswith(suffix))
        return "-"


class WordModel:
    """General knowledge blended with the person's own. Make a new one when theirs changes.

    From the bottom up: single words (wordfreq, everyday sentences, the person's, those just
    `heard`), reweighted by class n-grams, under everyday word n-grams, under the person's.
    """

    def __init__(
        self,
        general: GeneralKnowledge,
        own: Counts,
        listed: Counter[str],
        heard: Iterable[str] = (),
    ) -> None:
        self._general, self._own = general, own
        everyday = general.words.ngrams.followers(())
        self.own_words = Counter(own.ngrams.followers(())) + listed
        asked = dict.fromkeys(heard, 1)
        self.vocabulary = Vocabulary(
            [*general.frequencies, *everyday, *self.own_words, *asked],
            general.language.word_symbols,
        )
        single = self.vocabulary.vector(general.frequencies)
        single = self._mix(single, everyday, BLEND.everyday_share, BLEND.everyday_half)
        single = self._mix(single, self.own_words, BLEND.own_share, BLEND.own_half)
        self._single = self._mix(single, asked, BLEND.heard_share, BLEND.heard_half)
        names = [general.class_of(word) for word in self.vocabulary.words]
        classes = Vocabulary([*names, *general.classes.ngrams.followers(())])
        self._class_places = np.array([classes.place[name] for name in names])
        self._class_mass = np.bincount(self._class_places, self._single).astype(float)
        self._class_ngrams = Interpolation(general.classes.ngrams, classes, BLEND.classes)
        self._everyday_ngrams = Interpolation(general.words.ngrams, self.vocabulary, BLEND.words)
        self._own_ngrams = Interpolation(own.ngrams, self.vocabulary, BLEND.own)
        self.following = remembering(self._following, 24)
        self.ending = remembering(self._ending, 4096)

    def own_share(self, context: Context) -> float:
        """The weight that the person's own n-grams have after `context`."""
        return 1 - self._own_ngrams.left_over(context)

    def _mix(self, base: Vector, counts: dict[str, int], largest: float, half: float) -> Vector:
        total = sum(counts.values())
        share = largest * total / (total + half)
        return (1 - share) * base + share * self.vocabulary.vector(counts)

    def _following(self, context: Context) -> Vector:
        """The probability of each word of the vocabulary after `context`."""
        classes = self._class_mass.copy()
        self._class_ngrams.refine(classes, tuple(map(self._general.class_of, context)))
        by_class = (classes / self._class_mass).take(self._class_places)
        by_class *= self._single
        everyday = by_class.copy()
        self._everyday_ngrams.refine(everyday, context)
        probabilities: Vector = everyday + BLEND.class_share * (by_class - everyday)
        self._own_ngrams.refine(probabilities, context)
        return probabilities

    def _ending(self, context: Context) -> float:
        """The probability that the last word of `context` is the sentence's last."""
        strength = BLEND.ending_strength
        classes = tuple(map(self._general.class_of, context))
        ending = self._general.classes.ending(classes, 0.2, strength)
        ending = self._general.words.ending(context, ending, strength)
        return 0.003 + 0.97 * self._own.ending(context, ending, strength)
