import numpy as np
import pytest

from decoding.advice import Outlook, advise
from decoding.decoder import softmax
from decoding.scoring import score_trials

A, B, C, NOTHING = *(2.0 * np.eye(3)), np.zeros(3)


def advice_for(each=40, **centres):
    """An ideal decoder of Gaussian classes. Its columns are by name, unlike `centres`."""
    names = sorted(centres)
    means, truth = np.array([centres[n] for n in names]), np.arange(each * len(names)) % len(names)
    seen = means[truth] + np.random.default_rng(0).normal(size=(len(truth), 3))
    given = softmax(-np.sum((seen[:, None] - means) ** 2, axis=2) / 2)
    labels = np.array(names)[truth]
    return advise(tuple(centres), labels, given, score_trials("m", names, labels, given, ""))


def test_three_good_tasks_are_kept():
    advice = advice_for(sums=A, singing=B, words=C, rest=NOTHING)
    assert (advice.keep, advice.drop) == (("sums", "singing", "words"), ())
    assert advice.bits_per_minute == pytest.approx(advice.bits_per_trial * 60 / 16)


def test_a_task_that_looks_like_rest_is_dropped():
    advice = advice_for(sums=A, singing=NOTHING + 0.01, words=C, rest=NOTHING)
    assert advice.drop == ("singing",)
    assert "Drop singing, and keep sums and words." in advice.text


def test_one_of_two_tasks_that_look_alike_is_dropped():
    assert advice_for(sums=A, singing=A + 0.01, words=C, rest=NOTHING).drop in [
        ("sums",),
        ("singing",),
    ]


@pytest.mark.parametrize(
    ("size", "each", "outlook"),
    [
        (0.01, 10, Outlook.TOO_EARLY),
        (0.01, 40, Outlook.NO_SIGNAL),
        (2, 10, Outlook.MORE_WOULD_HELP),
        (1, 100, Outlook.ENOUGH),
    ],
)
def test_the_outlook(size, each, outlook):
    advice = advice_for(each, sums=size * A, rest=NOTHING)
    assert (advice.outlook, advice.keep) == (outlook, ("sums",))
    assert advice.no_signal == (outlook is Outlook.NO_SIGNAL)
