"""From a recording to a decoder's trials: the same steps in calibration, replay and live use."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from decoding.trials import LOOKBACK_S, Run, Trial, cut_trial
from drivers.beer_lambert import to_haemoglobin
from drivers.quality import failed_pairs, is_spoiled
from drivers.recording import Montage, Recording
from speller.errors import SpellerError
from speller.sessions.timing import Timing
from speller.wording import listed

NAMED_PAIRS = 6


def montage_difference(montage: Montage, pairs: Sequence[str]) -> str | None:
    """How `montage` differs from the wanted `pairs`, in words; None if only in their order."""
    lacking = [name for name in pairs if name not in montage.names]
    extra = [name for name in montage.names if name not in pairs]
    parts = [f"lacks {listed(lacking, NAMED_PAIRS)}"] if lacking else []
    parts += [f"also has {listed(extra, NAMED_PAIRS)}"] if extra else []
    return " and ".join(parts) or None


def in_order(recording: Recording, pairs: Sequence[str]) -> Recording:
    """The recording with its pairs in the order of `pairs`, matched by name."""
    montage = recording.montage
    if montage.names == tuple(pairs):
        return recording
    if difference := montage_difference(montage, pairs):
        raise SpellerError(
            f"This is another montage: it {difference}. "
            "Use the same montage throughout, or calibrate afresh with this one."
        )
    order = [montage.names.index(name) for name in pairs]
    ordered = replace(montage, pairs=tuple(montage.pairs[index] for index in order))
    return replace(recording, montage=ordered, values=recording.values[:, order])


class TrialCutter:
    """Cuts the trials of one recording, whose tasks began at `onsets_s`."""

    def __init__(
        self, recording: Recording, onsets_s: Sequence[float], timing: Timing, number: int = 0
    ) -> None:
        self._recording = recording
        self._timing = timing
        self._number = number
        ends_mm = recording.montage.ends_mm
        self._run = Run(
            times_s=recording.times_s,
            haemoglobin=to_haemoglobin(recording.montage, recording.values),
            distances_mm=np.array([pair.distance_mm for pair in recording.montage.pairs], float),
            onsets_s=np.asarray(onsets_s, float),
            places_mm=None if ends_mm is None else ends_mm.mean(axis=1),
        )

    def cut(self, onset_s: float) -> Trial | None:
        """The trial with its failed pairs blanked; None if it is incomplete or spoiled."""
        timing = self._timing
        trial = cut_trial(
            self._run, onset_s, task_s=timing.task_s, decide_s=timing.decide_s, number=self._number
        )
        if trial is None:
            return None
        known = self._known_at_decision(onset_s)
        failed = failed_pairs(known)
        blind = failed[known.montage.sees_brain].all()
        if blind or is_spoiled(known, onset_s, timing.decide_s):
            return None
        if not failed.any():
            return trial
        return replace(trial, haemoglobin=np.where(failed[:, None], np.nan, trial.haemoglobin))

    def _known_at_decision(self, onset_s: float) -> Recording:
        times_s = self._recording.times_s
        span = slice(
            np.searchsorted(times_s, onset_s - LOOKBACK_S),
            np.searchsorted(times_s, onset_s + self._timing.decide_s, side="right"),
        )
        return Recording(self._recording.montage, times_s[span], self._recording.values[span])
