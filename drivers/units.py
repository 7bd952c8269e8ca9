"""The units in which files state time, length and concentration."""

import re
import unicodedata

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
SLOWEST_STEP_S = 5.0  # between the samples of any fNIRS device

_PREFIXES = {"": 1e6, "m": 1e3, "milli": 1e3, "u": 1, "μ": 1, "micro": 1, "n": 1e-3, "nano": 1e-3}
_LITRES = {"l": 1.0, "liter": 1.0, "litre": 1.0, "dm3": 1.0, "m3": 1e3, "ml": 1e-3, "cm3": 1e-3}
_CONCENTRATION = re.compile(
    rf"(?P<prefix>{'|'.join(_PREFIXES)})"
    rf"(?:m|molar|mol(?:es?)?(?:/(?P<volume>{'|'.join(_LITRES)}))?)"
    r"(?:[*·・.x×]?(?P<path>mm|cm))?"
)


def micromolar_per(unit: str) -> float | None:
    """µmol/L in one `unit`, if that is known. A unit like mM·mm is divided by the usual path.

    An amount with no volume, such as `Mole`, is taken to be in a litre.
    """
    plain = re.sub(r"\s|\^|\*\*", "", unicodedata.normalize("NFKC", unit).casefold())
    plain = re.sub(r"(mol(?:es?)?)[*·.]?(?:(l)[-−]1|([dc]?m)[-−](3))", r"\1/\2\3\4", plain)
    if not (match := _CONCENTRATION.fullmatch(plain.replace("per", "/"))):
        return None
    path_mm = PATHLENGTH_FACTOR * DEFAULT_DISTANCE_MM
    per_path = MILLIMETRES[match["path"]] / path_mm if match["path"] else 1
    return _PREFIXES[match["prefix"]] / _LITRES[match["volume"] or "l"] * per_path


def guess_seconds(stamps: Floats, warnings: list[str], *, are_usual: bool = False) -> float:
    """The seconds in one unit of stamps that state none. If seconds `are_usual`, they go unsaid."""
    steps = np.diff(stamps)
    step = np.median(steps[steps > 0]) if (steps > 0).any() else 0
    if step >= SLOWEST_STEP_S:
        unit = "microseconds" if step >= 1000 * SLOWEST_STEP_S else "milliseconds"
        warnings.append(f"The time unit is not stated; steps so large are taken as {unit}.")
        return SECONDS[unit]
    if not are_usual:
        warnings.append("The time unit is not stated; seconds are assumed.")
    return 1.0


def guess_micromolar(haemoglobin: Floats, warnings: list[str]) -> float:
    """The factor to µmol/L for values of no stated unit: those in mol/L are tiny."""
    some = np.abs(haemoglobin[:: max(1, len(haemoglobin) // 1000)])
    some = some[some > 0]
    is_molar = bool(some.size and np.median(some) < 2e-4)
    warnings.append(
        f"Haemoglobin has no known unit; by its size it is taken as {'' if is_molar else 'µ'}mol/L."
    )
    return 1e6 if is_molar else 1.0
