"""The reference person at a switch, and small menus for them."""

from functools import partial
from itertools import islice

import numpy as np

from drivers.recording import REST
from speller.menus.tree import Action, Menu, MenuSet, Tile
from speller.rehearsal import exercises
from speller.rehearsal.exercises import IdleManner, ReferenceRehearsal, Tally
from speller.rehearsal.reference import TASKS, ReferencePerson
from speller.rehearsal.stand_in import task_for, wish_to_say, wish_to_spell
from speller.switches.making import make_switch
from speller.switches.switch import Options, SwitchKind

KINDS = [kind.value for kind in SwitchKind]
HELP, MISTAKE, PAUSE = "added:help", "added:mistake", "added:pause"
KEYBOARD = "tile:added:keyboard"


def link(menu):
    return Tile(f"to-{menu}", menu, Action.OPEN, opens=menu)


def messages(*names):
    return tuple(Tile(name, name) for name in names)


def menu_set(**tiles):
    return MenuSet("home", {name: Menu(name, name, tuple(each)) for name, each in tiles.items()})


def grid(menus=8, each=8):
    """The messages are called "0.0", "0.1" and so on."""
    below = {f"m{m}": messages(*(f"{m}.{n}" for n in range(each))) for m in range(menus)}
    return menu_set(home=map(link, below), **below)


def classes_of(tasks, rest=True):
    return (*TASKS[:tasks], REST) if rest else TASKS[:tasks]


class Patient:
    """`settings` are the fields of `Options`. By default no trial is ever wrong."""

    def __init__(
        self,
        kind="pooled",
        menus=None,
        *,
        accuracy=1.0,
        true_accuracy=None,
        tasks=3,
        rest=True,
        seed=0,
        uses=None,
        draft=None,
        model=None,
        **settings,
    ):
        self.menus = menus or grid()
        self.rng = np.random.default_rng([seed, 1])
        self.classes = classes_of(tasks, rest)
        self.switch = make_switch(
            kind,
            self.menus,
            self.classes,
            Options(**settings),
            uses=uses,
            language=model and (lambda: model),
            draft=draft,
            seed=seed,
        )
        person = ReferencePerson(accuracy, tasks, self.rng, true_accuracy)
        self.rehearsal = ReferenceRehearsal(person, self.switch)

    @property
    def view(self):
        return self.switch.view

    def pursue(self, wish, most_trials=300):
        """The outcome and the trials that it took."""
        return self.rehearsal.until_said(partial(task_for, wish), most_trials)

    def pursue_until(self, wish, reached, most_trials=600):
        for _ in range(most_trials):
            if reached():
                return
            assert self.pursue(wish, 1)[0] is None
        raise AssertionError("the patient never got there")

    def wish(self, tile_id):
        return wish_to_say(self.switch.tree, tile_id)

    def say(self, tile_id):
        return self.pursue(self.wish(tile_id))[0]

    def type(self, sentence, up_to):
        """Set out to spell `sentence`, and stop when the draft has got as far as `up_to`."""
        wish = wish_to_spell(self.switch.tree, sentence, takes_words=False)
        self.pursue_until(wish, lambda: self.switch.draft.text.startswith(up_to))

    def finish(self, sentence):
        return self.pursue(wish_to_spell(self.switch.tree, sentence), 2000)[0]

    def talk(self, count, pause=0):
        tiles = exercises.draw_messages(self.switch.tree, self.menus, count, self.rng)
        said = (exercises.say(self.rehearsal, self.switch, tile, pause=pause) for tile in tiles)
        return sum(said, Tally())

    def spell(self, *sentences, takes_words=True):
        wishes = (wish_to_spell(self.switch.tree, s, takes_words=takes_words) for s in sentences)
        return sum((exercises.spell(self.rehearsal, self.switch, wish) for wish in wishes), Tally())

    def idle(self, trials, manner="rest"):
        return exercises.idle(self.rehearsal, self._looks(trials, manner))

    def outcomes_of_idling(self, trials, manner):
        looks = self._looks(trials, manner)
        return list(filter(None, (self.rehearsal.trial(lambda _, t=t: t) for t in looks)))

    def _looks(self, trials, manner):
        tasks = [name for name in self.classes if name != REST]
        return islice(exercises.idle_looks(IdleManner(manner), tasks, self.rng), trials)

    def press(self, *keys):
        """The last outcome."""
        return [self.switch.press(key) for key in keys][-1]
