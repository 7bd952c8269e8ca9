"""Advice after calibration

Simulated people do 30 trials each of three tasks and rest. A useless task has no response at all.
"""

from collections import Counter

from decoding.advice import advise
from drivers.people.simulated import SimulatedPerson
from speller.models.model import Recipe, RunUse
from speller.models.training import train
from speller.sessions.timing import Timing
from tests.benchmarks.figures import report
from tests.speller.people import runs_of

PEOPLE = 30
KINDS = {
    "three good tasks": {},
    "stroop useless": {"task_strengths": {"stroop": 0}},
    "no signal": {"strength": 0},
}


def advice_for(person):
    runs = dict(zip("abcde", runs_of(person, count=5, each=6), strict=True))
    training = train(Recipe(tuple(map(RunUse, runs)), Timing()), runs.get)
    examples = training.examples
    return advise(examples.classes, examples.labels, training.held_out, training.model.card.score)


def gist(advice):
    if advice.no_signal:
        return "no usable signal"
    return f"drop {' and '.join(advice.drop)}" if advice.drop else "keep all"


def tally(options):
    people = (SimulatedPerson(seed=seed, rate_hz=5.0, **options) for seed in range(PEOPLE))
    counts = Counter(gist(advice_for(person)) for person in people)
    return ", ".join(f"{text}: {count}" for text, count in counts.most_common())


def measure():
    return {f"{PEOPLE} simulated people, {kind}": tally(each) for kind, each in KINDS.items()}


if __name__ == "__main__":
    report(measure())
