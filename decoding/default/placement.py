"""Where the sensor sits, and what each class's pattern looks like from there.

A class's pattern is a smooth map over the head, modelled as a Gaussian process. A sitting sees that
map at the pairs' places, moved by an unknown slide. A few trials cannot teach a pattern, but they
can tell the slide, and each sitting then adds what it saw between the pairs to the map.
"""

from dataclasses import dataclass
from itertools import product
from math import hypot

import numpy as np

from decoding.default.seconds import Seconds
from decoding.trials import Floats

KERNEL_MM = 15.0  # how far one pair's view of the brain overlaps its neighbours'
KERNEL_JITTER = 0.02
LEAST_EIGENVALUE = 0.15  # finer detail between the pairs is left out
USUAL_SLIDE_MM = 10.0
LONGEST_SLIDE_MM = 25
SLIDE_STEP_MM = 5
UNMOVED = 0.4  # the chance that the sensor sits as it did in the sitting before
SHORTLIST = 16  # the slides that are weighed exactly
# Each share of a pattern that may have lasted, and its chance.
LASTED = {1.0: 0.7, 0.85: 0.1, 0.6: 0.1, 0.0: 0.1}
# As shares of the prior's variance: what is a sitting's own, and how the map drifts in each.
SITTINGS_OWN, DRIFT = 0.04, 0.005


@dataclass(frozen=True, eq=False)
class Placements:
    """The ways that the sensor may sit on a new day."""

    chances: Floats  # (placements,)
    patterns: Floats  # (placements, classes, columns)


