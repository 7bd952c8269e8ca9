"""A person's language model, built on another thread so that the window never waits for it."""

from concurrent.futures import Future, ThreadPoolExecutor
from typing import TYPE_CHECKING

from speller.bedside.surroundings import Surroundings
from speller.language.neural import installation
from speller.language.neural.prompt import RECENT_EXCHANGES, Exchange
from speller.menus.tree import MenuSet
from speller.switches.keyboard import texts_behind
from speller.switches.switch import Layout, View

if TYPE_CHECKING:
    from speller.language.model import LanguageModel
    from speller.language.neural.background import NeuralWorker
    from speller.language.predictor import Predictor

WITHOUT_NEURAL = "The keyboard carries on with its built-in prediction."
KEYBOARD_NEXT = 0.1  # the assumed chance of going from a menu to the keyboard, to look ahead
COUNTED_AHEAD = 6  # texts


class PredictorBuilder:
    """Builds the keyboard's `Predictor` from what is stored, so deleted text is forgotten.

    The neural model is included while it is installed, if it helps in the person's language.
    """

    def __init__(self, surroundings: Surroundings, menus: MenuSet) -> None:
        self._profile, self._troubles = surroundings.profile, surroundings.troubles
        self._live, self._menus = surroundings.live, menus
        self.neural: NeuralWorker | None = None
        self._neural_allowed = True
        self._neural_stamp: int | None = None
        self._question, self._stand_in = "", False
        self._builder = ThreadPoolExecutor(1, "language")
        self._model: Future[Predictor] | None = None
        self._counted: LanguageModel | None = None
        self._on_keyboard: Predictor | None = None  # a sentence ends with the model it began with
        self._looked_at: tuple[object, object] = (None, None)
        self._ahead: list[str] = []  # the texts still to be predicted, the likeliest last

    def prepare(self) -> "Future[Predictor]":
        """Start building, unless that is done."""
        self._model = self._model or self._builder.submit(self._build)
        return self._model

    def model(self) -> "Predictor":
        """Wait for the predictor. The keyboard asks for it once a message."""
        self._on_keyboard = self.prepare().result()
        return self._on_keyboard

    def relearn(self, menus: MenuSet) -> None:
        """Rebuild the predictor, because the menus, words or history have changed."""
        outdated, self._model, self._menus = self._model, None, menus
        if outdated:
            outdated.cancel()
            self.prepare()

    def follow(self, question: str, *, stand_in: bool) -> None:
        """Expect a reply to `question`, if there is one, from the person or from a stand-in."""
        if (question, stand_in) != (self._question, self._stand_in):
            self._question, self._stand_in = question, stand_in
            self.relearn(self._menus)

    def allow_neural(self, allowed: bool) -> None:
        """Use the neural model or not. Once it is off, its files can be deleted."""
        self._neural_allowed = allowed
        if not allowed:
            self._builder.submit(self._choose_neural, None).result()
        self.relearn(self._menus)

    def look_ahead(self, view: View, draft: str) -> None:
        """Have the pages that may follow `view` predicted while the patient does the task."""
        typing, built = view.layout is Layout.KEYBOARD, self._model
        latest = built.result() if built and built.done() and not built.exception() else None
        if (model := self._on_keyboard if typing else latest) is None:
            return
        if self._looked_at != (model, view):
            self._looked_at = (model, view)
            typable = "".join(symbol for symbol in draft if symbol in model.symbols)
            from_menu = dict.fromkeys(["", typable], KEYBOARD_NEXT)
            self._plan(model, texts_behind(view) if typing else from_menu)
        elif self._ahead:  # one in each frame, after the frame that shows the view
            model.predict(self._ahead.pop())

    def close(self) -> None:
        """Stop its threads, and the neural model's process."""
        self._builder.shutdown(cancel_futures=True)
        self._choose_neural(None)

    def _plan(self, model: "Predictor", chances: dict[str, float]) -> None:
        """The neural model has a process of its own. The counted one only fills its caches."""
        from speller.language.neural.background import NeuralPredictor

        self._ahead = []
        if isinstance(model, NeuralPredictor):
            model.look_ahead(chances)
        elif self._live:
            self._ahead = sorted(chances, key=chances.__getitem__)[-COUNTED_AHEAD:]

    def _build(self) -> "Predictor":
        from speller.language.model import LanguageModel
        from speller.language.neural.mixture import WEIGHTS

        code, recent = self._profile.settings.language, []
        own: tuple[str, list[str], tuple[str, ...]] = (code, [], ())
        wanted = self._neural_allowed and code in WEIGHTS
        self._choose_neural(installation.installed_at() if wanted else None)
        with self._troubles.guarding("prediction", "The keyboard lacks this person's own words."):
            own = self._profile.own_language(self._menus.messages())
            said = self._profile.history.latest_said(RECENT_EXCHANGES, stand_in=self._stand_in)
            recent = [Exchange(entry.question, entry.text) for entry in said]
        if self._counted is None or self._counted.own_text != (own[0], tuple(own[1]), own[2]):
            self._counted = LanguageModel(*own)
        if self.neural and not self.neural.failed:
            self._troubles.clear("neural model")  # if it was too slow, it gets another try
        if self.neural and own[0] in WEIGHTS:
            return self.neural.predictor(self._counted, recent, self._question)
        return self._counted.replying_to(self._question)

    def _choose_neural(self, stamp: int | None) -> None:
        """Run the installation that has this stamp, or none."""
        if stamp == self._neural_stamp:
            return
        outdated, self.neural, self._neural_stamp = self.neural, None, stamp
        if outdated:
            outdated.close()
        self._troubles.clear("neural model")
        if stamp is not None:
            from speller.language.neural.background import NeuralWorker

            try:
                self.neural = NeuralWorker(self._report, awaited=not self._live)
            except OSError as error:
                self._report(error)

    def _report(self, error: Exception) -> None:
        self._troubles.note("neural model", error, WITHOUT_NEURAL)
