"""A connected source: its recent signal, its recent trials, and the recording of both."""

from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from drivers.journal import Journal
from drivers.lsl.outlet import TrialMarkers
from drivers.people.paced import PersonSource
from drivers.recording import Event
from drivers.source import Chunk, Connected, Source
from speller.bedside.troubles import Troubles
from speller.home import journal_folder, make_private_folder
from speller.sessions.feed import Feed
from speller.sources.streams import apply_network_setting
from speller.switches.switch import Probabilities

RECENT_TRIALS = 12


class Sensor:
    """Starts a source, and passes its samples to the feed and to the journal."""

    def __init__(self, source: Source, troubles: Troubles) -> None:
        self.source = source
        self.feed = Feed()
        self.trials: deque[Event] = deque(maxlen=RECENT_TRIALS)
        self.probabilities: Probabilities | None = None  # of the last trial
        self._troubles = troubles
        self._journal: Journal | None = None
        self._markers: TrialMarkers | None = None
        self._saver = ThreadPoolExecutor(1, "saver")
        source.start()

    @property
    def stand_in(self) -> PersonSource | None:
        """The simulated or recorded person, who has to be told what to do."""
        return self.source if isinstance(self.source, PersonSource) else None

    @property
    def recording(self) -> bool:
        """Whether a journal is open. A failed disk or a new montage saves and closes it."""
        return self._journal is not None

    def poll(self) -> None:
        """Take in all that the source has delivered since the last call."""
        for delivery in self.source.drain():
            if isinstance(delivery, Connected) and delivery.montage != self.feed.montage:
                self.finish_recording()
            self.feed.receive([delivery])
            if isinstance(delivery, Chunk):
                self._write(delivery)

    def record_to(self, path: Path) -> None:
        """Journal the latest sample, and all that follow. The feed must be live."""
        self.finish_recording()
        lead = self.feed.latest(0)
        folder = make_private_folder(journal_folder())
        self._journal = Journal(folder, path, lead.montage, lead.origin)
        self._troubles.clear("recording")
        self._write(Chunk(lead.times_s, lead.values))

    def mark(self, event: Event) -> None:
        """Note a trial in the recent trials, in the journal and on the marker stream."""
        self.trials.append(event)
        self._write(event)
        if self._markers:
            self._markers.mark(event.onset_s, event.duration_s, event.name)

    def publish_markers(self, on: bool) -> None:
        """Open or close the LSL stream of trial markers."""
        if not on:
            self._markers = None
        elif self._markers is None:
            apply_network_setting()
            self._markers = TrialMarkers(self.source)

    def finish_recording(self) -> Future[Path | None]:
        """Turn the journal, if there is one, into its SNIRF file on another thread."""
        journal, self._journal = self._journal, None
        return self._saver.submit(self._save, journal)

    def close(self) -> None:
        """Stop the source, and wait until the recording is saved."""
        self.publish_markers(False)
        self.source.stop()
        self.poll()
        self.finish_recording()
        self._saver.shutdown()

    def _write(self, entry: Chunk | Event) -> None:
        try:
            if self._journal and isinstance(entry, Chunk):
                self._journal.append(entry)
            elif self._journal and isinstance(entry, Event):
                self._journal.mark(entry)
        except OSError as error:
            self._troubles.note("recording", error, "The signal is not being recorded.")
            self.finish_recording()

    def _save(self, journal: Journal | None) -> Path | None:
        try:
            return journal.finish() if journal else None
        except Exception as error:
            self._troubles.note("saving", error, "A recording will be saved at the next start.")
            raise
