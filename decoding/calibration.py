"""Fit a method to one person, and find out on held-out trials how far to believe it."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.stats import binom

from decoding.decoder import Decoder, FittedMethod, TemperatureScaling
from decoding.errors import DecodingError
from decoding.folds import (
    Folds,
    Indices,
    all_but,
    check_labels,
    in_time_order,
    make_folds,
    with_check,
)
from decoding.methods import check_methods, fit_method
from decoding.progress import Progress, unreported
from decoding.scoring import REST, Codes, Score, encode, score_trials, tasks_among
from decoding.sequences import Sequences, following
from decoding.sequential import (
    LOOK_AHEAD,
    anytime_p_value,
    cue_odds,
    log_wealth,
    refits,
    with_late_evidence,
)
from decoding.temperature import fit_temperature, tempered
from decoding.trials import Flags, Floats, Names, Trial

WORSE_TODAY_BELOW_P = 0.025
# A sooner decision misses most of the response, so its score counts late evidence too.
EARLY_DECISION_S = 10.0


@dataclass(frozen=True, eq=False)
class Calibration:
    """A decoder fitted to all the trials, and its cross-validated score."""

    decoder: Decoder
    score: Score
    held_out: Floats  # (trials, classes): each trial's probabilities, from the other folds


@dataclass(frozen=True, eq=False)
class _Dataset:
    method: str
    trials: Sequence[Trial]
    labels: Names
    today: Flags

    def fit(self, indices: Indices) -> FittedMethod:
        trials, labels = self.pick(indices), self.labels[indices]
        return fit_method(self.method, trials, labels, self.today[indices])

    def pick(self, indices: Indices) -> list[Trial]:
        return [self.trials[index] for index in indices]

    def train_indices(self, fold: Indices) -> Indices:
        """An earlier day's trials are decoded by a model that knows nothing of today."""
        others = all_but(fold, len(self.trials))
        return others if self.today[fold].any() else others[~self.today[others]]


def calibrate(
    method: str,
    trials: Sequence[Trial],
    labels: Sequence[str] | Names,
    *,
    today: Collection[int] = (),
    folds: Folds | None = None,
    progress: Progress | None = None,
    sequential: bool = True,
) -> Calibration:
    """Learn from all the trials. `progress(done, total)` may raise to cancel.

    `today` holds the `Trial.run` of each check made with the sensor as it now sits. Without
    `folds`, whole runs or contiguous blocks are held out. The p-value stays valid although it is
    looked at after every block; one that is looked at only once need not be `sequential`.
    """
    check_methods([method])
    names = np.asarray(labels, dtype=str)
    dataset = _Dataset(method, trials, names, _todays(trials, names, today))
    folds = folds or _folds(dataset)
    classes = tuple(map(str, np.unique(names)))
    truth = encode(classes, names)
    report, steps = progress or unreported, len(folds.held_out) + 1
    fitted, evidence, tables = _cross_validate(dataset, truth, folds, report)
    held_out = _held_out_probabilities(evidence, truth, dataset.today, folds)
    decoder = Decoder(classes, fitted, _temperature(evidence, truth, dataset.today))
    rest = classes.index(REST) if REST in classes else None
    sequences = None if tables is None else Sequences(tables, following(trials), truth, rest)
    if sequences and trials[0].decide_s < EARLY_DECISION_S:
        held_out = sequences.posteriors(folds)
    counted, split = np.arange(len(truth)), folds.split
    if fell_short := _worse_today(held_out.argmax(axis=1) == truth, dataset.today):
        counted, split = counted[dataset.today], "today's check alone, which fell short"
    score = score_trials(method, classes, names[counted], held_out[counted], split)
    if sequences:
        kept = decoder.temperature.weights[0] / fit_temperature(evidence, truth).weights[0]
        decoder = replace(decoder, table_weights=kept * sequences.weights())
    if sequences and not fell_short:
        score = replace(
            score,
            bits_with_rest=sequences.bits(range(len(classes)), folds),
            bits_without_rest=sequences.bits(tasks_among(classes), folds),
        )
    if sequential and score.usable:
        looks = _sequential_p_values(dataset, truth, lambda: report(steps, steps))
        score = replace(score, p_value=max(score.p_value, looks[-1]))
    return Calibration(decoder, score, held_out)


def _todays(trials: Sequence[Trial], labels: Names, runs: Collection[int]) -> Flags:
    """Marks today's trials. It marks none if the others could not calibrate by themselves."""
    today = np.array([trial.run in runs for trial in trials], dtype=bool)
    try:
        check_labels(labels[~today])
    except DecodingError:
        return np.zeros_like(today)
    return today if set(labels[~today]) == set(labels) else np.zeros_like(today)


