"""Neural prediction off the caller's thread and ahead of need, with the counted model in reserve.

The network runs in a process of its own. So it never holds the window's interpreter lock, its
crash ends no conversation, and its memory comes back when it is removed.
"""

import heapq
import multiprocessing
import signal
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from speller.errors import SpellerError
from speller.language.model import LanguageModel, OwnText
from speller.language.neural import installation
from speller.language.neural.mixture import MixedModel
from speller.language.neural.prompt import Exchange, write_prompt
from speller.language.predictor import Prediction
from speller.language.text import word_start

if TYPE_CHECKING:
    from speller.language.neural.characters import CharacterModel

PATIENCE_S = 0.6  # the longest that one view waits for the network
FIRST_PATIENCE_S = 1.5  # if a message opens on the keyboard, with its prompt still to be read
LATE_VIEWS = 3  # in one message, after which no view waits
SILENT_S = 60.0  # after which the network's process is taken to hang
PAGES_AHEAD = 30
LEAST_AHEAD = 0.015  # the belief in a text that is worth predicting in advance

_TOO_SLOW = "The neural model is too slow just now. Close other programs."


class _Setting(NamedTuple):
    """Whose message is predicted, and what came before it."""

    own: OwnText
    question: str
    prompt: str


class _Request(NamedTuple):
    text: str
    offers: bool


