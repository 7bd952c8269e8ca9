"""List the streams in reach, with what was recognised in each."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from drivers.errors import DriverError
from drivers.layouts import muse
from drivers.layouts.description import find_mapping, is_marker_stream
from drivers.layouts.mapping import UndescribedColumns
from drivers.lsl.connection import SLICE_S, Connection, StreamInfo, resolve
from drivers.recording import Montage, Origin

PEEK_S = 1.0
PEEK_ROWS = 3


@dataclass(frozen=True)
class StreamListing:
    """A stream in reach: what it declares, and what was recognised in it."""

    name: str
    type: str
    host: str
    columns: int
    rate_hz: float  # as declared
    source_id: str = ""
    montage: Montage | None = None  # if its description was recognised
    origin: Origin = Origin.SENSOR
    undescribed: UndescribedColumns | None = None  # if a mapping could make it usable
    problem: str = ""


def find_streams(wait_s: float = 1.0) -> list[StreamListing]:
    """Blocks for `wait_s` and a little more. fNIRS streams come first."""
    with ThreadPoolExecutor(8) as pool:
        listings = list(pool.map(_listing, resolve(threading.Event(), wait_s)))
    return sorted(
        listings, key=lambda it: (not it.montage, "nirs" not in it.type.lower(), it.name, it.host)
    )


def preview_columns(listing: StreamListing) -> UndescribedColumns:
    """A stream's columns with a few of its samples (none if it is silent), for a person to map."""
    never = threading.Event()
    for info in resolve(never):
        if (info.name(), info.hostname()) == (listing.name, listing.host):
            connection = Connection(info, never)
            said = connection.description
            return UndescribedColumns(said.name, said.column_count, said.labels, _peek(connection))
    raise DriverError(f"“{listing.name}” is no longer there. Start it again in its program.")


def _listing(info: StreamInfo) -> StreamListing:
    listing = StreamListing(
        info.name(),
        info.type(),
        info.hostname(),
        info.channel_count(),
        info.nominal_srate(),
        info.source_id(),
    )
    try:
        return _recognise(listing, Connection(info, threading.Event()))
    except UndescribedColumns as undescribed:
        # Its traceback would keep the inlet alive.
        return replace(listing, undescribed=undescribed.with_traceback(None))
    except DriverError as error:
        return replace(listing, problem=str(error))


def _recognise(listing: StreamListing, connection: Connection) -> StreamListing:
    description = connection.description
    if is_marker_stream(description) or not description.numeric or description.column_count < 2:
        return listing
    if description.is_muse_companion:
        return listing
    needs_rows = muse.is_optics(description.labels) or any(
        column.unused_at for column in description.columns.values()
    )
    mapping = find_mapping(description, _peek(connection) if needs_rows else None)
    return replace(listing, montage=mapping.montage, origin=description.origin)


def _peek(connection: Connection) -> NDArray[Any]:
    connection.open()
    deadline_s = time.monotonic() + PEEK_S
    rows = connection.pull()[0]
    while len(rows) < PEEK_ROWS and time.monotonic() < deadline_s:
        rows = np.concatenate([rows, connection.pull(SLICE_S)[0]])
    return rows
