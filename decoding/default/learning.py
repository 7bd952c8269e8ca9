"""Learn a person's responses from labelled trials, allowing for the trials before each."""

import numpy as np

from decoding.default.noise import MEMORY_S, calmness, fit_whitener, whitened
from decoding.default.regression import estimate, sum_up
from decoding.default.responses import Responses
from decoding.default.seconds import Flags, Seconds
from decoding.default.shapes import courses, shape_basis
from decoding.scoring import Codes
from decoding.trials import Floats

HBR_SHARE = -0.3  # of HbO, in the brain's response
SLOW_S = 5


def learn_responses(seconds: Seconds, changes: Floats, truth: Codes) -> Responses:
    """`changes` are those of `seconds`, with nothing missing."""
    basis = shape_basis(seconds.task_s)
    waves = courses(basis, seconds.marks_s, seconds.onsets_s)
    codes, fresh = _contrasts(truth), _fresh_seconds(seconds)
    design = np.einsum("noes,nok->neks", waves, _codes_of_onsets(seconds, codes[truth]))
    shared = _regress(waves.sum(axis=1), changes, fresh)
    changes = changes - waves.sum(axis=1) @ shared
    rough = design[..., :2].reshape(*design.shape[:2], -1)
    noise = changes - rough @ _regress(rough, changes, fresh)
    weights = fresh * calmness(whitened(noise, fit_whitener(noise, fresh * 1.0)))
    whitener = fit_whitener(noise, weights)
    kinds = [
        np.kron(np.eye(codes.shape[1]), k) for k in _kinds(noise, seconds.units, seconds.short)
    ]
    found = estimate(sum_up(design, changes, whitener, weights), np.array(kinds))
    patterns = codes @ found.patterns.reshape(codes.shape[1], -1)
    return Responses(basis, shared, found.shape, patterns, whitener)


def _contrasts(truth: Codes) -> Floats:
    """(classes, classes - 1): the classes as equally distant points around the mean trial."""
    classes = truth.max() + 1
    corners = np.linalg.eigh(np.eye(classes) - 1 / classes)[1][:, 1:]
    return np.asarray(corners - corners[truth].mean(axis=0))


def _codes_of_onsets(seconds: Seconds, codes: Floats) -> Floats:
    """(trials, onsets, contrasts). An earlier trial that is not among these is the mean one."""
    starts_s = seconds.starts_s[:, None] + seconds.onsets_s[:, 1:]
    same_run = seconds.runs[:, None, None] == seconds.runs
    same = same_run & (np.abs(starts_s[..., None] - seconds.starts_s) < 1e-3)
    earlier = codes[same.argmax(axis=2)] * same.any(axis=2)[..., None]
    return np.concatenate([codes[:, None], earlier], axis=1)


def _fresh_seconds(seconds: Seconds) -> Flags:
    """(trials, seconds - memory): those with a signal that the previous trial did not cover."""
    marks_s = seconds.marks_s[MEMORY_S + 1 :]
    covered_s = np.minimum(0, seconds.onsets_s[:, 1:2] + marks_s[-1] + 0.5)
    return np.asarray((marks_s > covered_s) & np.isfinite(seconds.changes[:, MEMORY_S:]).any(2))


def _regress(causes: Floats, changes: Floats, fresh: Flags) -> Floats:
    """Least squares with a slight ridge, as a regular rhythm makes some causes alike."""
    x, y = causes[:, MEMORY_S:][fresh], changes[:, MEMORY_S:][fresh]
    ridge = (1e-3 * np.sum(x**2) + 1e-9) * np.eye(x.shape[1])
    return np.asarray(np.linalg.solve(x.T @ x + ridge, x.T @ y))


def _kinds(noise: Floats, units: Floats, short: Flags) -> list[Floats]:
    """Patterns may be HbO against HbR, or like the slow noise, or anything; never in short pairs."""
    opposed = np.kron(np.eye(len(units) // 2), [[1], [HBR_SHARE]]) / units[:, None]
    levels = np.cumsum(noise, axis=1)
    slow = (levels[:, SLOW_S:] - levels[:, :-SLOW_S]).reshape(-1, len(units))
    kinds = [opposed @ opposed.T, slow.T @ slow, np.eye(len(units))]
    return [kind * np.outer(~short, ~short) / (np.trace(kind) + 1e-12) for kind in kinds]
