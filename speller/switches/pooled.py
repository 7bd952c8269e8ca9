"""The pooled switch: the view follows one belief over all that can be said."""

import numpy as np

from drivers.recording import Floats
from speller.switches.conversation import ASLEEP, WAKING, Conversation
from speller.switches.pages import END, HOME, Page
from speller.switches.pool import Pool
from speller.switches.switch import Draft, Layout

# The belief that the patient is talking: when a message begins, and below which a trial is quiet.
TALKING = 0.7
QUIET = 0.1

# The view turns to a page that holds this much of the belief, and leaves one that holds less.
OPENING = 0.6
CLOSING = 0.45
HELP_HOLDS_THE_VIEW = 0.3

SURE = 0.9999
DRAFT_KEPT = 0.95  # the belief in the keyboard at which its text is the draft
DRAFT_WANTED = 0.85  # that one who comes back to the keyboard wants no new sentence
DOUBTED_CHARACTERS = 12


class PooledSwitch(Conversation):
    """Nothing is committed until a message is spoken, so a wrong turn needs no undo."""

    @property
    def stale(self) -> bool:
        return self._pool.attention.is_stale(self._pool.belief.states)

    def _prepare(self, rng: np.random.Generator) -> None:
        self._pool = Pool(self._classes, self._options, rng)

    def _forget(self) -> None:
        self._pool.begin(self.tree.priors, ASLEEP if self._asleep else TALKING)
        self._pages: dict[str, Page] = {}

    def _doze(self) -> None:
        self._pool.assume(ASLEEP)

    def _show(self) -> None:
        self.view = self._pool.deal(self.tree.standby if self._asleep else self._page)

    def _weigh(self, seen: Floats) -> tuple[str, float] | None:
        if chosen := self._pool.weigh(seen):
            return chosen
        talking = self._pool.talking
        if not self._asleep:
            self._quiet_trials = self._quiet_trials + 1 if talking < QUIET else 0
            self._follow()
        elif talking >= WAKING[self._asleep]:
            self._wake()
        if talking < QUIET and self._page.address == HOME:
            self._trials = 0
        return None

    def _follow(self) -> None:
        under = self._pool.belief.under
        calling = under(self.tree.call.address or END)
        if calling > HELP_HOLDS_THE_VIEW:
            return
        page = self._page
        while page.address != HOME and under(page.address) < CLOSING * (1 - calling):
            page = self._open(page.parent)
        while deeper := self._leading_child(page):
            page = self._open(deeper)
        self._turn_to(page)

    def _leading_child(self, page: Page) -> str | None:
        children = [
            address
            for address, choice in page.offered.items()
            if address.startswith(page.address) and address != page.address and not choice.shortcut
        ]
        owners = self._pool.belief.owners([HOME, *children])
        beliefs = self._pool.belief.totals(owners, len(children) + 1).sum(axis=0)[1:]
        for address, belief in zip(children, beliefs.tolist(), strict=True):
            if belief >= OPENING and not address.endswith(END):
                return address
        return None

    def _go(self, address: str) -> None:
        belief, keyboard = self._pool.belief, self.tree.keyboard.address
        if address == keyboard and self._page.layout is Layout.MENU:
            self._open(keyboard)
            address += self.tree.keyboard.typable(self.draft.text)
            self._page = self._open(address)
            belief.lean(keyboard, SURE)
            if belief.under(address) > OPENING:
                return self._turn_to(self._page)
        if self._page.address.startswith(address) and self._page.address != address:
            belief.lean(self._page.address, 1 - SURE, within=address)
        page = self._open(address)
        belief.lean(address, SURE)
        return self._turn_to(page)

    def _open(self, address: str) -> Page:
        """The page, with the belief split among its tiles."""
        keyboard = self.tree.keyboard.address
        first = address.startswith(keyboard) and keyboard not in self._pages
        start = len(keyboard) if address.startswith(keyboard) else len(address)
        if address not in self._pages:
            for length in range(start, len(address) + 1):
                if address[:length] not in self._pages:
                    page = self._pages[address[:length]] = self.tree.page(address[:length])
                    self._pool.belief.open(page.address, page.shares)
        if first:
            self._recall_draft()
        return self._pages[address]

    def _recall_draft(self) -> None:
        keyboard, draft = self.tree.keyboard, self.draft
        text = keyboard.typable(draft.text)
        beliefs = [*[SURE] * len(text), *draft.beliefs][-len(text) :]
        address = keyboard.address
        for symbol, belief in zip(text, beliefs, strict=False):
            self._open(address)
            if address == keyboard.address and not draft.showing:
                belief = DRAFT_WANTED
            self._pool.belief.lean(
                address + symbol, min(max(belief, CLOSING), SURE), within=address
            )
            address += symbol

    def _turn_to(self, page: Page) -> None:
        belief, keyboard = self._pool.belief, self.tree.keyboard.address
        self._page = page
        if page.layout is Layout.KEYBOARD and belief.under(keyboard) >= DRAFT_KEPT:
            start = max(len(keyboard), len(page.address) - DOUBTED_CHARACTERS)
            lengths = range(start, len(page.address) + 1)
            masses = np.array([belief.under(page.address[:length]) for length in lengths])
            self.draft = Draft(page.text, tuple((masses[1:] / masses[:-1]).tolist()), True)
        elif page.layout is Layout.MENU and self.draft.showing:
            self.draft = Draft(self.draft.text, self.draft.beliefs)
            if self.draft.text:
                belief.lean(keyboard + self.draft.text[0], DRAFT_WANTED, within=keyboard)
