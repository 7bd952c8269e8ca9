"""Practice with clicks or keys, and what the answers say about each task (Misawa 2014)."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import combinations, islice
from pathlib import Path
from random import Random
from statistics import mean, stdev

from speller.storage import load_document, save_document
from speller.tasks.catalogue import task_named
from speller.tasks.problems import Problem

VERSION = 1
ROUNDS = 2
PROBLEMS_A_ROUND = 6
INSTRUCTION_S = 3.0
FEWEST_RIGHT = 3
MOST_ERRORS = 0.5  # with more, the times are those of guessing
PACES_S = (0.5, 20.0)
SIGNIFICANT_P = 0.05


@dataclass(frozen=True)
class Answer:
    """The response to one practice problem."""

    task: str
    reaction_s: float
    right: bool


@dataclass(frozen=True)
class Summary:
    """One task's reaction times and errors."""

    task: str
    answers: int
    mean_s: float
    deviation_s: float
    error_rate: float
    pace_s: float | None  # the mean time of the right answers; None if they are too few


@dataclass(frozen=True)
class Comparison:
    """Whether two tasks differ in reaction time, by Welch's t-test."""

    tasks: tuple[str, str]
    p_value: float  # two-sided t-test of the reaction times, with Bonferroni's correction

    @property
    def differ(self) -> bool:
        """Whether the difference is significant."""
        return self.p_value < SIGNIFICANT_P


def answerable(tasks: Sequence[str]) -> tuple[str, ...]:
    """Those of the tasks whose problems have choices to pick from."""
    return tuple(name for name in tasks if task_named(name).pace_s)


class Practice:
    """Rounds of one task each, in a random order. Its owner tells it the time."""

    def __init__(self, tasks: Sequence[str], rng: Random, now_s: float) -> None:
        names = answerable(tasks)
        order = [name for _ in range(ROUNDS) for name in rng.sample(names, len(names))]
        self.answers: list[Answer] = []
        self._left = deque(
            (name, problem)
            for name in order
            for problem in islice(task_named(name).problems(rng.getrandbits(32)), PROBLEMS_A_ROUND)
        )
        self.planned = len(self._left)
        self._due_s = now_s + INSTRUCTION_S
        self._shown_s: float | None = None

    @property
    def over(self) -> bool:
        """Whether every problem has been answered."""
        return not self._left

    def show(self, now_s: float) -> tuple[str, Problem | None]:
        """The task and its problem, which is timed from now; no problem while a round is due."""
        task, problem = self._left[0]
        if self._shown_s is None and now_s >= self._due_s:
            self._shown_s = now_s
        return task, None if self._shown_s is None else problem

    def answer(self, place: int, now_s: float) -> None:
        """Record the choice at `place` for the problem that is showing, if one is."""
        if self._shown_s is None:
            return
        task, problem = self._left.popleft()
        self.answers.append(Answer(task, now_s - self._shown_s, place == problem.answer))
        round_over = len(self.answers) % PROBLEMS_A_ROUND == 0
        self._shown_s, self._due_s = None, now_s + INSTRUCTION_S * round_over


def summaries(answers: Sequence[Answer]) -> list[Summary]:
    """A summary for each task, in the order of their names."""
    return [_summary(task, some) for task, some in _by_task(answers).items()]


def comparisons(answers: Sequence[Answer]) -> list[Comparison]:
    """A test for every two tasks whose reaction times vary."""
    from scipy.stats import ttest_ind

    times_s = {task: [a.reaction_s for a in some] for task, some in _by_task(answers).items()}
    pairs = list(combinations([task for task, some in times_s.items() if len(set(some)) > 1], 2))
    tests = (ttest_ind(times_s[one], times_s[other], equal_var=False) for one, other in pairs)
    return [
        Comparison(pair, min(1.0, float(test.pvalue) * len(pairs)))
        for pair, test in zip(pairs, tests, strict=True)
    ]


def _by_task(answers: Sequence[Answer]) -> dict[str, list[Answer]]:
    tasks = sorted({answer.task for answer in answers})
    return {task: [answer for answer in answers if answer.task == task] for task in tasks}


def _summary(task: str, answers: Sequence[Answer]) -> Summary:
    times_s = [answer.reaction_s for answer in answers]
    right_s = [answer.reaction_s for answer in answers if answer.right]
    errors, pace_s = 1 - len(right_s) / len(answers), None
    if len(right_s) >= FEWEST_RIGHT and errors <= MOST_ERRORS:
        pace_s = min(max(round(mean(right_s), 2), PACES_S[0]), PACES_S[1])
    deviation_s = stdev(times_s) if len(times_s) > 1 else 0.0
    return Summary(task, len(answers), mean(times_s), deviation_s, errors, pace_s)


@dataclass(frozen=True)
class Practised:
    """One finished practice, as it is stored."""

    created: datetime
    answers: tuple[Answer, ...]


class PracticeStore:
    """A person's practices, one file each in `practice/`."""

    def __init__(self, person_folder: Path) -> None:
        self._folder = person_folder / "practice"

    def latest(self) -> tuple[Answer, ...]:
        """The answers of the newest practice; empty if there is none."""
        path = max(self._folder.glob("[0-9]*.json"), default=None)
        return load_document(path, Practised, version=VERSION).answers if path else ()

    def add(self, answers: Sequence[Answer]) -> None:
        """Store a finished practice under the present time."""
        now = datetime.now().astimezone()
        path = self._folder / f"{now:%Y%m%d-%H%M%S-%f}.json"
        save_document(path, Practised(now, tuple(answers)), version=VERSION)
