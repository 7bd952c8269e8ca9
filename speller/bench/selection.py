"""Which of a person's runs go into one model, and which of their trials."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import median

from drivers.recording import REST, Event, Origin, Recording
from speller.errors import SpellerError
from speller.models.model import Recipe, RunUse, among
from speller.models.training import as_used
from speller.profiles.runs import Purpose, RunNotes
from speller.profiles.settings import Settings
from speller.sessions.timing import Timing

SAME_TASK_S = 1.0

NO_RUNS = "No run holds these tasks yet. Calibrate, or add recordings under Runs."
WHOSE = {Origin.SENSOR: "real", Origin.SIMULATED: "simulated", Origin.RECORDED: "replayed"}


@dataclass(frozen=True)
class Conditions:
    """What runs must share to be learned from together."""

    origin: Origin
    pairs: frozenset[str]
    task_s: float | None  # None if the person's own timing is laid over it

    @classmethod
    def of(cls, notes: RunNotes) -> "Conditions":
        """The conditions under which a run was recorded."""
        task_s = median([trial.duration_s for trial in notes.trials] or [0.0])
        # From elsewhere, an event may be a bare marker, or a block that outlasts any decision.
        known = notes.timing or 1 < task_s <= Timing().decide_s
        return cls(notes.origin, frozenset(notes.pairs), task_s if known else None)

    def mismatch(self, other: "Conditions") -> str:
        """How `other` differs, in a few words; empty if it does not."""
        if other.origin is not self.origin:
            return f"{WHOSE[other.origin]}, not {WHOSE[self.origin]}"
        if other.pairs != self.pairs:
            return "another montage"
        if self.task_s and other.task_s and abs(self.task_s - other.task_s) > SAME_TASK_S:
            return f"tasks of {other.task_s:g} s, not {self.task_s:g} s"
        return ""


def is_left_out(notes: RunNotes, trial: Event) -> bool:
    """Whether the run's notes exclude this trial."""
    return among(trial.onset_s, notes.left_out_s)


def good_trials(runs: Sequence[RunNotes]) -> Counter[str]:
    """How many trials of each class are not left out."""
    return Counter(t.name for notes in runs for t in notes.trials if not is_left_out(notes, t))


def why_unused(notes: RunNotes, tasks: Sequence[str], conditions: Conditions | None) -> str:
    """Why a run would not be learned from, in a few words; empty if it would."""
    if not notes.included:
        return "left out"
    if not good_trials([notes]).keys() & set(tasks):
        return "other tasks"
    return conditions.mismatch(Conditions.of(notes)) if conditions else ""


def newest_conditions(runs: Sequence[RunNotes], tasks: Sequence[str]) -> Conditions | None:
    """The conditions of the newest usable run, which the others have to match."""
    candidates = runs_in(runs, tasks, None)
    if not candidates:
        return None
    newest = Conditions.of(candidates[-1])
    alike = map(Conditions.of, reversed(runs_in(candidates, tasks, newest)))
    return next((conditions for conditions in alike if conditions.task_s), newest)


def runs_in(
    runs: Sequence[RunNotes], tasks: Sequence[str], conditions: Conditions | None
) -> list[RunNotes]:
    """The included runs that hold any of these tasks, and match `conditions` if given."""
    return [notes for notes in runs if not why_unused(notes, tasks, conditions)]


def trials_done(
    runs: Sequence[RunNotes], tasks: Sequence[str], conditions: Conditions | None
) -> int:
    """The number of good trials in the scarcest class, with rest as one of the classes."""
    counts = good_trials(runs_in(runs, tasks, conditions))
    return min(counts[name] for name in (*tasks, REST))


def recipe_for(runs: Sequence[RunNotes], settings: Settings) -> Recipe:
    """A recipe for the person's tasks, from the newest usable run and all that match it."""
    used = runs_in(runs, settings.tasks, newest_conditions(runs, settings.tasks))
    if not used:
        raise SpellerError(NO_RUNS)
    uses = [RunUse(notes.id, notes.left_out_s) for notes in used]
    uses[-1] = replace(uses[-1], today=used[-1].purpose is Purpose.CHECK)
    classes = (*settings.tasks, REST) if good_trials(used)[REST] else settings.tasks
    timing = next((notes.timing for notes in reversed(used) if notes.timing), settings.timing)
    return Recipe(tuple(uses), timing, classes)


def topped_up(recipe: Recipe, check: RunNotes, runs: Sequence[RunNotes]) -> Recipe:
    """The recipe with a check as today's run, and without what has been left out since."""
    kept = {notes.id: notes for notes in runs if notes.included and notes.id != check.id}
    earlier = [RunUse(use.run, kept[use.run].left_out_s) for use in recipe.runs if use.run in kept]
    return replace(recipe, runs=(*earlier, RunUse(check.id, check.left_out_s, today=True)))


def same_material(one: Recipe, other: Recipe) -> bool:
    """Whether both learn the same classes from the same trials."""

    def material(recipe: Recipe) -> object:
        left_out = {use.run: {round(s, 2) for s in use.left_out_s} for use in recipe.runs}
        return set(recipe.classes), left_out

    return material(one) == material(other)


def with_trials_marked(recording: Recording, notes: RunNotes) -> Recording:
    """The run for other tools: a trial that was left out says so, in place of its task."""
    return as_used(recording, RunUse(notes.id, notes.left_out_s))