class _Engine:
    """Answers requests where the network is. It loads on the first, and keeps its last setting."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._own: OwnText | None = None
        self._characters: CharacterModel | None = None

    def answer(self, setting: _Setting | None, request: _Request) -> Prediction:
        if setting:
            self._take(setting)
        return (self._mixed.predict if request.offers else self._mixed.following)(request.text)

    def stop(self) -> None:
        """There is no process to end."""

    def _take(self, setting: _Setting) -> None:
        if setting.own != self._own:
            self._own, self._counted = setting.own, LanguageModel(*setting.own)
        if self._characters is None or self._characters.language != self._counted.language:
            installation.require_extra()
            installation.verify(self._folder)
            from speller.language.neural.characters import CharacterModel
            from speller.language.neural.network import Network

            self._characters = CharacterModel(
                Network(self._folder / installation.GRAPH),
                self._folder / installation.TOKENIZER,
                self._counted.language,
            )
        self._mixed = MixedModel(
            self._counted.replying_to(setting.question), self._characters, setting.prompt
        )


class _EngineApart:
    """An `_Engine` in a process that ends when this one does."""

    def __init__(self, folder: Path) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, there = context.Pipe()
        self._process = context.Process(target=_serve, args=(there, folder), daemon=True)
        self._process.start()
        there.close()

    def answer(self, setting: _Setting | None, request: _Request) -> Prediction:
        try:
            self._pipe.send((setting, request))
            answer = self._pipe.recv() if self._pipe.poll(SILENT_S) else None
        except (EOFError, OSError):
            answer = None
        if isinstance(answer, Prediction):
            return answer
        raise answer or SpellerError(
            "The neural model has stopped, maybe for lack of memory. Close other programs, and "
            "start Speller again."
        )

    def stop(self) -> None:
        self._process.kill()
        self._process.join()


def _serve(pipe: Connection, folder: Path) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    engine = _Engine(folder)
    with suppress(EOFError, ConnectionError):  # the parent has gone
        while True:
            asked = pipe.recv()
            try:
                pipe.send(engine.answer(*asked))
            except Exception as error:
                pipe.send(error if isinstance(error, SpellerError) else RuntimeError(repr(error)))


class NeuralWorker:
    """The installed network, and the one thread that talks to it.

    `report` is told why the counted model has taken over, on any thread. An `awaited` worker is
    for runs without a window: it works only on demand, in this process, and is never late, so
    the same requests get the same answers.
    """

    def __init__(self, report: Callable[[Exception], object], *, awaited: bool = False) -> None:
        self.report, self.awaited = report, awaited
        self.loaded = False
        self.failed = False
        self._engine = (_Engine if awaited else _EngineApart)(installation.model_folder())
        self._thread = ThreadPoolExecutor(1, "neural")
        self._setting: _Setting | None = None
        self._latest = object()

    def predictor(
        self, counted: LanguageModel, recent: Sequence[Exchange] = (), question: str = ""
    ) -> "NeuralPredictor":
        """For the message that follows the `recent` ones, and replies to `question` if given."""
        prompt = write_prompt(counted.language.code, recent, question)
        setting = _Setting(counted.own_text, question, prompt)
        return NeuralPredictor(self, counted.replying_to(question), setting)

    def close(self) -> None:
        """Stop the network. Its predictors carry on with the counted model."""
        self.failed = True
        self._engine.stop()
        self._thread.shutdown(cancel_futures=True)

    def begin(self, work: Callable[[Callable[[], bool]], object]) -> "Future[object]":
        """Do `work(wanted)` next. Earlier work is no longer `wanted()`, and should return."""
        self._latest = this = object()
        return self._thread.submit(self._guarded, work, lambda: self._latest is this)

    def _guarded(
        self, work: Callable[[Callable[[], bool]], object], wanted: Callable[[], bool]
    ) -> None:
        try:
            if not self.failed:
                work(wanted)
        except Exception as error:
            if not self.failed:
                self.failed = True
                self._engine.stop()
                self.report(error)

    def answer(self, setting: _Setting, request: _Request) -> Prediction:
        """Ask the network. Call it only from work that was passed to `begin`."""
        changed, self._setting = setting is not self._setting, setting
        answer = self._engine.answer(setting if changed else None, request)
        self.loaded = True
        return answer


class NeuralPredictor:
    """A `Predictor` for one message. Where the network is late, the counted model answers.

    A text keeps the first answer that it was given, so that the keyboard's shares stay put.
    """

    def __init__(self, worker: NeuralWorker, counted: LanguageModel, setting: _Setting) -> None:
        self.language, self.symbols = counted.language, counted.symbols
        self._worker, self._counted, self._setting = worker, counted, setting
        self._answers: dict[_Request, Prediction] = {}
        self._patience_s = FIRST_PATIENCE_S
        self._late_views = 0

    def following(self, text: str) -> Prediction:
        """What follows `text`, without the offers."""
        return self._awaited(_Request(text, False)) or self._answers.setdefault(
            _Request(text, False), self._counted.following(text)
        )

    def predict(self, text: str) -> Prediction:
        """What follows `text`."""
        return self._awaited(_Request(text, True)) or self._counted.predict(text)

    def present(self, text: str) -> str:
        """Typed text as it is shown and spoken."""
        return self._counted.present(text)

    def look_ahead(self, beliefs: Mapping[str, float]) -> "Future[object] | None":
        """A view is showing. Predict, likeliest first, these texts and those that they lead to."""
        self._patience_s = PATIENCE_S if self._late_views < LATE_VIEWS else 0.0
        if self._worker.awaited or self._worker.failed:
            return None
        return self._worker.begin(lambda wanted: self._explore(beliefs, wanted))

    def _awaited(self, request: _Request) -> Prediction | None:
        worker = self._worker
        if request in self._answers or worker.failed:
            return self._answers.get(request)
        if worker.awaited:
            worker.begin(lambda _: self._fetch(request)).result()
        elif worker.loaded and self._patience_s > 0:
            started_s = time.monotonic()
            late = wait([worker.begin(lambda _: self._fetch(request))], self._patience_s).not_done
            self._patience_s = 0.0 if late else self._patience_s - (time.monotonic() - started_s)
            self._late_views += self._patience_s <= 0
            if self._late_views == LATE_VIEWS:
                worker.report(SpellerError(_TOO_SLOW))
        return self._answers.get(request)

    def _fetch(self, request: _Request) -> Prediction:
        if request not in self._answers:
            answer = self._worker.answer(self._setting, request)
            self._answers.setdefault(request, answer)
            self._answers.setdefault(request._replace(offers=False), answer)
        return self._answers[request]

    def _explore(self, beliefs: Mapping[str, float], wanted: Callable[[], bool]) -> None:
        frontier = sorted((-belief, text) for text, belief in beliefs.items())
        seen: set[str] = set()
        while frontier and len(seen) < PAGES_AHEAD and wanted():
            cost, text = heapq.heappop(frontier)
            if text in seen or -cost < LEAST_AHEAD:
                continue
            seen.add(text)
            page = self._fetch(_Request(text, True))
            # A page also needs the texts on the way to it, and the end of each of its offers.
            offers = (*page.words, page.ending) if page.ending else page.words
            needed = [text[:length] for length in range(len(text))]
            for other in needed + [text[: word_start(text)] + word.text for word in offers]:
                if wanted():
                    self._fetch(_Request(other, False))
            shares = -cost * page.characters
            shares[self.symbols.index(" ")] -= cost * page.end * (text[-1:].strip() != "")
            for place in np.flatnonzero(shares >= LEAST_AHEAD):
                heapq.heappush(frontier, (-float(shares[place]), text + self.symbols[place]))
