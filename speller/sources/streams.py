"""Finding LSL streams: whether to look beyond this computer, and what each one holds."""

from dataclasses import dataclass, replace
from pathlib import Path

from drivers.errors import DriverError
from drivers.lsl.discovery import StreamListing, find_streams
from drivers.lsl.library import allow_network
from drivers.recording import Kind, Origin, Recording
from speller.home import home_folder
from speller.sources.mappings import recall_mapping
from speller.storage import load_document, save_document

VERSION = 1

KIND_NAMES = {
    Kind.INTENSITY: "Light intensity",
    Kind.OPTICAL_DENSITY: "Optical density",
    Kind.HAEMOGLOBIN: "Haemoglobin",
}


@dataclass(frozen=True)
class _NetworkSetting:
    look_beyond_this_computer: bool


def network_is_on() -> bool:
    """Whether this computer is set to look for streams on others. It is off at first."""
    path = _path()
    return (
        path.exists()
        and load_document(path, _NetworkSetting, version=VERSION).look_beyond_this_computer
    )


def set_network(on: bool) -> None:
    """Store whether to look for streams on other computers, and tell LSL."""
    network_is_on()  # refuses a newer file, which must not be replaced
    save_document(_path(), _NetworkSetting(on), version=VERSION)
    allow_network(on)


def apply_network_setting(*, also: bool = False) -> None:
    """Call before LSL is used. `also` turns the network on for this run alone."""
    allow_network(also or network_is_on())


def _path() -> Path:
    return home_folder() / "network.json"


def list_streams() -> list[StreamListing]:
    """As `find_streams`, with the montages of remembered mappings filled in."""
    return [_recalled(listing) for listing in find_streams()]


def _recalled(listing: StreamListing) -> StreamListing:
    try:
        mapping = recall_mapping(listing.undescribed) if listing.undescribed else None
    except DriverError as error:
        return replace(listing, problem=str(error))
    return replace(listing, montage=mapping.montage) if mapping else listing


def what_was_found(listing: StreamListing) -> str:
    """What a stream holds, or why it cannot be used, in a few words."""
    if listing.montage:
        note = "mapped" if listing.undescribed else listing.origin
        return KIND_NAMES[listing.montage.kind] + ("" if note is Origin.SENSOR else f" ({note})")
    if listing.problem:
        return "Not ready"
    return "Needs a mapping" if listing.undescribed else "Not fNIRS"


def summary_row(listing: StreamListing) -> tuple[str, ...]:
    """Name, host, what was found, pairs and declared rate."""
    pairs = str(len(listing.montage.pairs)) if listing.montage else ""
    rate = f"{listing.rate_hz:.3g} Hz" if listing.rate_hz else "irregular"
    return listing.name, listing.host, what_was_found(listing), pairs, rate


def what_arrives(latest: Recording) -> str:
    """The kind of signal, its pairs and its measured rate, which may not be the declared one."""
    kind, pairs = KIND_NAMES[latest.montage.kind].lower(), len(latest.montage.pairs)
    return f"{kind}, {pairs} pairs" + f", {latest.rate_hz:.3g} Hz measured" * bool(latest.rate_hz)
