"""The default method as a scikit-learn pipeline."""

from collections.abc import Sequence

import numpy as np
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.pipeline import Pipeline, make_pipeline
from sklearn.preprocessing import FunctionTransformer, StandardScaler

from decoding.trials import Floats, Trial


def default_pipeline() -> Pipeline:
    return make_pipeline(
        FunctionTransformer(_features),
        StandardScaler(),
        LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto"),
    )


def _features(trials: Sequence[Trial]) -> Floats:
    return np.nan_to_num([_mean_and_slope(trial) for trial in trials])


def _mean_and_slope(trial: Trial) -> Floats:
    values = trial.haemoglobin.reshape(len(trial.times_s), -1)
    before = values[(trial.times_s >= -2) & (trial.times_s <= 0)].mean(axis=0)
    during = trial.times_s >= 2
    centred_s = trial.times_s[during] - trial.times_s[during].mean()
    slope = centred_s @ values[during] / (centred_s @ centred_s)
    return np.concatenate([values[during].mean(axis=0) - before, slope])
