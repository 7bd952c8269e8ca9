"""Cut recordings into trials and quiet stretches on one montage and rate, and splice them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from drivers.beer_lambert import to_haemoglobin, to_optical_density
from drivers.errors import DriverError
from drivers.recording import Event, Floats, Kind, Montage, Recording

LONGEST_GAP_S = 2.0
# A trial counts only if the signal goes on for this long after its task.
SETTLE_S = 2.0
# After a task the blood needs about this long before a stretch can pass for rest.
RECOVERY_S = 8.0
SHORTEST_QUIET_S = 2.0

# Levels are matched over about a heartbeat: one sample's noise would become a lasting step.
LEVEL_S = 1.0


@dataclass(frozen=True, eq=False)
class Clip:
    """Samples `start` to `stop` of an unbroken take. The earlier ones lead up to it."""

    take: Floats  # (samples, pairs, 2)
    start: int
    stop: int


@dataclass(frozen=True, eq=False)
class Take:
    """Evenly spaced samples without a gap, and the events around them, timed from the first."""

    values: Floats
    rate_hz: float
    events: tuple[Event, ...]

    def trials(self) -> Iterator[tuple[str, Clip]]:
        """Each whole trial, from its onset until the next one's."""
        length_s = len(self.values) / self.rate_hz
        for event in self.events:
            if event.onset_s >= 0 and event.onset_s + event.duration_s + SETTLE_S <= length_s:
                later_s = (e.onset_s for e in self.events if e.onset_s > event.onset_s)
                clip = self._clip(event.onset_s, next(later_s, length_s))
                if clip.start < clip.stop:
                    yield event.name, clip

    def quiet_stretches(self, recovery_s: float) -> Iterator[Clip]:
        """The stretches that hold no event, nor the `recovery_s` after one."""
        free_s = 0.0
        for event in (*self.events, Event(len(self.values) / self.rate_hz, 0.0, "")):
            clip = self._clip(free_s, event.onset_s)
            if clip.stop - clip.start >= SHORTEST_QUIET_S * self.rate_hz:
                yield clip
            free_s = max(free_s, event.onset_s + event.duration_s + recovery_s)

    def _clip(self, start_s: float, stop_s: float) -> Clip:
        stop = min(round(stop_s * self.rate_hz), len(self.values))
        return Clip(self.values, round(start_s * self.rate_hz), stop)


def shared_montage(recordings: Sequence[Recording]) -> Montage:
    """The first recording's pairs, in a kind whose offsets mean nothing, so clips can be joined."""
    first = recordings[0].montage
    for number, recording in enumerate(recordings, 1):
        if odd := sorted(set(first.names) ^ set(recording.montage.names)):
            raise DriverError(
                f"Recordings 1 and {number} come from different sensors: only one of them has "
                f"{', '.join(odd[:5])}. Give recordings of one person with one sensor."
            )
    converted = any(recording.montage.kind is Kind.HAEMOGLOBIN for recording in recordings)
    return replace(first, kind=Kind.HAEMOGLOBIN if converted else Kind.OPTICAL_DENSITY)


def takes(recording: Recording, montage: Montage, rate_hz: float) -> Iterator[Take]:
    """The recording's unbroken parts, as `montage` at `rate_hz`, from the nearest real samples."""
    order = [recording.montage.names.index(name) for name in montage.names]
    convert = to_haemoglobin if montage.kind is Kind.HAEMOGLOBIN else to_optical_density
    values = convert(recording.montage, recording.values)[:, order]
    breaks = np.flatnonzero(np.diff(recording.times_s) > LONGEST_GAP_S) + 1
    for rows in np.split(np.arange(len(values)), breaks):
        start_s = float(recording.times_s[rows[0]])
        times_s = recording.times_s[rows] - start_s
        wanted_s = np.arange(round(times_s[-1] * rate_hz) + 1) / rate_hz
        nearest = np.rint(np.interp(wanted_s, times_s, rows)).astype(int)
        events = tuple(replace(e, onset_s=e.onset_s - start_s) for e in recording.events)
        yield Take(values[nearest], rate_hz, events)


def quiet_stretches(all_takes: Sequence[Take]) -> list[Clip]:
    """What can stand in for rest: stretches well clear of any task, or else any between tasks."""
    for recovery_s in (RECOVERY_S, 0.0):
        if clips := [clip for take in all_takes for clip in take.quiet_stretches(recovery_s)]:
            return clips
    raise DriverError(
        "These recordings hold no rest: no event is named 'rest', and there is no pause between "
        "the others. Add a recording that has some."
    )


class Splicer:
    """Adds a constant to each stretch, so that it goes on from where the last one ended."""

    def __init__(self, pairs: int, rate_hz: float) -> None:
        self._span = max(1, round(LEVEL_S * rate_hz))
        self._played: Floats = np.empty((0, pairs, 2))
        self._level: Floats = np.zeros((pairs, 2))
        self._offset = self._level
        self._take = self._played
        self._position = 0

    def play(self, take: Floats, start: int, samples: int) -> Floats:
        """That many samples of `take` from `start`, shifted to continue from the last ones."""
        if take is not self._take or start != self._position:
            self._join(take, start)
        values = take[start : start + samples] + self._offset
        self._take, self._position = take, start + samples
        self._played = np.concatenate([self._played, values[-self._span :]])[-self._span :]
        return values

    def _join(self, take: Floats, start: int) -> None:
        self._level = _mean(self._played, otherwise=self._level)
        first = max(0, start - self._span)
        lead_up = take[first : first + self._span]
        level = _mean(lead_up, otherwise=np.nan)
        if np.isnan(level).any():
            level = np.where(np.isnan(level), _mean(take, otherwise=0.0), level)
        self._offset = self._level - level


def _mean(values: Floats, otherwise: Floats | float) -> Floats:
    counts = np.isfinite(values).sum(axis=0)
    return np.where(counts > 0, np.nansum(values, axis=0) / np.maximum(counts, 1), otherwise)