def _folds(dataset: _Dataset) -> Folds:
    earlier = np.flatnonzero(~dataset.today)
    folds = make_folds(dataset.pick(earlier), dataset.labels[earlier])
    return with_check(folds, dataset.today) if dataset.today.any() else folds


def _cross_validate(
    dataset: _Dataset, truth: Codes, folds: Folds, report: Progress
) -> tuple[FittedMethod, Floats, Floats | None]:
    """The method fitted to all the trials; each trial's evidence and table from the other folds."""
    total = len(folds.held_out) + 1
    report(0, total)
    fitted = dataset.fit(np.arange(len(truth)))
    evidence = np.zeros((len(truth), *fitted.evidence(dataset.trials[:1]).shape[1:]))
    first = fitted.tables(dataset.trials[:1])
    tables = None if first is None else np.zeros((len(truth), *first.shape[1:]))
    for done, fold in enumerate(folds.held_out, 1):
        report(done, total)
        train_indices = dataset.train_indices(fold)
        known = np.unique(truth[train_indices])
        if len(known) > 1:
            without = dataset.fit(train_indices)
            where = np.ix_(fold, np.arange(evidence.shape[1]), known)
            evidence[where] = without.evidence(dataset.pick(fold))
            if tables is not None and len(known) == evidence.shape[2]:
                tables[fold] = without.tables(dataset.pick(fold))
    report(total, total)
    return fitted, evidence, tables


def sequential_p_values(
    method: str, trials: Sequence[Trial], labels: Sequence[str] | Names
) -> list[float]:
    """What the sequential test alone would have said at the end of each run."""
    names = np.asarray(labels, dtype=str)
    truth = encode(list(np.unique(names)), names)
    dataset = _Dataset(method, trials, names, np.zeros(len(names), dtype=bool))
    return _sequential_p_values(dataset, truth, lambda: None)


def _sequential_p_values(
    dataset: _Dataset, truth: Codes, carry_on: Callable[[], None]
) -> list[float]:
    """Each trial is bet on with a model of the trials before it."""
    order = in_time_order(dataset.trials)
    trials, classes = dataset.pick(order), truth.max() + 1
    alike = replace(dataset, today=np.zeros_like(dataset.today))
    log_odds, follows = np.zeros((len(truth), classes)), following(trials)
    for start, stop in refits(len(truth)):
        carry_on()
        if np.bincount(truth[order[:start]], minlength=classes).min() < 2:
            continue
        try:
            fitted = alike.fit(order[:start])
            if (tables := fitted.tables(trials[start : stop + LOOK_AHEAD])) is not None:
                late = with_late_evidence(tables[:, 0], truth[order], follows, start)
                log_odds[start:stop] = late[: stop - start]
            else:
                evidence = fitted.evidence(trials[:stop])[:, 0]
                log_odds[start:stop] = evidence[start:] / (evidence.std() + 1e-12)
        except (DecodingError, ValueError):
            continue  # too few trials for this method: no bet
    runs, truth = np.array([trial.run for trial in trials]), truth[order]
    odds, ends = cue_odds(truth, runs, classes), np.flatnonzero(np.diff(runs, append=-1)) + 1
    return [anytime_p_value(log_wealth(log_odds[:n], truth[:n], odds[:n])) for n in ends]


def _temperature(evidence: Floats, truth: Codes, today: Flags) -> TemperatureScaling:
    temperature = fit_temperature(evidence, truth)
    return tempered(temperature, evidence[today], truth[today]) if today.any() else temperature


def _held_out_probabilities(evidence: Floats, truth: Codes, today: Flags, folds: Folds) -> Floats:
    """Each fold's temperature is fitted on the other folds."""
    probabilities = np.empty((len(truth), evidence.shape[2]))
    for fold in folds.held_out:
        others = all_but(fold, len(truth))
        todays = today[others] & today[fold].any()
        temperature = _temperature(evidence[others], truth[others], todays)
        probabilities[fold] = temperature.probabilities(evidence[fold])
    return probabilities


def _worse_today(right: Flags, today: Flags) -> bool:
    """A good day in the past must not vouch for a sensor that tells little today."""
    # Laplace's rule, or one miss would count as proof after a faultless calibration.
    usual = (right[~today].sum() + 1) / ((~today).sum() + 2)
    as_few = binom.cdf(right[today].sum(), today.sum(), usual)
    return bool(as_few < WORSE_TODAY_BELOW_P)
