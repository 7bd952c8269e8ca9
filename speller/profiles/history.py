"""All that a person said. What the menus and the keyboard learn is read from here too."""

import sqlite3
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Any

from drivers.recording import Origin
from speller.errors import SpellerError
from speller.storage import migrate, refuse_newer
from speller.switches.switch import Meaning, Outcome

VERSION = 2
LEARNED_FROM_LAST = 2000
RECALLED_FROM_LAST = 20

_FIRST_SCHEMA = """
CREATE TABLE entries (
    id INTEGER PRIMARY KEY AUTOINCREMENT, time TEXT NOT NULL, meaning TEXT NOT NULL,
    text TEXT NOT NULL, question TEXT NOT NULL, probability REAL, trials INTEGER NOT NULL,
    route TEXT NOT NULL, unverified INTEGER NOT NULL, tile TEXT,
    withdrawn INTEGER NOT NULL DEFAULT 0
);
"""
_TO_SECOND = """
ALTER TABLE entries ADD COLUMN after_failed_check INTEGER NOT NULL DEFAULT 0;
ALTER TABLE entries ADD COLUMN unread INTEGER NOT NULL DEFAULT 0;
ALTER TABLE entries ADD COLUMN answered TEXT;
"""


class Route(StrEnum):
    """Where a choice came from."""

    BRAIN = "brain"
    HAND = "hand"
    SIMULATION = "simulation"
    RECORDING = "recording"


OWN_ROUTES = (Route.BRAIN, Route.HAND)  # the others are a stand-in's
ROUTES = {
    Origin.SENSOR: Route.BRAIN,
    Origin.SIMULATED: Route.SIMULATION,
    Origin.RECORDED: Route.RECORDING,
}


@dataclass(frozen=True)
class Entry:
    """One row of the history: a message, an answer, a call, or a question left unanswered."""

    id: int
    time: datetime
    meaning: Meaning
    text: str
    question: str
    probability: float | None
    trials: int
    route: Route
    unverified: bool
    tile: str | None  # None for a spelled sentence or an answer
    withdrawn: bool
    after_failed_check: bool = False
    unread: bool = False
    answered: datetime | None = None  # when a call was answered, or a message seen

    @property
    def teaches(self) -> bool:
        """Whether these are surely the person's own words."""
        own = self.route in OWN_ROUTES and not self.unverified
        return own and self.meaning is Meaning.MESSAGE and not self.withdrawn


def entry_for(outcome: Outcome, route: Route, *, unverified: bool = False) -> Entry:
    """An unread entry for an outcome that has just been said. Its id is 0."""
    said = (outcome.meaning, outcome.text, outcome.question, outcome.probability, outcome.trials)
    tile = outcome.tile.id if outcome.tile else None
    return Entry(0, _now(), *said, route, unverified, tile, withdrawn=False, unread=True)


