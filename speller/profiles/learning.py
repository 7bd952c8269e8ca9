"""What a person's model has learned from their talking: some labelled trials, and two decoders.

A label is the task that a trial was dealt at random. The deals are not kept, so nothing here says
what was said. All is in one SQLite file, which a kill leaves either as it was or as it should be.
"""

import io
import json
import sqlite3
import zipfile
from collections import defaultdict, deque
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from datetime import date, datetime
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decoding.decoder import Decoder, restore
from decoding.errors import DecodingError
from decoding.trials import Trial
from speller.errors import SpellerError
from speller.home import make_private_folder
from speller.models.learning import Example
from speller.models.model import Model, ModelCard
from speller.storage import migrate, refuse_newer

VERSION = 1
MOST_TRIALS = 600
LEAST_OF_A_SITTING = 30
FIRST_RUN = 1_000_000  # so that no sitting is taken for a calibration's run

_SCHEMA = """
CREATE TABLE trials (
    id INTEGER PRIMARY KEY AUTOINCREMENT, entry INTEGER NOT NULL, sitting INTEGER NOT NULL,
    day TEXT NOT NULL, conditions TEXT NOT NULL, label TEXT NOT NULL, signal BLOB NOT NULL
);
CREATE TABLE decoders (
    calibration TEXT NOT NULL, time TEXT NOT NULL, sitting INTEGER NOT NULL,
    entries TEXT NOT NULL, trials INTEGER NOT NULL, usual BLOB NOT NULL, today BLOB NOT NULL
);
"""


@dataclass(frozen=True, eq=False)
class Kept:
    """A stored trial."""

    example: Example
    entry: int  # the message in the history that labelled it
    sitting: int  # one stretch of wearing the sensor


@dataclass(frozen=True, eq=False)
class Learned:
    """The last good refit."""

    time: datetime
    sitting: int
    entries: frozenset[int]  # that it learned from
    trials: int
    usual: Decoder
    today: Decoder


