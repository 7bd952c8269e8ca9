import multiprocessing
from concurrent.futures import ThreadPoolExecutor

import pytest

from decoding.errors import DecodingError
from decoding.evaluation import evaluate
from decoding.methods import METHODS
from speller.models.examples import gather_examples
from speller.reports.comparison import compare_methods
from speller.sessions.timing import Timing
from tests.speller.people import clear_person, runs_of

NAMES = ["slope-lda", "stats-knn", "mean-mibif"]


class CancelledError(Exception):
    pass


@pytest.fixture(scope="module")
def examples():
    return gather_examples(runs_of(clear_person()), None, Timing())


def test_workers_give_each_method_its_own_score_in_order(examples):
    steps = []
    with ThreadPoolExecutor(1) as thread:
        work = thread.submit(
            compare_methods, examples, NAMES + NAMES[:1], progress=lambda *at: steps.append(at)
        )
    for name, result in zip(NAMES, work.result(), strict=True):
        alone = evaluate(name, examples.trials, examples.labels)
        assert (result.score.method, result.score.confusion) == (name, alone.score.confusion)
        assert result.held_out == pytest.approx(alone.held_out, abs=1e-4)
    assert steps == sorted(steps)
    assert steps[-1][0] == steps[-1][1]


@pytest.mark.parametrize("names", [NAMES[:1], list(METHODS)])
@pytest.mark.filterwarnings("error::pytest.PytestUnhandledThreadExceptionWarning")
def test_cancelling_leaves_no_worker_behind(examples, names):
    calls, before = [], set(multiprocessing.active_children())

    def progress(done, total):
        calls.append(done)
        if len(calls) > 1:
            raise CancelledError

    with pytest.raises(CancelledError):
        compare_methods(examples, names, progress=progress)
    assert set(multiprocessing.active_children()) <= before


def test_an_unknown_method_is_refused_before_any_work(examples):
    with pytest.raises(DecodingError, match="no method 'magic'"):
        compare_methods(examples, ["default", "magic"], progress=lambda *at: pytest.fail("began"))
