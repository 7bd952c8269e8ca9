import os
import threading

import numpy as np
import psutil
import pytest

from speller.apart import run_apart
from speller.errors import SpellerError


def count_to(total, progress):
    for done in range(total):
        progress(done + 1, total)
    return os.getpid()


def describe(views, progress):
    return [view.tolist() for view in views], np.shares_memory(*views)


def refuse(progress):
    raise SpellerError("Record more.")


def never_end(progress):
    progress(os.getpid(), 0)
    threading.Event().wait()


def die(progress):
    os._exit(9)


def test_work_runs_elsewhere_and_reports_its_progress():
    steps = []
    assert run_apart(count_to, 3, progress=lambda *step: steps.append(step)) != os.getpid()
    assert list(dict.fromkeys(steps)) == [(0, 0), (1, 3), (2, 3), (3, 3)]


def test_views_of_one_array_arrive_as_views_of_one_array():
    whole = np.arange(24.0).reshape(6, 4).copy()
    views = [whole[1:5], whole[::-1, 2]]
    assert run_apart(describe, views, progress=lambda *_: None) == describe(views, None)


@pytest.mark.parametrize(("work", "words"), [(refuse, "Record more"), (die, "was stopped")])
def test_a_failure_comes_back_in_words(work, words):
    with pytest.raises(SpellerError, match=words):
        run_apart(work, progress=lambda *_: None)


def test_cancelling_stops_work_that_never_looks_up():
    def cancel(process, _):
        if process:
            raise InterruptedError(process)

    with pytest.raises(InterruptedError) as cancelled:
        run_apart(never_end, progress=cancel)
    assert not psutil.pid_exists(cancelled.value.args[0])
