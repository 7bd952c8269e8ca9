"""What each column of a SNIRF data block is, from either form of its measurement list."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

import h5py
import numpy as np

from drivers.beer_lambert import LONGEST_NM, SHORTEST_NM
from drivers.errors import DriverError
from drivers.files import hdf5
from drivers.files.columns import HBO, HBR, Column
from drivers.files.limits import MAX_COLUMNS, check_count
from drivers.recording import Floats, Kind
from drivers.units import guess_micromolar, micromolar_per

T = TypeVar("T")

AMPLITUDE, PROCESSED = 1, 99999  # SNIRF's codes of data types

_HAEMOGLOBIN_PARTS = {"hbo": HBO, "hbo2": HBO, "o2hb": HBO, "hbr": HBR, "hhb": HBR, "hb": HBR}
_LABELLED = {
    **dict.fromkeys(("raw", "raw-dc", "intensity"), Kind.INTENSITY),
    **dict.fromkeys(("dod", "od"), Kind.OPTICAL_DENSITY),
    **dict.fromkeys(_HAEMOGLOBIN_PARTS, Kind.HAEMOGLOBIN),
}
_UNSUPPORTED = {  # by the hundreds of the code
    1: "frequency-domain data",
    2: "gated time-domain data",
    3: "time-domain moments",
    4: "diffuse correlation data",
}


class MeasurementList:
    """The fields of a block's columns, each read when it is asked for."""

    def __init__(self, block: h5py.Group) -> None:
        self._arrays = block.get("measurementLists")
        self._groups = hdf5.numbered(block, "measurementList")
        self.count = len(self._groups) or len(hdf5.numbers(block, "measurementLists/sourceIndex"))
        check_count(self.count, MAX_COLUMNS, "columns")

    def numbers(self, name: str) -> list[float]:
        """That numeric field for each column; NaN where it is absent."""
        return self._field(lambda group: hdf5.numbers(group, name).ravel().tolist(), np.nan)

    def texts(self, name: str) -> list[str]:
        """That text field for each column; empty where it is absent."""
        return [text.strip() for text in self._field(lambda group: hdf5.texts(group, name), "")]

    def _field(self, read: Callable[[h5py.Group], Sequence[T]], absent: T) -> list[T]:
        if self._groups:
            return [next(iter(read(group)), absent) for group in self._groups]
        found = list(read(self._arrays)) if self.count else []
        return found if len(found) == self.count else (found[:1] or [absent]) * self.count


def describe_columns(listed: MeasurementList, wavelengths_nm: Floats) -> list[Column]:
    """Those columns that hold intensity, optical density, HbO or HbR."""
    labels = [label.lower() for label in listed.texts("dataTypeLabel")]
    kinds = list(map(_kind, listed.numbers("dataType"), labels))
    if not any(kinds):
        return []
    sources, detectors = _from_one(listed, "sourceIndex"), _from_one(listed, "detectorIndex")
    lights_nm = _wavelengths_nm(listed, wavelengths_nm)
    parts = map(_HAEMOGLOBIN_PARTS.get, labels, lights_nm)
    return [
        Column(index, kind, sources[index], detectors[index], part)
        for index, (kind, part) in enumerate(zip(kinds, parts, strict=True))
        if kind
    ]


def unsupported(listed: MeasurementList) -> DriverError:
    """Why none of a block's columns can be used."""
    code = np.nan_to_num(listed.numbers("dataType")[0])
    what = _UNSUPPORTED.get(int(code // 100), "its kinds of data")
    return DriverError(f"{what} are not supported. Export haemoglobin or raw intensity instead.")


def in_micromolar(
    columns: Sequence[Column], listed: MeasurementList, table: Floats, warnings: list[str]
) -> list[Column]:
    """The columns, with the scales that bring those of haemoglobin to µmol/L."""
    indices = [column.index for column in columns if column.kind is Kind.HAEMOGLOBIN]
    units = listed.texts("dataUnit") if indices else []
    scales = {index: micromolar_per(units[index]) for index in indices}
    unknown = [index for index, scale in scales.items() if scale is None]
    guess = guess_micromolar(table[:, unknown], warnings) if unknown else 1.0
    return [replace(column, scale=scales.get(column.index, 1.0) or guess) for column in columns]


def _kind(code: float, label: str) -> Kind | None:
    if code == PROCESSED:
        return _LABELLED.get(label)
    return _LABELLED.get(label, Kind.INTENSITY) if code == AMPLITUDE or np.isnan(code) else None


def _from_one(listed: MeasurementList, name: str) -> list[int]:
    """Indices that count from 1, though they be stored as floats or count from 0."""
    indices = [round(index) if np.isfinite(index) else -1 for index in listed.numbers(name)]
    return [index + 1 for index in indices] if min(indices) == 0 else indices


def _wavelengths_nm(listed: MeasurementList, nominal_nm: Floats) -> list[float]:
    indices = listed.numbers("wavelengthIndex")
    # Haemoglobin columns may carry index 0 even where the lights count from 1.
    first = 0 if 0 in indices and nominal_nm.size not in indices else 1
    by_index: dict[float, float] = dict(enumerate(nominal_nm.ravel().tolist(), start=first))
    return [
        actual_nm if SHORTEST_NM <= actual_nm <= LONGEST_NM else by_index.get(index, np.nan)
        for index, actual_nm in zip(indices, listed.numbers("wavelengthActual"), strict=True)
    ]
