"""What can be read, and how much, so that a damaged or wrong file cannot exhaust the memory."""

from drivers.errors import DriverError

FORMATS = "Speller reads SNIRF, Homer .nirs, XDF, NIRx folders, and Hitachi, OEG-16 or plain CSV."

MAX_CSV_MB = 200
MAX_RATE_HZ = 10_000
MAX_NIRX_BYTES = 2_000_000_000
MAX_VALUES = 400_000_000  # 12 hours of 460 pairs at 10 Hz
MAX_COLUMNS = 20_000
MAX_EVENTS = 100_000
MAX_OPTODE_NUMBER = 100_000


def check_count(count: int, limit: int, things: str) -> None:
    if count > limit:
        raise DriverError(
            f"it holds {count:,} {things}, and the limit is {limit:,}. Export a smaller part."
        )
