"""How a calibration is laid out: ours, each paper's, and those that an operator has edited."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from random import Random
from statistics import mean
from typing import Annotated

from pydantic import Field

from assets import ASSETS
from drivers.recording import REST
from speller.errors import SpellerError
from speller.sessions.timing import Timing
from speller.storage import load_document, save_document

VERSION = 1
MOST_TRIALS = 200
LONGEST_REST_S = 120.0

Trials = Annotated[int, Field(ge=1, le=MOST_TRIALS)]
RestSeconds = Annotated[float, Field(ge=0, le=LONGEST_REST_S)]


@dataclass(frozen=True)
class Step:
    """One trial of a block, and the rest that follows its settling."""

    cue: str
    pause_s: float = 0.0


@dataclass(frozen=True)
class Protocol:
    """A calibration's layout. Trial counts are for each task, and rest gets as many."""

    name: str
    about: str = ""
    trials: Trials = 30
    block_trials: Trials = 6
    timing: Timing | None = None  # None: the person's own
    lead_s: RestSeconds = 20.0  # before a block's first trial
    pauses_s: tuple[RestSeconds, ...] = ()  # after the trials, in turn
    jitter_s: RestSeconds = 0.0  # each pause is longer by up to this, at random
    tasks: tuple[str, ...] = ()  # a paper's; choosing it also sets `rest` and `paces_s`
    rest: str = REST
    paces_s: Mapping[str, float] = field(default_factory=dict)

    def block(self, tasks: Sequence[str], rng: Random, done: int = 0) -> list[Step]:
        """The next block, for someone who has `done` trials of each task."""
        left = self.trials - done
        each = min(self.block_trials, left) if left > 0 else self.block_trials
        return self.steps(tasks, each, rng)

    def steps(self, tasks: Sequence[str], each: int, rng: Random) -> list[Step]:
        """A block with `each` trials of every task, and of rest."""
        pauses_s = self.pauses_s or (0.0,)
        return [
            Step(cue, pauses_s[place % len(pauses_s)] + rng.uniform(0, self.jitter_s))
            for place, cue in enumerate(balanced_order((*tasks, REST), each, rng))
        ]

    def blocks_left(self, done: int = 0) -> int:
        """How many blocks remain after `done` trials of each task."""
        return math.ceil(max(self.trials - done, 0) / self.block_trials)

    def minutes_left(self, tasks: Sequence[str], own: Timing, done: int = 0) -> float:
        """The time that remains after `done` trials of each task, without the breaks."""
        trials = max(self.trials - done, 0) * (len(tasks) + 1)
        return (trials * self._trial_s(own) + self.blocks_left(done) * self.lead_s) / 60

    def trials_within(self, seconds: float, tasks: Sequence[str], own: Timing) -> int:
        """How many trials of each task make a block of about that length."""
        return max(0, round((seconds - self.lead_s) / self._trial_s(own) / (len(tasks) + 1)))

    def _trial_s(self, own: Timing) -> float:
        return (self.timing or own).trial_s + mean(self.pauses_s or (0,)) + self.jitter_s / 2


def balanced_order(classes: Sequence[str], each: int, rng: Random) -> list[str]:
    """Each class `each` times, uniformly shuffled, as a calibration's p-value assumes."""
    cues = list(classes) * each
    rng.shuffle(cues)
    return cues


def parse_pauses(text: str) -> tuple[float, ...]:
    """Like "0 0 8", "0/0/8" or "0, 0, 8". A comma between two digits is a decimal one: "1,5"."""
    words = re.sub(r"(?<=\d),(?=\d)", ".", text).translate(str.maketrans(",;/s", "    ")).split()
    try:
        pauses_s = tuple(map(float, words))
    except ValueError:
        pauses_s = (math.nan,)
    if not all(0 <= pause_s <= LONGEST_REST_S for pause_s in pauses_s):
        raise SpellerError(
            f"Give the extra rests in seconds from 0 to {LONGEST_REST_S:g}, with spaces between: "
            "0 0 8."
        )
    return pauses_s


@cache
def presets() -> tuple[Protocol, ...]:
    """The bundled protocols, with Speller's own first."""
    paths = sorted((ASSETS / "protocols").glob("*.json"), key=lambda p: (p.stem != "speller", p))
    return tuple(load_document(path, Protocol, version=VERSION) for path in paths)


@dataclass(frozen=True)
class _Kept:
    chosen: str = ""
    own: tuple[Protocol, ...] = ()


class ProtocolStore:
    """One person's edited protocols, and which protocol they calibrate with."""

    def __init__(self, person_folder: Path) -> None:
        self._path = person_folder / "protocols.json"

    def all(self) -> tuple[Protocol, ...]:
        """The presets, and then the person's own."""
        return (*presets(), *self._load().own)

    def chosen(self) -> Protocol:
        """The protocol to calibrate with; Speller's own unless another was chosen."""
        name = self._load().chosen
        return next((each for each in self.all() if each.name == name), presets()[0])

    def choose(self, name: str) -> None:
        """Calibrate with the protocol of that name from now on."""
        self._save(replace(self._load(), chosen=name))

    def keep(self, protocol: Protocol) -> None:
        """Store it, in place of an own one of that name, and choose it."""
        if not protocol.name or protocol.name in (each.name for each in presets()):
            raise SpellerError("Give the protocol a name of its own: the presets stay as they are.")
        self._save(_Kept(protocol.name, (*self._without(protocol.name), protocol)))

    def remove(self, name: str) -> None:
        """Delete the person's own protocol of that name."""
        self._save(replace(self._load(), own=self._without(name)))

    def _without(self, name: str) -> tuple[Protocol, ...]:
        return tuple(each for each in self._load().own if each.name != name)

    def _load(self) -> _Kept:
        return load_document(self._path, _Kept, version=VERSION) if self._path.exists() else _Kept()

    def _save(self, kept: _Kept) -> None:
        save_document(self._path, kept, version=VERSION)
