"""How long work says how far it is."""

from collections.abc import Callable

Progress = Callable[[int, int], None]  # (done, total); it may raise to cancel the work


def unreported(done: int, total: int) -> None:
    """The progress of work that nobody watches."""


def of_part(whole: Progress, part: int, parts: int, done: int, total: int) -> None:
    """Report one of several equal parts as progress of the `whole`."""
    whole(part * total + done, parts * total)
