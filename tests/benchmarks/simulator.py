"""The simulated person

For each of 8 simulated people, the default decoder is calibrated on 120 trials and scored among the
three tasks on 150 trials of another day, with the sensor as fitted and then shifted.
The reference person is right in 73.2% of trials among three tasks, at 0.67 bits a trial.
"""

import time

import numpy as np

from decoding.calibration import calibrate
from decoding.scoring import score_trials
from drivers.people.person import perform_run
from drivers.people.simulated import DEFAULT_TASKS, SimulatedPerson
from drivers.recording import REST
from speller.models.examples import gather_examples
from speller.sessions.timing import Timing
from tests.benchmarks.figures import report

PEOPLE = 8
CLASSES = (*DEFAULT_TASKS, REST)
SHIFT_MM = 12


def run_of(person, classes, repeats, random):
    return perform_run(person, random.permutation(classes * repeats))


def score_on(decoder, run):
    """The score among the three tasks, as for the reference person."""
    examples = gather_examples([run], DEFAULT_TASKS, Timing())
    columns = [decoder.classes.index(task) for task in DEFAULT_TASKS]
    chances = decoder.probabilities(examples.trials)[:, columns]
    chances /= chances.sum(axis=1, keepdims=True)
    return score_trials("default", DEFAULT_TASKS, examples.labels, chances, "another day")


def scores_of(seed):
    """Calibrate on 120 trials, and test on 150 of another day, as fitted and then shifted."""
    random = np.random.default_rng(seed)
    run = run_of(SimulatedPerson(seed=seed), CLASSES, 30, random)
    examples = gather_examples([run], CLASSES, Timing())
    decoder = calibrate("default", examples.trials, examples.labels).decoder
    same, shifted = SimulatedPerson(seed=seed, day=1), SimulatedPerson(seed=seed, day=1)
    shifted.shift_sensor(SHIFT_MM)
    return [score_on(decoder, run_of(each, DEFAULT_TASKS, 50, random)) for each in (same, shifted)]


def summary(scores):
    accuracies = [score.accuracy for score in scores]
    return (
        f"{np.mean(accuracies):.1%} ({min(accuracies):.0%} to {max(accuracies):.0%}), "
        f"{np.mean([score.bits_per_trial for score in scores]):.2f} bits a trial"
    )


def measure():
    started_s = time.process_time()
    run_of(SimulatedPerson(), CLASSES, 30, np.random.default_rng(0))
    cpu_s = time.process_time() - started_s
    same, shifted = zip(*map(scores_of, range(PEOPLE)), strict=True)
    return {
        "Simulating 120 trials": f"{cpu_s:.2f} s of CPU",
        "The default simulated person, among three tasks": (
            f"{same[0].accuracy:.1%}, {same[0].bits_per_trial:.2f} bits a trial"
        ),
        f"{PEOPLE} simulated people": summary(same),
        f"The same, with the sensor shifted by {SHIFT_MM} mm": summary(shifted),
    }


if __name__ == "__main__":
    report(measure())
