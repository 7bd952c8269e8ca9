"""The default decoder's two views, and pyRiemann's covariance classifiers

Each is cross-validated over all of a person's runs, with its temperature fitted on the other folds.
pyRiemann gets the default's cleaned changes from the onset on. The figures are means over people.
"""

import numpy as np
from pyriemann.classification import MDM
from pyriemann.estimation import Covariances, XdawnCovariances
from pyriemann.tangentspace import TangentSpace
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer

from decoding.default.pipeline import default_pipeline, fitted_default
from decoding.folds import all_but, make_folds
from decoding.methods import FittedPipeline
from decoding.scoring import score_trials
from decoding.temperature import fit_temperature
from drivers.files.reading import read_recording
from speller.models.examples import gather_examples
from speller.sessions.timing import Timing
from tests.benchmarks.decoder import SETS, people_of
from tests.benchmarks.figures import public_data, report

VIEWS = {
    "the default": [0, 1],
    "its model of responses alone": [0],
    "its usual decoder alone": [1],
    "covariances, nearest mean": [2],
    "xDAWN covariances, tangent space": [3],
}


def as_epochs(seconds):
    return np.nan_to_num(seconds.changes[:, seconds.marks_s[1:] > 0]).mT


def rival(*steps):
    return make_pipeline(*default_pipeline()[:-1], FunctionTransformer(as_epochs), *steps)


def evidence_of(trials, labels, fold):
    learned = all_but(fold, len(labels))
    xdawn = XdawnCovariances(2, estimator="oas", xdawn_estimator="oas")
    rivals = rival(Covariances("oas"), MDM()), rival(xdawn, TangentSpace(), LogisticRegression())
    methods = [fitted_default(default_pipeline().fit(trials[learned], labels[learned]))]
    methods += [FittedPipeline(each.fit(trials[learned], labels[learned])) for each in rivals]
    return np.concatenate([fitted.evidence(trials[fold]) for fitted in methods], axis=1)


def scores_of(person):
    runs = [read_recording(path) for path in sorted(person.glob("*.snirf"))]
    examples = gather_examples(runs, None, Timing())
    trials, labels = np.array(examples.trials), np.array(examples.labels)
    classes, truth = np.unique(labels, return_inverse=True)
    folds = make_folds(trials, labels).held_out  # whole runs, in order
    evidence = np.concatenate([evidence_of(trials, labels, fold) for fold in folds])
    for views in VIEWS.values():
        given = np.concatenate([sharpened(evidence[:, views], truth, fold) for fold in folds])
        score = score_trials("", classes, labels, given, "")
        yield score.accuracy, score.bits_per_trial


def sharpened(evidence, truth, fold):
    others = all_but(fold, len(truth))
    return fit_temperature(evidence[others], truth[others]).probabilities(evidence[fold])


def measure():
    figures = {}
    for name, kind in SETS.items():
        means = np.mean([list(scores_of(each)) for each in people_of(public_data() / name)], axis=0)
        for view, (accuracy, bits) in zip(VIEWS, means, strict=True):
            figures[f"{kind} `{name}`: {view}"] = f"{accuracy:.1%}, {round(bits, 2) + 0:.2f} bits"
    return figures


if __name__ == "__main__":
    report(measure())
