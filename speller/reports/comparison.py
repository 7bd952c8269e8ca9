"""Cross-validate several methods on one person's trials, a method to a core."""

import signal
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from functools import partial

import numpy as np
from joblib import cpu_count
from joblib.externals.loky import BrokenProcessPool, ProcessPoolExecutor
from threadpoolctl import threadpool_limits

from decoding.evaluation import evaluate
from decoding.folds import check_labels
from decoding.methods import check_methods
from decoding.progress import Progress, of_part, unreported
from decoding.scoring import Result
from speller.errors import SpellerError
from speller.models.examples import Examples

MOST_WORKERS = 8
MOST_COPIED_BYTES = 1.5e9  # each worker holds its own copy of the trials
LOOK_EVERY_S = 0.1

_held: list[Examples] = []  # in a worker


def compare_methods(
    examples: Examples,
    methods: Iterable[str],
    *,
    shuffled: bool = False,
    progress: Progress | None = None,
) -> tuple[Result, ...]:
    """A result for each of `methods`, in order. `shuffled` is the papers' optimistic split."""
    names, report = list(dict.fromkeys(methods)), progress or unreported
    check_methods(names)
    check_labels(np.asarray(examples.labels))
    size = sum(trial.haemoglobin.nbytes for trial in examples.trials)
    workers = min(len(names), cpu_count(), MOST_WORKERS, int(MOST_COPIED_BYTES // size))
    if workers > 1:
        return _in_workers(examples, names, shuffled, report, workers)
    return tuple(
        evaluate(
            name,
            examples.trials,
            examples.labels,
            shuffled=shuffled,
            progress=partial(of_part, report, place, len(names)),
        )
        for place, name in enumerate(names)
    )


def _in_workers(
    examples: Examples, names: Sequence[str], shuffled: bool, report: Progress, workers: int
) -> tuple[Result, ...]:
    report(0, len(names))
    pool = ProcessPoolExecutor(workers, initializer=_begin_worker, initargs=(examples,))
    try:
        return _gather(partial(pool.submit, _evaluate_held, shuffled), names, workers, report)
    except BrokenProcessPool as error:
        raise SpellerError(
            "The comparison was stopped, probably for lack of memory. Try one method at a time."
        ) from error
    finally:
        pool.shutdown(kill_workers=True)


def _gather(
    start: Callable[[str], Future[Result]], names: Sequence[str], workers: int, report: Progress
) -> tuple[Result, ...]:
    """Reports often, since that is how a cancel gets in. Nothing queues: loky cannot drop it."""
    futures: list[Future[Result]] = []
    while (done := sum(future.done() for future in futures)) < len(names):
        futures += map(start, names[len(futures) : done + workers])
        wait([future for future in futures if not future.done()], LOOK_EVERY_S, FIRST_COMPLETED)
        report(done, len(names))
    report(done, len(names))
    return tuple(future.result() for future in futures)


def _begin_worker(examples: Examples) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent, which ends us
    threadpool_limits(1)
    _held.append(examples)


def _evaluate_held(shuffled: bool, method: str) -> Result:
    return evaluate(method, _held[0].trials, _held[0].labels, shuffled=shuffled)
