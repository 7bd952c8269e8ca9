"""A trained model, and the card that says where it came from and how good it is."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from decoding.decoder import Decoder
from decoding.scoring import Score
from decoding.trials import Trial
from drivers.recording import REST, Origin, Recording
from speller.models.signal_path import TrialCutter, in_order
from speller.sessions.timing import Timing
from speller.switches.switch import Evidence, Probabilities

SAME_ONSET_S = 1e-3  # SNIRF counts from its first sample, which costs an onset its last digits


def among(onset_s: float, onsets_s: Sequence[float]) -> bool:
    """Whether an onset is one of `onsets_s`, to within a millisecond."""
    return any(abs(onset_s - each) < SAME_ONSET_S for each in onsets_s)


@dataclass(frozen=True)
class RunUse:
    """One stored run, as a model uses it."""

    run: str
    left_out_s: tuple[float, ...] = ()  # the onsets of trials that it does not learn from
    today: bool = False  # a check that tops the model up for the sensor's present fit


@dataclass(frozen=True)
class Recipe:
    """With the stored runs, all that is needed to fit the model again."""

    runs: tuple[RunUse, ...]
    timing: Timing
    classes: tuple[str, ...] = ()  # empty: every event's name
    method: str = "default"


@dataclass(frozen=True)
class ModelCard:
    """What is stored about a model: its recipe, its pairs and its held-out score."""

    created: datetime
    recipe: Recipe
    pairs: tuple[str, ...]
    score: Score
    origin: Origin  # of its runs; unless that is a sensor, it knows nothing of the person

    @property
    def tasks(self) -> tuple[str, ...]:
        """The model's classes, without rest."""
        return tuple(name for name in self.recipe.classes if name != REST)


@dataclass(frozen=True, eq=False)
class Model:
    """A fitted decoder with its card. It turns a recording into class probabilities."""

    card: ModelCard
    decoder: Decoder

    def decide(
        self, recording: Recording, onset_s: float, onsets_s: Sequence[float]
    ) -> Probabilities | None:
        """The evidence of the trial at `onset_s`, or None if it is incomplete or spoiled.

        `onsets_s` are the recent trials' onsets. If the trial before is in the signal, the evidence
        also has the decoder's table, which revises the earlier trials.
        """
        trial = self._cutter(recording, onsets_s).cut(onset_s)
        if trial is None:
            return None
        probabilities = self._probabilities(trial)
        last_s = max((each for each in onsets_s if each < onset_s), default=-math.inf)
        # Across a gap, or between a recorded stand-in's clips, the past is unknown.
        if recording.origin is Origin.RECORDED or last_s < onset_s + trial.times_s[0]:
            return Evidence(probabilities, trial)
        return Evidence(probabilities, trial, self.decoder.table(trial), last_s)

    def decode(self, recording: Recording) -> list[Probabilities | None]:
        """The probabilities that `decide` would have given each event, live."""
        onsets_s = [event.onset_s for event in recording.events]
        cutter = self._cutter(recording, onsets_s)
        trials = map(cutter.cut, onsets_s)
        return [self._probabilities(trial) if trial else None for trial in trials]

    def _cutter(self, recording: Recording, onsets_s: Sequence[float]) -> TrialCutter:
        return TrialCutter(in_order(recording, self.card.pairs), onsets_s, self.card.recipe.timing)

    def _probabilities(self, trial: Trial) -> Probabilities:
        shares = self.decoder.probabilities([trial])[0].tolist()
        return dict(zip(self.decoder.classes, shares, strict=True))
