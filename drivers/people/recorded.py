"""A real person's recordings, rearranged to answer whatever is asked."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from drivers.errors import DriverError
from drivers.people.clips import Clip, Splicer, quiet_stretches, shared_montage, takes
from drivers.people.head import seeded
from drivers.people.person import Clock
from drivers.recording import REST, Floats, Origin, Recording
from drivers.source import Chunk

LONGEST_LEAD_S = 10.0
# Of the pause before a trial that was asked for early, this much is left to the one before it
# to settle in: 2 s of the usual 6.
SETTLING_SHARE = 1 / 3


class Deck:
    """Deals every clip once, in a shuffled order, before it deals any again."""

    def __init__(self, clips: Sequence[Clip], random: np.random.Generator) -> None:
        self._clips = clips
        self._random = random
        self._left: list[Clip] = []

    def deal(self) -> Clip:
        if not self._left:
            self._left = [self._clips[n] for n in self._random.permutation(len(self._clips))]
        return self._left.pop()

    def put_back(self, clip: Clip) -> None:
        """Return an unused clip, to be dealt next."""
        self._left.append(clip)


@dataclass(frozen=True)
class ScheduledTrial:
    """A real trial that plays with its onset at sample `onset`, for a task that ends at `end`."""

    task: str
    clip: Clip | None  # None is rest, for recordings that have no trials of it
    onset: int
    end: int
    asked: int  # the next sample at the time of asking


class RecordedPerson:
    """Answers each trial with a real one of that task, and rests on real signal in between.

    It gives optical density, or haemoglobin if any recording holds nothing rawer. A real trial
    plays unchanged but for a constant, from as soon before its onset as it was asked for, until
    the next trial needs its own lead-up or the real one's successor begins.
    """

    origin = Origin.RECORDED

    def __init__(self, recordings: Sequence[Recording], *, seed: int = 0) -> None:
        if not recordings or not all(recording.rate_hz for recording in recordings):
            raise DriverError("A recorded person needs recordings that hold a signal.")
        self.montage = shared_montage(recordings)
        rate_hz = recordings[0].rate_hz
        all_takes = [take for r in recordings for take in takes(r, self.montage, rate_hz)]
        trials = defaultdict(list)
        for task, clip in (trial for take in all_takes for trial in take.trials()):
            trials[task].append(clip)
        self.tasks = tuple(sorted(set(trials) - {REST}))
        self._decks = {task: Deck(trials[task], seeded(seed, "task", task)) for task in trials}
        self._pauses = Deck(trials.get(REST) or quiet_stretches(all_takes), seeded(seed, "pause"))
        self._pause: Clip | None = None
        # The one that plays or last played, then those to come.
        self._scheduled: list[ScheduledTrial] = []
        self._clock = Clock(rate_hz)
        self._splicer = Splicer(len(self.montage.pairs), rate_hz)

    def perform(self, task: str, onset_s: float, duration_s: float) -> None:
        """Told after the onset, the person joins the real trial as far in as it is by then."""
        if task != REST and task not in self._decks:
            raise DriverError(
                f"The recordings hold no trial of '{task}', only of: "
                f"{', '.join(self.tasks) or 'rest'}. Use those tasks, or other recordings."
            )
        onset, end = (round(s * self._clock.rate_hz) for s in (onset_s, onset_s + duration_s))
        earlier = next((trial for trial in self._scheduled if trial.onset == onset), None)
        if earlier and earlier.task == task:
            clip = earlier.clip
        else:
            clip = self._decks[task].deal() if task in self._decks else None
            if earlier and earlier.clip and onset >= self._clock.given - 1:
                self._decks[earlier.task].put_back(earlier.clip)  # Its task was never seen.
        others = [trial for trial in self._scheduled if trial is not earlier]
        trial = ScheduledTrial(task, clip, onset, end, asked=self._clock.given)
        self._scheduled = sorted([*others, trial], key=lambda each: each.onset)

    def advance(self, until_s: float) -> Chunk:
        """As `Person.advance`: real trials where they were asked for, and real rest between."""
        now = self._clock.given
        times_s = self._clock.tick(until_s)
        parts = [np.empty((0, len(self.montage.pairs), 2))]
        while now < self._clock.given:
            parts.append(self._play(now, self._clock.given))
            now += len(parts[-1])
        return Chunk(times_s, np.concatenate(parts))

    def _play(self, now: int, stop: int) -> Floats:
        """Samples from `now`, until `stop` or the next join."""
        while len(self._scheduled) > 1 and self._cue(1) <= now:
            del self._scheduled[0]
        if not self._scheduled:
            return self._rest(stop - now)
        if now < self._cue(0):
            return self._rest(min(stop, self._cue(0)) - now)
        if len(self._scheduled) > 1:
            stop = min(stop, self._cue(1))
        clip, since_onset = self._scheduled[0].clip, now - self._scheduled[0].onset
        if clip is None or clip.start + since_onset >= clip.stop:
            return self._rest(stop - now)
        start = clip.start + since_onset
        return self._splicer.play(clip.take, start, min(stop - now, clip.stop - start))

    def _cue(self, index: int) -> int:
        """The sample from which a scheduled trial may play."""
        trial = self._scheduled[index]
        lead = round(LONGEST_LEAD_S * self._clock.rate_hz)
        if index and trial.asked <= self._scheduled[index - 1].end:
            pause = max(0, trial.onset - self._scheduled[index - 1].end)
            lead = min(lead, int(pause * (1 - SETTLING_SHARE)))
        return trial.onset - min(lead, trial.clip.start if trial.clip else 0)

    def _rest(self, samples: int) -> Floats:
        clip = self._pause or self._pauses.deal()
        stop = min(clip.start + samples, clip.stop)
        self._pause = Clip(clip.take, stop, clip.stop) if stop < clip.stop else None
        return self._splicer.play(clip.take, clip.start, stop - clip.start)
