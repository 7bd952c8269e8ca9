"""What every stand-in for a real person can do."""

from typing import Protocol

from drivers.recording import Montage, Origin
from drivers.source import Chunk


class Person(Protocol):
    """A signal on a clock of its own, from 0 s. It rests unless it is told otherwise."""

    @property
    def montage(self) -> Montage: ...

    @property
    def origin(self) -> Origin: ...

    def perform(self, task: str, onset_s: float, duration_s: float) -> None:
        """Do `task` (or `REST`) from `onset_s`. A later call for the same onset replaces it."""

    def advance(self, until_s: float) -> Chunk:
        """The samples not yet given, through the first one stamped `until_s` or later."""
