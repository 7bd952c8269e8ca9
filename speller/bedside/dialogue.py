"""What the person is choosing among: their menus and keyboard, or a caregiver's question.

It outlives pauses and faults, so the belief does too. It is a `Switch`.
"""

from collections import Counter
from collections.abc import Callable, Sequence

from drivers.recording import REST
from speller.bedside.prediction import Prediction
from speller.bedside.troubles import Troubles
from speller.menus.starter import starter_menus
from speller.menus.tree import Action, MenuSet
from speller.profiles.drafts import KeptDraft
from speller.profiles.profile import Profile
from speller.switches.conversation import Conversation
from speller.switches.making import make_question, make_switch
from speller.switches.switch import Draft, Outcome, Probabilities, Switch, View


class Dialogue:
    def __init__(self, profile: Profile, troubles: Troubles) -> None:
        self._profile, self._troubles = profile, troubles
        self.menus, self._kept = starter_menus(profile.settings.language), KeptDraft()
        with troubles.guarding("menus", "The starter menus are shown instead."):
            self.menus = profile.menus.load()
        with troubles.guarding("draft"):
            self._kept = profile.drafts.load()
        self.messages = frozenset(self.menus.messages())
        self.prediction = Prediction(profile, self.menus, troubles)
        self.question: Switch | None = None
        self._make_question: Callable[[], Switch] | None = None
        self.edited = False  # a change waits for the message to be finished
        self._classes: tuple[str, ...] = (*profile.settings.tasks, REST)
        self._stand_in = self._kept.by_stand_in
        self.conversation = self._new_conversation(self._kept.draft)

    @property
    def view(self) -> View:
        return self._switch.view

    def step(self, probabilities: Probabilities | None) -> Outcome | None:
        return self._after(self._switch.step(probabilities))

    def press(self, key: str) -> Outcome | None:
        self.prediction.prepare()
        return self._after(self._switch.press(key))

    def listen_to(self, classes: Sequence[str], *, stand_in: bool) -> None:
        """Whose trials come next. No evidence or letter of a stand-in's is left to the person."""
        self.prediction.prepare()
        if (tuple(classes), stand_in) != (self._classes, self._stand_in):
            inherited = self._kept.by_stand_in and not stand_in
            self._classes, self._stand_in = tuple(classes), stand_in
            self.conversation = self._new_conversation(Draft() if inherited else self._kept.draft)
            if self.question and self._make_question:
                self.question = self._make_question()
            self._keep_draft()

    def ask(self, question: str, answers: Sequence[str] | None, trial_s: float) -> None:
        settings = self._profile.settings
        self._make_question = lambda: make_question(
            question,
            answers,
            self._classes,
            settings.switch_options,
            kind=settings.choosing.switch,
            most_trials=max(1, round(settings.choosing.question_minutes * 60 / trial_s)),
            call=next((tile for tile in self.menus.tiles() if tile.action is Action.CALL), None),
        )
        self.question = self._make_question()

    def change(self, menus: MenuSet | None = None) -> None:
        """The menus, the settings, the person's words or the history have changed."""
        self.menus = menus or self.menus
        self.messages = frozenset(self.menus.messages())
        self.prediction.relearn(self.menus)
        self.edited = True

    @property
    def update_is_due(self) -> bool:
        return self.edited and not self.question and self.conversation.between_messages

    def update(self) -> None:
        """Begin the message again with every change in force. The draft stays."""
        self.edited = False
        if self._made_with == self._choices():
            self.conversation.replace(self.menus, self.uses())
        else:
            self.conversation = self._new_conversation(self.conversation.draft)

    def start_again(self) -> None:
        """Go home with an empty keyboard, and no question."""
        self.question = None
        self.conversation.discard_draft()
        self.update()
        self._keep_draft()

    @property
    def _switch(self) -> Switch:
        return self.question or self.conversation

    def _after(self, outcome: Outcome | None) -> Outcome | None:
        if outcome:
            self.question = None
        self._keep_draft()
        return outcome

    def _keep_draft(self) -> None:
        draft = self.conversation.draft
        if draft != self._kept.draft:
            self._kept = KeptDraft(draft, self._stand_in)
            with self._troubles.guarding("draft", "The unfinished sentence is not being saved."):
                self._profile.drafts.save(self._kept)

    def _choices(self) -> object:
        return self._profile.settings.choosing.switch, self._profile.settings.switch_options

    def uses(self) -> Counter[str]:
        try:
            return self._profile.history.use_counts()
        except Exception as error:
            self._troubles.note("history", error)
            return Counter()

    def _new_conversation(self, draft: Draft) -> Conversation:
        settings = self._profile.settings
        self._made_with, self.edited = self._choices(), False
        return make_switch(
            settings.choosing.switch,
            self.menus,
            self._classes,
            settings.switch_options,
            uses=self.uses(),
            language=self.prediction.model,
            draft=draft,
        )
