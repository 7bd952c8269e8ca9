"""Recordings from elsewhere, with their events mapped to the person's tasks."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from drivers.copies import is_copy
from drivers.recording import REST, Recording
from speller.bench.selection import WHOSE, good_trials
from speller.bench.tasks import OFFERED, own_task
from speller.errors import SpellerError
from speller.models.examples import LEFT_OUT
from speller.models.model import among
from speller.models.signal_path import montage_difference
from speller.profiles.profile import Profile
from speller.profiles.runs import RunStore
from speller.tasks.catalogue import MOST_TASKS

MOST_EVENT_NAMES = 200
_REST_WORDS = (REST, "baseline", "control", "alphabet")

EventMap = Mapping[str, str | None]  # an event's name: its task, rest, or None for no trial


def event_counts(recordings: Sequence[Recording]) -> Counter[str]:
    """How often each event name occurs. Refuses no names, and too many."""
    counts = Counter(event.name for each in recordings for event in each.events)
    del counts[LEFT_OUT]
    if not 0 < len(counts) <= MOST_EVENT_NAMES:
        raise SpellerError(
            f"The recordings have {len(counts)} kinds of event; 1 to {MOST_EVENT_NAMES} can be "
            "mapped. Use recordings that mark each trial's onset with its task."
        )
    return counts


def check_alike(recordings: Sequence[Recording], names: Sequence[str]) -> None:
    """Raise unless the recordings share one montage and origin. `names` are for the message."""
    first = recordings[0]
    for recording, name in zip(recordings, names, strict=True):
        difference = montage_difference(recording.montage, first.montage.names)
        if recording.origin is not first.origin:
            difference = f"is {WHOSE[recording.origin]}"
        if difference:
            raise SpellerError(
                f"{name} does not go with {names[0]}: it {difference}. Nothing was added. "
                "Choose recordings of one person and one montage."
            )


def guess_task(words: str, own_tasks: Sequence[str]) -> str:
    """The known task that these words stand for, or else a new task of that name."""
    key = _plain(words)
    if key in _REST_WORDS:
        return REST
    known = {_plain(task): task for task in (*OFFERED, *own_tasks)}
    return known.get(key) or own_task(words)


def mapped_tasks(mapping: EventMap) -> tuple[str, ...]:
    """The tasks that a mapping gives, if a model can be made of them."""
    classes = [task for task in dict.fromkeys(mapping.values()) if task]
    tasks = tuple(task for task in classes if task != REST)
    if len(classes) < 2 or len(tasks) > MOST_TASKS:
        raise SpellerError(
            f"Map the events to 2 to {MOST_TASKS} tasks, or to one task and rest. "
            "Mark the others as “Not a trial”."
        )
    return tasks


def with_tasks(recording: Recording, mapping: EventMap) -> Recording:
    """The recording with events renamed to tasks. Unmapped ones go, but `LEFT_OUT` ones stay."""
    names = {**mapping, LEFT_OUT: LEFT_OUT}
    events = (replace(e, name=task) for e in recording.events if (task := names.get(e.name)))
    return replace(recording, events=tuple(events))


def tasks_after(profile: Profile, mapping: EventMap) -> tuple[str, ...]:
    """The person's tasks after the import: unchanged if it only adds to their calibration."""
    own, mapped = profile.settings.tasks, mapped_tasks(mapping)
    if set(mapped) <= set(own) <= good_trials(profile.runs.all()).keys():
        return own
    # In the person's order, so that each task keeps its shape and colour if it can.
    return tuple(dict.fromkeys([*(task for task in own if task in mapped), *mapped]))


def add_recording(runs: RunStore, recording: Recording, title: str) -> None:
    """Store it as a run, and exclude its copies, lest a trial be tested on its own copy."""
    added = runs.change(runs.add(recording, title).id, included=True)
    onsets_s = [trial.onset_s for trial in added.trials]
    for notes in runs.all():
        shares_a_trial = any(among(trial.onset_s, onsets_s) for trial in notes.trials)
        suspect = notes.id != added.id and notes.included and shares_a_trial
        if suspect and is_copy(*map(_without_events, (runs.read(notes.id), recording))):
            runs.change(notes.id, included=False)


def _without_events(recording: Recording) -> Recording:
    return replace(recording, events=())  # the two may have been mapped to different tasks


def _plain(words: str) -> str:
    return " ".join(words.casefold().replace("-", " ").replace("_", " ").split())
