"""About how long choosing takes with the pooled switch, without rehearsing it.

A choice takes a number of bits, and each trial brings the person's own. The constants are fitted
to closed loops with talks and silences, and the tests hold them to such loops.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from decoding.scoring import Score
from drivers.recording import REST
from speller.menus.tree import MenuSet
from speller.switches.dealing import answers_of
from speller.switches.switch import DEFAULTS, Options
from speller.switches.tree import Tree

USUAL_MESSAGES = 100
LEAST_BITS = 0.02  # a trial; with less, nothing can be said in reasonable time
PRACTICAL_MINUTES = 10.0  # a message
LATE_TRIALS = 2.5  # lost, as late evidence arrives after the next tiles are dealt
UNKNOWNS_A_CLASS = 30  # in trials: how slowly a model learns
# Rest is an answer if that keeps this share of the bits, as it also tells talk from random tasks.
REST_WORTH = 0.95


@dataclass(frozen=True)
class Pace:
    """One person's speed."""

    bits: float  # a trial
    trial_s: float
    options: Options = DEFAULTS
    late: bool = False  # whether the decoder gives late evidence

    @property
    def answer_minutes(self) -> float:
        """For a yes or a no. Most of them go to showing that the patient is answering at all."""
        return self._minutes(1.0 + self._sureness_bits)

    @property
    def practical(self) -> bool:
        """Whether a message is quick enough to be worth the effort."""
        return self.message_minutes() <= PRACTICAL_MINUTES

    def message_minutes(self, share: float = 1 / USUAL_MESSAGES) -> float:
        """For a message with that share of the prior, in a day of short talks."""
        return self._minutes(1.5 - math.log2(share) + 0.85 * self._sureness_bits)

    def after_more(self, trials: float, score: Score) -> "Pace":
        """Once the model with that score has learned from so many more trials.

        A linear classifier sees D⁴ / (D² + error) of the true squared distance D², and its error
        falls with the trials. Bits level off as that distance grows.
        """
        most = math.log2(len(answers_of(score.classes, with_rest=self.options.rest_answers)))
        seen = -math.log(max(1 - self.bits / most, 0.01))
        unknowns = UNKNOWNS_A_CLASS * len(score.classes)
        true = (seen + math.sqrt(seen**2 + 4 * seen * unknowns / score.trials)) / 2
        later = true**2 / (true + unknowns / (score.trials + trials))
        return replace(self, bits=most * (1 - math.exp(-later)))

    def minutes_by_tile(
        self, menus: MenuSet, uses: Mapping[str, int] | None = None
    ) -> dict[str, float]:
        """By tile id, for all that can be chosen in the menus."""
        tree = Tree(menus, self.options, uses)
        return {tile.id: self.message_minutes(tree.priors[at]) for at, tile in tree.ends.items()}

    @property
    def _sureness_bits(self) -> float:
        threshold = self.options.level.threshold
        return math.log2(threshold / (1 - threshold))

    def _minutes(self, bits: float) -> float:
        return (bits / self.bits + self.late * LATE_TRIALS) * self.trial_s / 60


def rest_is_quicker(score: Score) -> bool:
    """Whether this person should choose by resting too. The published methods never do."""
    if score.bits_with_rest is None or score.bits_without_rest is None:
        return False
    quicker = score.bits_with_rest >= REST_WORTH * score.bits_without_rest
    return quicker and REST in score.classes and score.method == "default"


def pace_by(score: Score, trial_s: float, options: Options | None = None) -> Pace | None:
    """None if the score is too weak to talk with, or does not say."""
    options = options or replace(DEFAULTS, rest_answers=rest_is_quicker(score))
    with_rest = options.rest_answers or len(score.classes) == 2
    bits = score.bits_with_rest if with_rest else score.bits_without_rest
    if not score.usable or bits is None or bits < LEAST_BITS:
        return None
    return Pace(bits, trial_s, options, late=score.method == "default")


def with_minutes(score: Score, trial_s: float) -> Score:
    """The score, with the minutes a message that it promises under the default settings."""
    pace = pace_by(score, trial_s)
    return replace(score, minutes_per_message=pace.message_minutes() if pace else None)
