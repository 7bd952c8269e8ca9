"""The data folder on this computer, and the log in it, which never holds what anybody said."""

import errno
import logging
import os
import traceback
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from typing import Any

from platformdirs import user_data_path

LOG_BYTES = 1_000_000


def home_folder() -> Path:
    """The data folder: `SPELLER_HOME` if it is set, or else the system's usual place."""
    return chosen_home_folder() or user_data_path("Speller", appauthor=False)


def chosen_home_folder() -> Path | None:
    """The folder that `SPELLER_HOME` names, or None if it is not set."""
    chosen = os.environ.get("SPELLER_HOME")
    return Path(chosen).expanduser() if chosen else None


def people_folder() -> Path:
    """The folder that holds each person's folder."""
    return home_folder() / "people"


def journal_folder() -> Path:
    """The folder for the journals of recordings that are not yet saved as SNIRF."""
    return home_folder() / "journals"


def make_private_folder(folder: Path) -> Path:
    """Create `folder` and its missing parents, readable by their owner alone."""
    if not folder.is_dir():
        if folder.parent == folder:  # a drive or a share
            raise OSError(errno.ENODEV, "No such drive", str(folder))
        make_private_folder(folder.parent)
        folder.mkdir(mode=0o700, exist_ok=True)
    return folder


class WordlessFormatter(logging.Formatter):
    """Leaves out an exception's own text, which may quote a message."""

    def formatException(self, ei: Any) -> str:  # noqa: N802
        kind, error, trace = ei
        number = f" (errno {error.errno})" if isinstance(error, OSError) else ""
        return "".join([*traceback.format_tb(trace), kind.__name__, number])


def start_logging() -> None:
    """Log to `speller.log` in the data folder, or nowhere if that cannot be written."""
    logging.raiseExceptions = False
    handler: logging.Handler = logging.NullHandler()
    with suppress(OSError):
        path = make_private_folder(home_folder()) / "speller.log"
        handler = RotatingFileHandler(path, maxBytes=LOG_BYTES, backupCount=2, encoding="utf-8")
    handler.setFormatter(WordlessFormatter("%(asctime)s %(levelname)s %(name)s: %(message)s"))
    logging.getLogger().addHandler(handler)
