"""Where the sensor sits this morning, from trials whose tasks nobody knows yet.

Learning needs a first message, and a sensor that has slid makes that one slow. But the right
placement explains any task better than a wrong one does, so no label is needed to find it.
"""

from dataclasses import replace

import numpy as np

from decoding.decoder import Decoder
from decoding.default.fitted import FittedDefault
from decoding.default.placement import Placements
from decoding.scoring import REST
from decoding.trials import Floats, Trial

TEMPERING = 0.7  # of the decoder's own weight, since efforts are taken to be all alike here
MOVING = 0.002  # the chance, each trial, that the sensor is placed anew
BEGINNING_OR_ENDING = 0.03  # and that the patient turns from rest to tasks, or back


class PlacementTracker:
    """The forward algorithm over the placement, rest or work, and the last two tasks.

    It never sees the tiles, so it cannot lean to any message.
    """

    def __init__(self, decoder: Decoder, fitted: FittedDefault, placements: Placements) -> None:
        self._decoder, self._fitted, self._placements = decoder, fitted, placements
        classes = decoder.classes
        self._doing = np.full((2, len(classes)), 1 / len(classes))  # at work, and at rest
        if REST in classes:
            self._doing[1] = np.eye(len(classes))[classes.index(REST)]
        self._unknown = self._doing[:, :, None] * self._doing[:, None]
        self._belief = placements.chances[:, None, None, None] * self._unknown / 2
        self._last_onset_s = np.nan

    @property
    def chances(self) -> Floats:
        """(placements,): the posterior."""
        return np.asarray(self._belief.sum(axis=(1, 2, 3)))

    def observe(self, trial: Trial) -> Decoder:
        """Take in the next trial, and give the decoder with the posterior's mean patterns."""
        before_s = trial.onset_s + max(trial.earlier_onsets_s, default=-np.inf)
        if not np.isclose(before_s, self._last_onset_s, rtol=0, atol=1e-3):
            self._belief = self._belief.sum(axis=(2, 3), keepdims=True) * self._unknown
        self._last_onset_s = trial.onset_s
        belief, placements = self._belief, self._placements
        belief = belief + BEGINNING_OR_ENDING * (belief[:, ::-1] - belief)
        belief += MOVING * (placements.chances[:, None, None, None] * belief.sum(axis=0) - belief)
        logs = self._fitted.tables_by_placement(trial, placements.patterns)
        tables = np.exp(TEMPERING * self._decoder.weights_for_tables[0] * (logs - logs.max()))
        belief = np.einsum("pmab,pabc,mc->pmbc", belief, tables + 1e-12, self._doing)
        self._belief = belief / belief.sum()
        patterns = np.tensordot(self.chances, placements.patterns, 1)
        return replace(self._decoder, fitted=self._fitted.with_responses(patterns=patterns))


def tracker_for(decoder: Decoder) -> PlacementTracker | None:
    """None unless the decoder knows the ways that the sensor may sit."""
    fitted = decoder.fitted
    if isinstance(fitted, FittedDefault) and fitted.placements:
        return PlacementTracker(decoder, fitted, fitted.placements)
    return None
