"""A person's language model, built on another thread so that the window never waits for it."""

from concurrent.futures import Future, ThreadPoolExecutor
from typing import TYPE_CHECKING

from speller.bedside.troubles import Troubles
from speller.menus.tree import MenuSet
from speller.profiles.profile import Profile

if TYPE_CHECKING:
    from speller.language.model import LanguageModel


class Prediction:
    """It is rebuilt from what is stored, so whatever is withdrawn or deleted is forgotten too."""

    def __init__(self, profile: Profile, menus: MenuSet, troubles: Troubles) -> None:
        self._profile, self._menus, self._troubles = profile, menus, troubles
        self._builder = ThreadPoolExecutor(1, "language")
        self._model: Future[LanguageModel] | None = None
        self._built: tuple[object, LanguageModel] | None = None  # and what it was built from

    def prepare(self) -> "Future[LanguageModel]":
        self._model = self._model or self._builder.submit(self._build)
        return self._model

    def model(self) -> "LanguageModel":
        return self.prepare().result()

    def relearn(self, menus: MenuSet) -> None:
        outdated, self._model, self._menus = self._model, None, menus
        if outdated:
            outdated.cancel()
            self.prepare()

    def close(self) -> None:
        self._builder.shutdown(cancel_futures=True)

    def _build(self) -> "LanguageModel":
        from speller.language.model import LanguageModel

        own: tuple[str, list[str], tuple[str, ...]] = (self._profile.settings.language, [], ())
        with self._troubles.guarding("prediction", "The keyboard lacks this person's own words."):
            own = self._profile.own_language(self._menus.messages())
        if self._built is None or self._built[0] != own:
            self._built = (own, LanguageModel(*own))
        return self._built[1]
