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
TODAYS_SHARE = 0.3  # of what is learned about the noise, at least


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


def learn_responses(lesson: Lesson, today: Flags) -> Responses:
    """The trials of `today`, if there are any, bring what the others taught up to date."""
    codes = _contrasts(lesson.truth, lesson.fresh().any(axis=1) & ~today)
    design, any_task = lesson.design(codes), lesson.design(np.ones((len(codes), 1)))[:, :, 0]
    earlier = lesson.fresh() & ~today[:, None]
    shared = _regress(any_task, lesson.changes, earlier)
    changes = lesson.changes - any_task @ shared
    noise = _unexplained(design, changes, lesson.fresh())
    weights = lesson.fresh().astype(float)
    weights *= calmness(whitened(noise, fit_whitener(noise, weights)))
    whitener = fit_whitener(noise, weights * earlier)
    sums = sum_up(design, changes, whitener, weights * earlier)
    found = estimate(sums, _kinds(noise, lesson.seconds))
    mean, rest = _split_shared(shared, found.shape, lesson)
    responses = Responses(lesson.basis, rest, found.shape, codes @ found.patterns + mean, whitener)
    if not today.any():
        return responses
    boost = max(1, TODAYS_SHARE / (1 - TODAYS_SHARE) * np.sum(~today) / np.sum(today))
    whitener = fit_whitener(noise, weights * np.where(today, np.sqrt(boost), 1)[:, None])
    lesson = replace(lesson, changes=lesson.changes - any_task @ rest)
    return _topped_up(replace(responses, whitener=whitener), found, lesson, weights * ~earlier)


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
    """The noise, as far as the textbook shape and its first variation can tell."""
    rough = design[..., :2].reshape(*design.shape[:2], -1)
    return changes - rough @ _regress(rough, changes, rows)


def _split_shared(shared: Floats, shape: Floats, lesson: Lesson) -> tuple[Floats, Floats]:
    """The part that has the tasks' shape, as a pattern; and the rest, such as the screen's."""
    waves = courses(lesson.basis, lesson.seconds.marks_s, np.zeros(1))[0]
    shapes = np.tile(shape.T, shared.shape[1] // 2)
    wanted = waves @ shapes
    pattern = np.sum(wanted * (waves @ shared), axis=0) / (np.sum(wanted**2, axis=0) + 1e-12)
    return pattern, shared - shapes * pattern


def _kinds(noise: Floats, seconds: Seconds) -> Floats:
    """A pattern may be HbO against HbR, or like the slow noise, or anything, but in long pairs."""
    columns, long = len(seconds.units), ~seconds.short
    opposed = np.kron(np.eye(columns // 2), [[1], [HBR_SHARE]]) / seconds.units[:, None]
    kinds = [opposed @ opposed.T, slow_moments(noise), np.eye(columns)]
    return np.array([kind * np.outer(long, long) / (np.trace(kind) + 1e-12) for kind in kinds])
