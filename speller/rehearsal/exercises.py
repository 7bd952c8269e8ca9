"""A rehearsal: a stand-in at a switch, what it is asked to do, and how that went."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import astuple, dataclass, field
from enum import StrEnum
from functools import partial
from itertools import chain, count, islice, repeat

import numpy as np

from drivers.recording import REST
from speller.errors import SpellerError
from speller.menus.tree import MenuSet, Tile
from speller.rehearsal.reference import ReferencePerson
from speller.rehearsal.stand_in import SentenceWish, Wish, task_for, wish_to_say
from speller.sessions.timing import Timing
from speller.switches.menu_switch import MenuSwitch
from speller.switches.switch import Layout, Outcome, Switch, View
from speller.switches.tree import MEANINGS, WAKE, Tree

Behaviour = Callable[[View], str]  # the task that someone does on seeing a view

PATIENCE = 300  # trials, before a message is given up
PATIENCE_A_CHARACTER = 30
TRIALS_IN_ONE_MANNER = 25  # on average, for someone whose manner of idling changes


class Rehearsal(ABC):
    """A stand-in at a switch, who can be put through the exercises one trial at a time."""

    @property
    @abstractmethod
    def now_s(self) -> float:
        """The patient's time so far."""

    @abstractmethod
    def trial(self, behaviour: Behaviour) -> Outcome | None:
        """Run one trial, and give what it made the switch say."""

    def until_said(self, behaviour: Behaviour, most_trials: int) -> tuple[Outcome | None, int]:
        """The first outcome, if there is one in time, and the trials that it took."""
        for trials in range(1, most_trials + 1):
            if outcome := self.trial(behaviour):
                return outcome, trials
        return None, most_trials


class ReferenceRehearsal(Rehearsal):
    """The reference person has no signal to decode, so they step the switch directly."""

    def __init__(self, person: ReferencePerson, switch: Switch) -> None:
        self.person, self.switch = person, switch
        self._trials = 0

    @property
    def now_s(self) -> float:
        """The time that the trials so far would take at the published studies' pace."""
        return self._trials * Timing().trial_s

    def trial(self, behaviour: Behaviour) -> Outcome | None:
        """Step the switch with the person's exact posterior for one trial."""
        self._trials += 1
        return self.switch.step(self.person.do(behaviour(self.switch.view)))


class IdleManner(StrEnum):
    """What the signal of someone who wants nothing looks like."""

    REST = "rest"
    STUCK = "stuck"
    RANDOM = "random"
    CHANGING = "changing"  # each of the others in turn


@dataclass(frozen=True)
class Tally:
    """The counts of one or more exercises. Tallies can be added."""

    attempted: int = 0
    correct: int = 0
    wrong: int = 0  # spoken but not wanted
    gave_up: int = 0
    trials: int = 0
    characters: int = 0
    minutes: float = field(default=0.0, compare=False)  # that the counted trials took

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(*map(sum, zip(astuple(self), astuple(other), strict=True)))


def draw_messages(tree: Tree, menus: MenuSet, number: int, rng: np.random.Generator) -> list[Tile]:
    """The menus' own messages, each once in a random order before any comes again."""
    own = {tile.id for menu in menus.menus.values() for tile in menu.tiles}
    tiles = [tile for tile in tree.ends.values() if tile.id in own and tile.action in MEANINGS]
    if not tiles:
        raise SpellerError("These menus hold no message to rehearse. Add one.")
    places = chain.from_iterable(rng.permutation(len(tiles)) for _ in count())
    return [tiles[place] for place in islice(places, number)]


def say(rehearsal: Rehearsal, switch: MenuSwitch, tile: Tile, *, pause: int = 0) -> Tally:
    """One message, after `pause` uncounted trials of rest."""
    unwanted = idle(rehearsal, repeat(REST, pause)).wrong
    wish = wish_to_say(switch.tree, tile.id)
    return Tally(wrong=unwanted) + _attempt(rehearsal, wish, tile.message, PATIENCE)


def spell(rehearsal: Rehearsal, switch: MenuSwitch, wish: SentenceWish) -> Tally:
    """One sentence, from the empty keyboard to Say."""
    if switch.view.layout is Layout.STANDBY:
        switch.press(WAKE)
    if switch.draft.text or switch.view.layout is Layout.KEYBOARD or not switch.between_messages:
        switch.discard_draft()
    for key in wish.to_keyboard.route:
        switch.press(key)
    patience = PATIENCE + PATIENCE_A_CHARACTER * len(wish.text)
    wanted = switch.tree.keyboard.sentence_at(wish.text)
    return Tally(characters=len(wish.text)) + _attempt(rehearsal, wish, wanted, patience)


def idle(rehearsal: Rehearsal, looks: Iterable[str]) -> Tally:
    """Trials in which nothing is wanted, and the signal looks like those tasks."""
    began_s = rehearsal.now_s
    outcomes = [rehearsal.trial(partial(_regardless, task)) for task in looks]
    wrong = sum(outcome is not None for outcome in outcomes)
    return Tally(wrong=wrong, trials=len(outcomes), minutes=(rehearsal.now_s - began_s) / 60)


def idle_looks(manner: IdleManner, tasks: Sequence[str], rng: np.random.Generator) -> Iterator[str]:
    """Without end, the task that each trial looks like."""
    if manner is IdleManner.CHANGING:
        while True:
            look = idle_looks(list(IdleManner)[rng.integers(3)], tasks, rng)
            yield from islice(look, rng.geometric(1 / TRIALS_IN_ONE_MANNER))
    choices = list(tasks) if len(tasks) > 1 or manner is IdleManner.STUCK else [*tasks, REST]
    drawn = (choices[rng.integers(len(choices))] for _ in count())
    if manner is IdleManner.RANDOM:
        yield from drawn
    yield from repeat(next(drawn) if manner is IdleManner.STUCK else REST)


def _regardless(task: str, view: object) -> str:
    return task


def _attempt(rehearsal: Rehearsal, wish: Wish, wanted: str, patience: int) -> Tally:
    began_s = rehearsal.now_s
    outcome, trials = rehearsal.until_said(partial(task_for, wish), patience)
    tried = Tally(attempted=1, trials=trials, minutes=(rehearsal.now_s - began_s) / 60)
    if outcome is None:
        return tried + Tally(gave_up=1)
    right = _plain(outcome.text) == _plain(wanted)
    return tried + Tally(correct=right, wrong=not right)


def _plain(text: str) -> str:
    return text.casefold().rstrip(" .?!,")
