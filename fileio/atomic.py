"""Replace a file so that a crash leaves the old version or the new one, never neither."""

import os
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_RETRIES, _RETRY_S = 10, 0.05


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path to write; it becomes `path` only if the block succeeds."""
    scratch = path.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        scratch.touch()
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        _put_in_place(scratch, path)
    except OSError as error:
        if error.errno is None:
            raise
        # The user knows the file by its real name, not by the scratch one.
        raise OSError(error.errno, os.strerror(error.errno), str(path)) from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def _put_in_place(scratch: Path, path: Path) -> None:
    """Windows refuses while anyone has the file open, as a virus scanner briefly does."""
    for _ in range(_RETRIES):
        with suppress(PermissionError):
            scratch.replace(path)
            return
        time.sleep(_RETRY_S)
    scratch.replace(path)
