"""The app's log. It says where things went wrong, and never what anybody said."""

import logging
import traceback
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from typing import Any

from speller.home import home_folder
from speller.storage import make_private_folder

LOG_BYTES = 1_000_000


class WordlessFormatter(logging.Formatter):
    """Leaves out an exception's own text, which may quote a message."""

    def formatException(self, ei: Any) -> str:  # noqa: N802
        kind, error, trace = ei
        number = f" (errno {error.errno})" if isinstance(error, OSError) else ""
        return "".join([*traceback.format_tb(trace), kind.__name__, number])


def start_logging() -> None:
    """To `speller.log` in the data folder. If that cannot be written, the app runs without."""
    logging.raiseExceptions = False
    handler: logging.Handler = logging.NullHandler()
    with suppress(OSError):
        path = make_private_folder(home_folder()) / "speller.log"
        handler = RotatingFileHandler(path, maxBytes=LOG_BYTES, backupCount=2, encoding="utf-8")
    handler.setFormatter(WordlessFormatter("%(asctime)s %(levelname)s %(name)s: %(message)s"))
    logging.getLogger().addHandler(handler)
