"""Turn the samples of a marker stream into events."""

from collections.abc import Sequence

from drivers.files.timeline import event_name
from drivers.layouts.description import Description
from drivers.layouts.vendors import number_in
from drivers.recording import Event

MARKER_LABELS = ("name", "duration_s")  # of the marker streams that we publish


def is_marker_stream(description: Description) -> bool:
    irregular_text = not description.numeric and not description.rate_hz
    kinds = ("marker", "event", "trigger", "stim")
    return irregular_text or description.type.lower().startswith(kinds)


def marker_name(sample: Sequence[object]) -> str:
    """The first value, as an event's name. It may be empty."""
    return event_name(_as_text(sample[0]).replace("\0", ""))


def read_marker(sample: Sequence[object], onset_s: float, *, timed: bool) -> Event | None:
    """If `timed`, the second value is the duration. A blank marker is no event."""
    name = marker_name(sample)
    duration_s = number_in(_as_text(sample[1])) if timed else None
    return Event(float(onset_s), duration_s or 0.0, name) if name else None


def _as_text(value: object) -> str:
    if value != value:  # NaN
        return ""
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)
