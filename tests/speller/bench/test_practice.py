from collections import Counter
from random import Random

import pytest

from speller.bench.practice import (
    INSTRUCTION_S,
    Answer,
    Practice,
    PracticeStore,
    comparisons,
    summaries,
)


def answers(task, times_s, right=True):
    return [Answer(task, time_s, right) for time_s in times_s]


def test_each_answer_is_timed_from_when_its_problem_was_shown(tmp_path):
    practice, now_s = Practice(("stroop", "singing", "graphic"), Random(0), 0.0), 0.0
    assert practice.show(now_s)[1] is None
    practice.answer(0, now_s)  # too early to count
    while not practice.over:
        now_s += INSTRUCTION_S
        task, problem = practice.show(now_s)
        now_s += 1.5
        practice.answer(problem.answer + (task == "graphic"), now_s)
    assert Counter(practice.answers) == {
        Answer("stroop", 1.5, True): 12,
        Answer("graphic", 1.5, False): 12,
    }
    PracticeStore(tmp_path).add(practice.answers)
    assert list(PracticeStore(tmp_path).latest()) == practice.answers


def test_the_pace_is_the_mean_time_of_right_answers_unless_they_are_guesses():
    given = answers("a", [1, 2, 3]) + answers("a", [10], False)
    given += answers("b", [1, 1, 1]) + answers("b", [1] * 9, False)
    careful, guessed = summaries(given)
    assert (careful.pace_s, careful.mean_s, careful.error_rate) == (2, 4, 0.25)
    assert guessed.pace_s is None


def test_tasks_are_compared_with_bonferronis_correction():
    quick, slow = answers("a", [1.0, 1.2, 0.9, 1.1]), answers("b", [2.0, 2.5, 1.8, 2.2])
    (alone,) = comparisons(quick + slow)
    among_three = comparisons(quick + slow + answers("c", [1.1, 1.0, 1.3, 0.8]))
    assert [each.differ for each in among_three] == [True, False, True]
    assert among_three[0].p_value == pytest.approx(3 * alone.p_value)
