"""Each study's pipeline: a sequence of `Trial` in, decisions out.

The papers' parameters are here. Where a paper is silent, docs/methods.md says what was chosen.
"""

from collections.abc import Callable
from typing import Any, Literal

from sklearn.base import BaseEstimator
from sklearn.impute import SimpleImputer
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import FunctionTransformer, MinMaxScaler, StandardScaler
from sklearn.svm import SVC

from decoding.published import epochs, features, spectra
from decoding.published.classifiers import BetterHalf, MetaClassifier, NearestTrials, Pairwise
from decoding.published.information import MIBIF, MISFS
from decoding.published.rough_sets import MIRSR
from decoding.published.shrinkage import LEAST_SHRINKAGE, ShrinkageLDA
from decoding.published.t_test_svm import TTestSVM

Step = tuple[str, BaseEstimator]


def misawa(domain: Literal["time", "fft", "weber"]) -> Pipeline:
    """Misawa, Shimokawa and Hirobayashi 2014: smoothed HbO, t-tests, and an RBF SVM a duel."""
    described = {
        "time": [_step(features.samples)],
        "fft": [_step(spectra.amplitudes), _step(features.flatten)],
        "weber": [_step(spectra.amplitudes), _step(spectra.weber), _step(features.flatten)],
    }
    return Pipeline(
        [
            _step(epochs.resample, before_s=2.0, kinds=[epochs.HBO]),
            _step(epochs.savitzky_golay, window_s=2.25, degree=2),
            _step(epochs.subtract_baseline),
            _step(epochs.after_onset),
            *described[domain],
            _fill_in(),
            ("classify", Pairwise(TTestSVM())),
        ]
    )


def thesis(kind: Literal["stats", "mfcc"], classifier: Literal["lda", "svm", "knn"]) -> Pipeline:
    """The four-class thesis: band-passed HbO as six statistics or 13 MFCCs, scaled from 0 to 1."""
    described = {
        "stats": [_step(epochs.average_pairs), _step(features.six_statistics)],
        "mfcc": [_step(spectra.mfccs_averaged_both_ways)],
    }
    last = {"lda": ShrinkageLDA(LEAST_SHRINKAGE), "svm": _svm("rbf"), "knn": NearestTrials(5)}
    return Pipeline(
        [
            _step(epochs.resample, kinds=[epochs.HBO]),
            _step(epochs.zero_phase, sections=epochs.butterworth(6, (0.01, 0.3))),
            _step(epochs.subtract_baseline),
            _step(epochs.after_onset),
            *described[kind],
            _fill_in(),
            ("scale", MinMaxScaler()),
            ("classify", BetterHalf(last[classifier]) if kind == "mfcc" else last[classifier]),
        ]
    )


def shin(classifier: Literal["lda", "svm"]) -> Pipeline:
    """Shin, Müller and Hwang 2016: means and slopes of HbO and of HbR, under a meta-classifier."""
    sixth_order = epochs.chebyshev_ii(pass_hz=(0.01, 0.2), stop_hz=(0.006, 0.3), loss_db=3)
    return Pipeline(
        [
            _step(epochs.resample),
            _step(epochs.zero_phase, sections=sixth_order),
            _step(epochs.subtract_baseline, baseline_s=2.0),
            _step(epochs.after_onset),
            _step(features.means_and_slopes, width_s=3.0, step_s=1.0),
            _fill_in(),
            ("scale", StandardScaler()),
            ("classify", MetaClassifier(ShrinkageLDA() if classifier == "lda" else _svm("linear"))),
        ]
    )


def ang(kind: Literal["mean", "carsbr"], selector: Literal["mibif", "misfs", "mirsr"]) -> Pipeline:
    """Ang, Yu and Guan 2012: one number a pair for HbO and for HbR, a selection, and an SVM."""
    described = {
        "mean": [_step(features.means)],
        "carsbr": [_step(epochs.subtract_common_average), _step(features.half_differences)],
    }
    low_pass = epochs.chebyshev_ii(pass_hz=0.14, stop_hz=0.28, loss_db=0.02)
    return Pipeline(
        [
            ("pairs", epochs.PairsWithin(shortest_mm=15, longest_mm=35)),
            _step(epochs.resample),
            _step(epochs.zero_phase, sections=low_pass),
            _step(epochs.detrend),
            _step(epochs.after_onset),
            *described[kind],
            _fill_in(),
            ("scale", StandardScaler()),
            ("select", {"mibif": MIBIF(10), "misfs": MISFS(10), "mirsr": MIRSR()}[selector]),
            ("classify", _svm("linear")),
        ]
    )


def _step(function: Callable[..., Any], **arguments: object) -> Step:
    """A step that learns nothing, under its function's name."""
    return function.__name__, FunctionTransformer(function, kw_args=arguments)


def _fill_in() -> Step:
    """A blanked pair's features become those of the average training trial."""
    return "fill_in", SimpleImputer(keep_empty_features=True)


def _svm(kernel: str) -> Pairwise:
    return Pairwise(SVC(kernel=kernel, class_weight="balanced", random_state=0))
