"""Sending a notification through Apprise, and where this computer sends them.

The setting lies beside the people's folders, so no backup or board can hold or change it.
"""

import logging
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from speller.errors import SpellerError
from speller.home import home_folder
from speller.storage import load_document, save_document

if TYPE_CHECKING:
    from apprise import Apprise

VERSION = 1
MOST_ADDRESSES = 8
NO_APPRISE = (
    "Notifications need Apprise. In Speller's source folder, run: python run.py --extras=notify"
)


@dataclass(frozen=True)
class Notifications:
    """This computer's settings for notifying a phone."""

    on: bool = False
    addresses: tuple[str, ...] = ()  # Apprise's URLs, which may hold passwords
    place: str = ""  # tells the receiver which bed it is; the person's name is never sent
    lost_sensor: bool = True
    with_words: bool = False


def load_notifications() -> Notifications:
    """The stored settings. Notifications are off unless someone has turned them on."""
    path = _path()
    return load_document(path, Notifications, version=VERSION) if path.exists() else Notifications()


def save_notifications(notifications: Notifications) -> None:
    """Store the settings. Refuses to turn notifications on with an unusable address."""
    load_notifications()  # refuses a newer file, which must not be replaced
    if notifications.on:
        check_addresses(notifications.addresses)
    save_document(_path(), notifications, version=VERSION)


def apprise_is_installed() -> bool:
    """Whether the optional Apprise library is there, without importing it."""
    return find_spec("apprise") is not None


def check_addresses(addresses: tuple[str, ...]) -> None:
    """Raise unless Apprise understands each address. Nothing is sent."""
    if not 0 < len(addresses) <= MOST_ADDRESSES:
        raise SpellerError(f"Give 1 to {MOST_ADDRESSES} addresses, with spaces between them.")
    for address in addresses:
        _service(address)


def send(address: str, place: str, text: str) -> None:
    """Send one notification, and raise if it is refused. It blocks, so call it on a thread."""
    title = f"Speller: {place}" if place else "Speller"
    if not _service(address).notify(text, title, notify_type="warning", body_format="text"):
        raise SpellerError(
            f"The {_kind(address)} service did not take the notification. "
            "Check the network, and the address under Settings."
        )


def _service(address: str) -> "Apprise":
    if not apprise_is_installed():
        raise SpellerError(NO_APPRISE)
    from apprise import Apprise

    logging.getLogger("apprise").disabled = True  # it would log addresses and replies
    service = Apprise()
    if not service.add(address):
        raise SpellerError(
            f"Apprise cannot use the address that begins with “{_kind(address)}”. "
            "Write it as Apprise's manual shows for that service, like ntfy://host/topic."
        )
    return service


def _kind(address: str) -> str:
    """The part of an address that is no secret."""
    return address.partition(":")[0][:12]


def _path() -> Path:
    return home_folder() / "notifications.json"
