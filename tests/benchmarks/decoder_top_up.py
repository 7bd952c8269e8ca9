"""Topping up after the sensor has shifted

Simulated people are calibrated on 120 trials of three tasks and rest. On another day the sensor
sits to one side, and they do a check of 18 trials (5 minutes). Accuracy is then measured on 160
further trials. The loss is counted from the same trials with the sensor where it was.
"""

import numpy as np

from drivers.people.person import perform_run
from drivers.people.simulated import SimulatedPerson
from speller.models.model import Recipe, RunUse
from speller.models.training import train
from speller.sessions.timing import Timing
from tests.benchmarks.decoder import scored
from tests.benchmarks.figures import report
from tests.speller.people import CLASSES

PEOPLE = 12
SHIFTS_MM = (0, 8, 12, 20)
CHECK_TRIALS = 18


def run_of(person, trials, seed):
    return perform_run(person, np.random.default_rng(seed).permutation(np.resize(CLASSES, trials)))


def model_of(calibration, check=None):
    runs = {"calibration": calibration, "check": check}
    uses = (RunUse("calibration"), RunUse("check", today=True))
    return train(Recipe(uses if check else uses[:1], Timing()), runs.get).model


def results(seed):
    """For each shift: accuracy before and after the top-up, bits after it, and the card's claim."""
    calibration = run_of(SimulatedPerson(seed=seed), 120, [seed, 0])
    model = model_of(calibration)
    for shift_mm in SHIFTS_MM:
        person = SimulatedPerson(seed=seed, day=1)
        person.shift_sensor(shift_mm)
        topped_up = model_of(calibration, run_of(person, CHECK_TRIALS, [seed, 1]))
        later = [run_of(person, 160, [seed, 2])]
        after, claim = scored(topped_up, later), topped_up.card.score.accuracy
        yield scored(model, later).accuracy, after.accuracy, after.bits_per_trial, claim


def measure():
    means = np.mean([list(results(seed)) for seed in range(PEOPLE)], axis=0)
    figures = {}
    for shift_mm, (before, after, bits, claim) in zip(SHIFTS_MM, means, strict=True):
        loss = means[0, 0] - before
        regained = f", {(after - before) / loss:.0%} of the loss regained" if shift_mm else ""
        figures[f"{PEOPLE} simulated people, shifted by {shift_mm} mm"] = (
            f"from {before:.1%} to {after:.1%}{regained}; {bits:.2f} bits a trial; "
            f"the model's score says {claim:.1%}"
        )
    return figures


if __name__ == "__main__":
    report(measure())
