"""A stand-in as a live source: in real time, many times faster, or step by step."""

import threading
import time

from drivers.people.person import Person
from drivers.source import Connected, Source

TICK_S = 0.02
# A computer that wakes from sleep must not be handed the whole night at once.
LONGEST_TICK_S = 0.5


class PersonSource(Source):
    """Delivers the person's samples at `speed` times real time. Any thread may call it."""

    def __init__(self, person: Person, name: str, speed: float = 1.0) -> None:
        super().__init__(name)
        self.person = person
        self.speed = speed
        self._lock = threading.Lock()
        self._now_s = 0.0
        self._hold_s: float | None = None

    def perform(self, task: str, onset_s: float, duration_s: float) -> None:
        """As `Person.perform`, safely from any thread."""
        with self._lock:
            self.person.perform(task, onset_s, duration_s)

    def hold_at(self, time_s: float | None) -> None:
        """Stop the clock at the first sample stamped `time_s` or later; None lets it run."""
        with self._lock:
            self._hold_s = time_s

    def acquire(self) -> None:
        """Deliver the samples that have come due, every `TICK_S` seconds."""
        self.deliver(Connected(self.person.montage, self.person.origin))
        before_s = time.perf_counter()
        while not self.stopping.wait(TICK_S):
            after_s = time.perf_counter()
            self._pass(min(after_s - before_s, LONGEST_TICK_S) * self.speed)
            before_s = after_s

    def _pass(self, elapsed_s: float) -> None:
        with self._lock:
            until_s = self._now_s + elapsed_s
            if self._hold_s is not None:
                until_s = min(until_s, self._hold_s)
            chunk = self.person.advance(until_s)
            self._now_s = max(self._now_s, until_s)
            if chunk.times_s.size:
                self.deliver(chunk)


class SteppedSource(PersonSource):
    """Has no thread: the person's samples come only when `step_to` asks for them."""

    def start(self) -> None:
        """Announce the montage, without starting a thread."""
        self.deliver(Connected(self.person.montage, self.person.origin))

    def step_to(self, time_s: float) -> None:
        """Deliver the samples through the first one stamped `time_s` or later."""
        self.deliver(self.person.advance(time_s))
