"""Fit the GLM to labelled trials: the noise first, and then the patterns and their shape."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from decoding.default.basis import courses, shape_basis
from decoding.default.likelihood import ResponseModel
from decoding.default.noise import MEMORY_S, fit_whitener, robust_weights, slow_moments, whitened
from decoding.default.placement import PatternMap, Placements
from decoding.default.regression import Posterior, estimate, sufficient_statistics
from decoding.default.seconds import Seconds
from decoding.scoring import Codes
from decoding.trials import Flags, Floats

HBR_SHARE = -0.3  # of HbO, in the brain's response
# Of what is learned about the noise, today has this share at least, unless its trials would then
# count more than so many times over.
TODAYS_SHARE, MOST_EMPHASIS = 0.2, 3
UNBLURRED = 1.3  # scales the prior: one sitting's patterns are stronger than the mean of several


@dataclass(frozen=True, eq=False)
class TrainingSet:
    """Labelled trials, laid out for regression."""

    seconds: Seconds
    changes: Floats  # those of `seconds`, with nothing missing
    truth: Codes

    @property
    def basis(self) -> Floats:
        """(shapes, steps): the haemodynamic basis for this length of task."""
        return shape_basis(self.seconds.task_s)

    def design(self, codes: Floats) -> Floats:
        """(trials, seconds, codes, shapes). An earlier trial of unknown class is the mean one."""
        seconds, own = self.seconds, codes[self.truth]
        starts_s = seconds.starts_s[:, None] + seconds.onsets_s[:, 1:]
        same_run = seconds.runs[:, None, None] == seconds.runs
        same = same_run & (np.abs(starts_s[..., None] - seconds.starts_s) < 1e-3)
        earlier = np.where(same.any(axis=2)[..., None], own[same.argmax(axis=2)], own.mean(axis=0))
        waves = courses(self.basis, seconds.marks_s, seconds.onsets_s)
        return np.asarray(np.einsum("noes,nok->neks", waves, np.hstack([own[:, None], earlier])))

    def fresh(self) -> Flags:
        """(trials, seconds - memory): those with a signal that the previous trial did not cover."""
        marks_s = self.seconds.marks_s[MEMORY_S + 1 :]
        covered_s = np.minimum(0, self.seconds.onsets_s[:, 1:2] + marks_s[-1] + 0.5)
        known = np.isfinite(self.seconds.changes[:, MEMORY_S:]).any(axis=2)
        return np.asarray((marks_s > covered_s) & known)


@dataclass(frozen=True, eq=False)
class Sittings:
    """What differs from one sitting to the next."""

    patterns: Floats  # (sittings, classes, columns)
    placements: Placements
    latest_whitener: Floats


@dataclass(frozen=True, eq=False)
class _Pooled:
    """One fit, as if the sensor had never moved."""

    training: TrainingSet
    responses: ResponseModel
    found: Posterior
    noise: Floats  # (trials, seconds, columns)
    weights: Floats  # (trials, seconds - memory)

    def whitener_for(self, today: Flags) -> Floats:
        share = np.clip(TODAYS_SHARE, today.mean(), MOST_EMPHASIS * today.mean())
        squares = np.where(today, share / today.mean(), (1 - share) / np.mean(~today))
        return fit_whitener(self.noise, self.weights * np.sqrt(squares)[:, None])

    def equations(self, whitener: Floats, counts: Floats) -> Iterator[tuple[Floats, Floats]]:
        """The patterns' normal equations, for each row of `counts` (sittings, trials)."""
        training, responses = self.training, self.responses
        design = training.design(np.eye(len(responses.patterns)))
        changes = training.changes - design.sum(axis=2) @ responses.shared
        for count in counts:
            among = count > 0
            weights = self.weights[among] * np.sqrt(count[among, None])
            sums = sufficient_statistics(design[among], changes[among], whitener, weights)
            yield sums.pattern_equations(responses.shape)


def learn_responses(training: TrainingSet, today: Flags) -> ResponseModel:
    """Today's trials, if there are any, bring what the others taught up to date."""
    pooled = _pool(training, ~today)
    responses, found = pooled.responses, pooled.found
    if not today.any():
        return responses
    whitener = pooled.whitener_for(today)
    (equations,) = pooled.equations(whitener, today[None].astype(float))
    earlier = PatternMap(responses.patterns, found.covariance, found.prior, training.seconds)
    return replace(responses, patterns=earlier.learn(*equations), whitener=whitener)


