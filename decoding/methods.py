"""Every method by name. X is a sequence of `Trial`, and y an array of class names."""

from collections.abc import Callable, Sequence
from functools import partial

from sklearn.pipeline import Pipeline

from decoding.default.pipeline import default_pipeline
from decoding.errors import DecodingError
from decoding.published.pipelines import ang, misawa, shin, thesis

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


def check_methods(methods: Sequence[str]) -> None:
    if unknown := [name for name in methods if name not in METHODS]:
        raise DecodingError(
            f"There is no method '{unknown[0]}'. Choose from: {', '.join(METHODS)}."
        )