class PatternMap:
    """A Kalman filter over sittings. Its state is each class's map.

    The map is its values at the pairs' first places, and then the weights of what lies between.
    `patterns` (classes, columns) and `covariance` (columns, columns) are the first belief about
    those values, and `prior` is the covariance of a pattern that has never been seen.
    """

    def __init__(
        self, patterns: Floats, covariance: Floats, prior: Floats, seconds: Seconds
    ) -> None:
        self._chances, self._readouts = _slides(seconds, prior)
        classes, columns = patterns.shape
        between = self._readouts.shape[2] - columns
        self._prior = _for_each_class(prior, 0, classes)
        self._mean = np.pad(patterns, [(0, 0), (0, between)])
        self._covariance = _for_each_class(covariance, between, classes)
        self._drift = DRIFT * _for_each_class(prior, between, classes)
        self._slide = 0

    def learn(self, matrix: Floats, side: Floats, *, unmoved: bool = False) -> Floats:
        """Take in the next sitting's normal equations, and give its (classes, columns) patterns."""
        chances = (1 - UNMOVED) * self._chances
        chances[self._slide] += UNMOVED
        slides = [self._slide] if unmoved else self._shortlist(chances, matrix, side)

        def weighed(slide: int, lasted: float) -> tuple[float, Floats]:
            likelihood, patterns = _updated(*self._expected(slide, lasted), matrix, side)
            return likelihood + np.log(chances[slide] * LASTED[lasted]), patterns

        found = [weighed(slide, 1.0) for slide in slides]
        best = slides[int(np.argmax([log for log, _ in found]))]
        found += [weighed(*each) for each in product({self._slide, best}, [*LASTED][1:])]
        self._absorb(best, matrix, side)
        logs = np.array([log for log, _ in found])
        patterns = np.exp(logs - np.logaddexp.reduce(logs)) @ [each for _, each in found]
        return np.asarray(patterns.reshape(len(self._mean), -1))

    def placements(self, sittings: Floats) -> Placements:
        """Half of the chance is for any slide, and half for one of the `sittings`' patterns."""
        chances = np.append(self._chances, np.full(len(sittings), 1 / len(sittings))) / 2
        return Placements(chances, np.concatenate([self._mean @ self._readouts.mT, sittings]))

    def _shortlist(self, chances: Floats, matrix: Floats, side: Floats) -> list[int]:
        """The likeliest slides, if each left as much unknown as an average one."""
        damping = np.eye(len(side)) + matrix @ self._expected(len(chances) // 2, 1.0)[1]
        damped = np.linalg.solve(damping, np.column_stack([side, matrix]))
        means = (self._mean @ self._readouts.mT).reshape(len(chances), -1)
        fits = means @ damped[:, 0] - np.sum(means @ damped[:, 1:] * means, axis=1) / 2
        return list({self._slide, *np.argsort(-fits - np.log(chances))[:SHORTLIST].tolist()})

    def _expected(self, slide: int, lasted: float) -> tuple[Floats, Floats]:
        """The mean and covariance of a sitting's patterns, laid end to end, before its trials."""
        readout = lasted * self._readouts[slide]
        seen = self._read(readout, self._read(readout, self._covariance).T)
        return (self._mean @ readout.T).ravel(), seen + (1 - lasted**2 + SITTINGS_OWN) * self._prior

    def _absorb(self, slide: int, matrix: Floats, side: Floats) -> None:
        mean, covariance = self._expected(slide, 1.0)
        across = self._read(self._readouts[slide], self._covariance)
        gain = np.linalg.solve(np.eye(len(side)) + covariance @ matrix, across).T
        self._mean += (gain @ (side - matrix @ mean)).reshape(self._mean.shape)
        self._covariance += self._drift - gain @ matrix @ across
        self._slide = slide

    def _read(self, readout: Floats, rows: Floats) -> Floats:
        """The readout of each class's block of `rows`."""
        blocks = rows.reshape(len(self._mean), readout.shape[1], -1)
        return np.reshape(readout @ blocks, (-1, rows.shape[1]))


def _updated(
    mean: Floats, covariance: Floats, matrix: Floats, side: Floats
) -> tuple[float, Floats]:
    """The trials' marginal log-likelihood, but for a constant, and the patterns after them."""
    damping, miss = np.eye(len(side)) + matrix @ covariance, side - matrix @ mean
    step = covariance @ np.linalg.solve(damping, miss)
    return (mean @ (side + miss) + miss @ step - np.linalg.slogdet(damping)[1]) / 2, mean + step


def _slides(seconds: Seconds, prior: Floats) -> tuple[Floats, Floats]:
    """Each slide's chance, and its readout (columns, map) by kriging. The first is no slide.

    Slides go along the sensor's two longest axes. Without positions there are none.
    """
    places_mm, units = seconds.places_mm[::2], seconds.units
    if not np.isfinite(places_mm).all():
        return np.ones(1), np.eye(len(units))[None]
    steps_mm = range(-LONGEST_SLIDE_MM, LONGEST_SLIDE_MM + 1, SLIDE_STEP_MM)
    slides_mm = np.array(sorted(product(steps_mm, repeat=2), key=lambda mm: hypot(*mm)))
    slides_mm = slides_mm[np.hypot(*slides_mm.T) <= LONGEST_SLIDE_MM]
    chances = np.exp(-np.sum(slides_mm**2, axis=1) / USUAL_SLIDE_MM**2 / 2)
    axes, long = np.linalg.svd(places_mm - places_mm.mean(axis=0))[2][:2], ~seconds.short[::2]
    from_pairs, from_between = _kriging(places_mm[long], axes, slides_mm[1:] @ axes)
    in_umol = (prior * np.outer(units, units)).reshape(len(long), 2, len(long), 2)
    variances, mixes = np.linalg.eigh(np.einsum("cicj->ij", in_umol) / long.sum())
    hbo_and_hbr = mixes * np.sqrt(np.maximum(variances, 0))
    columns = np.flatnonzero(~seconds.short)
    readouts = np.zeros((len(slides_mm), len(units), len(units) + 2 * from_between.shape[2]))
    readouts[:, :, : len(units)] = np.eye(len(units))  # short pairs see no brain, and stay
    readouts[1:, columns[:, None], columns] = np.kron(from_pairs, np.eye(2)) * units[columns]
    readouts[1:, columns, len(units) :] = np.kron(from_between, hbo_and_hbr)
    readouts[1:, columns] /= units[columns, None]
    return chances / chances.sum(), readouts


def _kriging(places_mm: Floats, axes: Floats, slides_mm: Floats) -> tuple[Floats, Floats]:
    """(slides, pairs, ...): a map's values, from those at `places_mm` and from what lies between.

    What lies between has independent weights of variance 1 (a Nyström approximation).
    """
    slid_mm = places_mm + slides_mm[:, None]
    around_mm = [*product((-10, 10), repeat=2), (20, 0), (-20, 0), (0, 20), (0, -20)] @ axes
    between_mm = (places_mm + around_mm[:, None]).reshape(-1, 3)
    inverse = np.linalg.inv(_kernel(places_mm, places_mm) + KERNEL_JITTER * np.eye(len(places_mm)))

    def unexplained(at_mm: Floats) -> Floats:
        explained = _kernel(at_mm, places_mm) @ inverse @ _kernel(places_mm, between_mm)
        return np.asarray(_kernel(at_mm, between_mm) - explained)

    sizes, ways = np.linalg.eigh(unexplained(between_mm))
    kept = sizes > LEAST_EIGENVALUE
    from_between = unexplained(slid_mm) @ (ways[:, kept] / np.sqrt(sizes[kept]))
    return _kernel(slid_mm, places_mm) @ inverse, from_between


def _kernel(these_mm: Floats, those_mm: Floats) -> Floats:
    squares = np.sum(these_mm**2, axis=-1)[..., None] + np.sum(those_mm**2, axis=-1)
    return np.asarray(np.exp((these_mm @ those_mm.T - squares / 2) / KERNEL_MM**2))


def _for_each_class(covariance: Floats, between: int, classes: int) -> Floats:
    """Block diagonal: for each class `covariance`, and then `between` variances of 1."""
    whole = np.eye(len(covariance) + between)
    whole[: len(covariance), : len(covariance)] = covariance
    return np.asarray(np.kron(np.eye(classes), whole))
