"""The pooled switch: the view follows one belief over all that can be said."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import lru_cache

import numpy as np

from speller.switches import drafts
from speller.switches.bayes_filter import BayesFilter, Observation
from speller.switches.belief import Belief
from speller.switches.dealing import answers_of
from speller.switches.menu_switch import ASLEEP, STANDBY_AFTER, WAKING, MenuSwitch
from speller.switches.pages import HOME, Page
from speller.switches.patient_model import AFTER_MESSAGE
from speller.switches.switch import Activity, Layout

# The belief that the patient is talking: below which a trial is quiet, and which ends the quiet.
QUIET = 0.1
TALKING = 0.7
STIR = 1.5  # a quiet trial that raises that belief by this factor may be a message's first
STIRRING = 6  # quiet trials, after which a screen that woke by chance dims again

# The view turns to a page that holds this much of the belief, and leaves one that holds less.
OPENING = 0.58
CLOSING = 0.45
HELP_HOLDS_THE_VIEW = 0.3

UNFINISHED = 0.5  # the belief that one who left a sentence to rest comes back to it
SETTLED = 24  # characters back, from where other spellings are no longer told apart
DELETED = 0.01  # the belief left to a character that was deleted by hand


class PooledSwitch(MenuSwitch):
    """Nothing is committed until a message is spoken, so a wrong turn needs no undo."""

    @property
    def stale(self) -> bool:
        return self._filter.patient.stale

    @property
    def sure_text(self) -> str:
        return self._sure if self.draft.text else self.view.sure_text

    def hide_guess(self) -> None:
        if self.view.doubted:
            self._page = self._in_full(self.tree.keyboard.address + self.view.sure_text)
            self._show()

    @property
    def _belief(self) -> Belief:
        return self._filter.belief

    @property
    def _shut(self) -> bool:
        return self._asleep is Activity.PAUSED

    def _prepare(self, rng: np.random.Generator) -> None:
        answers = answers_of(self._classes, with_rest=self._options.rest_answers)
        self._filter = BayesFilter(self._classes, answers, self._options, rng, expects_talk=True)
        self._sure = ""  # the text that a hand typed, or that the patient's trials made sure
        self._rouse()

    def _forget(self) -> None:
        self._filter.begin(self.tree.priors)
        self._grown: set[str] = set()  # the keyboard's addresses that the belief has split
        self._merged: set[str] = set()  # those of them that it has merged again
        self._next_steps = lru_cache(maxsize=16)(self.tree.keyboard.next_steps)
        self._full_page: Page | None = None
        kept = drafts.shared_start(self._sure, self.draft.text)
        self._sure = max(kept, drafts.sure_text(self.draft), key=len)
        if self.draft.text and self._asleep:
            self._belief.set_share(self.tree.keyboard.address, UNFINISHED)

    def _doze(self) -> None:
        if self._shut:
            self._filter.assume(ASLEEP)
        else:  # the belief that they are not talking has been earned, and stays
            self._turn_to(self.tree.page(HOME))

    def _rouse(self) -> None:
        self._filter.assume(AFTER_MESSAGE)

    def _hindsight(self, address: str) -> Callable[[], Mapping[float, str]]:
        return self._filter.hindsight(address)

    def _show(self) -> None:
        page = self.tree.standby if self._shut else self._page
        self.view = self._filter.deal(page, dimmed=self._asleep is not None)
        if page.text:
            self._sure = self._sure_part(page.text)
            self.view = replace(self.view, doubted=len(page.text) - len(self._sure))

    def _sure_part(self, text: str) -> str:
        """It grows only while someone seems to be talking, so never by prediction alone."""
        address, under = self.tree.keyboard.address, self._belief.under
        sure = len(drafts.shared_start(self._sure, text))
        while sure < len(text) and self._filter.talking > TALKING:
            if under(address + text[: sure + 1]) < drafts.MEANT * under(address):
                break
            sure += 1
        return text[:sure]

    def _update(self, observation: Observation) -> tuple[str, float] | None:
        before = self._filter.talking
        if chosen := self._filter.update(observation):
            return chosen
        talking = self._filter.talking
        if not self._asleep:
            self._quiet_trials = 0 if talking > TALKING else self._quiet_trials + (talking < QUIET)
        elif talking >= WAKING[self._asleep]:
            self._wake()
            self._quiet_trials = STANDBY_AFTER - STIRRING
        if not self._asleep:
            self._follow()
        if talking < min(QUIET, STIR * before) and self._page.address == HOME:
            self._trials = 0
        return None

    def _follow(self) -> None:
        calling = self._belief.under(self.tree.call_address)
        if calling > HELP_HOLDS_THE_VIEW:
            return
        page = self._page
        while page.address != HOME and self._belief.under(page.address) < CLOSING * (1 - calling):
            page = self._open(page.parent)
        while deeper := self._leading_child(page):
            page = self._open(deeper)
        if page.text and self._filter.talking < WAKING[Activity.STANDBY]:
            # The keys go back with the text, so that they mean what they seem to. The belief
            # and the draft keep the doubtful end.
            self._page = self._in_full(self.tree.keyboard.address + self._sure_part(page.text))
        else:
            self._turn_to(page)

    def _leading_child(self, page: Page) -> str | None:
        return next((at for at in page.children if self._belief.under(at) >= OPENING), None)

    def _go(self, address: str) -> None:
        keyboard = self.tree.keyboard
        self._filter.forget_trials()
        if self._page.layout is Layout.KEYBOARD and address.startswith(keyboard.address):
            if address == self._page.parent:
                self._belief.set_share(self._page.address, DELETED, within=address)
            page = self._open(address)
            self._sure = page.text
        else:
            self._put_draft_away(address)
            self._forget()
            resumed = keyboard.typable(self.draft.text) if address == keyboard.address else ""
            page = self._open(address + resumed)
        self._belief.set_share(address, drafts.SURE)
        self._turn_to(page)

    def _turn_to(self, page: Page) -> None:
        typing = page.layout is Layout.KEYBOARD
        self._page = self._in_full(page.address) if typing else page
        self._put_draft_away(page.address)
        for length in range(len(page.text) - SETTLED):
            self._merge(self.tree.keyboard.address + page.text[: length + 1])
        meant = typing and self._belief.under(self.tree.keyboard.address) >= drafts.MEANT
        if meant or drafts.grows(self.draft, page.text):
            self.draft = drafts.draft_on(page, self._belief)

    def _put_draft_away(self, going_to: str) -> None:
        keyboard = self.tree.keyboard.address
        if self.draft.showing and not going_to.startswith(keyboard):
            self.draft = drafts.put_away(self.draft)
            self._belief.set_share(
                keyboard + self.draft.text[:1], drafts.WANTED_AGAIN, within=keyboard
            )

    def _open(self, address: str) -> Page:
        """The page at `address`. On the keyboard, the belief grows to meet it."""
        if not address.startswith(self.tree.keyboard.address):
            return self.tree.page(address)
        if not self._grown:
            self._recall_draft()
        grown = len(address)
        while grown > len(self.tree.keyboard.address) and address[:grown] not in self._grown:
            grown -= 1
        for length in range(grown, len(address) + 1):
            self._grow(address[:length])
        return self._next_steps(address)

    def _grow(self, address: str) -> None:
        if address not in self._grown or address in self._merged:
            self._grown.add(address)
            self._merged.discard(address)
            self._belief.split(address, self._next_steps(address).shares)

    def _merge(self, typed: str) -> None:
        """Merge the alternatives to that last character, so that a long sentence stays quick."""
        if (before := typed[:-1]) not in self._merged:
            self._belief.merge(before, but=typed)
            lost = {at for at in self._grown if at.startswith(before) and not at.startswith(typed)}
            self._grown -= lost - {before}
            self._merged = self._merged - lost | {before}

    def _in_full(self, address: str) -> Page:
        """The keyboard's page as it is shown. The belief grows to meet its words and Say."""
        if self._full_page is None or self._full_page.address != address:
            self._full_page = self.tree.keyboard.page(address)
            self._merged.discard(address)
            self._belief.split(address, self._full_page.shares)
        return self._full_page

    def _recall_draft(self) -> None:
        keyboard = self.tree.keyboard
        draft = replace(self.draft, text=keyboard.typable(self.draft.text))
        for text, belief in drafts.beliefs_in(draft):
            before = keyboard.address + text[:-1]
            self._grow(before)
            self._belief.set_share(keyboard.address + text, belief, within=before)
