"""A whole cued run from a stand-in, as fast as it can be computed."""

from collections.abc import Iterable
from itertools import count

import numpy as np

from drivers.people.person import Person
from drivers.recording import Event, Recording

LEAD_IN_S = 20.0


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
