"""A throwaway person, calibrated like any other, and a stand-in who gives their signal."""

import random
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from decoding.progress import Progress
from drivers.people.paced import PersonSource
from drivers.people.person import Person, perform_run
from drivers.people.recorded import RecordedPerson
from drivers.people.simulated import SimulatedPerson
from drivers.recording import REST, Recording
from speller.errors import SpellerError
from speller.models.model import Model, Recipe, RunUse
from speller.models.training import train
from speller.profiles.profile import Profile
from speller.profiles.settings import Settings
from speller.sessions.timing import SHORT_TRIAL

RUNS = 4
TRIALS_A_CLASS = 10  # in each run
UNSEEN_RUNS = 2


@dataclass(frozen=True)
class Demo:
    """A temporary profile, its model, and the stand-in who gives the signal."""

    profile: Profile
    model: Model
    source: PersonSource
    folder: TemporaryDirectory[str]  # the profile lasts as long as this does


def simulated_demo(progress: Progress | None = None) -> Demo:
    """Calibrate on a simulated person, who then stands in as on another day."""
    person = SimulatedPerson()
    labels = [*person.tasks, REST] * TRIALS_A_CLASS
    orders = (random.Random(run).sample(labels, len(labels)) for run in range(RUNS))
    pace = {"task_s": SHORT_TRIAL.task_s, "period_s": SHORT_TRIAL.trial_s}
    runs = [perform_run(person, order, **pace) for order in orders]
    return _demo(runs, (*person.tasks, REST), SimulatedPerson(day=1), progress)


def recorded_demo(
    recordings: Sequence[Recording], classes: Sequence[str] = (), progress: Progress | None = None
) -> Demo:
    """The model learns from the earlier runs, and the stand-in answers from the last two."""
    if len(recordings) == 1:
        recordings = _split_in_two(recordings[0])
    learned = max(len(recordings) - UNSEEN_RUNS, (len(recordings) + 1) // 2)
    person = RecordedPerson(recordings[learned:])
    demo = _demo(recordings[:learned], tuple(classes), person, progress)
    if missing := [task for task in demo.model.card.tasks if task not in person.tasks]:
        raise SpellerError(
            f"The last recordings hold no trial of {', '.join(missing)}, so the stand-in could "
            "not do it. Give recordings that all have the same tasks."
        )
    return demo


def _demo(
    runs: Sequence[Recording], classes: tuple[str, ...], person: Person, progress: Progress | None
) -> Demo:
    folder = TemporaryDirectory(prefix="speller-demo-", ignore_cleanup_errors=True)
    profile = Profile.create(
        Path(folder.name), replace(Settings.for_new_person("Demo"), recordings_limit_mb=0)
    )
    stored = {profile.runs.add(run, "Demo").id: run for run in runs}
    recipe = Recipe(tuple(map(RunUse, stored)), profile.settings.timing, classes)
    model = train(recipe, stored.__getitem__, progress, apart=True).model
    profile.models.add(model)
    profile.change(tasks=model.card.tasks)
    source = PersonSource(person, f"{person.origin.capitalize()} person")
    return Demo(profile, model, source, folder)


def _split_in_two(recording: Recording) -> list[Recording]:
    """Two thirds of the trials to learn from, and the rest, with no sample in both."""
    events, times_s = recording.events, recording.times_s
    if len(events) < 3:
        raise SpellerError("The recording has too few events. Use one that marks each trial.")
    cut = 2 * len(events) // 3
    early = times_s < events[cut].onset_s - 2
    return [
        replace(recording, times_s=times_s[part], values=recording.values[part], events=some)
        for part, some in ((early, events[:cut]), (~early, events[cut:]))
    ]
