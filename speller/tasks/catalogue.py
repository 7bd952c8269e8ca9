"""The mental tasks of the literature. Any other name is a task of the operator's own."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice
from random import Random

from drivers.recording import REST
from speller.tasks import problems
from speller.tasks.problems import Problem
from speller.tasks.translations import translated

ALPHABET = "alphabet"
MOST_TASKS = 4  # that one person uses, besides rest


@dataclass(frozen=True)
class Task:
    """A mental task: its words for the screen, and how its problems are made and paced."""

    name: str  # as in a recording's events
    title: str
    instruction: str
    generator: Callable[[Random], Problem] | None = None
    pace_s: float | None = None  # for each problem; None if one lasts the whole trial
    must_be_seen: bool = False
    pictogram: str = "mdi6.head-lightbulb-outline"  # shown if there are no problems

    def problems(self, seed: int) -> Iterator[Problem]:
        """The same problems for the same seed, none twice running; endless if there is a pace."""
        if self.generator is None:
            return
        rng = Random(f"{self.name} {seed}")
        last = self.generator(rng)
        yield last
        while self.pace_s is not None:
            problem = self.generator(rng)
            if (problem.question, problem.ink) != (last.question, last.ink):
                yield (last := problem)

    def problem_at(self, seed: int, task_s: float, pace_s: float | None = None) -> Problem | None:
        """What to show `task_s` into a trial, at this person's pace or else the default."""
        number = int(max(task_s, 0) / (pace_s or self.pace_s)) if self.pace_s else 0
        return next(islice(self.problems(seed), number, None), None)


def _paced(
    name: str, title: str, instruction: str, generator: Callable[[Random], Problem], pace_s: float
) -> Task:
    return Task(name, title, instruction, generator, pace_s, must_be_seen=True)


def _hand(side: str) -> Task:
    return Task(
        f"{side}_hand",
        f"{side.capitalize()} hand",
        f"Feel your {side} hand squeeze a ball, again and again.",
        pictogram=f"mdi6.hand-back-{side}",
    )


_ADD = "Add in your head, and find the answer."

TASKS: dict[str, Task] = {
    task.name: task
    for task in (
        _paced(
            "calculation",
            "Calculate",
            "Subtract in your head, and find the answer.",
            problems.subtraction,
            pace_s=2.5,
        ),
        _paced(
            "stroop",
            "Colours",
            "Find the colour of the ink, not the word.",
            problems.stroop,
            pace_s=1.25,
        ),
        _paced(
            "graphic",
            "Shapes",
            "Find the same shape. It may be turned.",
            problems.graphic,
            pace_s=2.5,
        ),
        Task(
            "serial_subtraction",
            "Subtract",
            "Keep subtracting, as fast as you can.",
            problems.serial_subtraction,
        ),
        _hand("left"),
        _hand("right"),
        _paced("easy_addition", "Easy sums", _ADD, problems.easy_addition, pace_s=3.5),
        _paced("hard_addition", "Hard sums", _ADD, problems.hard_addition, pace_s=10.0),
        Task(
            ALPHABET,
            "Alphabet",
            "Think through the alphabet, one letter a second.",
            problems.alphabet,
        ),
        Task(REST, "Rest", "Relax, and think of nothing much.", pictogram="mdi6.weather-night"),
    )
}


@lru_cache(maxsize=128)
def task_named(name: str, language: str = "en") -> Task:
    """The task in that language. An unknown name gives a task of the operator's own."""
    task = TASKS.get(name) or _own_task(name)
    title = translated(task.title, language) if name in TASKS else task.title
    return replace(task, title=title, instruction=translated(task.instruction, language))


def _own_task(name: str) -> Task:
    words = name.replace("_", " ")
    return Task(name, words[:1].upper() + words[1:], "Do it in your head, and keep it up.")
