"""The keyboard's pages: under each text lie its next characters, its likely words and Say."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache, cached_property
from typing import TYPE_CHECKING

from speller.language.text import normalise, word_start
from speller.memo import remembering
from speller.switches.pages import END, HOME, Choice, Page
from speller.switches.switch import Layout, Role, ShownTile, View
from speller.switches.unfolding import Labels

if TYPE_CHECKING:
    from speller.language.predictor import Prediction, Predictor, Word

WORD_SLOTS = 5
ENDING_SHARE = 0.1  # of its first word's probability, from which an ending is offered instead
LONGEST_SENTENCE = 400

LoadLanguage = Callable[[], "Predictor"]


class Keyboard:
    """However a sentence is typed, it has one address: its text, a space, and `END`.

    So the tile of a word is only a shortcut to where its letters lead, and evidence for the one
    is evidence for the other.
    """

    def __init__(self, door: Page, call: Choice, labels: Labels, load: LoadLanguage) -> None:
        self.address = door.address
        self._door = door
        self._call = call
        self._labels = labels
        self._load = load
        self._predict = remembering(self._prediction, 256)

    def start_afresh(self) -> None:
        """The language model may have learned since the last sentence."""
        self._predict = remembering(self._prediction, 256)
        vars(self).pop("_language", None)

    def page(self, address: str) -> Page:
        """All the keys under the text at `address`, with their shares of its prior."""
        text = address.removeprefix(self.address)
        choices = (*self._words(text), *self._characters(text), *self._commands(text))
        return self._page(text, choices)

    def next_steps(self, address: str) -> Page:
        """The page without the tiles that reach further, which are most of the work."""
        text = address.removeprefix(self.address)
        say = [self._say(text)] if text.endswith(" ") else []
        return self._page(text, (*self._characters(text), *say))

    def bare_view(self, symbols: str) -> View:
        """The keys for those symbols, with no prediction, so that no language model is awaited."""
        keys = (Choice(_key(symbol, self._labels.space), None) for symbol in symbols)
        return self._page("", (*_blanks(0), *keys, *self._commands(""))).view({})

    def typable(self, text: str) -> str:
        """The nearest text that these keys can type."""
        kept = normalise(text, self._language.language.code)
        return (kept + " " if kept and text.endswith(" ") else kept)[:LONGEST_SENTENCE]

    def sentence_at(self, address: str) -> str:
        """The text as it is spoken and shown."""
        text = re.sub(r" ([.?!,])", r"\1", address.removeprefix(self.address).strip())
        return self._language.present(text)

    @cached_property
    def _language(self) -> "Predictor":
        return self._load()

    def _prediction(self, text: str) -> "Prediction":
        return self._language.following(text)

    def _page(self, text: str, choices: tuple[Choice, ...]) -> Page:
        parent = self.address + text[:-1] if text else self._door.parent
        return Page(self.address + text, parent, Layout.KEYBOARD, self._door.path, choices, text)

    def _characters(self, text: str) -> Iterator[Choice]:
        prediction = self._predict(text)
        shares = prediction.characters * self._going_on(text)
        for symbol, share in zip(self._language.symbols, shares.tolist(), strict=True):
            tile = _key(symbol, self._labels.space)
            if symbol == " ":
                share, usable = share + prediction.end, text[-1:].strip() != ""
            else:
                usable = len(text) < LONGEST_SENTENCE
            yield Choice(tile, self.address + text + symbol if usable else None, share)

    def _words(self, text: str) -> Iterator[Choice]:
        begun = text[word_start(text) :]
        room = len(text) + 40 < LONGEST_SENTENCE
        words = _offered(self._language.predict(text), begun) if room else []
        for word in words:
            whole = text + word.text[len(begun) :] + " "
            share = word.probability * self._going_on(text) / self._going_on(whole)
            tile = ShownTile(f"word:{word.text}", word.text, Role.WORD)
            yield Choice(tile, self.address + whole, share, shortcut=True)
        yield from _blanks(len(words))

    def _commands(self, text: str) -> Iterator[Choice]:
        labels = self._labels
        delete = ShownTile("back", labels.delete, Role.BACK, pictogram="mdi6.backspace-outline")
        leave = ShownTile("leave", labels.leave, Role.LEAVE, pictogram="mdi6.home")
        yield Choice(delete, self.address if text else None)
        yield self._say(text, self.sentence_at(self.address + text) if text else "")
        yield Choice(leave, HOME)
        yield self._call

    def _say(self, text: str, sentence: str = "") -> Choice:
        label = self._labels.say
        say = ShownTile("say", label, Role.SAY, pictogram="mdi6.account-voice", says=sentence)
        if not text:
            return Choice(say, None)
        return Choice(say, f"{self.address}{text.rstrip()} {END}", self._ending(text))

    def _going_on(self, text: str) -> float:
        """The share under `text` that the model puts there, and not on Say before the space."""
        if not text.endswith(" "):
            return 1.0
        space, end = self._space_and_end(text[:-1])
        return space / (space + end)

    def _ending(self, text: str) -> float:
        """The share under `text` that is said as it stands."""
        if text.endswith(" "):
            return 1 - self._going_on(text) * (1 - self._predict(text).end)
        space, end = self._space_and_end(text)
        return end + space * self._predict(text).end_after_space

    def _space_and_end(self, text: str) -> tuple[float, float]:
        prediction = self._predict(text)
        return float(prediction.characters[self._language.symbols.index(" ")]), prediction.end


def texts_behind(view: View) -> dict[str, float]:
    """The texts that a view of the keyboard may turn to next, and the belief in each."""
    if all(tile.belief is None for tile in view.tiles):
        return {view.text: 1.0}
    beliefs = defaultdict(float, {view.text: 1.0})
    for tile in view.tiles:
        typed = text_after(view, tile)
        for length in range(min(len(view.text) + 1, len(typed)), len(typed) + 1):
            beliefs[typed[:length]] += tile.belief or 0.0
    return dict(beliefs)


def text_after(view: View, tile: ShownTile) -> str:
    """The text once that tile of the keyboard is taken."""
    if tile.role is Role.BACK:
        return view.text[:-1]
    if tile.role is Role.WORD:
        return f"{view.text[: word_start(view.text)]}{tile.label} "
    return view.text + (tile.key.removeprefix("key:") if tile.role is Role.CHARACTER else "")


def _offered(prediction: "Prediction", begun: str) -> list["Word"]:
    """An ending takes the place of its first word, so that no wish has two shortcuts."""
    words = [word for word in prediction.words if word.text != begun]
    if ending := prediction.ending:
        others = [word for word in words if not ending.text.startswith(f"{word.text} ")]
        displaced = sum(word.probability for word in words if word not in others)
        if ending.probability >= ENDING_SHARE * displaced:
            words = [ending, *others]
    return words[:WORD_SLOTS]


def _blanks(words: int) -> Iterator[Choice]:
    for slot in range(words, WORD_SLOTS):
        yield Choice(ShownTile(f"blank:{slot}", "", Role.BLANK), None)


@cache
def _key(symbol: str, space: str) -> ShownTile:
    return ShownTile(f"key:{symbol}", space if symbol == " " else symbol, Role.CHARACTER)
