"""The daily check

Simulated people are calibrated on the default protocol (30 trials of each task and of rest), and
then take the five-minute check on other days, with the sensor where it was. A check is passed if it
beats chance at p < 0.01. The cues and the scoring are those of the window.
"""

from random import Random
from statistics import mean

from drivers.people.runs import perform_run
from drivers.people.simulated import DEFAULT_TASKS, SimulatedPerson
from speller.bench.check import MINUTES, check_cues, score_check
from speller.bench.protocols import presets
from speller.models.model import Recipe, RunUse
from speller.models.training import train
from speller.sessions.timing import Timing
from tests.benchmarks.figures import report

PEOPLE = 10


def calibrate(seed, strength, tasks):
    protocol, person, rng = (
        presets()[0],
        SimulatedPerson(seed=seed, strength=strength),
        Random(seed),
    )
    blocks = (protocol.block(tasks, rng) for _ in range(protocol.blocks_left()))
    runs = {str(n): perform_run(person, [s.cue for s in steps]) for n, steps in enumerate(blocks)}
    return train(Recipe(tuple(map(RunUse, runs)), Timing()), runs.__getitem__).model


def check(model, seed, strength, day, minutes):
    recipe, rng = model.card.recipe, Random(f"{seed} {day} {strength}")
    cues = check_cues(recipe.classes, recipe.timing, rng, minutes)
    run = perform_run(SimulatedPerson(seed=seed, strength=strength, day=day), cues)
    return score_check(model.card, cues, model.decode(run))


def checks(models, strength, days, minutes=MINUTES):
    return [
        check(model, seed, strength, day, minutes)
        for seed, model in enumerate(models)
        for day in range(1, days + 1)
    ]


def passes(scores):
    passed = sum(score is not None and score.usable for score in scores)
    accuracy = mean(score.accuracy for score in scores if score)
    return f"{passed} of {len(scores)} pass, with {accuracy:.0%} of trials right"


def measure():
    def models(strength, tasks=DEFAULT_TASKS):
        return [calibrate(seed, strength, tasks) for seed in range(PEOPLE)]

    usual, one_task = models(1), models(1, DEFAULT_TASKS[:1])
    return {
        "Simulated, no signal ever": passes(checks(models(0), 0, days=30)),
        "Simulated, calibrated well but no signal today": passes(checks(usual, 0, days=30)),
        "Simulated default person, three tasks": passes(checks(usual, 1, days=10)),
        "Simulated default person, one task": passes(checks(one_task, 1, days=10)),
        "Simulated default person, one task, in the 10 minutes that are offered": passes(
            checks(one_task, 1, 10, 2 * MINUTES)
        ),
    }


if __name__ == "__main__":
    report(measure())
