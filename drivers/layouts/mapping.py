"""Which columns hold which pair, and the file in which a person can say so."""

import json
import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, BeforeValidator, Field, StringConstraints, ValidationError

from drivers.beer_lambert import LONGEST_NM, SHORTEST_NM
from drivers.errors import DriverError
from drivers.recording import Floats, Kind, Montage, Pair
from fileio.atomic import replacing
from fileio.errors import FileError
from fileio.text_files import read_text

VERSION = 1
LIMIT_MB = 2
PREVIEW_ROWS = 50
BASE_10 = math.log(10)  # turns base-10 optical density into ours

PAIR_NAME = re.compile(r"^\s*[Ss]([1-9]\d{0,4})\s*[-_–]?\s*[Dd]([1-9]\d{0,4})\s*$")


@dataclass(frozen=True)
class ColumnMapping:
    """How a table of numbers becomes samples of a montage."""

    montage: Montage
    columns: tuple[tuple[int, int], ...]  # of each pair's two values, counted from 0
    scale: float = 1.0  # brings the values to the unit of their kind
    # If the order is only assumed: tests it on (rows, rate_hz). See `checking.doubt_about`.
    check: Callable[[Floats, float], str | None] | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        if not self.columns:
            raise DriverError("The mapping names no pair. Give at least one.")
        numbers = [f"column {column + 1}" for both in self.columns for column in both]
        for name, count in Counter([*self.montage.names, *numbers]).items():
            if count > 1:
                raise DriverError(f"The mapping uses {name} more than once. Use it only once.")

    def check_width(self, column_count: int, name: str) -> None:
        """Refuse the stream or file called `name` if it has too few columns for this mapping."""
        needed = max(map(max, self.columns)) + 1
        if needed > column_count:
            raise DriverError(
                f"{name} has {column_count} columns, but the mapping uses column {needed}. "
                "Use a mapping made for this device."
            )

    def apply(self, rows: NDArray[Any]) -> Floats:
        """(samples, columns) -> (samples, pairs, 2), with NaN for whatever is not finite."""
        self.check_width(rows.shape[1], "The data")
        with np.errstate(invalid="ignore", over="ignore"):
            values = rows[:, np.array(self.columns)].astype(np.float64, copy=False)
            values *= self.scale
        values[np.isinf(values)] = np.nan
        return values


class UndescribedColumns(DriverError):  # noqa: N818 (a question for the user, more than an error)
    """A stream or file does not say what its columns are. Carries what a person needs to say it."""

    def __init__(
        self,
        name: str,
        column_count: int,
        labels: Sequence[str] = (),
        rows: NDArray[Any] | None = None,
    ) -> None:
        super().__init__(
            f"{name} does not say which pairs and wavelengths its {column_count} columns hold. "
            "Map them once in the app, or give --mapping FILE "
            "(--mapping cortivision for a Photon Cap)."
        )
        self.name = name
        self.column_count = column_count
        self.labels = tuple(labels)
        self.rows: Floats = (
            np.empty((0, column_count)) if rows is None else rows[:PREVIEW_ROWS].astype(np.float64)
        )


def consecutive_columns(pair_count: int) -> tuple[tuple[int, int], ...]:
    """Columns 0 and 1 for the first pair, 2 and 3 for the second, and so on."""
    return tuple((2 * index, 2 * index + 1) for index in range(pair_count))


def cortivision_preset(pair_count: int = 18) -> ColumnMapping:
    """A Photon Cap's RAW stream. It names no optodes, so the pairs are numbered in order."""
    pairs = tuple(Pair(n, n, (760.0, 850.0), 30.0) for n in range(1, pair_count + 1))
    return ColumnMapping(Montage(Kind.INTENSITY, pairs), consecutive_columns(pair_count))


_Wavelength = Annotated[float, Field(ge=SHORTEST_NM, le=LONGEST_NM)]
_Distance = Annotated[float, Field(ge=1, le=200)]
_Column = Annotated[int, Field(ge=1, le=1_000_000)]


def _as_kind(typed: object) -> str:
    """Capitals, spaces and the American spelling make no difference."""
    return "_".join(str(typed).lower().replace("hemo", "haemo").split())


