"""What all switches on menus share: the tree, standby, the draft, and choosing by hand."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from speller.menus.tree import MenuSet
from speller.switches.bayes_filter import Observation, observed
from speller.switches.keyboard import LoadLanguage
from speller.switches.pages import END, HOME, Page
from speller.switches.switch import Activity, Draft, Layout, Options, Outcome, Probabilities, View
from speller.switches.tree import Tree

RESTING_AFTER = 3  # quiet trials
STANDBY_AFTER = 20

# The belief that a sleeping screen is being talked to: at first, and when it wakes.
ASLEEP = 0.001
WAKING = {Activity.STANDBY: 0.35, Activity.PAUSED: 0.98}


class MenuSwitch(ABC):
    """A switch on a person's menus and keyboard. Make one with `make_switch`."""

    tree: Tree
    view: View
    _page: Page

    def __init__(
        self,
        menus: MenuSet,
        classes: Sequence[str],
        options: Options,
        uses: Mapping[str, int] | None,
        language: LoadLanguage | None,
        draft: Draft,
        rng: np.random.Generator,
    ) -> None:
        self.draft = draft
        self._classes = tuple(classes)
        self._options = options
        self._language = language
        self._asleep: Activity | None = None
        self._quiet_trials = 0
        self._prepare(rng)
        self.replace(menus, uses)

    @property
    def activity(self) -> Activity:
        """What the patient seems to be doing."""
        resting = self._quiet_trials >= RESTING_AFTER
        return self._asleep or (Activity.RESTING if resting else Activity.CHOOSING)

    @property
    def asleep(self) -> Activity | None:
        """Standby, or the patient's own pause."""
        return self._asleep

    @property
    def stale(self) -> bool:
        """Whether the model is right far less often than it claims."""
        return False

    @property
    def between_messages(self) -> bool:
        """Whether `replace` would cost the patient nothing."""
        return self._shut or (self._trials == 0 and self._page.address == HOME)

    @property
    def sure_text(self) -> str:
        """The unfinished sentence, showing or put away, without what is only a guess."""
        return self.draft.text

    def replace(self, menus: MenuSet, uses: Mapping[str, int] | None = None) -> None:
        """Start the message again on other menus or use counts. Standby and the draft stay.

        The view changes, so call it between trials, or drop the running one.
        """
        self.tree = Tree(menus, self._options, uses, self._language)
        self._begin()
        self._show()

    def invite(self) -> None:
        """Someone has spoken to the patient: expect talk, as after a message. Then `replace`."""
        self._wake()
        self._rouse()

    def sleep(self, how: Activity) -> None:
        """Take up the standby or pause of an earlier switch. The view changes, as in `replace`."""
        if how in WAKING:
            self._fall_asleep(how)
            self._show()

    def discard_draft(self) -> None:
        """Clear the keyboard, and go home. The view changes, as in `replace`."""
        self.draft = Draft()
        self._begin()
        self._show()

    def hide_guess(self) -> None:  # noqa: B027  Only a switch that keeps a belief ever guesses.
        """No trials come for now: turn the keyboard back to the sure text. The belief stays."""

    def step(self, probabilities: Probabilities | None) -> Outcome | None:
        """Take in one trial done on `view`. None is a trial that gave no evidence."""
        self._trials += not self._shut
        if (observation := observed(probabilities, self._classes)) is None:
            return None
        chosen = self._update(observation)
        outcome = self._finish(*chosen) if chosen else None
        if not self._asleep and self._quiet_trials >= STANDBY_AFTER:
            self._fall_asleep(Activity.STANDBY)
        self._show()
        return outcome

    def press(self, key: str) -> Outcome | None:
        """Choose a shown tile by hand."""
        address = (self.tree.standby if self._shut else self._page).destination(key)
        if address is None:
            return None
        outcome, was_shut = None, self._shut
        self._wake()
        if address.endswith(END):
            outcome = self._finish(address, None)
        elif was_shut:
            self._rouse()
        else:
            if self._page.layout is Layout.MENU:
                self._rouse()
            self._go(address)
        self._show()
        return outcome

    @property
    def _shut(self) -> bool:
        """Whether the screen offers nothing but waking it, and help."""
        return self._asleep is not None

    def _hindsight(self, address: str) -> Callable[[], Mapping[float, str]] | None:
        return None

    def _finish(self, address: str, probability: float | None) -> Outcome | None:
        outcome = self.tree.outcome(address, probability, self._trials)
        if outcome and probability is not None:
            outcome = replace(outcome, hindsight=self._hindsight(address))
        if address.startswith(self.tree.keyboard.address):
            self.draft = Draft()
        self._wake()
        if outcome:
            self._rouse()
            self._begin()
        else:
            self._fall_asleep(Activity.PAUSED)
        return outcome

    def _begin(self) -> None:
        self._trials = 0
        self.tree.keyboard.start_afresh()
        self._page = self.tree.page(HOME)
        self._forget()
        if self.draft.showing:
            self._go(self.tree.keyboard.address)

    def _fall_asleep(self, how: Activity) -> None:
        self._asleep = how
        self._doze()
        if self._page.layout is Layout.MENU:
            self._begin()

    def _wake(self) -> None:
        self._asleep = None
        self._quiet_trials = 0

    @abstractmethod
    def _prepare(self, rng: np.random.Generator) -> None:
        """Set up what outlives messages."""

    @abstractmethod
    def _forget(self) -> None:
        """Drop the evidence about the message."""

    @abstractmethod
    def _doze(self) -> None:
        """Take the patient not to be talking."""

    @abstractmethod
    def _rouse(self) -> None:
        """Take the patient to be about to talk."""

    @abstractmethod
    def _update(self, observation: Observation) -> tuple[str, float] | None:
        """Take in one trial. If that decides: the address of what was said, and its probability."""

    @abstractmethod
    def _go(self, address: str) -> None:
        """Turn to the page at `address`, for sure. The keyboard opens on the draft."""

    @abstractmethod
    def _show(self) -> None:
        """Set `view` for the next trial."""
