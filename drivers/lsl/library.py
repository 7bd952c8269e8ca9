"""Load liblsl on demand, set to look on this computer only unless the user says otherwise."""

import os
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from drivers.errors import DriverError

LOOPBACK_ONLY = "SPELLER_LOOPBACK_ONLY"  # set in the environment, it overrules everything else

# liblsl's own log reports each lost stream as an error, and promises to reconnect when it won't.
_QUIET = """\
[log]
level = -3
"""
_LOOPBACK = """\
[ports]
IPv6 = disable
[multicast]
ResolveScope = machine
ListenAddress = 127.0.0.1
MachineAddresses = {127.0.0.1}
[lab]
KnownPeers = {127.0.0.1}
[tuning]
TimeProbeInterval = 0.01
"""


@dataclass
class _Reach:
    wanted: bool = False
    loaded: bool | None = None  # what was wanted when liblsl read its configuration, once only


_reach = _Reach()
_loading = threading.Lock()


def allow_network(allowed: bool) -> None:
    """Look for streams on other computers too. It has no effect once LSL has been used."""
    _reach.wanted = allowed


def needs_restart() -> bool:
    """Whether the choice of network changed after liblsl had read its configuration."""
    return _reach.loaded not in (None, _reach.wanted)


def own_configuration() -> Path | None:
    """The user's `lsl_api.cfg`, in the places where liblsl looks for it."""
    places = (
        os.environ.get("LSLAPICFG", ""),
        "lsl_api.cfg",
        "~/lsl_api/lsl_api.cfg",
        "/etc/lsl_api/lsl_api.cfg",
    )
    return next((path for place in places if (path := Path(place).expanduser()).is_file()), None)


def configuration(*, network: bool) -> str | None:
    """The text to give liblsl, or None to let it read the user's own file."""
    if os.environ.get(LOOPBACK_ONLY):
        return _LOOPBACK + _QUIET
    if own_configuration():
        return None
    return _QUIET if network else _LOOPBACK + _QUIET


def load_pylsl() -> Any:
    """The configured `pylsl` module. Every use of LSL goes through here."""
    with _loading:
        try:
            import pylsl

            if _reach.loaded is None and (text := configuration(network=_reach.wanted)):
                pylsl.set_config_content(text)
        except (ImportError, RuntimeError, OSError) as error:
            raise DriverError(
                "Live streams need the library liblsl (1.17.7 or later), which could not be "
                "loaded. Install it, and set PYLSL_LIB to its file. Everything else works without."
            ) from error
        if _reach.loaded is None:
            _reach.loaded = _reach.wanted
    return pylsl
