"""The modified Beer-Lambert law: light at two wavelengths to HbO and HbR, and back."""

from functools import cache, lru_cache
from importlib.resources import files

import numpy as np

from drivers.errors import DriverError
from drivers.recording import Floats, Kind, Montage, Pair

PATHLENGTH_FACTOR = 6.0  # light travels this many times the distance between the optodes
DEFAULT_DISTANCE_MM = 30.0
DEFAULT_WAVELENGTHS_NM = (760.0, 850.0)
SHORTEST_NM, LONGEST_NM = 600.0, 1000.0  # the span of the extinction table


def to_haemoglobin(montage: Montage, values: Floats) -> Floats:
    """HbO and HbR in µmol/L from (samples, pairs, 2) values of the montage's kind.

    Each sample is converted alone, so only changes mean anything: the offsets are arbitrary.
    """
    if montage.kind is Kind.HAEMOGLOBIN:
        return _finite(values)
    return _mix(_matrices(montage)[1], to_optical_density(montage, values))


def to_optical_density(montage: Montage, values: Floats) -> Floats:
    """-ln(intensity) at both wavelengths from values of the montage's kind; NaN where no light."""
    if montage.kind is Kind.HAEMOGLOBIN:
        return _mix(_matrices(montage)[0], _finite(values))
    if montage.kind is Kind.OPTICAL_DENSITY:
        return _finite(values)
    with np.errstate(divide="ignore", invalid="ignore"):
        return _finite(-np.log(values))


def to_intensity(montage: Montage, haemoglobin: Floats) -> Floats:
    """The light that the pairs would see, which is 1 where HbO and HbR are 0."""
    return np.exp(-_mix(_matrices(montage)[0], haemoglobin))


def _finite(values: Floats) -> Floats:
    return np.where(np.isfinite(values), values, np.nan)


def _mix(matrices: Floats, values: Floats) -> Floats:
    # Spelled out, because a matrix product may round differently for chunks of different sizes.
    mixed = np.empty(values.shape)
    for row in range(2):
        mixed[..., row] = (
            values[..., 0] * matrices[:, row, 0] + values[..., 1] * matrices[:, row, 1]
        )
    return mixed


@lru_cache(maxsize=16)
def _matrices(montage: Montage) -> tuple[Floats, Floats]:
    """For each pair, the 2 x 2 matrix from haemoglobin to optical density, and its inverse."""
    forward = np.array([_absorption(pair) for pair in montage.pairs]).reshape(-1, 2, 2)
    return forward, np.linalg.inv(forward).astype(np.float64)


def _absorption(pair: Pair) -> Floats:
    """Optical density per µmol/L: wavelengths down, HbO and HbR across."""
    wavelengths_nm = pair.wavelengths_nm or DEFAULT_WAVELENGTHS_NM
    if not SHORTEST_NM <= min(wavelengths_nm) < max(wavelengths_nm) <= LONGEST_NM:
        raise DriverError(
            f"{pair.name} has the wavelengths {wavelengths_nm[0]:g} and {wavelengths_nm[1]:g} nm. "
            f"Haemoglobin needs two different ones from {SHORTEST_NM:g} to {LONGEST_NM:g} nm. "
            "Check the device's settings or the column mapping."
        )
    table_nm, *spectra = _extinction().T
    per_cm_molar = np.array([np.interp(wavelengths_nm, table_nm, each) for each in spectra]).T
    path_cm = PATHLENGTH_FACTOR * (pair.distance_mm or DEFAULT_DISTANCE_MM) / 10
    return np.asarray(per_cm_molar * np.log(10) * path_cm * 1e-6)


@cache
def _extinction() -> Floats:
    text = files("drivers").joinpath("haemoglobin_extinction.csv").read_text(encoding="utf-8")
    return np.loadtxt(text.splitlines(), delimiter=",")
