"""Choosing features by their mutual information with the class (Ang 2012, sections II.F and G)."""

from typing import Self

import numpy as np
from scipy.special import entr
from sklearn.base import BaseEstimator, TransformerMixin

from decoding.scoring import Codes
from decoding.trials import Floats, Names

ENOUGH_OF_ENTROPY = 0.99  # an estimate nears the classes' entropy, but never reaches it


def entropy_bits(shares: Floats) -> Floats:
    """Along the last axis."""
    return np.asarray(entr(shares).sum(axis=-1) / np.log(2))


def parzen_windows(feature: Floats) -> Floats:
    """(trials, trials): each trial's Gaussian window at every other. Silverman's rule sizes it."""
    width = (4 / (3 * len(feature))) ** 0.2 * feature.std() + 1e-12
    return np.asarray(np.exp(-0.5 * ((feature[:, None] - feature) / width) ** 2))


def information_bits(windows: Floats, codes: Codes) -> float:
    """Equations 7 to 9. The windows of several features are the product of each one's."""
    members = np.eye(codes.max() + 1)[codes]
    densities = windows @ members
    left = entropy_bits(densities / densities.sum(axis=1, keepdims=True)).mean()
    return float(entropy_bits(members.mean(axis=0)) - left)


class Selector(TransformerMixin, BaseEstimator):
    """(trials, features) to (trials, the features that `choose` gives)."""

    def fit(self, X: Floats, y: Names) -> Self:
        """Choose among the columns of X (trials, features)."""
        self.chosen_ = self.choose(X, np.unique(y, return_inverse=True)[1])
        return self

    def transform(self, X: Floats) -> Floats:
        """The chosen columns."""
        return X[:, self.chosen_]


class MIBIF(Selector):
    """The `count` best individual features."""

    def __init__(self, count: int = 10) -> None:
        self.count = count

    def choose(self, X: Floats, codes: Codes) -> list[int]:
        """The features with the most mutual information, each judged alone."""
        return best([information_bits(parzen_windows(each), codes) for each in X.T], self.count)


class MISFS(Selector):
    """Adds the feature that tells most together with those chosen, until they tell all."""

    def __init__(self, most: int = 10) -> None:
        self.most = most

    def choose(self, X: Floats, codes: Codes) -> list[int]:
        """The features that add most mutual information, taken one at a time."""
        enough = ENOUGH_OF_ENTROPY * entropy_bits(np.bincount(codes) / len(codes))
        chosen: list[int] = []
        joint, left = np.ones((len(X), len(X))), list(range(X.shape[1]))
        while left and len(chosen) < self.most and information_bits(joint, codes) < enough:
            bits = [information_bits(joint * parzen_windows(X[:, each]), codes) for each in left]
            chosen.append(left.pop(best(bits, 1)[0]))
            joint *= parzen_windows(X[:, chosen[-1]])
        return chosen


def best(bits: list[float], count: int) -> list[int]:
    """The places of the `count` largest, largest first."""
    return sorted(range(len(bits)), key=lambda place: -bits[place])[:count]
