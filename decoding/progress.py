"""How long work says how far it is."""

from collections.abc import Callable

Progress = Callable[[int, int], None]  # (done, total); it may raise to cancel the work


def unreported(done: int, total: int) -> None:
    """The progress of work that nobody watches."""
