"""Publish a recording, or a stand-in doing cued tasks, at any speed."""

import itertools
import random
import threading
import time
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from drivers.lsl.outlet import Outlet
from drivers.people.person import Person
from drivers.recording import REST, Event, Recording
from drivers.source import Chunk

TICK_S = 0.02
LINGER_S = 1.0  # a listener loses what it has not yet pulled when the stream closes
TASK_S, PERIOD_S = 10.0, 16.0

Piece = tuple[Chunk, Sequence[Event]]


def pieces_of_recording(recording: Recording) -> Iterator[Piece]:
    """The whole recording, on a clock that starts at 0."""
    start_s = float(recording.times_s[0])
    events = [Event(it.onset_s - start_s, it.duration_s, it.name) for it in recording.events]
    yield Chunk(recording.times_s - start_s, recording.values), events


def pieces_of_person(person: Person, tasks: Sequence[str]) -> Iterator[Piece]:
    """For ever: each task and rest once in a shuffled round, a trial at a time."""
    yield person.advance(PERIOD_S), ()
    shuffler, labels = random.Random(0), [*tasks, REST]
    rounds = (shuffler.sample(labels, len(labels)) for _ in itertools.count())
    for trial, task in enumerate(itertools.chain.from_iterable(rounds), 1):
        event = Event(trial * PERIOD_S, TASK_S, task)
        person.perform(task, event.onset_s, TASK_S)
        yield person.advance(event.onset_s + PERIOD_S), (event,)


def play(outlet: Outlet, pieces: Iterable[Piece], speed: float, stopping: threading.Event) -> int:
    """Push each sample and event when its time comes. Returns how many samples were pushed."""
    began_s, pushed = time.perf_counter(), 0
    for chunk, events in pieces:
        sent, waiting = 0, list(reversed(events))
        while sent < len(chunk.times_s):
            now_s = (time.perf_counter() - began_s) * speed
            due = int(np.searchsorted(chunk.times_s, now_s, "right"))
            while waiting and (waiting[-1].onset_s <= now_s or due == len(chunk.times_s)):
                outlet.mark(waiting.pop())
            outlet.push(Chunk(chunk.times_s[sent:due], chunk.values[sent:due]))
            pushed, sent = pushed + due - sent, due
            if stopping.wait(TICK_S if sent < len(chunk.times_s) else 0):
                return pushed
    stopping.wait(LINGER_S)
    return pushed
