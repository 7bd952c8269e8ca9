"""From a network's probabilities of tokens to those of characters.

A word can be cut into tokens in many ways, and a token may reach beyond what is typed. So the
probability that a word begins with s sums over the paths of tokens t₁…tₙ that just cover s:

    P(s) = Σ P(t₁) P(t₂ | t₁) … P(tₙ | t₁…tₙ₋₁),    and    P(x | s) = P(sx) / P(s).

Tokens that differ only in capitals count as one. The words before the one in progress are cut in
the tokenizer's own way.
"""

from collections import OrderedDict
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from tokenizers import Tokenizer

from speller.language.alphabets import STOPS, Language
from speller.language.neural.network import Network, Singles, Tokens
from speller.language.text import word_start
from speller.language.vocabulary import Vector, Vocabulary

# A path with a smaller share of P(s) is not worth a pass through the network.
_LEAST_PATH = 0.02
_LONGEST_PROMPT = 400  # tokens; other scripts and emoji take several a character
_KEPT_ROWS = 400  # of 160 kB each
_KEPT_TEXTS = 20_000
# Stand for all the tokens that end a sentence, and for all that only end a word.
_END, _BREAK = "\n", "\t"
_FOREIGN = "\r"  # and for those that go on with a letter, or part of one, that the keyboard lacks


class Estimate(NamedTuple):
    """What follows a text. `spelling` is as in `WordPredictor`, but sums to 1 - `unread`."""

    spelling: Vector
    unread: float  # the share of the paths that were not followed
    finality: float | None


class _Path(NamedTuple):
    row: Tokens
    probability: float
    rest: str  # what is typed beyond its tokens


class _Cover(NamedTuple):
    """The paths that cover a text, and the probability of those that were let go at its end."""

    paths: tuple[_Path, ...]
    dropped: float = 0.0


class _UnreadError(Exception):
    def __init__(self, rows: list[Tokens]) -> None:
        self.rows = rows


class CharacterModel:
    """The network's view of the next character. Only one thread may use it."""

    def __init__(self, network: Network, tokenizer: Path, language: Language) -> None:
        self.language = language
        self._network = network
        self._tokenizer = Tokenizer.from_file(tokenizer).compile()
        self._symbols = language.word_symbols
        texts = [self._tokenizer.decode([n]) for n in range(self._tokenizer.get_vocab_size())]
        pieces = [_piece(text, self._symbols) for text in texts]
        marks = _END + _BREAK + _FOREIGN
        self._pieces = Vocabulary([*pieces, *marks], self._symbols + " " + marks)
        self._places = np.array([self._pieces.place[piece] for piece in pieces])
        # A piece is read on as its lower-case token, or else as its commonest one.
        order = sorted(range(len(texts)), key=lambda n: (texts[n] == pieces[n], -n))
        self._tokens = {pieces[n]: n for n in order}
        self._prompt = ""
        self._opening: Tokens = ()
        self._rows: OrderedDict[Tokens, Singles] = OrderedDict()
        self._covers: dict[str, _Cover] = {}

    def read_prompt(self, prompt: str) -> None:
        """Put `prompt` before all later texts."""
        if prompt != self._prompt:
            tokens = self._encode(prompt)[-_LONGEST_PROMPT:]
            self._network.read_prompt(tokens[:-1])
            self._prompt, self._opening = prompt, tokens[-1:]
            self._rows.clear()
            self._covers.clear()

    def estimate(self, text: str) -> Estimate:
        """What follows `text`."""
        self.prepare([text])
        paths, dropped = self._cover(text)
        masses = np.zeros(len(self._symbols) + 4)  # the symbols, a space, and the three marks
        for path in paths:
            symbols, starts = self._pieces.branches(path.rest)
            if len(symbols):
                pieces = self._read(path.row)[self._pieces.span(path.rest)]
                masses[symbols] += path.probability * np.add.reduceat(pieces, starts)
        masses = masses[:-1]
        whole = masses[-3:].sum() if word_start(text) < len(text) else 0.0
        spelling = np.append(masses[:-3], whole)
        total = float(spelling.sum()) + dropped
        if not total:
            return Estimate(spelling, 1.0, None)
        finality = float(masses[-2] / whole) if whole else None
        return Estimate(spelling / total, dropped / total, finality)

    def is_ready(self, text: str) -> bool:
        """Whether `estimate` needs no pass through the network."""
        return not self._unread([text])

    def prepare(self, texts: Iterable[str]) -> None:
        """Read all that the estimates of `texts` need, in as few passes as can be."""
        while len(self._rows) > _KEPT_ROWS:
            self._rows.popitem(last=False)
        if len(self._covers) > _KEPT_TEXTS:
            self._covers.clear()
        texts = list(texts)
        while rows := self._unread(texts):
            for row, tokens in zip(rows, self._network.following(rows), strict=True):
                pieces = np.bincount(self._places, tokens, len(self._pieces.words))
                self._rows[row] = pieces.astype(np.float32)

    def _unread(self, texts: Iterable[str]) -> list[Tokens]:
        rows: set[Tokens] = set()
        for text in texts:
            try:
                self._require(self._cover(text).paths)
            except _UnreadError as error:
                rows.update(error.rows)
        return sorted(rows)

    def _require(self, paths: Iterable[_Path]) -> None:
        if rows := [path.row for path in paths if path.row not in self._rows]:
            raise _UnreadError(rows)

    def _read(self, row: Tokens) -> Singles:
        self._rows.move_to_end(row)
        return self._rows[row]

    def _cover(self, text: str) -> _Cover:
        start = known = word_start(text)
        if text[:start] not in self._covers:
            before = self._encode(f" {text[:start]}".rstrip())
            self._covers[text[:start]] = self._advance([_Path(self._opening + before, 1, "")], " ")
        while known < len(text) and text[: known + 1] in self._covers:
            known += 1
        for place in range(known, len(text)):
            paths = self._covers[text[:place]].paths
            self._covers[text[: place + 1]] = self._advance(paths, text[place])
        return self._covers[text]

    def _advance(self, paths: Iterable[_Path], symbol: str) -> _Cover:
        """Type one more symbol. Each path's token goes on beyond it, or ends with it."""
        paths = list(paths)
        self._require(paths)
        weighed: list[tuple[float, _Path]] = []
        for row, probability, rest in paths:
            rest += symbol
            pieces = self._read(row)[self._pieces.span(rest)]
            if rest in self._tokens:
                ended = probability * float(pieces[0])
                weighed.append((ended, _Path((*row, self._tokens[rest]), ended, "")))
                pieces = pieces[1:]
            weighed.append((probability * float(pieces.sum()), _Path(row, probability, rest)))
        total = sum(mass for mass, _ in weighed)
        kept, dropped = [], 0.0
        for mass, path in weighed:
            if mass and (path.rest or mass >= _LEAST_PATH * total):
                kept.append(path._replace(probability=path.probability / total))
            elif mass:
                dropped += mass / total
        return _Cover(tuple(kept), dropped)

    def _encode(self, text: str) -> Tokens:
        return tuple(self._tokenizer.encode(text).ids)


def _piece(token: str, symbols: str) -> str:
    """A token as it would be typed. One that cannot be typed is one of the marks."""
    typed = token.lower().replace("’", "'")
    if typed and all(symbol in symbols for symbol in typed.removeprefix(" ")):
        return typed
    if typed[:1].isalpha() or typed.startswith("\N{REPLACEMENT CHARACTER}"):
        return _FOREIGN
    return _END if not typed or typed.lstrip(" ")[:1] in STOPS + "\n" else _BREAK
