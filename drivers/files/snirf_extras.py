"""What a recording knows and SNIRF has no field for, kept as JSON in one metadata tag."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from drivers.errors import DriverError
from drivers.recording import Event, Origin, Pair, Recording

TAG = "Speller"
MEASURED_TIMES = "measured time"  # the auxiliary channel that keeps stamps which were evened out
FORMAT_VERSION = 1


def stored_name(name: str) -> str:
    """SNIRF's strings are ASCII, and its validator fails on any other letter."""
    return name.encode("unicode_escape").decode()


def extras_of(recording: Recording, start_s: float) -> str:
    """The tag's JSON. `start_s` is the first time stamp, which the file stores as 0."""
    pairs = {
        pair.name: {"wavelengths_nm": pair.wavelengths_nm, "distance_mm": pair.distance_mm}
        for pair in recording.montage.pairs
    }
    return json.dumps(
        {
            "format_version": FORMAT_VERSION,
            "origin": recording.origin,
            "start_s": start_s,
            "pairs": pairs,
            "event_names": {stored_name(event.name): event.name for event in recording.events},
        },
        default=float,
    )


def with_extras(recording: Recording, tag: str) -> Recording:
    """The recording with the clock, names, pairs and origin that the tag's JSON holds."""
    extras = json.loads(tag)
    if extras["format_version"] > FORMAT_VERSION:
        raise DriverError("a newer version of Speller wrote it. Update Speller to read it.")
    start_s = float(extras["start_s"])
    pairs = tuple(_restored(pair, extras["pairs"]) for pair in recording.montage.pairs)
    names = extras.get("event_names", {})
    events = tuple(
        Event(event.onset_s + start_s, event.duration_s, str(names.get(event.name, event.name)))
        for event in recording.events
    )
    return replace(
        recording,
        montage=replace(recording.montage, pairs=pairs),
        times_s=recording.times_s + start_s,
        events=events,
        origin=Origin(extras["origin"]),
    )


def _restored(pair: Pair, known: Mapping[str, Any]) -> Pair:
    if pair.name not in known:  # another tool has edited the file and kept the tag
        return pair
    both, distance_mm = known[pair.name]["wavelengths_nm"], known[pair.name]["distance_mm"]
    return replace(
        pair,
        wavelengths_nm=(float(both[0]), float(both[1])) if both else None,
        distance_mm=float(distance_mm) if distance_mm else None,
    )
