"""MIRSR: fuzzy sets rank the features, and rough sets drop the redundant (Ang 2012, section II.I).

The paper names SPSEC and RSPOP without describing them. These keep their ideas: fuzzy sets that
follow where each class is densest, and dropping a feature if the rules stay as consistent.
"""

from dataclasses import dataclass

import numpy as np
from sklearn.metrics import mutual_info_score

from decoding.folds import Indices
from decoding.published.information import Selector, best, parzen_windows
from decoding.scoring import Codes
from decoding.trials import Floats


@dataclass(frozen=True, eq=False)
class FuzzySets:
    """Triangles over one feature, each reaching from its centre to its neighbours' centres."""

    centres: Floats  # rising
    classes: Codes  # the one that each set stands for

    def memberships(self, feature: Floats) -> Floats:
        """(trials, sets); every row sums to 1."""
        peaks = np.eye(len(self.centres))
        return np.column_stack([np.interp(feature, self.centres, peak) for peak in peaks])

    def strongest(self, feature: Floats) -> Indices:
        """(trials,): the set that each belongs to most."""
        return np.asarray(self.memberships(feature).argmax(axis=1))


def fuzzy_sets(feature: Floats, codes: Codes) -> FuzzySets:
    """Step 1: a set for each stretch in which one class is densest, centred on its median."""
    order = np.argsort(feature, kind="stable")
    values, codes = feature[order], codes[order]
    members = np.eye(codes.max() + 1)[codes]
    densest = (parzen_windows(values) @ (members / members.sum(axis=0))).argmax(axis=1)
    stretches = np.split(np.arange(len(values)), np.flatnonzero(np.diff(densest)) + 1)
    centres = [np.median(values[stretch]) for stretch in stretches]
    return FuzzySets(np.array(centres), densest[[stretch[0] for stretch in stretches]])


def consistent_trials(conditions: Indices, codes: Codes) -> int:
    """The positive region's size: trials whose row of `conditions` belongs to one class alone."""
    rules = np.unique(conditions, axis=0, return_inverse=True)[1].ravel()
    counts = np.zeros((rules.max() + 1, codes.max() + 1), dtype=int)
    np.add.at(counts, (rules, codes), 1)
    return int(counts[np.count_nonzero(counts, axis=1) == 1].sum())


def reduct(conditions: Indices, codes: Codes) -> list[int]:
    """Step 4: the columns left once each that adds no consistency is dropped, last first."""
    kept, whole = list(range(conditions.shape[1])), consistent_trials(conditions, codes)
    for column in reversed(range(conditions.shape[1])):
        others = [each for each in kept if each != column]
        if others and consistent_trials(conditions[:, others], codes) == whole:
            kept = others
    return kept


class MIRSR(Selector):
    """The best 2 log2(features), less the redundant ones. It needs no number from its user."""

    def choose(self, X: Floats, codes: Codes) -> list[int]:
        """The rough-set reduct of the features with the most mutual information."""
        conditions, information = np.empty(X.shape, dtype=np.intp), []
        for column, feature in enumerate(X.T):
            sets = fuzzy_sets(feature, codes)
            conditions[:, column] = sets.strongest(feature)
            information.append(mutual_info_score(codes, sets.classes[conditions[:, column]]))
        ranked = best(information, max(1, round(2 * np.log2(X.shape[1]))))
        return [ranked[place] for place in reduct(conditions[:, ranked], codes)]
