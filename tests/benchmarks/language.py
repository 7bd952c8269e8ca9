"""Word prediction

A sentence's cost is the information in its characters and in Say, summed over its two endings:
straight after the last word, or after a space. It is divided by the characters alone.

The real sentences are messages that crowd workers imagined saying through a communication aid
(Vertanen and Kristensson, EMNLP 2011, development set). The model is neither trained nor tuned on
them, and learns nothing while it is scored. Some stock phrases are in both texts, so the rest
are also scored alone. In each language the model-written text is scored too, by holding out every
fifth sentence: that flatters the model, as one author wrote them all.

Loading is processor time in a new process that has imported numpy, from importing the model to its
first prediction. The fullest person has all the names and writing that can be stored and 5,000 said
sentences, drawn at random by word frequency, which repeats less than real text. Memory is the
peak that Python traces during a load.
"""

import math
import multiprocessing
import random
import time
import tracemalloc

from speller.language import bundled
from speller.language.alphabets import LANGUAGES
from speller.language.store import MOST_CHARACTERS, MOST_WORDS
from tests.benchmarks.figures import public_data, report


def bits(model, sentence):
    place = model.symbols.index
    steps = (model.following(sentence[:n]).characters[place(c)] for n, c in enumerate(sentence))
    last = model.following(sentence)
    ending = last.end + last.characters[place(" ")] * last.end_after_space
    return -sum(map(math.log2, [*steps, ending]))


def bits_a_character(model, sentences):
    return round(sum(bits(model, text) for text in sentences) / sum(map(len, sentences)), 2)


def on_real_sentences(path):
    from speller.language.model import LanguageModel, UniformModel
    from speller.language.text import normalise
    from speller.language.words import GeneralKnowledge

    lines = path.read_text(encoding="utf-8").splitlines()
    sentences = [normalise(line, "en") for line in lines if line.strip()]
    models = {
        "the whole model": LanguageModel("en"),
        "word frequencies alone": LanguageModel(
            "en", general=GeneralKnowledge(LANGUAGES["en"], [])
        ),
        "no prediction": UniformModel("en"),
    }
    title = "Bits a character, {} real sentences, {}".format
    figures = {
        title(len(sentences), name): bits_a_character(model, sentences)
        for name, model in models.items()
    }
    known = {" ".join(words) for words in bundled.everyday_sentences("en")}
    unseen = [text for text in sentences if text not in known]
    figures[title(len(unseen), "those that the model-written text lacks")] = bits_a_character(
        models["the whole model"], unseen
    )
    return figures


def on_held_out_sentences(language):
    from speller.language.model import LanguageModel
    from speller.language.words import GeneralKnowledge

    sentences = bundled.everyday_sentences(language.code)
    general = GeneralKnowledge(language, [words for n, words in enumerate(sentences) if n % 5])
    model = LanguageModel(language.code, general=general)
    return bits_a_character(model, [" ".join(words) for words in sentences[::5]])


def fullest_person(language):
    frequencies = bundled.word_frequencies(language)
    words = random.Random(0).choices(list(frequencies), list(frequencies.values()), k=80_000)
    said = [" ".join(words[start : start + 5]) for start in range(0, 25_000, 5)]
    writing = ". ".join(" ".join(words[start : start + 12]) for start in range(25_000, 80_000, 12))
    return [*said, writing[:MOST_CHARACTERS]], list(frequencies)[-MOST_WORDS:]


def load_s(code, sentences=(), words=()):
    import numpy  # noqa: F401  The window has it already.

    started = time.process_time()
    from speller.language.model import LanguageModel

    LanguageModel(code, sentences, words).predict("")
    return time.process_time() - started


def load_mb(code):
    import numpy  # noqa: F401

    tracemalloc.start()
    load_s(code)
    return tracemalloc.get_traced_memory()[1] / 1e6


def in_new_process(function, *arguments):
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(function, arguments)


def measure():
    data = public_data()
    figures = on_real_sentences(data / "text" / "sentences.txt") if data else {}
    for code, language in LANGUAGES.items():
        count = len(bundled.everyday_sentences(code))
        figures[f"{language.name}: bits a character, held out of {count:,} model-written"] = (
            on_held_out_sentences(language)
        )
        new_s = in_new_process(load_s, code)
        fullest_s = in_new_process(load_s, code, *fullest_person(language))
        figures[f"{language.name}: load, new person / fullest (simulated)"] = (
            f"{new_s:.2f} s / {fullest_s:.2f} s, {in_new_process(load_mb, code):.0f} MB when new"
        )
    return figures


if __name__ == "__main__":
    report(measure())
