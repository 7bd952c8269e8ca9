"""About how many trials choosing takes with the pooled switch, without rehearsing it.

A choice takes a number of bits, and each trial brings the person's own. The constants are fitted
to rehearsals of the reference person, and the tests hold them to such rehearsals.
"""

import math
from collections.abc import Mapping

import numpy as np

from decoding.scoring import Score
from speller.menus.tree import MenuSet
from speller.rehearsal.reference import bits_at
from speller.switches.dealing import answers_of
from speller.switches.options import DEFAULTS, Options
from speller.switches.tree import Tree

USUAL_MESSAGES = 100
LEAST_BITS = 0.02  # a trial; with less, nothing can be said in reasonable time


def bits_of(score: Score) -> float | None:
    """What a trial tells about the tiles; None if it is too little to talk with.

    Telling tasks from rest adds to a score's bits, but it chooses no tile.
    """
    answers = [score.classes.index(name) for name in answers_of(score.classes)]
    confusion = np.array(score.confusion)[np.ix_(answers, answers)]
    accuracy = float(np.mean(confusion.diagonal() / np.maximum(confusion.sum(axis=1), 1)))
    bits = min(score.bits_per_trial, bits_at(max(accuracy, 1 / len(answers)), len(answers)))
    return bits if bits >= LEAST_BITS else None


def answer_trials(bits: float, options: Options = DEFAULTS) -> float:
    """For a yes or a no. Most of them go to showing that the patient is answering at all."""
    return (2.0 + 0.96 * _sureness_bits(options)) / bits


def message_trials(
    bits: float, options: Options = DEFAULTS, share: float = 1 / USUAL_MESSAGES
) -> float:
    """For a message with that share of the prior, in the course of a conversation."""
    return (0.75 * -math.log2(share) + 0.6 * _sureness_bits(options)) / bits


def trials_by_tile(
    menus: MenuSet, bits: float, options: Options = DEFAULTS, uses: Mapping[str, int] | None = None
) -> dict[str, float]:
    """By tile id, for all that can be chosen in the menus."""
    tree = Tree(menus, options, uses)
    return {
        tile.id: message_trials(bits, options, tree.priors[address])
        for address, tile in tree.ends.items()
    }


def _sureness_bits(options: Options) -> float:
    threshold = options.level.threshold
    return math.log2(threshold / (1 - threshold))
