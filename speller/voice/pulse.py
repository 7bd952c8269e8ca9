"""Ask PulseAudio itself whether it can play on a sink.

Qt must not be the first to find out: 6.8 waits for ever on a sink that has gone, and later
versions abort if the server has.
"""

import ctypes
import sys
from functools import cache

_PLAYBACK, _UNSIGNED_8_BIT = 1, 0


class _SampleSpec(ctypes.Structure):
    _fields_ = (("format", ctypes.c_int), ("rate", ctypes.c_uint32), ("channels", ctypes.c_uint8))


def sink_opens(name: bytes) -> bool:
    """False too where there is no PulseAudio. Nothing is played."""
    if not name or (library := _library()) is None:
        return False
    spec = ctypes.byref(_SampleSpec(_UNSIGNED_8_BIT, 44100, 1))
    client = b"Speller check"
    stream = library.pa_simple_new(None, client, _PLAYBACK, name, client, spec, None, None, None)
    if stream:
        library.pa_simple_free(ctypes.c_void_p(stream))
    return bool(stream)


@cache
def _library() -> ctypes.CDLL | None:
    try:
        library = ctypes.CDLL("libpulse-simple.so.0") if sys.platform == "linux" else None
    except OSError:
        return None
    if library:
        library.pa_simple_new.restype = ctypes.c_void_p
    return library
