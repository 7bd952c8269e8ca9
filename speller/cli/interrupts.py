"""Let a long command end in good order when it is told to stop."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def stopping_on_interrupt() -> Iterator[threading.Event]:
    """Within the block, Ctrl-C and a polite kill set the event instead of ending the program."""
    stopping = threading.Event()

    def stop(*_: object) -> None:
        # From a thread: the interrupted code may hold the event's own lock.
        threading.Thread(target=stopping.set).start()

    in_main = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM) if in_main else ()
    before = {number: signal.signal(number, stop) for number in numbers}
    try:
        yield stopping
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
