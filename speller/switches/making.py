"""Where the app and the command line get their switches."""

from collections.abc import Mapping, Sequence

import numpy as np

from speller.menus.tree import MenuSet, Tile
from speller.switches.bayes_filter import BayesFilter
from speller.switches.dealing import answers_of
from speller.switches.keyboard import LoadLanguage
from speller.switches.menu_switch import MenuSwitch
from speller.switches.pooled import PooledSwitch
from speller.switches.question import QuestionSwitch
from speller.switches.scanning import BinarySwitch, MultiTaskSwitch
from speller.switches.switch import DEFAULTS, Draft, Options, SwitchKind
from speller.switches.unfolding import labels_in

SWITCHES: Mapping[SwitchKind, type[MenuSwitch]] = {
    SwitchKind.POOLED: PooledSwitch,
    SwitchKind.MULTI_TASK: MultiTaskSwitch,
    SwitchKind.BINARY: BinarySwitch,
}


def make_switch(
    kind: str,
    menus: MenuSet,
    tasks: Sequence[str],
    options: Options = DEFAULTS,
    *,
    uses: Mapping[str, int] | None = None,
    language: LoadLanguage | None = None,
    draft: Draft | None = None,
    seed: int | None = None,
) -> MenuSwitch:
    """A switch on a person's menus, with help, "that was a mistake", the keyboard and a pause.

    `tasks` are the model's classes, rest among them if it has one. `uses` counts by tile id.
    `language` is called when the keyboard is needed, at most once a message, so it should keep
    its model; without it, prediction knows nothing of the person. Leave `seed` out in live use.
    """
    rng = np.random.default_rng(seed)
    return SWITCHES[SwitchKind(kind)](menus, tasks, options, uses, language, draft or Draft(), rng)


def make_question(
    question: str,
    answers: Sequence[str] | None,
    tasks: Sequence[str],
    options: Options = DEFAULTS,
    *,
    kind: str = SwitchKind.POOLED,
    most_trials: int = 30,
    call: Tile | None = None,
    seed: int | None = None,
) -> QuestionSwitch:
    """A question with two to six `answers`, or None for yes and no.

    It pools evidence whichever `kind` of switch the person talks with: one trial is a guess.
    `call` is their own call for help.
    """
    labels = labels_in(options.language)
    answers = (labels.yes, labels.no) if answers is None else answers
    with_rest = options.rest_answers and SwitchKind(kind) is SwitchKind.POOLED
    answering = answers_of(tasks, binary=SwitchKind(kind) is SwitchKind.BINARY, with_rest=with_rest)
    bayes_filter = BayesFilter(tuple(tasks), answering, options, np.random.default_rng(seed))
    return QuestionSwitch(question, answers, bayes_filter, call or labels.help_tile, most_trials)
