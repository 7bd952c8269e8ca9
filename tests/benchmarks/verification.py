"""Verdicts: the calibration's, and the check's

Simulated people with no signal calibrate for an hour in 14 blocks, and the sequential test is
looked at after each. A model must pass the fixed test as well, so this is an upper bound. To save
time they wear 4 pairs.

For the check, ten people are calibrated on the default protocol (30 trials of each task and of
rest). They are checked on other days, with the sensor where it was. The cues and the verdicts are
those of the window, and the minutes include the lead-in.
"""

from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import cache
from random import Random
from statistics import mean

from decoding.calibration import sequential_p_values
from decoding.scoring import USABLE_BELOW_P
from drivers.people.grids import OEG16
from drivers.people.person import perform_run
from drivers.people.simulated import DEFAULT_TASKS, SimulatedPerson
from speller.bench.check import LEAD_S, check_cues, judge_check
from speller.bench.protocols import presets
from speller.models.examples import gather_examples
from speller.models.model import Recipe, RunUse
from speller.models.training import train
from speller.sessions.timing import SHORT_TRIAL
from tests.benchmarks.figures import report

PEOPLE, NULL_PEOPLE = 10, 300
PACE = {"task_s": SHORT_TRIAL.task_s, "period_s": SHORT_TRIAL.trial_s}


def blocks(person, tasks, count, seed):
    rng = Random(seed)
    orders = ([step.cue for step in presets()[0].block(tasks, rng)] for _ in range(count))
    return [perform_run(person, cues, **PACE) for cues in orders]


def ever_usable(seed):
    montage = replace(OEG16, pairs=OEG16.pairs[:4])
    person = SimulatedPerson(seed=seed, strength=0, montage=montage, rate_hz=3.0)
    examples = gather_examples(blocks(person, DEFAULT_TASKS, 14, seed), None, SHORT_TRIAL)
    return min(sequential_p_values("default", examples.trials, examples.labels)) < USABLE_BELOW_P


@cache
def calibrated(seed, strength, tasks):
    runs = blocks(SimulatedPerson(seed=seed, strength=strength), tasks, 5, seed)
    runs = {str(number): run for number, run in enumerate(runs)}
    return train(Recipe(tuple(map(RunUse, runs)), SHORT_TRIAL), runs.__getitem__).model


def check(seed, tasks, strength, day):
    """The verdict, and the minutes."""
    model = calibrated(seed, 1.0, tasks)
    cues = check_cues(model.card.recipe.classes, SHORT_TRIAL, Random(f"{seed} {day} {strength}"))
    run = perform_run(SimulatedPerson(seed=seed, strength=strength, day=day), cues, **PACE)
    onsets_s, answers = [event.onset_s for event in run.events], []
    for done, onset_s in enumerate(onsets_s, 1):
        known = slice(*run.times_s.searchsorted([onset_s - 61, onset_s + SHORT_TRIAL.decide_s + 1]))
        signal = replace(run, times_s=run.times_s[known], values=run.values[known], events=())
        answers.append(model.decide(signal, onset_s, onsets_s[:done]))
        if (standing := judge_check(model.card, cues[:done], answers)).sure:
            break
    verdict = "pass" if standing.score.usable else "fail" if standing.sure else "cannot tell"
    return verdict, (LEAD_S + done * SHORT_TRIAL.trial_s) / 60


def checks(pool, tasks, strength, days):
    cases = [(seed, tasks, strength, day + 1) for seed in range(PEOPLE) for day in range(days)]
    verdicts, minutes = zip(
        *pool.map(check, *zip(*cases, strict=True), chunksize=days), strict=True
    )
    counts = Counter(verdicts)
    return (
        f"of {len(cases)}, {counts['pass']} pass, {counts['fail']} fail and "
        f"{counts['cannot tell']} cannot tell; {mean(minutes):.1f} minutes on average"
    )


def measure():
    with ProcessPoolExecutor(2) as pool:
        return {
            "Checks, default person, three tasks, simulated": checks(pool, DEFAULT_TASKS, 1, 10),
            "Checks, default person, one task, simulated": checks(pool, DEFAULT_TASKS[:1], 1, 10),
            "Checks, no signal today, simulated": checks(pool, DEFAULT_TASKS, 0, 30),
            "Calibrations with no signal, simulated": (
                f"{sum(pool.map(ever_usable, range(NULL_PEOPLE)))} of {NULL_PEOPLE} are ever usable"
            ),
        }


if __name__ == "__main__":
    report(measure())
