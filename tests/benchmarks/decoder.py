"""The default decoder on public data

Each person is calibrated on all but their last two runs and tested on those. Accuracy is balanced
over the classes. "Spliced" trials are those two runs' trials, dealt 16 s apart by the recorded
person, as in `speller rehearse --recordings`; "claims" is the mean probability of the decoded
class. For failed pairs, two pairs are replaced throughout the test runs, one by zeros and one by
noise, in six different places. A trial that cannot be decoded then counts as wrong.
"""

from dataclasses import replace
from functools import cache

import numpy as np

from decoding.scoring import score_trials
from drivers.files.reading import read_recording
from drivers.people.person import perform_run
from drivers.people.recorded import RecordedPerson
from speller.models.model import Recipe, RunUse
from speller.models.training import train
from speller.sessions.timing import Timing
from tests.benchmarks.figures import public_data, report

SETS = {"imagery": "Real", "three-tasks": "Semi-synthetic"}


def people_of(folder):
    return sorted(folder.glob("person*"), key=lambda path: (len(path.name), path.name))


@cache
def calibrated(person):
    """The model, and the two runs that it has not seen."""
    runs = {path.name: read_recording(path) for path in sorted(person.glob("*.snirf"))}
    recipe = Recipe(tuple(map(RunUse, list(runs)[:-2])), Timing())
    return train(recipe, runs.get).model, list(runs.values())[-2:]


def decoded(model, runs):
    """The label and the probabilities of each trial that can be decoded."""
    both = [each for run in runs for each in zip(run.events, model.decode(run), strict=True)]
    both = [(event.name, list(given.values())) for event, given in both if given]
    return [name for name, _ in both], np.array([given for _, given in both])


def scored(model, runs):
    labels, given = decoded(model, runs)
    return score_trials("", model.decoder.classes, labels, given, "", cross_validated=False)


def share_right(model, runs):
    return np.trace(scored(model, runs).confusion) / sum(len(run.events) for run in runs)


def with_failed_pairs(run, zeroed, noisy):
    values, usual = run.values.copy(), np.nanmedian(run.values[:, noisy], axis=0)
    values[:, zeroed] = 0
    values[:, noisy] = usual * np.random.default_rng(noisy).lognormal(0, 0.2, (len(values), 2))
    return replace(run, values=values)


def loss_from_failed_pairs(model, runs, zeroed, noisy):
    broken = [with_failed_pairs(run, zeroed, noisy) for run in runs]
    return share_right(model, runs) - share_right(model, broken)


def spliced(model, runs):
    labels = np.random.default_rng(0).permutation(model.decoder.classes * 40)
    return [perform_run(RecordedPerson(runs), labels, task_s=model.card.recipe.timing.task_s)]


def summary(trained):
    scores = [scored(model, runs) for model, runs in trained]
    claims = np.mean([decoded(model, runs)[1].max(axis=1).mean() for model, runs in trained])
    bits = round(np.mean([score.bits_per_trial for score in scores]), 2) + 0
    right = np.mean([score.accuracy for score in scores])
    return f"{right:.1%} (claims {claims:.1%}), {bits:.2f} bits a trial"


def figures_of(name, kind):
    people = {person.name: calibrated(person) for person in people_of(public_data() / name)}
    figures = {f"{kind} `{name}`, mean": summary(people.values())}
    for person, (model, runs) in people.items():
        usable = "" if model.card.score.usable else "; calibration says unusable"
        figures[f"{kind} `{name}`, {person}"] = summary([(model, runs)]) + usable
    dealt = [(model, spliced(model, runs)) for model, runs in people.values()]
    return figures | {f"{kind} `{name}`, spliced, mean": summary(dealt)}


def measure():
    figures = {k: v for name, kind in SETS.items() for k, v in figures_of(name, kind).items()}
    losses = 100 * np.array(
        [
            loss_from_failed_pairs(*calibrated(person), zeroed, (zeroed + 9) % 24)
            for person in people_of(public_data() / "three-tasks")
            for zeroed in range(0, 24, 4)
        ]
    )
    loss = f"{losses.mean():.1f} points on average, {losses.max():.1f} at worst"
    return figures | {"Semi-synthetic `three-tasks`, loss from two failed pairs": loss}


if __name__ == "__main__":
    report(measure())