class History:
    """The SQLite file of all that one person has said."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def add(
        self,
        outcome: Outcome,
        route: Route,
        *,
        unverified: bool = False,
        after_failed_check: bool = False,
    ) -> int:
        """Note an outcome, and give its id. "That was a mistake" withdraws the one before it."""
        with self._database(upgraded=True) as database:
            if outcome.meaning is Meaning.MISTAKE:
                database.execute(
                    "UPDATE entries SET withdrawn = 1 "
                    "WHERE id = (SELECT MAX(id) FROM entries "
                    "WHERE meaning NOT IN (?, ?) AND (route IN (?, ?)) = ?)",
                    (Meaning.MISTAKE, Meaning.NO_ANSWER, *OWN_ROUTES, route in OWN_ROUTES),
                )
            added = database.execute(
                "INSERT INTO entries VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, 0, ?, 1, NULL)",
                (
                    _now().isoformat(),
                    outcome.meaning,
                    outcome.text,
                    outcome.question,
                    outcome.probability,
                    outcome.trials,
                    route,
                    unverified,
                    outcome.tile.id if outcome.tile else None,
                    after_failed_check,
                ),
            )
            return added.lastrowid or 0

    def acknowledge(self, ids: Collection[int]) -> None:
        """Mark these entries as read or answered now."""
        if ids:
            with self._database(upgraded=True) as database:
                database.executemany(
                    "UPDATE entries SET unread = 0, answered = ? WHERE id = ? AND unread",
                    [(_now().isoformat(), each) for each in ids],
                )

    def unread(self) -> list[Entry]:
        """Those of the latest entries that nobody has acknowledged, oldest first."""
        return [entry for entry in reversed(self.entries(LEARNED_FROM_LAST)) if entry.unread]

    def standing(self, ids: Collection[int]) -> set[int]:
        """Those of `ids` that were neither withdrawn nor deleted."""
        if not ids or not self.path.exists():
            return set()
        with self._database() as database:
            query = "SELECT id FROM entries WHERE id >= ? AND NOT withdrawn"
            return {row["id"] for row in database.execute(query, (min(ids),))} & set(ids)

    def entries(self, limit: int = -1) -> list[Entry]:
        """The latest `limit` entries, or all of them, newest first."""
        if not self.path.exists():
            return []
        with self._database() as database:
            rows = database.execute("SELECT * FROM entries ORDER BY id DESC LIMIT ?", (limit,))
            return [_entry(row) for row in rows]

    def delete(self, ids: Iterable[int]) -> None:
        """Erase these entries from the file."""
        with self._database() as database:
            database.executemany("DELETE FROM entries WHERE id = ?", [(each,) for each in ids])

    def use_counts(self) -> Counter[str]:
        """How often each tile was said lately, by its id."""
        return Counter(e.tile for e in self.entries(LEARNED_FROM_LAST) if e.teaches and e.tile)

    def own_sentences(self) -> list[str]:
        """What was spelled lately, oldest first."""
        entries = reversed(self.entries(LEARNED_FROM_LAST))
        return [entry.text for entry in entries if entry.teaches and not entry.tile]

    def latest_said(self, count: int, *, stand_in: bool) -> list[Entry]:
        """The person's last messages and answers that stand, or a stand-in's. Oldest first."""
        said = [
            entry
            for entry in self.entries(RECALLED_FROM_LAST)
            if entry.meaning in (Meaning.MESSAGE, Meaning.ANSWER)
            and not (entry.withdrawn or entry.unverified)
            and (entry.route not in OWN_ROUTES) == stand_in
        ]
        return said[:count][::-1]

    @contextmanager
    def _database(self, *, upgraded: bool = False) -> Iterator[sqlite3.Connection]:
        """Reading upgrades nothing, so an older file opens even where it cannot be written."""
        try:
            with closing(sqlite3.connect(self.path)) as database, database:
                database.row_factory = sqlite3.Row
                database.execute("PRAGMA trusted_schema = OFF")  # it may have come in a backup
                database.execute("PRAGMA secure_delete = ON")  # deleted words leave the disk
                (version,) = database.execute("PRAGMA user_version").fetchone()
                refuse_newer(self.path, version, VERSION)
                steps = [_FIRST_SCHEMA, _TO_SECOND] if upgraded else [_FIRST_SCHEMA]
                if version < len(steps):
                    migrate(database, steps)
                yield database
        except (sqlite3.Error, ValueError) as error:
            raise SpellerError(
                f"{self.path} cannot be used ({error}). Check that the disk has room and can be "
                "written. If the file is damaged, restore a backup or move the file away."
            ) from error


def _now() -> datetime:
    return datetime.now().astimezone().replace(microsecond=0)


def _entry(row: sqlite3.Row) -> Entry:
    fields: dict[str, Any] = dict(row) | {
        "time": datetime.fromisoformat(row["time"]),
        "meaning": Meaning(row["meaning"]),
        "route": Route(row["route"]),
        "unverified": bool(row["unverified"]),
        "withdrawn": bool(row["withdrawn"]),
    }
    for flag in ("after_failed_check", "unread"):
        fields[flag] = bool(fields.get(flag))
    if answered := fields.get("answered"):
        fields["answered"] = datetime.fromisoformat(answered)
    return Entry(**fields)
