"""What the person is choosing among: their menus and keyboard, or a caregiver's question.

It outlives pauses and faults, so the belief does too. It is a `Switch`.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from drivers.recording import REST
from speller.bedside.prediction import PredictorBuilder
from speller.bedside.surroundings import Surroundings
from speller.language.text import normalise
from speller.menus.starter import starter_menus
from speller.menus.tree import Action, MenuSet
from speller.models.model import ModelCard
from speller.profiles.profile import DraftStore
from speller.switches.keyboard import LoadLanguage
from speller.switches.making import make_question, make_switch
from speller.switches.menu_switch import MenuSwitch
from speller.switches.switch import (
    Activity,
    Draft,
    Meaning,
    Options,
    Outcome,
    Probabilities,
    Switch,
    View,
)
from speller.switches.unfolding import labels_in

KEYBOARD_AFTER_QUESTION = 0.5  # its weight in the prior, against 1 for all the rest
_ASLEEP = (Activity.STANDBY, Activity.PAUSED)


class Switchboard:
    """Hands each trial to the question if there is one, and else to the menu switch."""

    def __init__(self, surroundings: Surroundings) -> None:
        profile, troubles = surroundings.profile, surroundings.troubles
        self._profile, self._troubles, self._random = profile, troubles, surroundings.random
        self._imposed: tuple[Options | None, LoadLanguage | None] = (None, None)
        self.menus = starter_menus(profile.settings.language)
        with troubles.guarding("menus", "The starter menus are shown instead."):
            self.menus = profile.menus.load()
        self.messages = frozenset(self.menus.messages())
        self.prediction = PredictorBuilder(surroundings, self.menus)
        self.question: Switch | None = None
        self.open_question = ""  # is answered from the menus or on the keyboard
        self.just_asked = False  # no trial has been done since
        self._unfinished = ""  # the sentence that the open question broke in on
        self._make_question: Callable[[], Switch] | None = None
        self.edited = False  # a change waits for the message to be finished
        self.changes = 0  # counted, for whoever else follows the history
        self._classes: tuple[str, ...] = (*profile.settings.tasks, REST)
        self._card: ModelCard | None = None
        self._menus_wait = False
        self._drafts, self._kept = profile.drafts, Draft()
        self.menu_switch = self._new_menu_switch(self._recall_draft())

    @property
    def view(self) -> View:
        """The question's view if one is being asked, or else that of the menus."""
        return self._switch.view

    def step(self, probabilities: Probabilities | None) -> Outcome | None:
        """Take in one trial's probabilities, and return any outcome."""
        self.just_asked = False
        return self._after(self._switch.step(probabilities))

    def press(self, key: str) -> Outcome | None:
        """Choose the tile `key` by hand, and return any outcome."""
        self.prediction.prepare()
        return self._after(self._switch.press(key))

    def listen_to(self, card: ModelCard, *, stand_in: bool) -> None:
        """Expect trials from this model. A stand-in gets their own belief and draft."""
        self.prediction.prepare()
        self._turn_to(card, self._profile.stand_in_drafts if stand_in else self._profile.drafts)

    def leave_stand_in(self) -> None:
        """Go back to the person's own draft."""
        self._turn_to(self._card, self._profile.drafts)

    def ask(self, question: str, answers: Sequence[str] | None, trial_s: float) -> None:
        """Put a closed question. `trial_s` turns its time limit into a number of trials."""
        settings = self._profile.settings
        self._make_question = lambda: make_question(
            question,
            answers,
            self._classes,
            self.options,
            kind=settings.choosing.switch,
            most_trials=max(1, round(settings.choosing.question_minutes * 60 / trial_s)),
            call=next((tile for tile in self.menus.tiles() if tile.action is Action.CALL), None),
            seed=self._random.getrandbits(63),
        )
        self.question = self._make_question()
        self._expect_reply("")

    def ask_openly(self, question: str) -> None:
        """The next message is the reply. No evidence from before the question counts for it."""
        begun = self.menu_switch.draft.text.strip()
        self.question, self._unfinished = None, begun if " " in begun else ""
        self._expect_reply(question)
        self.prediction.prepare()
        self.menu_switch.invite()
        self.update()

    def stop_asking(self) -> None:
        """Withdraw the question, of either kind."""
        self.question = None
        self._expect_reply("")

    def change(self, menus: MenuSet | None = None) -> None:
        """Note a change of menus, settings, words or history, to apply between messages."""
        differ = menus is not None and menus != self.menus
        self._menus_wait = differ or (self.edited and self._menus_wait)
        if menus:
            self._troubles.clear("menus")
        self.menus = menus or self.menus
        self.messages = frozenset(self.menus.messages())
        self.prediction.relearn(self.menus)
        self.edited = True
        self.changes += 1

    @property
    def edits_wait(self) -> bool:
        """Whether someone has changed the menus or the way of choosing, and cannot see it yet."""
        waiting = self.edited and not self.between_messages
        return waiting and (self._menus_wait or self._made_with != self._choices())

    @property
    def update_is_due(self) -> bool:
        """Whether a change is waiting, and no message is under way."""
        return self.edited and self.between_messages

    @property
    def between_messages(self) -> bool:
        """Whether the patient has put no effort into a message or an answer yet."""
        return not self.question and self.menu_switch.between_messages

    def update(self) -> None:
        """Begin the message again with every change in force. The draft stays."""
        self.edited = False
        if self._made_with == self._choices():
            self.menu_switch.replace(self.menus, self._expected_uses())
        else:
            self.menu_switch = self._new_menu_switch(self.menu_switch.draft)

    def start_again(self) -> None:
        """Go home with an empty keyboard, and no question."""
        self.stop_asking()
        self.menu_switch.discard_draft()
        self.menu_switch.invite()
        self.update()

    def impose(self, options: Options, language: LoadLanguage | None = None) -> None:
        """For a rehearsal: use these in place of the person's settings and prediction."""
        self._imposed = (options, language)
        self.menu_switch = self._new_menu_switch(self.menu_switch.draft)

    @property
    def options(self) -> Options:
        """The options that the next switch will be made with."""
        settings = self._profile.settings
        own = settings.options_with(self._card.score) if self._card else settings.switch_options
        return self._imposed[0] or own

    @property
    def _switch(self) -> Switch:
        return self.question or self.menu_switch

    def _after(self, outcome: Outcome | None) -> Outcome | None:
        if outcome:
            self.question = None
        if outcome and self.open_question and self._is_reply(outcome):
            outcome = replace(outcome, question=self.open_question)
            self._expect_reply("")
        elif self.open_question and self.menu_switch.activity in _ASLEEP:
            self._expect_reply("")  # or words said hours later would pass for the reply
        return outcome

    def _is_reply(self, outcome: Outcome) -> bool:
        """Whether it answers the open question: a call or an earlier sentence does not."""
        if outcome.meaning is not Meaning.MESSAGE:
            return False
        if outcome.tile or not self._unfinished:
            return True
        unfinished, self._unfinished = self._unfinished, ""
        code = self.options.language
        begun, said = (
            normalise(text, code).replace(" ", "") for text in (unfinished, outcome.text)
        )
        return not said.startswith(begun)

    def _expect_reply(self, question: str) -> None:
        self.open_question, self.just_asked = question, bool(question)
        self.prediction.follow(question, stand_in=self._drafts is not self._profile.drafts)

    def _expected_uses(self) -> Counter[str]:
        """A reply to an open question is more often spelled than other messages are."""
        uses = self.uses()
        if self.open_question:
            tiles = [*self.menus.tiles(), *labels_in(self.options.language).essential_tiles]
            weight = sum(tile.priority for tile in tiles if tile.speaks) + uses.total()
            doors = (tile.id for tile in tiles if tile.action is Action.KEYBOARD)
            uses.update(dict.fromkeys(doors, round(KEYBOARD_AFTER_QUESTION * weight)))
        return uses

    def _turn_to(self, card: ModelCard | None, drafts: DraftStore) -> None:
        if card == self._card and drafts is self._drafts:
            return
        self.keep_draft()
        asleep = None if self._card else self.menu_switch.asleep  # connecting must not end a pause
        same_hands, self._card, self._drafts = drafts is self._drafts, card, drafts
        self._classes = card.recipe.classes if card else self._classes
        self.prediction.follow(self.open_question, stand_in=drafts is not self._profile.drafts)
        self.menu_switch = self._new_menu_switch(self._kept if same_hands else self._recall_draft())
        if asleep:
            self.menu_switch.sleep(asleep)
        if self.question and self._make_question:
            self.question = self._make_question()

    def _recall_draft(self) -> Draft:
        self._kept = Draft()
        with self._troubles.guarding("draft"):
            self._kept = self._drafts.load()
        return self._kept

    def keep_draft(self) -> None:
        """Save the draft if it changed. `step` does not, so tiles never wait for a disk."""
        if self.menu_switch.draft != self._kept:
            self._kept = self.menu_switch.draft
            with self._troubles.guarding("draft", "The unfinished sentence is not being saved."):
                self._drafts.save(self._kept)

    def _choices(self) -> object:
        return self._profile.settings.choosing.switch, self.options

    def uses(self) -> Counter[str]:
        """How often each tile was said lately, by id; empty if the history cannot be read."""
        try:
            return self._profile.history.use_counts()
        except Exception as error:
            self._troubles.note("history", error)
            return Counter()

    def _new_menu_switch(self, draft: Draft) -> MenuSwitch:
        settings = self._profile.settings
        self._made_with, self.edited = self._choices(), False
        return make_switch(
            settings.choosing.switch,
            self.menus,
            self._classes,
            self.options,
            uses=self._expected_uses(),
            language=self._imposed[1] or self.prediction.model,
            draft=draft,
            seed=self._random.getrandbits(63),
        )
