"""What is known of a language before the person has said anything."""

import re
from importlib.resources import files

from speller.language.alphabets import Language
from speller.language.text import split_sentences

_COMMON_WORDS = 30_000
_ELIDED_WORDS = 1500
# wordfreq counts the French l' and d' as words of their own, but they are typed as one with
# the next. Each has roughly this share of the uses of a word that starts with a vowel.
_ELISIONS = {"l'": 0.2, "d'": 0.1, "qu'": 0.02, "s'": 0.02, "n'": 0.02, "j'": 0.02, "m'": 0.02}


def _lines(code: str, name: str) -> list[str]:
    path = files("assets") / "language" / code / name
    lines = path.read_text(encoding="utf-8").splitlines() if path.is_file() else []
    return [line for line in lines if line and not line.startswith("#")]


def everyday_sentences(code: str) -> list[list[str]]:
    """The bundled, model-written sentences, each as a list of words."""
    names = sorted(path.name for path in (files("assets") / "language" / code).iterdir())
    lines = [line for name in names if name.endswith(".txt") for line in _lines(code, name)]
    return split_sentences("\n".join(lines), code)


def prompt_lines(code: str) -> list[str]:
    """A heading, and then examples: a message, or a question, a tab and its reply."""
    return _lines(code, "prompt.list")


def word_classes(code: str) -> dict[str, str]:
    """The class of each listed word. A line holds a class's name, then its words."""
    rows = (line.split() for line in _lines(code, "classes.list"))
    return {word: name for name, *words in rows for word in words}


def offensive_words(code: str) -> re.Pattern[str]:
    """Matches a whole word that is not to be offered. In the lists, * stands for any letters."""
    entries = " ".join(_lines(code, "offensive.list") + _lines("en", "offensive.list")[:1]).split()
    choices = "|".join(re.escape(entry).replace(r"\*", ".*") for entry in entries)
    return re.compile(f"(?:.*['-])?(?:{choices})(?:['-].*)?")


def word_frequencies(language: Language) -> dict[str, float]:
    """The commonest words that can be typed, commonest first."""
    import wordfreq  # Slow to import, and only the keyboard needs it.

    typable = re.compile(f"[{language.letters}']+|[0-9]").fullmatch
    bands = wordfreq.read_cBpack(wordfreq.available_languages("small")[language.code])
    frequencies: dict[str, float] = {}
    for centibels, words in enumerate(bands):
        if len(frequencies) < _COMMON_WORDS:
            frequencies.update(dict.fromkeys(filter(typable, words), 10 ** (-centibels / 100)))
    return _with_elisions(frequencies) if language.code == "fr" else frequencies


def _with_elisions(frequencies: dict[str, float]) -> dict[str, float]:
    eliding = [word for word in frequencies if word[0] in "aâeéêhiîoœuy"][:_ELIDED_WORDS]
    whole = {word: share for word, share in frequencies.items() if word + "'" not in _ELISIONS}
    return whole | {
        start + word: share * frequencies[word]
        for word in eliding
        for start, share in _ELISIONS.items()
    }
