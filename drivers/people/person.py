"""The interface of a stand-in, the clock of its samples, and a whole cued run from one."""

import math
from collections.abc import Iterable
from itertools import count
from typing import Protocol

import numpy as np

from drivers.recording import Event, Floats, Montage, Origin, Recording
from drivers.source import Chunk

LEAD_IN_S = 20.0


class Person(Protocol):
    """A stand-in: a signal on its own clock, from 0 s. It rests unless it is given a task."""

    @property
    def montage(self) -> Montage:
        """The pairs and the kind of its samples."""

    @property
    def origin(self) -> Origin:
        """Whether its signal is simulated or recorded."""

    def perform(self, task: str, onset_s: float, duration_s: float) -> None:
        """Do `task` (or `REST`) from `onset_s`. A later call for the same onset replaces it."""

    def advance(self, until_s: float) -> Chunk:
        """The samples not yet given, through the first one stamped `until_s` or later."""


class Clock:
    """Sample `n` is stamped `n / rate_hz`; `given` of them have been handed out."""

    def __init__(self, rate_hz: float) -> None:
        self.rate_hz = rate_hz
        self.given = 0

    @property
    def next_s(self) -> float:
        """The stamp of the next sample."""
        return self.given / self.rate_hz

    def tick(self, until_s: float) -> Floats:
        """The stamps not yet given, through the first that is `until_s` or later."""
        last = math.ceil(until_s * self.rate_hz) - 1  # One short, as the product may round up.
        while last / self.rate_hz < until_s:
            last += 1
        first, self.given = self.given, max(self.given, last + 1)
        return np.arange(first, self.given, dtype=np.float64) / self.rate_hz


def perform_run(
    person: Person, labels: Iterable[str], *, task_s: float = 10.0, period_s: float = 16.0
) -> Recording:
    """One trial a label, after a short rest. It goes on from wherever the person's clock stands."""
    steps = (person.advance(until_s) for until_s in count(0.0, period_s))
    opening = next(chunk for chunk in steps if chunk.times_s.size)
    first_s = float(opening.times_s[-1]) + LEAD_IN_S
    events = tuple(Event(first_s + n * period_s, task_s, str(x)) for n, x in enumerate(labels))
    for event in events:
        person.perform(event.name, event.onset_s, event.duration_s)
    trials = person.advance(first_s + len(events) * period_s)
    return Recording(
        person.montage,
        np.concatenate([opening.times_s, trials.times_s]),
        np.concatenate([opening.values, trials.values]),
        events,
        origin=person.origin,
    )
