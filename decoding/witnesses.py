"""Any scikit-learn pipeline as a source of evidence."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from sklearn.pipeline import Pipeline

from decoding.trials import Floats, Trial

LEAST_PROBABILITY = 0.01  # voters such as kNN say 0, and mean "unlikely"


@dataclass(frozen=True, eq=False)
class PipelineWitness:
    """A fitted pipeline with `decision_function` or `predict_proba`. It has one view."""

    pipeline: Pipeline

    def evidence(self, trials: Sequence[Trial]) -> Floats:
        if hasattr(self.pipeline, "decision_function"):
            scores = self.pipeline.decision_function(trials)
        else:
            scores = np.log(self.pipeline.predict_proba(trials) + LEAST_PROBABILITY)
        if scores.ndim == 1:
            scores = np.column_stack([-scores, scores]) / 2
        centred = scores - scores.mean(axis=1, keepdims=True)
        return np.asarray(np.nan_to_num(centred, posinf=0, neginf=0)[:, None, :])

    def tables(self, trials: Sequence[Trial]) -> None:
        return None

    def arrays(self) -> None:
        return None
