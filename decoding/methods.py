"""Every method by name, and any fitted pipeline as a source of evidence.

A method's X is a sequence of `Trial`, and its y an array of class names.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from sklearn.pipeline import Pipeline

from decoding.decoder import FittedMethod
from decoding.default.pipeline import default_pipeline, fit_default
from decoding.errors import DecodingError
from decoding.published.pipelines import ang, misawa, shin, thesis
from decoding.trials import Flags, Floats, Names, Trial

METHODS: dict[str, Callable[[], Pipeline]] = {
    "default": default_pipeline,
    "time-svm": partial(misawa, "time"),
    "fft-svm": partial(misawa, "fft"),
    "weber-svm": partial(misawa, "weber"),
    "stats-lda": partial(thesis, "stats", "lda"),
    "stats-svm": partial(thesis, "stats", "svm"),
    "stats-knn": partial(thesis, "stats", "knn"),
    "mfcc-lda": partial(thesis, "mfcc", "lda"),
    "mfcc-svm": partial(thesis, "mfcc", "svm"),
    "mfcc-knn": partial(thesis, "mfcc", "knn"),
    "slope-lda": partial(shin, "lda"),
    "slope-svm": partial(shin, "svm"),
    "mean-mibif": partial(ang, "mean", "mibif"),
    "carsbr-mibif": partial(ang, "carsbr", "mibif"),
    "carsbr-misfs": partial(ang, "carsbr", "misfs"),
    "carsbr-mirsr": partial(ang, "carsbr", "mirsr"),
}

# From trials, labels, and which of the trials were done with the sensor as it now sits.
Fitter = Callable[[Sequence[Trial], Names, Flags], FittedMethod]
FITTERS: dict[str, Fitter] = {"default": fit_default}


LEAST_PROBABILITY = 0.01  # voters such as kNN say 0, and mean "unlikely"


def fit_method(name: str, trials: Sequence[Trial], labels: Names, today: Flags) -> FittedMethod:
    """Fit a method. One that has no `Fitter` of its own learns from today's trials as from any."""
    if name in FITTERS:
        return FITTERS[name](trials, labels, today)
    return FittedPipeline(METHODS[name]().fit(trials, labels))


def check_methods(methods: Sequence[str]) -> None:
    """Refuse a name that is not in `METHODS`."""
    if unknown := [name for name in methods if name not in METHODS]:
        raise DecodingError(
            f"There is no method '{unknown[0]}'. Choose from: {', '.join(METHODS)}."
        )


@dataclass(frozen=True, eq=False)
class FittedPipeline:
    """A fitted pipeline with `decision_function` or `predict_proba`. It has one view."""

    pipeline: Pipeline

    def evidence(self, trials: Sequence[Trial]) -> Floats:
        """(trials, 1, classes): its scores, less their mean."""
        if hasattr(self.pipeline, "decision_function"):
            scores = self.pipeline.decision_function(trials)
        else:
            scores = np.log(self.pipeline.predict_proba(trials) + LEAST_PROBABILITY)
        if scores.ndim == 1:
            scores = np.column_stack([-scores, scores]) / 2
        centred = scores - scores.mean(axis=1, keepdims=True)
        return np.asarray(np.nan_to_num(centred, posinf=0, neginf=0)[:, None, :])

    def tables(self, trials: Sequence[Trial]) -> None:
        """None, since it knows single trials only."""
        return

    def arrays(self) -> None:
        """None, since it is refitted from the recordings."""
        return
