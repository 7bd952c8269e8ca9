"""What is wrong just now. Nothing that goes wrong may end a conversation."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from speller.errors import explain

log = logging.getLogger(__name__)

# These tell of something that happened once. All other topics tell of something that lasts.
PASSING = frozenset(
    ("conversation", "decoder", "keeping", "run", "saving", "set-up", "settings", "start", "window")
)


class Troubles:
    """One message a topic, until that topic works again."""

    def __init__(self) -> None:
        self._messages: dict[str, str] = {}
        self._logged: set[tuple[str, type]] = set()

    @property
    def messages(self) -> list[str]:
        return list(dict.fromkeys(self._messages.copy().values()))  # other threads may report

    def report(self, topic: str, message: str) -> None:
        self._messages[topic] = message

    def note(self, topic: str, error: BaseException, consequence: str = "") -> None:
        if (topic, type(error)) not in self._logged:  # it may recur thirty times a second
            self._logged.add((topic, type(error)))
            log.error("Trouble with the %s", topic, exc_info=error)
        self.report(topic, f"{consequence} {explain(error)}".strip())

    def clear(self, topic: str) -> None:
        self._messages.pop(topic, None)

    def dismiss(self) -> None:
        """Forget what has passed. What lasts stays."""
        for topic in PASSING:
            self.clear(topic)
        self._logged.clear()

    @contextmanager
    def guarding(self, topic: str, consequence: str = "") -> Iterator[None]:
        """Note an error in the block instead of raising it. Success clears the topic."""
        try:
            yield
        except Exception as error:
            self.note(topic, error, consequence)
        else:
            self.clear(topic)
