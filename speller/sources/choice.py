"""The source that an operator chose, as a value that a profile can store."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from drivers.source import Source


@dataclass(frozen=True)
class SourceChoice:
    """A stream, a headband or a stand-in, with what is needed to open it again."""

    kind: Literal["stream", "simulated", "recorded", "headband"]
    name: str = ""  # of a stream or a headband
    host: str = ""  # of a stream
    source_id: str = ""  # of a stream
    recordings: tuple[str, ...] = ()  # paths: a recorded person's files, or a headband's playback
    streams: Mapping[str, str] = field(default_factory=dict, hash=False)  # picked, by XDF's path

    @property
    def title(self) -> str:
        """What the screens call this source."""
        if self.kind == "stream":
            return f"{self.name} on {self.host}" if self.host else self.name
        if self.kind == "headband":
            return self.name or "the headband"
        return f"{self.kind.capitalize()} person"


def open_source(choice: SourceChoice) -> Source:
    """A source that is not yet started. Recordings are read here, so call it off the GUI thread."""
    if choice.kind == "headband":
        return _open_headband(choice)
    return _open_stream(choice) if choice.kind == "stream" else _open_person(choice)


def _open_headband(choice: SourceChoice) -> Source:
    from drivers.muse.headband import HeadbandSource, check_playback

    playback = Path(choice.recordings[0]) if choice.recordings else None
    if playback:
        check_playback(playback)
    return HeadbandSource(choice.name, playback)


def _open_stream(choice: SourceChoice) -> Source:
    from drivers.lsl.inlet import LslSource
    from speller.sources.mappings import recall_mapping
    from speller.sources.streams import apply_network_setting

    apply_network_setting()
    host, source_id = choice.host or None, choice.source_id or None
    return LslSource(choice.name, host=host, source_id=source_id, recall=recall_mapping)


def _open_person(choice: SourceChoice) -> Source:
    from drivers.people.paced import PersonSource
    from drivers.people.recorded import RecordedPerson
    from drivers.people.simulated import SimulatedPerson
    from speller.sources.mappings import read_with_recall

    if choice.kind == "simulated":
        return PersonSource(SimulatedPerson(), choice.title)
    recordings = [
        run
        for path in choice.recordings
        for run in read_with_recall(Path(path), stream=choice.streams.get(path)).values()
    ]
    return PersonSource(RecordedPerson(recordings), choice.title)
