"""Numbers and lists, as they stand in a sentence."""

from collections.abc import Sequence

from speller.tasks.translations import tr


def counted(count: int, noun: str) -> str:
    """A count with its English noun, like "1 run" or "1,200 runs"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: Sequence[str], most: int) -> str:
    """The first `most` names with commas between them, and how many more there are."""
    more = len(names) - most
    first = ", ".join(names[:most])
    return tr("{names} and {count:,} more", names=first, count=more) if more > 0 else first
