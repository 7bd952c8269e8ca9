"""Learn a person's responses from labelled trials, allowing for the trials before each."""

from dataclasses import dataclass, replace

import numpy as np

from decoding.default.noise import MEMORY_S, calmness, fit_whitener, slow_moments, whitened
from decoding.default.refit import Belief, refitted
from decoding.default.regression import Estimate, estimate, sum_up
from decoding.default.responses import Responses
from decoding.default.seconds import Seconds
from decoding.default.shapes import courses, shape_basis
from decoding.scoring import Codes
from decoding.trials import Flags, Floats

HBR_SHARE = -0.3  # of HbO, in the brain's response
TODAYS_SHARE = 0.2  # of what is learned about the noise, at least


@dataclass(frozen=True, eq=False)
class Lesson:
    """Labelled trials, laid out for regression."""

    seconds: Seconds
    changes: Floats  # those of `seconds`, with nothing missing
    truth: Codes

    @property
    def basis(self) -> Floats:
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


def learn_responses(lesson: Lesson, recency: Flags | Floats) -> Responses:
    """Today's trials, which have a `recency` above 0, bring what the others taught up to date."""
    today = recency > 0
    codes = _contrasts(lesson.truth, lesson.fresh().any(axis=1) & ~today)
    design, any_task = lesson.design(codes), lesson.design(np.ones((len(codes), 1)))
    earlier = lesson.fresh() & ~today[:, None]
    changes = _unexplained(any_task, lesson.changes, earlier)
    noise = _unexplained(design[..., :2], changes, lesson.fresh())
    weights = lesson.fresh().astype(float)
    weights *= calmness(whitened(noise, fit_whitener(noise, weights)))
    whitener, kinds = fit_whitener(noise, weights * earlier), _kinds(noise, lesson.seconds)
    # The shape is learned from what tells the classes apart: the screen's response has its own.
    found = estimate(sum_up(design, changes, whitener, weights * earlier), kinds)
    sums = sum_up(any_task, lesson.changes, whitener, weights * earlier)
    mean = estimate(sums, kinds, found.shape).patterns
    in_shape = np.tile(found.shape.T, mean.shape[1] // 2) * mean
    waves = any_task[:, :, 0]
    shared = _regress(waves, lesson.changes - waves @ in_shape, earlier)
    patterns = codes @ found.patterns + mean
    responses = Responses(lesson.basis, shared, found.shape, patterns, whitener)
    if not today.any():
        return responses
    responses = replace(responses, whitener=fit_whitener(noise, weights * _emphasis(today)))
    lesson = replace(lesson, changes=lesson.changes - waves @ shared)
    return _topped_up(responses, found, lesson, weights * np.sqrt(recency, dtype=float)[:, None])


def _emphasis(today: Flags) -> Floats:
    """(trials, 1): weights that give today its share, and whose squares still average 1."""
    share = max(TODAYS_SHARE, today.mean())
    squares = np.where(today, share / today.mean(), (1 - share) / np.mean(~today))
    return np.asarray(np.sqrt(squares)[:, None])


def _topped_up(responses: Responses, found: Estimate, lesson: Lesson, weights: Floats) -> Responses:
    design = lesson.design(np.eye(len(responses.patterns)))
    check = sum_up(design, lesson.changes, responses.whitener, weights).about_patterns(found.shape)
    earlier = Belief(responses.patterns, found.doubt, found.prior)
    return replace(responses, patterns=refitted(earlier, *check, lesson.seconds))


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


def _unexplained(design: Floats, changes: Floats, rows: Flags) -> Floats:
    causes = design.reshape(*design.shape[:2], -1)
    return changes - causes @ _regress(causes, changes, rows)


def _kinds(noise: Floats, seconds: Seconds) -> Floats:
    """A pattern may be HbO against HbR, or like the slow noise, or anything, but in long pairs."""
    columns, long = len(seconds.units), ~seconds.short
    opposed = np.kron(np.eye(columns // 2), [[1], [HBR_SHARE]]) / seconds.units[:, None]
    kinds = [opposed @ opposed.T, slow_moments(noise), np.eye(columns)]
    return np.array([kind * np.outer(long, long) / (np.trace(kind) + 1e-12) for kind in kinds])
