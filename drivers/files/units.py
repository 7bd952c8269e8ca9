"""The units in which files state time, length and concentration."""

import re

import numpy as np

from drivers.beer_lambert import DEFAULT_DISTANCE_MM, PATHLENGTH_FACTOR
from drivers.recording import Floats

DAY_S = 86_400
SECONDS = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1.0),
    **dict.fromkeys(("ms", "msec", "millisecond", "milliseconds"), 1e-3),
    **dict.fromkeys(("us", "μs", "microsecond", "microseconds"), 1e-6),
    **dict.fromkeys(("min", "mins", "minute", "minutes"), 60.0),
}
MILLIMETRES = {"um": 1e-3, "mm": 1.0, "cm": 10.0, "dm": 100.0, "m": 1000.0}

_PREFIXES = {"": 1e6, "m": 1e3, "milli": 1e3, "u": 1.0, "μ": 1.0, "micro": 1.0, "n": 1e-3}
_CONCENTRATION = re.compile(
    r"(|m|milli|u|μ|micro|n)(?:m|molar|mol(?:/l)?)(?:[*·・.x×]?(?P<path>mm|cm))?"
)


def micromolar_per(unit: str) -> float | None:
    """µmol/L in one `unit`, if that is known. A unit like mM·mm is divided by the usual path."""
    match = _CONCENTRATION.fullmatch("".join(unit.casefold().split()))
    if not match:
        return None
    path_mm = PATHLENGTH_FACTOR * DEFAULT_DISTANCE_MM
    return _PREFIXES[match[1]] * (MILLIMETRES[match["path"]] / path_mm if match["path"] else 1)


def guess_micromolar(haemoglobin: Floats, warnings: list[str]) -> float:
    """The factor to µmol/L for values of no stated unit: those in mol/L are tiny."""
    some = np.abs(haemoglobin[:: max(1, len(haemoglobin) // 1000)])
    some = some[some > 0]
    is_molar = bool(some.size and np.median(some) < 2e-4)
    warnings.append(
        f"Haemoglobin has no known unit; by its size it is taken as {'' if is_molar else 'µ'}mol/L."
    )
    return 1e6 if is_molar else 1.0
