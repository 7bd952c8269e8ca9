"""Run heavy work in a process of its own.

Training and plotting load some 200 MB of libraries that a process never gives back, and hold
Python's lock. The window has to stay small and smooth for a whole day, so it does neither itself.
"""

import io
import multiprocessing
import pickle
import signal
import traceback
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any, TypeVar

import numpy as np

from decoding.progress import Progress
from speller.errors import SpellerError

T = TypeVar("T")

_LOOK_S = 0.1


def run_apart(work: Callable[..., T], *arguments: object, progress: Progress) -> T:
    """Return `work(*arguments, progress=…)` from a new process, which ends if `progress` raises."""
    context = multiprocessing.get_context("spawn")
    here, there = context.Pipe()
    process = context.Process(target=_serve, args=(there,), daemon=True)
    process.start()
    there.close()
    try:
        here.send_bytes(_packed((work, arguments)))
        result: T = _follow(here, progress)
        return result
    except (EOFError, ConnectionError):
        raise SpellerError(
            "The work was stopped by the system, maybe for lack of memory. Close other programs, "
            "and try again."
        ) from None
    finally:
        process.kill()
        process.join()
        here.close()


class _ViewPickler(pickle.Pickler):
    """Trials are overlapping views of their runs. As copies they would be five times the size."""

    def reducer_override(self, value: object) -> Any:
        if type(value) is not np.ndarray or type(value.base) is not np.ndarray:
            return NotImplemented
        if not (value.size and value.base.flags.c_contiguous):
            return NotImplemented
        offset = value.ctypes.data - value.base.ctypes.data
        return np.ndarray, (value.shape, value.dtype, value.base, offset, value.strides)


def _packed(message: object) -> memoryview:
    """Pickle a message for the pipe to our own process. Nothing pickled is ever stored."""
    packed = io.BytesIO()
    _ViewPickler(packed, pickle.HIGHEST_PROTOCOL).dump(message)
    return packed.getbuffer()


def _follow(connection: Any, progress: Progress) -> Any:
    steps: Any = (0, 0)
    while True:
        progress(*steps)
        kind, value = connection.recv() if connection.poll(_LOOK_S) else ("steps", steps)
        if kind == "error":
            raise value
        if kind == "result":
            return value
        steps = value


def _serve(connection: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    try:
        work, arguments = connection.recv()
        result = work(*arguments, progress=lambda *steps: connection.send(("steps", steps)))
        connection.send(("result", result))
    except (EOFError, ConnectionError):
        pass  # the parent has gone
    except Exception as error:
        error.add_note("".join(traceback.format_tb(error.__traceback__)))
        connection.send(("error", error))