def learn_by_sitting(training: TrainingSet, counts: Floats) -> tuple[ResponseModel, Sittings]:
    """The responses of an average sitting, and each one's own.

    `counts` (sittings, trials) says how much each trial counts in each sitting, oldest first.
    """
    pooled = _pool(training, np.ones(len(training.truth), dtype=bool))
    responses, prior = pooled.responses, UNBLURRED * pooled.found.prior
    alike = np.broadcast_to(responses.patterns.mean(axis=0), responses.patterns.shape)
    head = PatternMap(alike, prior, prior, training.seconds)
    equations = enumerate(pooled.equations(responses.whitener, counts))
    patterns = np.array([head.learn(*each, unmoved=not place) for place, each in equations])
    placements = head.placements(patterns)
    usual = replace(responses, patterns=np.tensordot(placements.chances, placements.patterns, 1))
    latest = pooled.whitener_for(counts[-1] > 0) if len(counts) > 1 else responses.whitener
    return usual, Sittings(patterns, placements, latest)


def _pool(training: TrainingSet, counted: Flags) -> _Pooled:
    codes = _contrasts(training.truth, training.fresh().any(axis=1) & counted)
    design, any_task = training.design(codes), training.design(np.ones((len(codes), 1)))
    rows = training.fresh() & counted[:, None]
    changes = _residuals(any_task, training.changes, rows)
    noise = _residuals(design[..., :2], changes, training.fresh())
    weights = training.fresh().astype(float)
    weights *= robust_weights(whitened(noise, fit_whitener(noise, weights)))
    whitener, components = (
        fit_whitener(noise, weights * rows),
        _prior_components(noise, training.seconds),
    )
    # The shape is learned from what tells the classes apart: the screen's response has its own.
    found = estimate(sufficient_statistics(design, changes, whitener, weights * rows), components)
    sums = sufficient_statistics(any_task, training.changes, whitener, weights * rows)
    mean = estimate(sums, components, found.shape).patterns
    in_shape = np.tile(found.shape.T, mean.shape[1] // 2) * mean
    waves = any_task[:, :, 0]
    shared = _regress(waves, training.changes - waves @ in_shape, rows)
    patterns = codes @ found.patterns + mean
    responses = ResponseModel(training.basis, shared, found.shape, patterns, whitener)
    return _Pooled(training, responses, found, noise, weights)


def _contrasts(truth: Codes, counted: Flags) -> Floats:
    """(classes, classes - 1): the classes as equally distant points around the mean trial."""
    classes = truth.max() + 1
    corners = np.linalg.eigh(np.eye(classes) - 1 / classes)[1][:, 1:]
    return np.asarray(corners - corners[truth[counted]].sum(axis=0) / max(1, counted.sum()))


def _regress(causes: Floats, changes: Floats, rows: Flags) -> Floats:
    """Least squares with a slight ridge, as a regular rhythm makes some causes alike."""
    x, y = causes[:, MEMORY_S:][rows], changes[:, MEMORY_S:][rows]
    ridge = (1e-3 * np.sum(x**2) + 1e-9) * np.eye(x.shape[1])
    return np.asarray(np.linalg.solve(x.T @ x + ridge, x.T @ y))


def _residuals(design: Floats, changes: Floats, rows: Flags) -> Floats:
    causes = design.reshape(*design.shape[:2], -1)
    return changes - causes @ _regress(causes, changes, rows)


def _prior_components(noise: Floats, seconds: Seconds) -> Floats:
    """A pattern may be HbO against HbR, or like the slow noise, or anything, but in long pairs."""
    columns, long = len(seconds.units), ~seconds.short
    opposed = np.kron(np.eye(columns // 2), [[1], [HBR_SHARE]]) / seconds.units[:, None]
    components = [opposed @ opposed.T, slow_moments(noise), np.eye(columns)]
    return np.array([kind * np.outer(long, long) / (np.trace(kind) + 1e-12) for kind in components])
