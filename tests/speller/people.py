"""Simulated people for tests: quick to make, and easy to decode."""

import random

from drivers.files.snirf_writer import write_snirf
from drivers.people.person import perform_run
from drivers.people.simulated import SimulatedPerson
from speller.models.model import Recipe, RunUse
from speller.models.training import train

CLASSES = ("calculation", "stroop", "graphic", "rest")


def clear_person(**options):
    return SimulatedPerson(**{"strength": 4.0, "rate_hz": 4.0} | options)


def shuffled(classes, each, seed=0):
    labels = list(classes) * each
    random.Random(seed).shuffle(labels)
    return labels


def runs_of(person, count=3, classes=CLASSES, each=4, **timing):
    return [perform_run(person, shuffled(classes, each, seed), **timing) for seed in range(count)]


def saved(recordings, folder):
    paths = [folder / f"run{number}.snirf" for number in range(1, len(recordings) + 1)]
    for recording, path in zip(recordings, paths, strict=True):
        write_snirf(recording, path)
    return paths


def calibrated(profile, recordings=None, method="default"):
    """Give the profile a model of the clear person, or of these recordings."""
    notes = [profile.runs.add(each, "A run") for each in recordings or runs_of(clear_person())]
    recipe = Recipe(tuple(RunUse(each.id) for each in notes), profile.settings.timing, (), method)
    profile.models.add(train(recipe, profile.runs.read).model)
    return profile