class LearningStore:
    """What was learned in use. Each origin has its own, so a stand-in's trials stay apart."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def add(self, card: ModelCard, examples: Sequence[Example], entry: int, sitting: int) -> None:
        """Keep the trials of one message. Past the limit, earlier sittings are thinned out."""
        same = (entry, sitting, date.today().isoformat(), _conditions(card))
        with self._database() as database:
            database.executemany(
                "INSERT INTO trials VALUES (NULL, ?, ?, ?, ?, ?, ?)",
                [(*same, each.label, _packed_trial(each.trial)) for each in examples],
            )
            rows = database.execute("SELECT id, sitting FROM trials ORDER BY id").fetchall()
            database.executemany("DELETE FROM trials WHERE id = ?", _surplus(rows))

    def trials(self, card: ModelCard) -> list[Kept]:
        """Those with that model's tasks, pairs and timing, oldest first."""
        query = "SELECT signal, label, entry, sitting FROM trials WHERE conditions = ? ORDER BY id"
        with self._database() as database:
            return [
                Kept(Example(_trial(signal, FIRST_RUN + sitting), label), entry, sitting)
                for signal, label, entry, sitting in database.execute(query, (_conditions(card),))
            ]

    def trials_by_day(self) -> dict[date, int]:
        """How many are kept of each day."""
        rows = self._rows("SELECT day, COUNT(*) FROM trials GROUP BY day")
        return {date.fromisoformat(day): count for day, count in rows}

    def entries(self) -> set[int]:
        """The messages that any trial or decoder here comes from."""
        taught = (json.loads(entries) for (entries,) in self._rows("SELECT entries FROM decoders"))
        return {entry for (entry,) in self._rows("SELECT entry FROM trials")}.union(*taught)

    def next_sitting(self) -> int:
        """A number that no stored sitting has."""
        rows = self._rows("SELECT sitting FROM trials UNION SELECT sitting FROM decoders")
        return 1 + max((int(sitting) for (sitting,) in rows), default=0)

    def learned(self, card: ModelCard) -> Learned | None:
        """The last refit of that calibration, or None if there is none or it is damaged."""
        query = "SELECT time, sitting, entries, trials, usual, today FROM decoders"
        rows = self._rows(f"{query} WHERE calibration = ?", card.created.isoformat())
        try:
            ((time, sitting, entries, trials, *blobs),) = rows
            decoders = [restore(card.recipe.method, _arrays(blob)) for blob in blobs]
            taught = frozenset(json.loads(entries))
            return Learned(datetime.fromisoformat(time), sitting, taught, trials, *decoders)
        except (DecodingError, EOFError, KeyError, ValueError, zipfile.BadZipFile):
            return None

    def with_learning(self, model: Model) -> Model:
        """The model with its learned decoder for a new day, if there is one."""
        learned = self.learned(model.card)
        return replace(model, decoder=learned.usual) if learned else model

    def keep(self, card: ModelCard, learned: Learned) -> None:
        """Store a refit, in place of any earlier one."""
        times = (card.created.isoformat(), learned.time.isoformat())
        taught = (learned.sitting, json.dumps(sorted(learned.entries)), learned.trials)
        blobs = [_packed(each.arrays() or {}) for each in (learned.usual, learned.today)]
        with self._database() as database:
            database.execute("DELETE FROM decoders")
            database.execute(
                "INSERT INTO decoders VALUES (?, ?, ?, ?, ?, ?, ?)", (*times, *taught, *blobs)
            )

    def forget(self, entries: Collection[int]) -> None:
        """Drop those messages' trials, and the decoders if they learned from any."""
        with self._database() as database:
            database.executemany("DELETE FROM trials WHERE entry = ?", [(e,) for e in entries])
            for (taught,) in database.execute("SELECT entries FROM decoders").fetchall():
                if set(json.loads(taught)) & set(entries):
                    database.execute("DELETE FROM decoders")

    def forget_since(self, day: date) -> None:
        """Go back to before that day. What is left is learned again at the next talk."""
        with self._database() as database:
            database.execute("DELETE FROM trials WHERE day >= ?", (day.isoformat(),))
            database.execute("DELETE FROM decoders")

    def _rows(self, query: str, *values: object) -> list[Any]:
        if not self.path.exists():
            return []
        with self._database() as database:
            return database.execute(query, values).fetchall()

    @contextmanager
    def _database(self) -> Iterator[sqlite3.Connection]:
        make_private_folder(self.path.parent)
        try:
            with closing(sqlite3.connect(self.path)) as database, database:
                database.execute("PRAGMA trusted_schema = OFF")  # it may have come in a backup
                database.execute("PRAGMA secure_delete = ON")
                (version,) = database.execute("PRAGMA user_version").fetchone()
                refuse_newer(self.path, version, VERSION)
                if version == 0:
                    migrate(database, [_SCHEMA])
                yield database
        except (sqlite3.Error, KeyError, ValueError, zipfile.BadZipFile) as error:
            raise SpellerError(
                f"{self.path} cannot be used ({error}). Check that the disk has room. If the file "
                "is damaged, move it away: the calibration stays, and learning begins again."
            ) from error


def _surplus(rows: Sequence[tuple[int, int]]) -> Iterator[tuple[int]]:
    """The ids to drop, given ids and sittings in order.

    Many days are kept rather than the last few, or the usual model would lean to where the sensor
    sat lately, and be lost on a morning when it sits the other way.
    """
    sittings: defaultdict[int, deque[int]] = defaultdict(deque)
    for trial, sitting in rows:
        sittings[sitting].append(trial)
    for _ in range(len(rows) - MOST_TRIALS):
        *earlier, latest = filter(None, sittings.values())
        if not earlier or len(latest) > MOST_TRIALS / 2:
            yield (max([*earlier, latest], key=len).popleft(),)
        else:
            yield (max(earlier, key=lambda ids: max(len(ids), LEAST_OF_A_SITTING)).popleft(),)


def _conditions(card: ModelCard) -> str:
    timing = card.recipe.timing
    lengths_s = [round(timing.task_s, 1), round(timing.decide_s, 1)]
    return json.dumps([sorted(card.recipe.classes), card.pairs, lengths_s])


def _packed_trial(trial: Trial) -> bytes:
    parts = {name: part for name, part in vars(trial).items() if part is not None}
    return _packed(parts | {"haemoglobin": trial.haemoglobin.astype(np.float32)})


def _trial(blob: bytes, run: int) -> Trial:
    parts: dict[str, Any] = {
        name: part.astype(float) if part.ndim else float(part)
        for name, part in _arrays(blob).items()
    }
    parts["run"] = run
    return Trial(**parts)


def _packed(arrays: Mapping[str, Any]) -> bytes:
    file = io.BytesIO()
    np.savez(file, allow_pickle=False, **arrays)
    return file.getvalue()


def _arrays(blob: bytes) -> dict[str, NDArray[Any]]:
    with np.load(io.BytesIO(blob), allow_pickle=False) as arrays:
        return dict(arrays)
