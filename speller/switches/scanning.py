"""The binary and multi-task switches (Misawa 2014, fig. 2): a highlight steps through the tiles."""

from statistics import fmean
from typing import ClassVar

import numpy as np

from drivers.recording import REST
from speller.switches.bayes_filter import BayesFilter, Observation
from speller.switches.dealing import answers_of
from speller.switches.menu_switch import ASLEEP, WAKING, MenuSwitch
from speller.switches.pages import END, HOME, Page
from speller.switches.switch import Activity, Draft, Layout, Role
from speller.tasks.catalogue import MOST_TASKS

CALLING = 0.05  # of those who wake the screen
SCAN_WAKING = WAKING | {Activity.STANDBY: 0.6}  # surer, as a scan that is awake has no guard
ROUNDS_BEFORE_QUIET = 2  # until then, passing may be waiting for a tile

# On the keyboard these are scanned as if they were this likely. Wrong letters are common.
SCAN_SHARES = {Role.BACK: 0.15, Role.HELP: 0.01, Role.LEAVE: 0.002}


class ScanningSwitch(MenuSwitch):
    """One confident trial takes a tile, and rest passes. Any other trial is done again.

    With no rest class the last task passes. A sleeping screen is woken by pooled evidence.
    """

    binary: ClassVar[bool]
    _queue: list[str]  # the addresses still to be lit in this round

    def _prepare(self, rng: np.random.Generator) -> None:
        answers = answers_of(self._classes, binary=self.binary)
        self._waking_filter = BayesFilter(self._classes, answers, self._options, rng)
        self._pass = REST if REST in self._classes else self._classes[-1]
        self._takers = [name for name in self._classes if name != self._pass]
        self._width = min(
            len(self._takers), 1 if self.binary else self._options.name_at_most or MOST_TASKS
        )

    def _forget(self) -> None:
        self._probability = 1.0
        self._turn_to(self._page)
        self._doze()

    def _doze(self) -> None:
        self._waking_filter.begin({HOME: 1 - CALLING, self.tree.call_address: CALLING}, ASLEEP)

    def _rouse(self) -> None:
        self._turn_to(self._page)

    def _show(self) -> None:
        if self._asleep:
            self.view = self._waking_filter.deal(self.tree.standby, dimmed=True)
        else:
            named = self._pass != REST or self._options.name_at_most
            tasks = {address: task for task, address in self._highlight.items()}
            self.view = self._page.view(tasks, otherwise=self._pass if named else None)

    @property
    def _highlight(self) -> dict[str, str]:
        """The lit tiles' addresses, by task."""
        return dict(zip(self._takers, self._queue[: self._width], strict=False))

    def _update(self, observation: Observation) -> tuple[str, float] | None:
        if self._asleep:
            return self._listen(observation)
        commands, lit = self._commands(observation), self._highlight
        passing = float(observation.probabilities[self._classes.index(self._pass)])
        task = max(lit, key=commands.__getitem__)
        probability = commands[task] / (passing + sum(commands[task] for task in lit))
        if probability >= self._options.level.confident:
            return self._take(lit[task], probability)
        self._quiet_trials += self._rounds >= ROUNDS_BEFORE_QUIET
        if passing >= commands[task]:
            self._rounds += len(self._queue) <= self._width
            self._queue = self._queue[self._width :] or self._scan_order()
        return None

    def _commands(self, observation: Observation) -> dict[str, float]:
        """The probability that each task's command was meant."""
        commands = {
            task: float(observation.probabilities[self._classes.index(task)])
            for task in self._takers
        }
        return {self._takers[0]: fmean(commands.values())} if self.binary else commands

    def _listen(self, observation: Observation) -> tuple[str, float] | None:
        called = self._waking_filter.update(observation)
        if self._asleep and not called and self._waking_filter.talking >= SCAN_WAKING[self._asleep]:
            self._wake()
            self._rouse()
        return called

    def _take(self, address: str, probability: float) -> tuple[str, float] | None:
        self._quiet_trials = 0
        self._probability *= probability
        if address.endswith(END):
            return address, self._probability
        self._go(self._page.destination(self._page.offered[address].tile.key) or HOME)
        return None

    def _go(self, address: str) -> None:
        keyboard = self.tree.keyboard
        if address == keyboard.address and self._page.layout is Layout.MENU:
            address += keyboard.typable(self.draft.text)
        page = self.tree.page(address)
        typing = page.layout is Layout.KEYBOARD
        self.draft = Draft(page.text if typing else self.draft.text, showing=typing)
        self._turn_to(page)

    def _turn_to(self, page: Page) -> None:
        self._page = page
        self._rounds = 0
        self._queue = self._scan_order()

    def _scan_order(self) -> list[str]:
        """Help, then a menu as it is laid out; on the keyboard, the likeliest tiles first."""
        offered = self._page.offered
        if self._page.layout is Layout.MENU:
            return sorted(offered, key=lambda at: offered[at].tile.role is not Role.HELP)
        shares = {at: SCAN_SHARES.get(one.tile.role, one.share) for at, one in offered.items()}
        return sorted(shares, key=shares.__getitem__, reverse=True)


class BinarySwitch(ScanningSwitch):
    """One tile is lit, and any task takes it."""

    binary = True


class MultiTaskSwitch(ScanningSwitch):
    """A group of tiles is lit, and each task takes its own."""

    binary = False
