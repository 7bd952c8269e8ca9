"""The binary and multi-task switches (Misawa 2014, fig. 2): a highlight steps through the tiles."""

from abc import abstractmethod

import numpy as np

from drivers.recording import REST, Floats
from speller.switches.conversation import ASLEEP, WAKING, Conversation
from speller.switches.pages import END, HOME, Page
from speller.switches.pool import Pool
from speller.switches.switch import Draft, Layout, Role

# Scanned first on the keyboard, as if they were this likely: wrong letters are common.
SCAN_SHARES = {Role.BACK: 0.15, Role.HELP: 0.01, Role.LEAVE: 0.002}


class ScanningSwitch(Conversation):
    """One confident trial takes a tile, and rest passes. Any other trial is done again.

    With no rest class the last task passes. A sleeping screen is woken by pooled evidence.
    """

    @abstractmethod
    def _commands(self, seen: Floats) -> dict[str, float]:
        """The tasks of the highlight, in order, and the probability that each was meant."""

    def _prepare(self, rng: np.random.Generator) -> None:
        self._waker = Pool(self._classes, self._options, rng)
        self._pass = REST if REST in self._classes else self._classes[-1]
        self._takers = [name for name in self._classes if name != self._pass]
        width = len(self._commands(np.ones(len(self._classes))))
        self._width = min(width, self._options.name_at_most or width)

    def _forget(self) -> None:
        self._probability = 1.0
        self._turn_to(self._page)
        self._doze()

    def _doze(self) -> None:
        self._waker.begin({HOME: 0.9, self.tree.call.address or END: 0.1}, ASLEEP)

    def _show(self) -> None:
        if self._asleep:
            self.view = self._waker.deal(self.tree.standby)
        else:
            named = self._pass != REST or self._options.name_at_most
            tasks = {address: task for task, address in self._highlight.items()}
            self.view = self._page.view(tasks, otherwise=self._pass if named else None)

    @property
    def _highlight(self) -> dict[str, str]:
        """The lit tiles' addresses, by task."""
        return dict(zip(self._takers, self._queue[: self._width], strict=False))

    def _weigh(self, seen: Floats) -> tuple[str, float] | None:
        if self._asleep:
            return self._listen(seen)
        commands, lit = self._commands(seen), self._highlight
        passing = float(seen[self._classes.index(self._pass)])
        task = max(lit, key=commands.__getitem__)
        probability = commands[task] / (passing + sum(commands[task] for task in lit))
        if probability >= self._options.level.confident:
            return self._take(lit[task], probability)
        self._quiet_trials += self._quiet_step
        if passing >= commands[task]:
            self._queue = self._queue[self._width :] or self._scan_order()
        return None

    @property
    def _quiet_step(self) -> float:
        """Passing is no silence until the highlight has had time to go round twice."""
        return min(1.0, 5 * self._width / len(self._page.choices))

    def _listen(self, seen: Floats) -> tuple[str, float] | None:
        called = self._waker.weigh(seen)
        if self._asleep and not called and self._waker.talking >= WAKING[self._asleep]:
            self._wake()
        elif not called:
            self._trials = 0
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
        self._queue = self._scan_order()

    def _scan_order(self) -> list[str]:
        """A menu as it is laid out; the keyboard's likeliest tiles first."""
        offered = self._page.offered
        if self._page.layout is Layout.MENU:
            return list(offered)
        shares = {at: SCAN_SHARES.get(one.tile.role, one.share) for at, one in offered.items()}
        return sorted(shares, key=shares.__getitem__, reverse=True)


class BinarySwitch(ScanningSwitch):
    """One tile is lit, and any task takes it."""

    def _commands(self, seen: Floats) -> dict[str, float]:
        taking = [seen[self._classes.index(task)] for task in self._takers]
        return {self._takers[0]: float(np.mean(taking))}


class MultiTaskSwitch(ScanningSwitch):
    """A group of tiles is lit, and each task takes its own."""

    def _commands(self, seen: Floats) -> dict[str, float]:
        return {task: float(seen[self._classes.index(task)]) for task in self._takers}
