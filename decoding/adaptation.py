"""Learning in use: refit the default decoder on the trials that spoken messages have labelled.

The model itself chose those messages, so their trials teach it but never judge it. Only trials
with known answers can sharpen a new model, or refuse it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from decoding.decoder import Decoder, Witness
from decoding.default.pipeline import as_witness, default_pipeline
from decoding.scoring import REST, encode
from decoding.sequences import Sequences, following, information
from decoding.trials import Floats, Trial

TODAYS_TRIALS = 120  # at most; earlier ones of the same sitting count as any other day's
HALF_LIFE_TRIALS = 100
USUAL_TRIALS, LEAST_OF_A_SITTING = 200, 30  # of talk, shared among the sittings
HELD_OUT_SHARE, MOST_HELD_OUT = 0.5, 60
# A new model is refused if it loses this share of the known trials' information, by more than luck.
# Some loss is right: it has been learning how the sensor sits now, not how it sat for them.
MOST_LOST = 0.5
LUCK_DEVIATIONS = 1.65


@dataclass(frozen=True, eq=False)
class Labelled:
    """Trials in time order, with their tasks."""

    trials: Sequence[Trial]
    labels: Sequence[str]

    def __add__(self, other: "Labelled") -> "Labelled":
        return Labelled([*self.trials, *other.trials], [*self.labels, *other.labels])

    def __getitem__(self, span: slice) -> "Labelled":
        return Labelled(self.trials[span], self.labels[span])

    def __len__(self) -> int:
        return len(self.trials)


@dataclass(frozen=True, eq=False)
class Adapted:
    """What a refit gives."""

    usual: Decoder  # for the sensor as it sits on average: the one to begin a day with
    today: Decoder  # for the sensor as it sits now


def adapt(calibrated: Decoder, known: Labelled, talked: Labelled, today: int) -> Adapted | None:
    """Refit on all the trials, of which the last `today` come from the sensor's present fit.

    None if what was `talked` makes the model clearly worse on the latest `known` trials.
    """
    cut = len(known) - min(MOST_HELD_OUT, round(HELD_OUT_SHARE * len(known)))
    teaching, held_out = known[:cut], known[cut:]
    if set(teaching.labels) != set(calibrated.classes):
        return None
    tested = replace(calibrated, witness=_fit(teaching + talked))
    if _is_worse(tested, replace(calibrated, witness=_fit(teaching)), held_out):
        return None
    ages = np.arange(len(known) + len(talked))[::-1]
    recency = np.where(ages < min(today, TODAYS_TRIALS), 0.5 ** (ages / HALF_LIFE_TRIALS), 0.0)
    todays = replace(_sharpened(tested, held_out), witness=_fit(known + talked, recency))
    return Adapted(replace(calibrated, witness=_fit(known + _evenly(talked))), todays)


def _evenly(talked: Labelled) -> Labelled:
    """No more of any one sitting than its share, so that no one fit of the sensor outweighs."""
    runs = np.array([trial.run for trial in talked.trials])
    share = max(USUAL_TRIALS // len(np.unique(runs)), LEAST_OF_A_SITTING)
    kept = np.sort(
        np.concatenate([np.flatnonzero(runs == run)[-share:] for run in np.unique(runs)])
    )
    return Labelled([talked.trials[n] for n in kept], [talked.labels[n] for n in kept])


def _sharpened(decoder: Decoder, held_out: Labelled) -> Decoder:
    """With the weights that the known trials show it to deserve, if those are higher.

    Lower ones would only show that the sensor no longer sits as it did for them.
    """
    views, classes = decoder.witness.tables(held_out.trials), decoder.classes
    if views is None:
        return decoder
    truth, rest = encode(classes, held_out.labels), classes.index(REST) if REST in classes else None
    weights = Sequences(views, following(held_out.trials), truth, rest).weights()
    before = decoder.sharpness.weights if decoder.table_weights is None else decoder.table_weights
    return replace(decoder, table_weights=weights) if weights[0] > before[0] else decoder


def _fit(examples: Labelled, today: Floats | None = None) -> Witness:
    labels = np.asarray(examples.labels, dtype=str)
    return as_witness(default_pipeline().fit(examples.trials, labels, views__today=today))


def _is_worse(new: Decoder, old: Decoder, held_out: Labelled) -> bool:
    new_nats, old_nats = _information(new, held_out), _information(old, held_out)
    shortfalls = (1 - MOST_LOST) * np.maximum(old_nats.mean(), 0) - new_nats
    luck = np.std(new_nats - (1 - MOST_LOST) * old_nats) / np.sqrt(len(held_out))
    return bool(shortfalls.mean() > LUCK_DEVIATIONS * luck)


def _information(decoder: Decoder, examples: Labelled) -> Floats:
    """(trials,): the nats that each tells about its task."""
    tables = np.array([decoder.table(trial) for trial in examples.trials])
    truth, follows = encode(decoder.classes, examples.labels), following(examples.trials)
    return np.asarray(information(tables[None], follows, truth, range(tables.shape[1]), None)[0])
