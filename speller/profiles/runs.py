"""A person's labelled runs: each is a SNIRF file, with a small file of notes beside it."""

import hashlib
import uuid
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Any

import numpy as np

from decoding.scoring import Score
from drivers.recording import Event, Origin, Recording
from speller.errors import SpellerError
from speller.sessions.timing import Timing
from speller.storage import inside, load_document, save_document

VERSION = 1


class Purpose(StrEnum):
    """Why a run was recorded."""

    CALIBRATION = "calibration"
    CHECK = "check"
    ADDED = "added"  # recorded elsewhere


@dataclass(frozen=True)
class RunNotes:
    """What is stored beside a run's signal, so that runs can be listed without reading it."""

    id: str
    created: datetime
    purpose: Purpose
    title: str  # the protocol's name, or the added file's
    origin: Origin
    pairs: tuple[str, ...]
    included: bool = True
    left_out_s: tuple[float, ...] = ()  # the onsets of bad trials
    comfort: Mapping[str, int] = field(default_factory=dict)  # from 1 to 5, by question
    trials: tuple[Event, ...] = ()  # those that ran to their end
    timing: Timing | None = None  # None if it was recorded elsewhere
    score: Score | None = None  # a finished check's, by the model that was in use
    undecided: bool = False  # the check's time ran out before it was sure either way


class RunStore:
    """One person's runs, by id."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def all(self) -> list[RunNotes]:
        """The runs whose recording is complete, oldest first."""
        paths = [p for p in self.folder.glob("*.json") if p.with_suffix(".snirf").exists()]
        notes = [load_document(path, RunNotes, version=VERSION) for path in paths]
        return sorted(notes, key=lambda each: each.created)

    def path(self, run: str) -> Path:
        """Where a run's SNIRF file is, or will be."""
        return inside(self.folder, f"{run}.snirf")

    def read(self, run: str) -> Recording:
        """Read a run's signal and events."""
        from drivers.files.reading import read_recording

        if not self.path(run).exists():
            raise SpellerError(
                f"{self.path(run)} is missing. Restore a backup, or calibrate again."
            )
        return read_recording(self.path(run))

    def notes(self, run: str) -> RunNotes:
        """Read a run's notes."""
        return load_document(self.path(run).with_suffix(".json"), RunNotes, version=VERSION)

    def save_notes(self, notes: RunNotes) -> None:
        """Replace the stored notes of the run `notes.id`."""
        save_document(self.path(notes.id).with_suffix(".json"), notes, version=VERSION)

    def begin(
        self, purpose: Purpose, title: str, origin: Origin, pairs: tuple[str, ...]
    ) -> RunNotes:
        """Notes for a run that is about to be recorded to its `path`."""
        now = datetime.now().astimezone()
        run = f"{now:%Y%m%d-%H%M%S}-{uuid.uuid4().hex[:6]}"
        notes = RunNotes(run, now, purpose, title, origin, pairs)
        self.save_notes(notes)
        return notes

    def add(self, recording: Recording, title: str) -> RunNotes:
        """Keep a copy of a recording. Adding it again renews the copy, and keeps its notes."""
        from drivers.files.snirf_writer import write_snirf

        run = added_id(recording)
        now, pairs = datetime.now().astimezone(), recording.montage.names
        if any(notes.id == run for notes in self.all()):
            write_snirf(recording, self.path(run))  # it may be damaged, or now be mapped otherwise
            return self.change(run, pairs=pairs)
        notes = RunNotes(run, now, Purpose.ADDED, title, recording.origin, pairs)
        notes = replace(notes, trials=recording.events)
        self.save_notes(notes)
        write_snirf(recording, self.path(run))
        return notes

    def change(self, run: str, **changes: Any) -> RunNotes:
        """Replace some of a run's notes, as they are stored now."""
        self.save_notes(notes := replace(self.notes(run), **changes))
        return notes

    def remove(self, run: str) -> None:
        """Delete a run's signal and notes."""
        for suffix in (".snirf", ".json"):
            self.path(run).with_suffix(suffix).unlink(missing_ok=True)


def added_id(recording: Recording) -> str:
    """The id that a recording has, or would have, as an added run."""
    digest = hashlib.sha256(np.ascontiguousarray(recording.values).data)
    digest.update(repr([(float(e.onset_s), e.name) for e in recording.events]).encode())
    return f"added-{digest.hexdigest()[:16]}"
