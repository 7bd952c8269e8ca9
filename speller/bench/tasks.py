"""Which tasks a person can be calibrated on."""

import unicodedata
from collections.abc import Sequence

from drivers.lsl.outlet import UNCUED
from drivers.recording import REST
from speller.errors import SpellerError
from speller.models.examples import LEFT_OUT
from speller.tasks.catalogue import ALPHABET, MOST_TASKS, TASKS, task_named

OFFERED = tuple(name for name in TASKS if name not in (REST, ALPHABET))
BY_EAR = ("serial_subtraction", "left_hand", "right_hand")
LONGEST_NAME = 30


def titles(tasks: Sequence[str]) -> str:
    """The tasks' titles, with commas between them."""
    return ", ".join(task_named(name).title for name in tasks)


def must_be_seen(tasks: Sequence[str]) -> tuple[str, ...]:
    """Those of the tasks that cannot be done with closed eyes."""
    return tuple(name for name in tasks if task_named(name).must_be_seen)


def without_sight(tasks: Sequence[str]) -> tuple[str, ...]:
    """Those of the tasks that work with closed eyes, or else the usual ones that do."""
    return tuple(name for name in tasks if name not in must_be_seen(tasks)) or BY_EAR


def task_refusal(
    tasks: Sequence[str], *, by_ear: bool, recorded: Sequence[str] | None = None
) -> str:
    """Why the person cannot do these tasks; empty if they can."""
    if not 1 <= len(tasks) <= MOST_TASKS:
        return f"Choose 1 to {MOST_TASKS} tasks."
    if by_ear and (seen := must_be_seen(tasks)):
        return f"With closed eyes, these cannot be done: {titles(seen)}. Choose other tasks."
    if recorded is not None and (lacking := [name for name in tasks if name not in recorded]):
        return (
            f"The recorded person never did: {titles(lacking)}. "
            f"Choose among their tasks: {titles(recorded) or 'they have none'}."
        )
    return ""


def own_task(words: str) -> str:
    """The name of a task that the operator describes, like "singing". A known one keeps its own."""
    name = " ".join(unicodedata.normalize("NFC", words).split())
    if not (0 < len(name) <= LONGEST_NAME and name.isprintable()):
        raise SpellerError(f"Name the task in 1 to {LONGEST_NAME} printable characters.")
    key = name.casefold()
    if key in (REST, ALPHABET, LEFT_OUT, UNCUED):
        raise SpellerError(f"“{name}” has a meaning of its own here. Choose another name.")
    known = (each for each in OFFERED if key in (each, TASKS[each].title.casefold()))
    return next(known, name)
