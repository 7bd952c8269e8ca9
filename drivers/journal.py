"""Write samples down as they arrive, so that a crash loses none; they become SNIRF at the end.

A journal is a line of JSON, then records that are only ever appended: a mark, a type, a length, a
checksum and the payload. A reader skips whatever fails its checksum and goes on at the next mark.
"""

import itertools
import json
import logging
import mmap
import os
import struct
import threading
import uuid
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from filelock import BaseFileLock, FileLock, Timeout
from pydantic import TypeAdapter

from drivers.errors import DriverError
from drivers.recording import Event, Montage, Origin, Recording
from drivers.source import Chunk
from fileio.atomic import replacing

log = logging.getLogger(__name__)

VERSION = 1
SYNC_S = 0.5

_MARK = b"\xf0JR\x0f"
_SAMPLES, _EVENT = b"S", b"E"
_RECORD = struct.Struct("<4scII")


@dataclass(frozen=True)
class _Header:
    version: int
    target: str
    montage: Montage
    origin: Origin


_HEADERS = TypeAdapter(_Header)
_EVENTS = TypeAdapter(Event)


class Journal:
    """The journal of a recording in progress. It is locked for as long as this object writes it."""

    def __init__(self, folder: Path, target_snirf: Path, montage: Montage, origin: Origin) -> None:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        self._path = folder / f"{uuid.uuid4().hex}.journal"
        self._lock = _lock_of(self._path)
        self._lock.acquire()
        header = _Header(VERSION, str(target_snirf.absolute()), montage, origin)
        try:
            with replacing(self._path) as scratch:
                scratch.write_text(json.dumps(_HEADERS.dump_python(header)) + "\n", "ascii")
            self._file = self._path.open("ab", buffering=0)
        except OSError:
            _unlock(self._lock)
            raise
        self._closing = threading.Event()
        self._syncer = threading.Thread(target=self._keep_syncing, name="journal", daemon=True)
        self._syncer.start()

    def append(self, chunk: Chunk) -> None:
        """Hand samples to the system without waiting for the disk. OSError if that is full."""
        if count := len(chunk.times_s):
            rows = np.column_stack([chunk.times_s, chunk.values.reshape(count, -1)])
            self._write(_SAMPLES, rows.astype("<f8").tobytes())

    def mark(self, event: Event) -> None:
        """Append an event. OSError if the disk is full."""
        self._write(_EVENT, _EVENTS.dump_json(event))

    def finish(self) -> Path | None:
        """Write the SNIRF file, or None if no sample came. On failure `recover` can try again.

        Nothing is overwritten: if the target's name is taken, a number is added to it.
        """
        if self._closing.is_set():
            return None
        self._closing.set()
        self._syncer.join()
        try:
            self._file.close()
            return _convert(self._path)
        finally:
            _unlock(self._lock)

    def _write(self, kind: bytes, payload: bytes) -> None:
        rest = _RECORD.pack(_MARK, kind, len(payload), zlib.crc32(kind + payload)) + payload
        try:
            while rest:
                rest = rest[self._file.write(rest) :]
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(self._path.parent)) from error

    def _keep_syncing(self) -> None:
        # A kill loses nothing that was written; this bounds what a power cut loses.
        while not self._closing.wait(SYNC_S):
            with suppress(OSError):  # the next write reports a failing disk
                os.fsync(self._file.fileno())


def recover(folder: Path, on_problem: Callable[[Exception], None] = log.warning) -> list[Path]:
    """Turn each journal that nobody is writing into SNIRF, and return the files.

    One that cannot be finished is kept, and its error goes to `on_problem`.
    """
    recovered = []
    for path in sorted(folder.glob("*.journal")):
        try:
            if saved := _recover_one(path):
                recovered.append(saved)
        except (DriverError, OSError) as error:
            on_problem(error)
    return recovered


def _recover_one(path: Path) -> Path | None:
    lock = _lock_of(path)
    try:
        lock.acquire(blocking=False)
    except Timeout:
        return None
    try:
        return _convert(path) if path.exists() else None
    finally:
        _unlock(lock)


def _lock_of(path: Path) -> BaseFileLock:
    return FileLock(path.with_suffix(".lock"), thread_local=False)


def _unlock(lock: BaseFileLock) -> None:
    lock.release()
    lock_path = Path(lock.lock_file)
    if not lock_path.with_suffix(".journal").exists():
        with suppress(OSError):
            lock_path.unlink()


def _convert(path: Path) -> Path | None:
    target, recording = _read(path)
    saved = _save(recording, target) if len(recording.times_s) else None
    path.unlink()
    return saved


def _save(recording: Recording, target: Path) -> Path:
    from drivers.files.snirf_writer import write_snirf

    target.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    path, numbers = target, itertools.count(2)
    while is_taken(path):
        if _holds(path, recording):  # the crash came between saving and tidying up
            return path
        path = target.with_stem(f"{target.stem}-{next(numbers)}")
    write_snirf(recording, path)
    return path


def is_taken(path: Path) -> bool:
    """Whether writing here would destroy something."""
    return path.is_dir() or (path.exists() and path.stat().st_size > 0)


def _holds(path: Path, recording: Recording) -> bool:
    from drivers.files.reading import read_recording

    try:
        saved = read_recording(path)
    except (DriverError, OSError):
        return False
    return len(saved.events) == len(recording.events) and np.array_equal(
        saved.values, recording.values, equal_nan=True
    )


def _read(path: Path) -> tuple[Path, Recording]:
    samples, events = bytearray(), []
    with path.open("rb") as file:
        header = _read_header(path, line := file.readline())
        with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
            for kind, payload in _records(content, len(line)):
                if kind == _SAMPLES:
                    samples += payload
                else:
                    events.append(_EVENTS.validate_json(payload))
    pair_count = len(header.montage.pairs)
    rows = np.frombuffer(samples, "<f8").reshape(-1, 1 + 2 * pair_count)
    values = rows[:, 1:].reshape(-1, pair_count, 2)
    in_order = tuple(sorted(events, key=lambda event: event.onset_s))
    recording = Recording(header.montage, rows[:, 0], values, in_order, origin=header.origin)
    return Path(header.target), recording


def _read_header(path: Path, line: bytes) -> _Header:
    try:
        fields = json.loads(line)
        if fields["version"] > VERSION:
            raise DriverError(
                f"{path} is from a newer Speller, so it was left untouched. Update to recover it."
            )
        return _HEADERS.validate_python(fields)
    except (ValueError, LookupError, TypeError, RecursionError):
        raise DriverError(
            f"{path} is damaged at its start, so it cannot be recovered. It was left untouched; "
            "delete it if you do not need it."
        ) from None


def _records(content: mmap.mmap, start: int) -> Iterator[tuple[bytes, bytes]]:
    """By offsets that only grow. The file's own position is no guide: Windows' mmap moves it."""
    while 0 <= (start := content.find(_MARK, start)) <= len(content) - _RECORD.size:
        _, kind, length, checksum = _RECORD.unpack_from(content, start)
        end = start + _RECORD.size + length
        payload = content[end - length : end] if end <= len(content) else b""
        if payload and zlib.crc32(kind + payload) == checksum:
            yield kind, payload
            start = end
        else:
            start += 1
