"""Keep the computer and its screen from sleeping."""

import logging
import threading

log = logging.getLogger(__name__)


class Wakefulness:
    """Holds from its making until `release`. On a thread, as asking the system can be slow."""

    def __init__(self) -> None:
        self.refused = False
        self._released = threading.Event()
        self._thread = threading.Thread(target=self._hold, name="awake", daemon=True)
        self._thread.start()

    def release(self) -> None:
        self._released.set()

    def _hold(self) -> None:
        try:
            from wakepy import keep

            with keep.presenting(on_fail="error"):
                self._released.wait()
        except Exception as error:
            log.warning("The computer cannot be kept awake: %s", type(error).__name__)
            self.refused = True
