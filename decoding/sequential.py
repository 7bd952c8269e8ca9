"""A test for a signal that stays valid however often one looks, and whenever one stops.

Before each cue is revealed, a bet is placed on it, using the signal and the earlier cues alone. If
the signal has nothing to do with the cues, the wealth is a martingale that starts at 1. By Ville's
inequality it then reaches 100 with a chance of at most 1 in 100, ever. So 1 / wealth is a p-value.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from decoding.decoder import softmax
from decoding.scoring import Codes
from decoding.trials import Flags, Floats

# The wealth is shared among bettors, who take the evidence at these multiples.
BET_SCALES = np.array([0.2, 0.45, 0.8, 1.3])
HELD_BACK = 0.04  # of each stake is spread by the odds, so that one slip ruins nobody
FIRST_TRIALS = 8  # before the first bet
LOOK_AHEAD = 2  # trials, whose signal still holds some of a cue's response
GROWTH = 1.2  # the factor by which the training trials grow between two fits


def cue_odds(truth: Codes, runs: NDArray[np.intp], classes: int) -> Floats:
    """(trials, classes): each cue's chance, given the earlier ones, if each run was shuffled."""
    cues = np.eye(classes)[truth]
    left = np.empty_like(cues)
    for run in np.unique(runs):
        left[runs == run] = np.cumsum(cues[runs == run][::-1], axis=0)[::-1]
    return np.asarray(left / left.sum(axis=1, keepdims=True))


def with_late_evidence(log_tables: Floats, truth: Codes, follows: Flags, first: int = 0) -> Floats:
    """(tables, classes): log-odds from the earlier cues, and the signal `LOOK_AHEAD` trials on.

    The tables are those of the trials from `first` on. No trial's own or later cue is used.
    """
    classes = log_tables.shape[-1]
    anything, log_odds = np.full(classes, 1 / classes), []
    for trial, table in enumerate(log_tables, first):
        last = np.eye(classes)[truth[trial - 1]] if follows[trial] else anything
        both = follows[trial] and follows[trial - 1]
        earlier = np.eye(classes)[truth[trial - 2]] if both else anything
        joint = table + np.log(np.outer(earlier, last) + 1e-300)[..., None]
        later = np.zeros((classes, classes))
        for ahead in range(min(trial + LOOK_AHEAD, first + len(log_tables) - 1), trial, -1):
            onward = np.logaddexp.reduce(log_tables[ahead - first] + later, axis=2)
            later = onward if follows[ahead] else np.zeros_like(onward)
        log_odds.append(np.logaddexp.reduce((joint + later).reshape(-1, classes)))
    return np.array(log_odds)


def log_wealth(log_odds: Floats, truth: Codes, odds: Floats, scales: Floats = BET_SCALES) -> float:
    """After betting on `truth` with `log_odds` (trials, classes), against the cues' own `odds`."""
    stakes = softmax(scales[:, None, None] * log_odds + np.log(odds + 1e-300))
    trials = np.arange(len(truth))
    returns = (1 - HELD_BACK) * stakes[:, trials, truth] / odds[trials, truth] + HELD_BACK
    return float(np.logaddexp.reduce(np.log(returns).sum(axis=1)) - np.log(len(scales)))


def anytime_p_value(wealth_nats: float) -> float:
    """The p-value of that log-wealth."""
    return float(np.exp(-np.clip(wealth_nats, 0, 700)))


def refits(trials: int) -> Iterator[tuple[int, int]]:
    """Spans of trials, each bet on by a model of all before it. Their starts never change."""
    start = FIRST_TRIALS
    while start < trials:
        stop = max(start + 4, round(start * GROWTH))
        yield start, min(stop, trials)
        start = stop