class _WrittenPair(BaseModel, extra="forbid"):
    name: Annotated[str, StringConstraints(pattern=PAIR_NAME.pattern)]
    columns: tuple[_Column, _Column]
    wavelengths_nm: tuple[_Wavelength, _Wavelength] | None = None
    distance_mm: _Distance | None = None


class _Written(BaseModel, extra="forbid"):
    version: int
    kind: Annotated[Kind, BeforeValidator(_as_kind)]
    scale: Annotated[float, Field(gt=0, allow_inf_nan=False)] = 1.0
    wavelengths_nm: tuple[_Wavelength, _Wavelength] | None = None
    distance_mm: _Distance | None = None
    pairs: list[_WrittenPair]


def load_mapping(path: Path) -> ColumnMapping:
    """Read a mapping file. The name `cortivision` stands for the preset."""
    if str(path).lower() == "cortivision" and not path.is_file():
        return cortivision_preset()
    fields = read_json_object(path)
    try:
        return mapping_from_fields(fields)
    except DriverError as error:
        raise DriverError(f"{path}: {error}") from None


def read_json_object(path: Path) -> dict[str, Any]:
    """The top-level object of a mapping file or a sidecar."""
    try:
        fields = json.loads(read_text(path, limit_mb=LIMIT_MB, guess=True))
    except FileError as error:
        raise DriverError(str(error)) from None
    except json.JSONDecodeError as error:
        raise DriverError(f"{path} is not JSON: {error}. Correct that line.") from None
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict):
        raise DriverError(f"{path} holds no mapping. See docs/streams.md for an example.")
    return fields


def mapping_from_fields(fields: dict[str, Any]) -> ColumnMapping:
    """Check the contents of a mapping file, and build the mapping."""
    if isinstance(version := fields.get("version"), int) and version > VERSION:
        raise DriverError(f"This mapping is from a newer Speller (format {version}). Update it.")
    try:
        written = _Written.model_validate(fields)
    except ValidationError as error:
        raise DriverError(_first_mistake(error)) from None
    read = [_read_pair(pair, written) for pair in written.pairs]
    montage = Montage(written.kind, tuple(pair for pair, _ in read))
    return ColumnMapping(montage, tuple(columns for _, columns in read), written.scale)


def _first_mistake(error: ValidationError) -> str:
    mistake = error.errors()[0]
    place = " ".join(str(part + 1 if isinstance(part, int) else part) for part in mistake["loc"])
    cause = "Should be like S1-D2" if "pattern" in mistake["type"] else mistake["msg"]
    if mistake["type"] == "extra_forbidden":
        return f"The mapping has the unknown key “{place}”. Check its spelling, or remove it."
    return f"The mapping is wrong at “{place}”. {cause}. Correct that entry."


def _read_pair(pair: _WrittenPair, whole: _Written) -> tuple[Pair, tuple[int, int]]:
    source, detector = map(int, re.findall(r"\d+", pair.name))
    columns = (pair.columns[0] - 1, pair.columns[1] - 1)
    wavelengths_nm = pair.wavelengths_nm or whole.wavelengths_nm
    if whole.kind is Kind.HAEMOGLOBIN:
        wavelengths_nm = None
    elif wavelengths_nm is None or wavelengths_nm[0] == wavelengths_nm[1]:
        raise DriverError(f"{pair.name} needs two different wavelengths. Give wavelengths_nm.")
    elif wavelengths_nm[0] > wavelengths_nm[1]:
        wavelengths_nm, columns = wavelengths_nm[::-1], columns[::-1]
    return Pair(source, detector, wavelengths_nm, pair.distance_mm or whole.distance_mm), columns


def save_mapping(mapping: ColumnMapping, path: Path) -> None:
    """Write a file that `load_mapping` reads, one pair a line."""
    head = {"version": VERSION, "kind": mapping.montage.kind, "scale": mapping.scale}
    pairs = map(_pair_as_json, mapping.montage.pairs, mapping.columns)
    text = json.dumps(head)[:-1] + ', "pairs": [\n  ' + ",\n  ".join(pairs) + "\n]}\n"
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8")


def _pair_as_json(pair: Pair, columns: tuple[int, int]) -> str:
    fields = {
        "name": pair.name,
        "columns": [column + 1 for column in columns],
        "wavelengths_nm": pair.wavelengths_nm,
        "distance_mm": pair.distance_mm,
    }
    return json.dumps({key: value for key, value in fields.items() if value is not None})
