"""Clean up a file's events: one spelling, no duplicates, and pulses on auxiliary lines."""

import bisect
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from drivers.files.limits import MAX_EVENTS_MB
from drivers.files.timeline import in_order, marked_events
from drivers.recording import REST, Event, Floats, Recording
from fileio.text_files import numbered_rows, read_text

SHORTEST_TRIAL_S = 2.0  # a line that pulses more often than this is a clock or a signal
LEVEL_TOLERANCE = 0.15  # of the step between a trigger line's levels
ON_LEVEL_SHARE = 0.98  # of a trigger line's samples; the others are on its edges

AuxLine = tuple[Floats, Floats]  # times in seconds, and values


def in_one_spelling(recordings: Sequence[Recording]) -> list[Recording]:
    """Names that differ only in case, spacing or the coding of an accent become the commonest."""
    counts = Counter(_tidy(event.name) for each in recordings for event in each.events)
    spellings = defaultdict(list)
    for name in counts:
        spellings[_gist(name)].append(name)
    chosen = {
        gist: max(names, key=lambda name: (name == REST, counts[name], name.islower()))
        for gist, names in spellings.items()
    }
    return [_respelled(recording, chosen) for recording in recordings]


def _respelled(recording: Recording, chosen: Mapping[str, str]) -> Recording:
    names = {name: chosen[_gist(name)] for name in dict.fromkeys(e.name for e in recording.events)}
    if all(old == new for old, new in names.items()):
        return recording
    events = in_order(replace(event, name=names[event.name]) for event in recording.events)
    changes = {f"“{_tidy(old)}” is “{new}”" for old, new in names.items() if _tidy(old) != new}
    warnings = [f"Events that differ only in spelling are one: {it}." for it in sorted(changes)]
    return replace(recording, events=events, warnings=(*recording.warnings, *warnings))


def _tidy(name: str) -> str:
    """The name without differences that nobody can see."""
    visible = re.sub("[\u00ad\u200b\u200e\u200f\u2060\ufeff]", "", name)
    return " ".join(unicodedata.normalize("NFC", visible).split()) or name


def _gist(name: str) -> str:
    folded = unicodedata.normalize("NFKC", _tidy(name)).casefold()
    return re.sub(r"^0+(?=\d+$)|(?<=[^\W\d_])[ _-]+(?=[^\W_])", "", folded)


def read_trigger_rows(file: Path) -> list[list[str]]:
    """The cells in each line of a list of triggers, whatever separates them."""
    rows = numbered_rows(read_text(file, limit_mb=MAX_EVENTS_MB, guess=True), file.name)
    used = (cells[: max(n for n, cell in enumerate(cells, 1) if cell)] for _, cells in rows)
    return [cells if cells[1:] else cells[0].split() for cells in used]


def without_echoes(lists: Iterable[Sequence[Event]], within_s: float) -> list[Event]:
    """All the events, but once only if two lists have one of the same name at the same time."""
    kept: list[Event] = []
    for events in lists:
        earlier = sorted((event.name, event.onset_s) for event in kept)
        kept += [event for event in events if not _is_echo(event, earlier, within_s)]
    return kept


def _is_echo(event: Event, earlier: list[tuple[str, float]], within_s: float) -> bool:
    low, high = ((event.name, event.onset_s + shift_s) for shift_s in (-within_s, within_s))
    return bisect.bisect_left(earlier, low) < bisect.bisect_right(earlier, high)


def without_bad_spans(events: Sequence[Event], warnings: list[str]) -> list[Event]:
    """MNE saves its notes of spoiled signal, such as `BAD_motion`, among the events."""
    kept = [event for event in events if not re.match(r"BAD(_| |$)|bad_", event.name)]
    if notes := len(events) - len(kept):
        warnings.append(f"{notes} events named BAD mark spoiled signal, and are left out.")
    return kept


def with_aux_marks(
    events: list[Event], rejected: int, lines: Mapping[str, AuxLine], warnings: list[str]
) -> list[Event]:
    """The file's own events; or, if it never had any, the pulses on its auxiliary lines."""
    if rejected:
        warnings.append(f"{rejected} events that were rejected in Homer are left out.")
    trains = {name: found for name, line in lines.items() if (found := _pulses(name, *line))}
    pulses = [pulse for train in trains.values() for pulse in train]
    if len(pulses) == 1 and len(np.unique(lines[next(iter(trains))][1])) > 2:
        return events  # one jolt in a measured signal
    where = f"aux {', '.join(trains)}"
    if pulses and not events and not rejected:
        warnings.append(f"It lists no events, so the {len(pulses)} pulses in {where} are taken.")
        return pulses
    if len(pulses) > len(events) + rejected:
        warnings.append(
            f"There are {len(pulses)} pulses in {where}, but only the {len(events)} events that "
            "it lists are read. If the pulses mark the trials, make events of them in Homer."
        )
    return events


def _pulses(name: str, times_s: Floats, values: Floats) -> list[Event]:
    """Named after the line, or after their heights if these are codes."""
    known = np.isfinite(values) & np.isfinite(times_s)
    times_s, values = times_s[known], values[known]
    if not values.size or not np.ptp(values):
        return []
    for levels in (_codes(values), _two_levels(values)):
        if levels is None:
            continue
        is_coded = len(np.unique(levels)) > 2
        marks = [(f"{it:g}" if is_coded else name) if it else "" for it in levels.tolist()]
        pulses = marked_events(times_s, marks)
        if len(pulses) <= np.ptp(times_s) / SHORTEST_TRIAL_S + 1:
            return pulses
    return []


def _codes(values: Floats) -> Floats | None:
    """The whole numbers of a digital line that idles at 0."""
    codes = np.round(values)
    if _idle_level(codes) != 0 or codes.min() != 0 or not codes.any():
        return None
    on_level = np.abs(values - codes) < LEVEL_TOLERANCE
    if on_level.mean() < ON_LEVEL_SHARE or on_level[codes > 0].mean() < 0.5:
        return None
    # A sample on a pulse's edge has part of its height, and is no code of its own.
    before, after = np.r_[0, codes[:-1]], np.r_[codes[1:], 0]
    is_edge = (np.minimum(before, after) < codes) & (codes < np.maximum(before, after))
    return np.where(is_edge, np.maximum(before, after), codes)


def _two_levels(values: Floats) -> Floats | None:
    """1 where a voltage has left its idle level for its other one, be that higher or lower."""
    scaled = (values - values.min()) / np.ptp(values)
    high = np.round(scaled)
    if np.mean(np.abs(scaled - high) < LEVEL_TOLERANCE) < ON_LEVEL_SHARE:
        return None
    return np.asarray(high != _idle_level(high), dtype=np.float64)


def _idle_level(levels: Floats) -> float:
    return float(levels[0] if levels[0] == levels[-1] else np.quantile(levels, 0.5, method="lower"))
