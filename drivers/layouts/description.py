"""Interpret a stream's description, live or in an XDF file: as a column mapping, or as markers."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any
from xml.etree.ElementTree import Element, ParseError, fromstring

import numpy as np
from numpy.typing import NDArray

from drivers.errors import DriverError
from drivers.layouts import muse
from drivers.layouts.mapping import ColumnMapping, UndescribedColumns
from drivers.layouts.positions import place, with_positions
from drivers.layouts.vendors import (
    HBO,
    HBR,
    StreamColumn,
    number_in,
    number_optodes,
    optode_table,
    read_column,
    text_of,
)
from drivers.recording import Event, Floats, Kind, Montage, Origin, Pair, event_name

UNUSED_TOLERANCE = 0.05

_Optodes = tuple[str, str]
_Couples = dict[_Optodes, tuple[int, int]]

MARKER_LABELS = ("name", "duration_s")  # of the marker streams that we publish


@dataclass(frozen=True, eq=False)
class Description:
    """The header of an LSL stream."""

    name: str
    type: str
    column_count: int
    rate_hz: float  # as declared, which may be wrong
    numeric: bool
    desc: Element

    @property
    def labels(self) -> tuple[str, ...]:
        """Each column's label; empty if the header does not list every column."""
        return tuple(text_of(channel, "label") for channel in self._channels)

    @property
    def origin(self) -> Origin:
        """Whose signal it is. Only Speller's own streams say anything but a sensor's."""
        said = text_of(self.desc, "speller/origin")
        return next((origin for origin in Origin if origin == said), Origin.SENSOR)

    @property
    def columns(self) -> dict[int, StreamColumn]:
        """The fNIRS columns, by their place in a sample."""
        if muse.is_optics(self.labels):
            return _as_columns(muse.optics_mapping())
        read = enumerate(map(read_column, self._channels))
        return {index: column for index, column in read if column}

    @property
    def is_muse_companion(self) -> bool:
        """Whether it is one of the streams that a Muse sends beside its optics."""
        from_muse = "muse" in (self.name.lower(), text_of(self.desc, "manufacturer").lower())
        return from_muse and self.type.lower().startswith(("eeg", "acc", "gyro"))

    @property
    def _channels(self) -> list[Element]:
        # A list of another length cannot be lined up with the columns.
        channels = self.desc.findall("channels/channel")
        return channels if len(channels) == self.column_count else []


def parse_description(xml: str) -> Description:
    """Read a stream's XML header, as LSL and XDF give it."""
    try:
        info = fromstring(xml)
        column_count = int(text_of(info, "channel_count"))
    except (ParseError, ValueError):
        raise DriverError("A stream's description is damaged. Restart what sends it.") from None
    desc = info.find("desc")
    return Description(
        text_of(info, "name"),
        text_of(info, "type"),
        column_count,
        number_in(text_of(info, "nominal_srate")) or 0.0,
        text_of(info, "channel_format") != "string",
        Element("desc") if desc is None else desc,
    )


def find_mapping(description: Description, rows: NDArray[Any] | None = None) -> ColumnMapping:
    """The mapping for the rawest complete kind, or else `UndescribedColumns` is raised.

    A few `rows` show which columns a device leaves unused.
    """
    if muse.is_optics(description.labels):
        return muse.optics_mapping(rows)
    columns = description.columns
    found = {kind: _couple(columns, kind) for kind in Kind}  # the rawest first
    found = {kind: _in_use(couples, columns, rows) for kind, couples in found.items()}
    kind = max(found, key=lambda kind: len(found[kind]))
    if not (couples := found[kind]):
        name, count = description.name, description.column_count
        raise UndescribedColumns(name, count, description.labels, rows)
    montage = _montage(kind, couples, columns, description.desc)
    first_column = columns[next(iter(couples.values()))[0]]
    return ColumnMapping(montage, tuple(couples.values()), first_column.scale)


def _as_columns(mapping: ColumnMapping) -> dict[int, StreamColumn]:
    return {
        place: StreamColumn(
            str(pair.source), str(pair.detector), mapping.montage.kind, wavelength_nm
        )
        for pair, places in zip(mapping.montage.pairs, mapping.columns, strict=True)
        for place, wavelength_nm in zip(places, pair.wavelengths_nm or (), strict=True)
    }


