"""What to ask of each of Qt's engines, so that it speaks at so many times its usual rate.

Qt takes a rate from -1 to 1, and every engine reads it in its own way.
"""

from collections.abc import Callable
from functools import partial
from math import copysign, log, log2


def qt_rate(engine: str, rate: float) -> float:
    """The value for `QTextToSpeech.setRate`, or the nearest that the engine has."""
    return min(max(_SCALES.get(engine, log2)(rate), -1.0), 1.0)


def _linear(slowest: float, fastest: float, rate: float) -> float:
    """One straight line from -1 to 0, and another from 0 to 1."""
    return (rate - 1) / (fastest - 1 if rate > 1 else 1 - slowest)


def _sapi(rate: float) -> float:
    """Ten whole steps triple the rate. Qt drops a step's fraction, so aim a little past it."""
    steps = round(10 * log(rate, 3))
    return (steps + copysign(0.1, steps)) / 10


def _flite(rate: float) -> float:
    """It stretches durations: threefold at -1, and to 75/175 at 1."""
    shortening = 1 - 1 / rate
    return shortening * 1.75 if rate > 1 else shortening / 2


_SCALES: dict[str, Callable[[float], float]] = {
    "winrt": partial(_linear, 0.5, 6.0),
    "sapi": _sapi,
    "darwin": partial(_linear, 0.5, 4.0),  # an estimate: Apple does not publish its scale
    "macos": partial(_linear, 0.0, 2.0),
    "speechd": partial(_linear, 80 / 170, 449 / 170),  # words a minute, with its eSpeak NG
    "flite": _flite,
}
