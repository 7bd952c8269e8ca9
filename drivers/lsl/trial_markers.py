"""Publish when each trial's task begins, for other instruments to record."""

from drivers.lsl.inlet import LslSource
from drivers.lsl.library import load_pylsl
from drivers.lsl.outlet import open_markers
from drivers.source import Source

STREAM_NAME = "Speller trials"
UNCUED = "trial"


class TrialMarkers:
    """Making one opens a stream on every network interface, so do it only when the user asks.

    It is told of cues alone, never of decisions, tiles or messages: nothing said can leak.
    """

    def __init__(self, source: Source, name: str = STREAM_NAME) -> None:
        self._source = source
        self._outlet = open_markers(name)

    def mark(self, onset_s: float, duration_s: float, cue: str | None = None) -> None:
        """Call as a task begins. `cue` is the task that the app asked for; None while talking."""
        self._outlet.push_sample([cue or UNCUED, str(duration_s)], self._stamp_s(onset_s))

    def _stamp_s(self, onset_s: float) -> float:
        if isinstance(self._source, LslSource):
            return self._source.lsl_stamp_s(onset_s)
        return float(load_pylsl().local_clock())  # a stand-in's clock means nothing to others
