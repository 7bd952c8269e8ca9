from itertools import islice, pairwise
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from speller.tasks import problems
from speller.tasks.catalogue import TASKS, task_named

seeds = st.integers(0, 2**32)
PACED = [task for task in TASKS.values() if task.pace_s]


def right_places(problem, is_right):
    assert len(set(problem.choices)) == 4
    return [place for place, choice in enumerate(problem.choices) if is_right(choice)]


def grid(figure):
    cells = np.zeros((3, 3), bool)
    cells[tuple(zip(*figure, strict=True))] = True
    rows, columns = np.nonzero(cells)
    return cells[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]


@given(seeds)
def test_a_subtraction_has_one_right_answer(seed):
    problem = problems.subtraction(Random(seed))
    first, second = problem.question.split(" − ")
    assert (len(first), len(second)) == (3, 1)
    assert right_places(problem, lambda n: int(n) == int(first) - int(second)) == [problem.answer]


@pytest.mark.parametrize(
    ("generator", "digits", "carries"),
    [(problems.easy_addition, (3, 2), False), (problems.hard_addition, (4, 3), True)],
)
@given(seed=seeds)
def test_only_hard_additions_carry(generator, digits, carries, seed):
    problem = generator(Random(seed))
    first, second = problem.question.split(" + ")
    total = str(int(first) + int(second))
    assert (len(first), len(second)) == digits
    assert (sum(map(int, first + second)) != sum(map(int, total))) == carries
    assert right_places(problem, total.__eq__) == [problem.answer]


@given(seeds)
def test_the_ink_is_the_stroop_answer(seed):
    problem = problems.stroop(Random(seed))
    assert right_places(problem, problem.ink.__eq__) == [problem.answer]


@given(seeds)
def test_only_the_right_graphic_is_a_rotation_even_when_shifted(seed):
    for problem in islice(task_named("graphic").problems(seed), 20):
        turns = [np.rot90(grid(problem.question), n).tolist() for n in range(4)]
        places = right_places(problem, lambda choice, turns=turns: grid(choice).tolist() in turns)
        assert places == [problem.answer]
        assert {len(choice) for choice in problem.choices} == {len(problem.question)}


@pytest.mark.parametrize("task", PACED, ids=lambda task: task.name)
def test_problems_follow_their_seed_and_always_change(task):
    run = list(islice(task.problems(1), 100))
    assert run == list(islice(task.problems(1), 100)) != list(islice(task.problems(2), 100))
    assert all((a.question, a.ink) != (b.question, b.ink) for a, b in pairwise(run))
    assert {problem.answer for problem in run} == {0, 1, 2, 3}


def test_problems_change_at_the_persons_pace():
    task = task_named("calculation")
    first, second = islice(task.problems(5), 2)
    assert [task.problem_at(5, time_s, 4.0) for time_s in (0, 3.9, 4)] == [first, first, second]
    assert task.problem_at(5, task.pace_s) == second


def test_serial_subtraction_keeps_one_problem_that_can_be_spoken():
    task = task_named("serial_subtraction")
    assert not task.must_be_seen
    assert task.problem_at(3, 0) == task.problem_at(3, 9, pace_s=1)
    assert task.problem_at(3, 0).spoken.split()[0] in task.problem_at(3, 0).question


def test_any_other_name_is_the_operators_own_task():
    task = task_named("sing_a_song")
    assert (task.name, task.title, task.must_be_seen) == ("sing_a_song", "Sing a song", False)
    assert task.problem_at(0, 1) is None
