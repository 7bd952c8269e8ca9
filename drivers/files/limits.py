"""What can be read, and how much, so that a damaged or wrong file cannot exhaust the memory."""

from collections.abc import Sequence
from typing import TypeVar

from drivers.errors import DriverError

T = TypeVar("T")

FORMATS = (
    "Speller reads SNIRF, Homer .nirs, XDF, NIRx and BBCI folders, plain CSV, and the text that "
    "Hitachi, OEG-16, Shimadzu, OxySoft and COBI export."
)

MAX_CSV_MB = 200
MAX_EVENTS_MB = 20  # a file of events or settings beside a recording
MAX_RATE_HZ = 10_000
MAX_FOLDER_BYTES = 2_000_000_000
MAX_VALUES = 400_000_000  # 12 hours of 460 pairs at 10 Hz
MAX_COLUMNS = 20_000
MAX_EVENTS = 100_000
MAX_OPTODE_NUMBER = 100_000


def check_count(count: int, limit: int, things: str) -> None:
    """Refuse a file that holds more than `limit` of `things`, a plural noun for the message."""
    if count > limit:
        raise DriverError(
            f"it holds {count:,} {things}, and the limit is {limit:,}. Export a smaller part."
        )


def pick_run(runs: Sequence[T], number: int) -> T:
    """The run of that number, counted from 1."""
    if 1 <= number <= len(runs):
        return runs[number - 1]
    choice = f"Give --run 1 to {len(runs)}" if runs[1:] else "It holds one, so leave --run out"
    raise DriverError(f"it has no run {number}. {choice}.")
