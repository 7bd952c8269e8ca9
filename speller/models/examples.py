"""The labelled trials in one person's recordings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import median

from decoding.trials import Trial
from drivers.recording import REST, Recording
from speller.errors import SpellerError
from speller.models.signal_path import TrialCutter, in_order
from speller.sessions.timing import Timing
from speller.tasks.catalogue import MOST_TASKS

LEFT_OUT = "left out"  # an event of this name teaches nothing, but its response is allowed for


@dataclass(frozen=True, eq=False)
class Examples:
    """One person's usable trials and their labels, ready for a decoder."""

    trials: tuple[Trial, ...]  # `Trial.run` is the recording's place among those given
    labels: tuple[str, ...]
    classes: tuple[str, ...]  # as asked for, or else by name; rest is last
    pairs: tuple[str, ...]
    timing: Timing  # with the task as long as it was in the recordings
    skipped: int  # incomplete or spoiled


def gather_examples(
    recordings: Sequence[Recording], classes: Sequence[str] | None, timing: Timing
) -> Examples:
    """The trials of `classes`, or of every event's name."""
    classes = _checked_classes(recordings, classes)
    timing = _as_recorded(timing, recordings, classes)
    pairs = recordings[0].montage.names
    cut: list[tuple[Trial | None, str]] = []
    for number, recording in enumerate(recordings):
        onsets_s = [event.onset_s for event in recording.events]
        cutter = TrialCutter(in_order(recording, pairs), onsets_s, timing, number)
        cut += [(cutter.cut(e.onset_s), e.name) for e in recording.events if e.name in classes]
    labels = tuple(name for trial, name in cut if trial)
    if lost := [name for name in classes if name not in labels]:
        raise SpellerError(
            f"No trial of {', '.join(lost)} can be used: each is cut short, spoiled by movement, "
            f"or has no working pair. Each needs {timing.decide_s:g} s of signal from its onset."
        )
    trials = tuple(trial for trial, _ in cut if trial)
    return Examples(trials, labels, classes, pairs, timing, len(cut) - len(trials))


def _checked_classes(
    recordings: Sequence[Recording], wanted: Sequence[str] | None
) -> tuple[str, ...]:
    found = sorted({event.name for each in recordings for event in each.events} - {LEFT_OUT})
    if not found:
        raise SpellerError("The recordings have no events. Use ones that mark each task's onset.")
    names = list(dict.fromkeys(wanted or found))
    offer = f"The recordings' events are: {', '.join(found)}."
    if unknown := [name for name in names if name not in found]:
        raise SpellerError(f"No event is named {', '.join(unknown)}. {offer} Choose among those.")
    tasks = [name for name in names if name != REST]
    if len(tasks) > MOST_TASKS:
        raise SpellerError(f"At most {MOST_TASKS} tasks and rest can be used. {offer} Choose some.")
    with_rest = REST in names or (len(tasks) == 1 and REST in found)
    if len(tasks) + with_rest < 2:
        raise SpellerError(f"Two tasks, or a task and rest, are needed to tell apart. {offer}")
    return (*tasks, REST) if with_rest else tuple(tasks)


def _as_recorded(timing: Timing, recordings: Sequence[Recording], classes: Sequence[str]) -> Timing:
    """The person must later work for as long as they did in the trials that were learned from."""
    task_s = median(e.duration_s for each in recordings for e in each.events if e.name in classes)
    if not task_s > 1:  # a bare marker, which does not say how long the task was
        return timing
    task_s = min(task_s, timing.decide_s)
    return replace(timing, task_s=task_s, settle_s=timing.decide_s - task_s)
