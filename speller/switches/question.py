"""A caregiver's question: an answer with its probability, or none. Never a guess."""

from collections.abc import Sequence

from speller.errors import SpellerError
from speller.menus.tree import Tile
from speller.switches.bayes_filter import BayesFilter, observed
from speller.switches.pages import END, HOME, Choice, Page, shown
from speller.switches.switch import Layout, Meaning, Outcome, Probabilities, Role, ShownTile

MOST_ANSWERS = 6
# The first belief that the patient answers at all. It gives even odds against the idle mode CHANCE,
# so a drifting signal is as unlikely to give an answer as an answer is to be wrong.
ANSWERING = 0.2
CALLING = 0.02
CALL = "help" + END


class QuestionSwitch:
    """Ends with its first outcome: an answer, no answer, or a call for help."""

    def __init__(
        self,
        question: str,
        answers: Sequence[str],
        bayes_filter: BayesFilter,
        call: Tile,
        most_trials: int,
    ) -> None:
        self._question = question
        self._call = call
        self._most_trials = most_trials
        self._page = _page(question, _checked(answers), call)
        self._filter = bayes_filter
        self._begin()

    def step(self, probabilities: Probabilities | None) -> Outcome | None:
        """Take in one trial done on `view`. None is a trial that gave no evidence."""
        self._trials += 1
        observation = observed(probabilities, self._filter.classes)
        if observation is not None and (chosen := self._filter.update(observation)):
            return self._finish(*chosen)
        if self._trials >= self._most_trials:
            return self._finish(None, None)
        self.view = self._filter.deal(self._page)
        return None

    def press(self, key: str) -> Outcome | None:
        """Answer by hand."""
        return self._finish(self._page.destination(key), None)

    def _begin(self) -> None:
        self._trials = 0
        self._filter.begin(self._page.shares, ANSWERING)
        self.view = self._filter.deal(self._page)

    def _finish(self, address: str | None, probability: float | None) -> Outcome:
        tile = None
        if address is None:
            meaning, text = Meaning.NO_ANSWER, ""
        elif address == CALL:
            meaning, text, tile = Meaning.CALL, self._call.message, self._call
        else:
            meaning, text = Meaning.ANSWER, self._page.offered[address].tile.label
        hindsight = self._filter.hindsight(address) if address and probability else None
        outcome = Outcome(meaning, text, probability, self._trials, tile, self._question, hindsight)
        self._begin()
        return outcome


def _checked(answers: Sequence[str]) -> list[str]:
    kept = [answer.strip() for answer in answers if answer.strip()]
    if not 2 <= len(kept) <= MOST_ANSWERS:
        raise SpellerError(
            f"A question needs 2 to {MOST_ANSWERS} answers, and this one has {len(kept)}."
            " Add or remove some."
        )
    if len({answer.casefold() for answer in kept}) < len(kept):
        raise SpellerError("Two of the answers are the same. Change or remove one.")
    return kept


def _page(question: str, answers: Sequence[str], call: Tile) -> Page:
    share = (1 - CALLING) / len(answers)
    choices = [
        Choice(ShownTile(f"answer:{n}", answer, Role.MESSAGE, says=answer), f"{n}{END}", share)
        for n, answer in enumerate(answers)
    ]
    choices.append(Choice(shown(call, Role.HELP), CALL, CALLING))
    return Page(HOME, HOME, Layout.QUESTION, (question,), tuple(choices))
