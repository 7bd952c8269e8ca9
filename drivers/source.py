"""The interface between any driver and the app: a thread that fills a queue."""

import logging
import queue
import threading
from abc import ABC, abstractmethod
from dataclasses import dataclass

from drivers.errors import DriverError
from drivers.recording import Floats, Montage, Origin

log = logging.getLogger(__name__)

RETRY_S = 0.5


@dataclass(frozen=True)
class Connected:
    """Comes before the first chunk, and again after every reconnection."""

    montage: Montage
    origin: Origin


@dataclass(frozen=True, eq=False)
class Chunk:
    """Some samples. A source's stamps rise strictly for as long as it lives, faults or not."""

    times_s: Floats  # (samples,)
    values: Floats  # (samples, pairs, 2)


@dataclass(frozen=True)
class Fault:
    """The signal broke here. It lasts until the next chunk, which starts a new segment."""

    message: str  # what happened and what to do, in a caregiver's words


Delivery = Connected | Chunk | Fault


class Source(ABC):
    """A driver implements `acquire`; its user calls `start`, `drain` and `stop`."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.doubt = ""  # why the signal may not be what its montage says; it still flows
        self.stopping = threading.Event()
        self._deliveries: queue.SimpleQueue[Delivery] = queue.SimpleQueue()
        self._thread = threading.Thread(target=self._keep_acquiring, name=name, daemon=True)

    @abstractmethod
    def acquire(self) -> None:
        """Connect and `deliver` until `stopping` is set. If it ends sooner, it is called again."""

    def deliver(self, delivery: Delivery) -> None:
        """Queue a delivery for `drain`. The driver's thread calls it."""
        self._deliveries.put(delivery)

    def start(self) -> None:
        """Start the thread that calls `acquire`."""
        self._thread.start()

    def drain(self) -> list[Delivery]:
        """All that arrived since the last call, in order. Never blocks."""
        return [self._deliveries.get() for _ in range(self._deliveries.qsize())]

    def stop(self) -> None:
        """Set `stopping`, and wait for the thread to end."""
        self.stopping.set()
        if self._thread.is_alive():
            self._thread.join()

    def _keep_acquiring(self) -> None:
        # The patient cannot restart anything, so no error ends the thread.
        while not self.stopping.is_set():
            try:
                self.acquire()
            except DriverError as error:
                self.deliver(Fault(str(error)))
            except Exception as error:
                log.exception("The driver failed")
                self.deliver(Fault(f"The driver failed ({type(error).__name__}). Restarting it."))
            self.stopping.wait(RETRY_S)
