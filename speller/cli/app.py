"""`speller`: open the app."""

import argparse
import os
import sys
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

from speller.errors import SpellerError
from speller.home import chosen_home_folder

if TYPE_CHECKING:
    from speller.ui.window import Window

_DISPLAY_VARIABLES = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
DRIVE_WAIT_S = 60.0


def run(args: argparse.Namespace) -> None:
    """Open the window at the people's list, at one person, or where it last was."""
    from speller import autostart
    from speller.profiles.profile import exists, open_profile

    if args.resume:
        _wait_for_data_folder()
        open_window(lambda window: window.resume(), unattended=True)
    elif args.person is None and autostart.is_on():  # macOS may reopen it first, with no flag
        open_window(lambda window: window.resume())
    elif args.person is None:
        open_window(lambda window: None)
    elif exists(args.person):
        profile = open_profile(args.person)
        open_window(lambda window: window.open_person(profile))
    else:
        open_window(lambda window: window.people.set_up(args.person))


def check_display() -> None:
    """Raise on Linux if there is no display to open a window on."""
    if sys.platform == "linux" and not any(map(os.environ.get, _DISPLAY_VARIABLES)):
        raise SpellerError(
            "There is no display, so the window cannot open. Run this on a desktop, "
            "or see `speller --help` for the commands that need none."
        )


def open_window(begin: Callable[["Window"], object], *, unattended: bool = False) -> None:
    """Run the app until it closes. `begin` is called with the new window."""
    check_display()
    try:
        from speller.ui.app import run_app
    except ImportError as error:
        raise SpellerError(
            f"The window cannot open, because a system library is missing ({error}). "
            "`python run.py`, in Speller's source folder, names the command that installs it."
        ) from None
    run_app(begin, unattended=unattended)


def _wait_for_data_folder() -> None:
    """Wait for a named data folder, whose drive may come up after the login."""
    folder, deadline_s = chosen_home_folder(), time.monotonic() + DRIVE_WAIT_S
    while folder and not os.path.isdir(folder) and time.monotonic() < deadline_s:  # noqa: PTH112
        time.sleep(0.5)
