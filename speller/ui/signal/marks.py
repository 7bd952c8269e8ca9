"""How the signal panel names a task: as the patient's screen does."""

from collections.abc import Sequence

from speller.tasks.catalogue import task_named
from speller.tasks.translations import caregivers_language
from speller.ui.theme import task_mark


def task_caption(task: str, tasks: Sequence[str]) -> tuple[str, str]:
    """A task's shape and title, and its colour."""
    shape, colour = task_mark(task, tasks)
    return f"{shape} {task_named(task, caregivers_language()).title}", colour
