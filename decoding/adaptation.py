"""Learning in use: refit the default decoder on the trials that spoken messages have labelled.

The model itself chose those messages, so only trials with known answers can refuse a new model.
Talk counts toward its temperature only when it is held out, and without the trials at either end of
a message: those are where the message began and ended because they happened to look right.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from decoding.decoder import Decoder
from decoding.default.estimation import Sittings
from decoding.default.fitted import FittedDefault
from decoding.default.pipeline import default_pipeline, fit_default, fitted_default
from decoding.folds import Indices
from decoding.scoring import REST, encode
from decoding.sequences import Sequences, following, information
from decoding.trials import Flags, Floats, Trial

TODAYS_TRIALS = 120  # at most; earlier ones of the same sitting count as any other day's
HALF_LIFE_TRIALS = 100
HELD_OUT_SHARE, MOST_HELD_OUT = 0.5, 60
# A new model is refused if it loses this share of the known trials' information, by more than luck.
# Some loss is right: it has been learning how the sensor sits now, not how it sat for them.
MOST_LOST = 0.5
LUCK_DEVIATIONS = 1.65
OPENING_TRIALS, CLOSING_TRIALS = 2, 3  # of each message, which never count toward the temperature
MOST_FOR_TEMPERATURE = 240  # held-out trials, the latest
ENOUGH_TO_FLATTEN = 100  # with fewer, the calibration's weights may rise but not fall
MORNINGS_SHARE = 0.8  # of the weights, while nobody knows where the sensor sits


@dataclass(frozen=True, eq=False)
class Labelled:
    """Trials in time order, with their tasks. A run is one sitting, or a part of one."""

    trials: Sequence[Trial]
    labels: Sequence[str]

    def __add__(self, other: "Labelled") -> "Labelled":
        return Labelled([*self.trials, *other.trials], [*self.labels, *other.labels])

    def __getitem__(self, chosen: slice | Indices) -> "Labelled":
        places = np.arange(len(self))[chosen]
        return Labelled([self.trials[n] for n in places], [self.labels[n] for n in places])

    def __len__(self) -> int:
        return len(self.trials)


@dataclass(frozen=True, eq=False)
class Adapted:
    """What a refit gives."""

    usual: Decoder  # the one to begin a day with: it knows the ways that the sensor may sit
    today: Decoder  # for the sensor as it sits now


def adapt(
    calibrated: Decoder, known: Labelled, talked: Labelled, messages: Sequence[int], today: int
) -> Adapted | None:
    """Refit on all the trials, of which the last `today` come from the sensor's present fit.

    `messages` numbers the message that labelled each of `talked`. None if the talk makes the model
    clearly worse on the latest `known` trials.
    """
    cut = len(known) - min(MOST_HELD_OUT, round(HELD_OUT_SHARE * len(known)))
    teaching, held_out = known[:cut], known[cut:]
    if set(teaching.labels) != set(calibrated.classes):
        return None
    fits = (fit_default(each.trials, each.labels) for each in (teaching + talked, teaching))
    new, old = (replace(calibrated, fitted=each) for each in fits)
    if _is_worse(new, old, held_out):
        return None
    examples, today = known + talked, min(today, TODAYS_TRIALS)
    runs = np.array([trial.run for trial in examples.trials])
    ages = np.arange(len(examples))[::-1]
    sittings = np.cumsum(np.r_[False, np.diff(runs) != 0] | (ages == today - 1))
    fair = np.append(np.ones(len(known), dtype=bool), _mid_message(talked, messages))
    weights = _table_weights(calibrated, examples, sittings, fair)
    recency = np.where(ages < today, 0.5 ** (ages / HALF_LIFE_TRIALS), 1.0)
    fitted, found = _fit_by_sitting(examples, sittings, recency)
    usual = replace(fitted, placements=found.placements)
    morning = replace(calibrated, fitted=usual, table_weights=MORNINGS_SHARE * weights)
    if not today:
        return Adapted(morning, morning)
    todays = fitted.with_responses(patterns=found.patterns[-1], whitener=found.latest_whitener)
    return Adapted(morning, replace(calibrated, fitted=todays, table_weights=weights))


def _mid_message(talked: Labelled, messages: Sequence[int]) -> Flags:
    """The trials that were not selected for looking right: not a message's ends, nor sure rest."""
    begins = ~following(talked.trials) | (np.diff(messages, prepend=-1) != 0)
    fair = np.zeros(len(talked), dtype=bool)
    for stretch in np.split(np.arange(len(talked)), np.flatnonzero(begins)[1:]):
        if set(talked[stretch].labels) != {REST}:
            fair[stretch[OPENING_TRIALS:-CLOSING_TRIALS]] = True
    return fair


def _table_weights(
    calibrated: Decoder, examples: Labelled, sittings: Indices, fair: Flags
) -> Floats:
    """Each view's weight, by the later half of each sitting, after learning from the earlier."""
    classes, before = calibrated.classes, calibrated.weights_for_tables
    halves = [
        np.array_split(np.flatnonzero(sittings == each), 2) for each in range(sittings[-1] + 1)
    ]
    taught = np.concatenate([earlier for earlier, _ in halves])
    tested = np.concatenate([later for _, later in halves])[-MOST_FOR_TEMPERATURE:]
    if set(examples[taught].labels) != set(classes) or not fair[tested].any():
        return before
    fitted, found = _fit_by_sitting(examples[taught], sittings[taught], np.ones(len(taught)))
    views = [
        fitted.with_responses(patterns=found.patterns[sittings[n]]).tables([examples.trials[n]])[0]
        for n in tested
    ]
    held_out, rest = examples[tested], classes.index(REST) if REST in classes else None
    truth, follows = encode(classes, held_out.labels), following(held_out.trials)
    weights = Sequences(np.array(views), follows, truth, rest).weights(fair[tested])
    return weights if weights[0] > before[0] or fair[tested].sum() >= ENOUGH_TO_FLATTEN else before


def _fit_by_sitting(
    examples: Labelled, sittings: Indices, recency: Floats
) -> tuple[FittedDefault, Sittings]:
    labels, counts = np.asarray(examples.labels, dtype=str), np.eye(sittings[-1] + 1)[sittings].T
    pipeline = default_pipeline().fit(examples.trials, labels, views__sittings=counts * recency)
    return fitted_default(pipeline), pipeline["views"].sittings_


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