def _couple(columns: dict[int, StreamColumn], kind: Kind) -> _Couples:
    """The two columns of each pair that has both values of this kind."""
    grouped: dict[_Optodes, dict[int, StreamColumn]] = defaultdict(dict)
    for index, column in columns.items():
        if column.kind is kind:
            grouped[column.source, column.detector][index] = column
    choose = _hbo_and_hbr if kind is Kind.HAEMOGLOBIN else _two_lights
    return {optodes: both for optodes, group in grouped.items() if (both := choose(group))}


def _hbo_and_hbr(group: dict[int, StreamColumn]) -> tuple[int, int] | None:
    places = {column.meaning: index for index, column in group.items()}
    return (places[HBO], places[HBR]) if len(places) == len(group) == 2 else None


def _two_lights(group: dict[int, StreamColumn]) -> tuple[int, int] | None:
    """The shortest and the longest wavelength, or two unnamed ones in their order."""
    wavelengths_nm = [column.wavelength_nm for column in group.values()]
    distinct = None not in wavelengths_nm and len(set(wavelengths_nm)) == len(group) >= 2
    if not distinct and wavelengths_nm != [None, None]:
        return None
    places = sorted(group, key=lambda index: group[index].wavelength_nm or 0)
    return places[0], places[-1]


def _in_use(
    couples: _Couples, columns: dict[int, StreamColumn], rows: NDArray[Any] | None
) -> _Couples:
    if rows is None or not len(rows):
        return couples
    used = {
        optodes: both
        for optodes, both in couples.items()
        if not all(_is_unused(columns[index], rows[:, index]) for index in both)
    }
    if couples and not used:
        raise DriverError("No light reaches any detector. Put the sensor on, and check its cables.")
    return used


def _is_unused(column: StreamColumn, values: NDArray[Any]) -> bool:
    if column.unused_at is None:
        return False
    near = np.abs(values - column.unused_at) < UNUSED_TOLERANCE
    return bool(near.sum() > np.isfinite(values).sum() / 2)


def _montage(
    kind: Kind, couples: _Couples, columns: dict[int, StreamColumn], desc: Element
) -> Montage:
    sources = number_optodes(column.source for column in columns.values())
    detectors = number_optodes(column.detector for column in columns.values())
    pairs = []
    for first, second in ((columns[a], columns[b]) for a, b in couples.values()):
        short_nm, long_nm = first.wavelength_nm, second.wavelength_nm
        wavelengths_nm = (short_nm, long_nm) if short_nm and long_nm else None
        optodes = sources[first.source], detectors[first.detector]
        pairs.append(Pair(*optodes, wavelengths_nm, first.distance_mm))
    tables = optode_table(desc, "source", sources), optode_table(desc, "detector", detectors)
    return _placed(Montage(kind, tuple(pairs)), tables)


def _placed(montage: Montage, tables: tuple[Floats, Floats]) -> Montage:
    """Our own streams state each distance. Others name no unit, so a plausible one is taken."""
    if not any(pair.distance_mm for pair in montage.pairs):
        return place(montage, [tables], "mm", [])
    both = zip(with_positions(montage, *tables).pairs, montage.pairs, strict=True)
    pairs = tuple(replace(placed, distance_mm=said.distance_mm) for placed, said in both)
    return Montage(montage.kind, pairs)


def is_marker_stream(description: Description) -> bool:
    """Whether its type says that it carries markers, or it sends text at no fixed rate."""
    irregular_text = not description.numeric and not description.rate_hz
    kinds = ("marker", "event", "trigger", "stim")
    return irregular_text or description.type.lower().startswith(kinds)


def marker_name(sample: Sequence[object]) -> str:
    """The first value, as an event's name. It may be empty."""
    return event_name(_as_text(sample[0]).replace("\0", ""))


def read_marker(sample: Sequence[object], onset_s: float, *, timed: bool) -> Event | None:
    """If `timed`, the second value is the duration. A blank marker is no event."""
    name = marker_name(sample)
    duration_s = number_in(_as_text(sample[1])) if timed else None
    return Event(float(onset_s), duration_s or 0.0, name) if name else None


def _as_text(value: object) -> str:
    if value != value:  # NaN
        return ""
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)
