"""Whether this computer looks for streams on others."""

from dataclasses import dataclass
from pathlib import Path

from drivers.lsl.library import allow_network
from speller.home import home_folder
from speller.storage import load_document, save_document

VERSION = 1


@dataclass(frozen=True)
class _Setting:
    look_beyond_this_computer: bool


def network_is_on() -> bool:
    path = _path()
    return (
        path.exists() and load_document(path, _Setting, version=VERSION).look_beyond_this_computer
    )


def set_network(on: bool) -> None:
    network_is_on()  # refuses a newer file, which must not be replaced
    save_document(_path(), _Setting(on), version=VERSION)
    allow_network(on)


def apply_network_setting(*, also: bool = False) -> None:
    """Call before LSL is used. `also` turns the network on for this run alone."""
    allow_network(also or network_is_on())


def _path() -> Path:
    return home_folder() / "network.json"
