"""Turn the samples of a marker stream into events."""

from collections.abc import Sequence

from drivers.layouts.description import Description
from drivers.layouts.vendors import number_in
from drivers.recording import Event

MARKER_LABELS = ("name", "duration_s")  # of the marker streams that we publish


def is_marker_stream(description: Description) -> bool:
    irregular_text = not description.numeric and not description.rate_hz
    kinds = ("marker", "event", "trigger", "stim")
    return irregular_text or description.type.lower().startswith(kinds)


def read_marker(sample: Sequence[object], onset_s: float, *, timed: bool) -> Event | None:
    """The first value names the event; if `timed`, the second is its duration. None if blank."""
    name = sample[0].decode(errors="replace") if isinstance(sample[0], bytes) else str(sample[0])
    name = name.replace("\0", "").strip()
    if (number := number_in(name)) is not None and name.endswith(".0"):
        name = str(int(number))
    if name in ("", "nan"):
        return None
    duration = sample[1] if timed else ""
    duration_s = number_in(duration.decode() if isinstance(duration, bytes) else str(duration))
    return Event(float(onset_s), duration_s or 0.0, name)
