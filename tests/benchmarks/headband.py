"""A simulated person under a Muse S Athena

Simulated. Each of 8 people wears the OEG-16 and the headband at once, so that both see one head,
whose responses lie where they happen to. The headband's short pairs see its scalp alone. Each
sensor is calibrated for 120 trials, and scored on 120 of another day. Accuracy counts rest as a
class, so chance is 50% with one task and 25% with three. The noise is the simulator's, and
not a Muse's. For the messages, each is calibrated afresh through `Headless` for 32 minutes with one
task. Those found usable try 5 messages from the starter menus, and give each up after 300 trials.
"""

from contextlib import closing
from dataclasses import replace

import numpy as np

from decoding.calibration import calibrate
from decoding.scoring import score_trials
from drivers.layouts import muse
from drivers.people.grids import OEG16
from drivers.people.person import perform_run
from drivers.people.simulated import DEFAULT_TASKS, SimulatedPerson
from drivers.recording import REST
from speller.headless import Headless
from speller.models.examples import gather_examples
from speller.rehearsal.exercises import Tally, draw_messages, say
from speller.sessions.timing import Timing
from tests.benchmarks.figures import report
from tests.benchmarks.rehearsing import scratch_home

PEOPLE = 8
TRIALS = 120
BOTH = replace(OEG16, pairs=(*muse.MONTAGE.pairs, *OEG16.pairs))
SENSORS = {"The headband": (muse.MONTAGE, slice(0, 4)), "The OEG-16": (OEG16, slice(4, None))}
TASKS = {"one task": DEFAULT_TASKS[:1], "three tasks": DEFAULT_TASKS}


class Wearer:
    """What one of the two sensors sees of the person."""

    def __init__(self, sensor, seed, day):
        self.montage, self._pairs = SENSORS[sensor]
        self._person = SimulatedPerson(seed=seed, day=day, montage=BOTH)
        self.origin, self.perform = self._person.origin, self._person.perform

    def advance(self, until_s):
        chunk = self._person.advance(until_s)
        return replace(chunk, values=chunk.values[:, self._pairs])


def examples_of(person, classes, random):
    run = perform_run(person, random.permutation(classes * (TRIALS // len(classes))))
    return gather_examples([run], classes, Timing())


def scores_of(sensor, tasks, seed):
    """As calibration reports it, and on the other day."""
    classes, random = (*tasks, REST), np.random.default_rng(seed)
    first, later = (examples_of(Wearer(sensor, seed, day), classes, random) for day in (0, 1))
    fitted = calibrate("default", first.trials, first.labels)
    chances = fitted.decoder.probabilities(later.trials)
    return fitted.score, score_trials("default", fitted.decoder.classes, later.labels, chances, "")


def summary(sensor, tasks):
    reported, later = zip(*(scores_of(sensor, tasks, seed) for seed in range(PEOPLE)), strict=True)
    accuracies = [score.accuracy for score in later]
    return (
        f"{np.mean(accuracies):.1%} ({min(accuracies):.0%} to {max(accuracies):.0%}), "
        f"{np.mean([score.bits_per_trial for score in later]):.2f} bits a trial; "
        f"usable for {sum(score.usable for score in reported)} of {PEOPLE}"
    )


def tally_of(sensor, seed):
    """None if the calibration finds no signal."""
    with scratch_home(), closing(Headless("Wearer", Wearer(sensor, seed, 0), seed=seed)) as bed:
        if not bed.calibrate(TASKS["one task"], minutes=32).usable:
            return None
        bed.talk()
        switch, menus = bed.bedside.switchboard.menu_switch, bed.bedside.switchboard.menus
        tiles = draw_messages(switch.tree, menus, 5, np.random.default_rng(seed))
        return sum((say(bed, bed.bedside.switchboard.menu_switch, it) for it in tiles), Tally())


def messages(sensor):
    tallies = list(filter(None, (tally_of(sensor, seed) for seed in range(PEOPLE))))
    total = sum(tallies, Tally())
    return (
        f"{len(tallies)} of {PEOPLE} can try: {total.correct} right, {total.wrong} wrong and "
        f"{total.gave_up} given up, at {total.trials / max(1, total.attempted):.0f} trials each"
    )


def measure():
    figures = {}
    for sensor in SENSORS:
        figures |= {f"{sensor}, {it} and rest": summary(sensor, TASKS[it]) for it in TASKS}
        figures[f"{sensor}, messages with one task"] = messages(sensor)
    return figures


if __name__ == "__main__":
    report(measure())
