"""Today's patterns, from the earlier ones and a short check.

A check has too few trials to learn patterns from, but enough to tell which way the sensor has slid.
So the earlier patterns are read off at every plausible slide, and the check weighs the slides.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from math import hypot

import numpy as np

from decoding.default.seconds import Seconds
from decoding.trials import Floats

BLUR_MM = 15.0  # how far one pair's view of the brain overlaps its neighbours'
USUAL_SLIDE_MM = 10.0
LONGEST_SLIDE_MM = 25
SLIDE_STEP_MM = 5
UNMOVED = 0.4  # the chance that the sensor sits where it did
# Then, each share of a pattern that may have lasted, and its chance.
LASTED = {1.0: 0.7, 0.85: 0.1, 0.6: 0.1, 0.0: 0.1}


@dataclass(frozen=True, eq=False)
class Belief:
    patterns: Floats  # (classes, columns)
    doubt: Floats  # (columns, columns): the covariance of each pattern's error
    prior: Floats  # and that of a pattern that has never been seen


@dataclass(frozen=True, eq=False)
class Fit:
    """One way that the sensor may sit today."""

    chance: float
    carry: Floats  # (pairs, pairs): what each pair now sees of what each saw before
    new: Floats  # (pairs,): the share of its variance that no pair saw before


def refitted(earlier: Belief, matrix: Floats, side: Floats, seconds: Seconds) -> Floats:
    """(classes, columns), given the normal equations of the check's trials."""
    fits = [*_unmoved(len(seconds.places_mm) // 2), *_slid(seconds.places_mm[::2])]
    results = [_updated(*_expected(earlier, fit, seconds.units), matrix, side) for fit in fits]
    logs = np.log([fit.chance for fit in fits]) + [log for log, _ in results]
    patterns = np.exp(logs - np.logaddexp.reduce(logs)) @ [guess for _, guess in results]
    return np.asarray(patterns.reshape(earlier.patterns.shape))


def _expected(earlier: Belief, fit: Fit, units: Floats) -> tuple[Floats, Floats]:
    """The mean and covariance of today's patterns, laid end to end, before the check."""
    carry = np.kron(fit.carry, np.eye(2)) * units / units[:, None]
    new = np.repeat(np.sqrt(fit.new), 2)
    doubt = carry @ earlier.doubt @ carry.T + earlier.prior * np.outer(new, new)
    return (earlier.patterns @ carry.T).ravel(), np.kron(np.eye(len(earlier.patterns)), doubt)


def _updated(mean: Floats, doubt: Floats, matrix: Floats, side: Floats) -> tuple[float, Floats]:
    """The check's log-likelihood, but for a constant, and the patterns after it."""
    damping, miss = np.eye(len(side)) + matrix @ doubt, side - matrix @ mean
    step = doubt @ np.linalg.solve(damping, miss)
    return (mean @ (side + miss) + miss @ step - np.linalg.slogdet(damping)[1]) / 2, mean + step


def _unmoved(pairs: int) -> Iterator[Fit]:
    for lasted, chance in LASTED.items():
        yield Fit(UNMOVED * chance, lasted * np.eye(pairs), np.full(pairs, 1 - lasted**2))


def _slid(places_mm: Floats) -> Iterator[Fit]:
    """Slides along the sensor's two longest axes, read off by kriging."""
    if not np.isfinite(places_mm).all():
        return
    steps_mm = range(-LONGEST_SLIDE_MM, LONGEST_SLIDE_MM + 1, SLIDE_STEP_MM)
    slides_mm = [s for s in product(steps_mm, repeat=2) if 0 < hypot(*s) <= LONGEST_SLIDE_MM]
    chances = np.exp(-np.sum(np.square(slides_mm), axis=1) / USUAL_SLIDE_MM**2 / 2)
    axes = np.linalg.svd(places_mm - places_mm.mean(axis=0))[2][:2]
    inverse = np.linalg.inv(_overlap(places_mm, places_mm) + 0.02 * np.eye(len(places_mm)))
    for chance, slide_mm in zip(chances / chances.sum(), slides_mm @ axes, strict=True):
        overlap = _overlap(places_mm + slide_mm, places_mm)
        carry = overlap @ inverse
        yield Fit((1 - UNMOVED) * chance, carry, 1 - np.sum(carry * overlap, axis=1))


def _overlap(these_mm: Floats, those_mm: Floats) -> Floats:
    apart_mm = np.linalg.norm(these_mm[:, None] - those_mm, axis=2)
    return np.asarray(np.exp(-((apart_mm / BLUR_MM) ** 2) / 2))
