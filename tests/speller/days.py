"""A mismatched person's days in `Headless`: talks of two messages on average, and silences."""

from dataclasses import dataclass, field
from functools import partial

import numpy as np

from drivers.people.simulated import DEFAULT_TASKS
from drivers.recording import REST
from speller.headless import Headless
from speller.rehearsal.stand_in import task_for, wish_to_answer, wish_to_say
from tests.speller.switches.patients import grid

MANNERS = ("rests", "daydreams", "plays along")
PATIENCE_TRIALS = 180


@dataclass
class Tally:
    minutes: list = field(default_factory=list)  # of each try
    wrong: int = 0
    unsaid: int = 0
    false: int = 0
    idle_hours: float = 0.0


class Day:
    """In eight menus of eight messages."""

    def __init__(self, name, person, seed):
        self.bed, self.rng = Headless(name, person, seed=seed), np.random.default_rng(seed)
        self.bed.profile.menus.save(menus := grid())
        self.bed.bedside.change_settings(recordings_limit_mb=0)
        self.bed.bedside.switchboard.change(menus)
        self.messages, self.answers = Tally(), Tally()

    def calibrate(self, minutes=12, most_minutes=40):
        """Then in blocks of four minutes, until talking would be practical."""
        score = self.bed.calibrate(DEFAULT_TASKS, minutes)
        while (score.minutes_per_message or 99) > 10 and self.bed.now_s < 60 * most_minutes:
            score = self.bed.calibrate(DEFAULT_TASKS, 4.4)
        return score

    def say(self):
        began_s = self.bed.now_s
        self.bed.begin()
        wanted = "{}.{}".format(*self.rng.integers(8, size=2))
        tree = self.bed.bedside.switchboard.menu_switch.tree
        self._try(self.messages, wish_to_say(tree, wanted), wanted, began_s)

    def answer(self):
        self.bed.ask("Are you warm?", ["Yes", "No"])
        place = int(self.rng.integers(2))
        self._try(self.answers, wish_to_answer(place), ["Yes", "No"][place], self.bed.now_s)

    def ignore_question(self, manner):
        self.bed.ask("Is it too bright?", ["Yes", "No"])
        self.answers.false += bool(self.bed.until_said(self._idling(manner), 999)[0].text)

    def idle(self, manner, minutes):
        end_s, behaviour = self.bed.now_s + 60 * minutes, self._idling(manner)
        while self.bed.now_s < end_s:
            self.messages.false += bool(self.bed.trial(behaviour))
        self.messages.idle_hours += minutes / 60

    def live(self, talks, idle_minutes):
        for talk in range(talks):
            for _ in range(self.rng.geometric(0.5)):
                self.say()
            self.idle(MANNERS[talk % len(MANNERS)], idle_minutes)

    def _idling(self, manner):
        """A daydreamer drifts from one task, or rest, to another. Nobody minds the tiles."""
        doing = REST

        def behaviour(view):
            nonlocal doing
            if manner == "plays along":
                doing = self.rng.choice(DEFAULT_TASKS)
            elif manner == "daydreams" and self.rng.random() < 0.5:
                doing = self.rng.choice([*DEFAULT_TASKS, REST, REST])
            return str(doing)

        return behaviour

    def _try(self, tally, wish, wanted, began_s):
        outcome, _ = self.bed.until_said(partial(task_for, wish), PATIENCE_TRIALS)
        tally.minutes.append((self.bed.now_s - began_s) / 60)
        tally.unsaid += not (outcome and outcome.text)
        tally.wrong += bool(outcome and outcome.text not in ("", wanted))
