"""The numbers and times in a table's cells, however a spreadsheet spelled them."""

import re
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from drivers.errors import DriverError
from drivers.files.limits import MAX_COLUMNS, check_count
from drivers.recording import Floats
from drivers.units import DAY_S

Rows = Sequence[tuple[int, list[str]]]  # each with its line in the file

_MISSING = {"", "-", ".", "?", "na", "n/a", "null", "none", "#n/a", "#nv", "#num!", "#div/0!"}
_SPELLING = str.maketrans("−–—－．，٫", "----.,.", " \xa0\u202f\u2009\u200b\u200e\u200f'’=\"")
_ACCOUNTANTS_MINUS = re.compile(r"\((.+)\)|(.*\d)-")
_NUMBER = re.compile(r"[-+]?[.,]?\d[\d.,]*(?:e[-+]?\d+)?", re.IGNORECASE)
_GROUPED = {
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}(?:\.\d*)?"),
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?"),
}
_CLOCK = re.compile(r"(?:(\d{1,3}):)?(\d{1,2}):(\d\d(?:[.,]\d+)?)\s*([ap]m)?", re.IGNORECASE)


def is_number(cell: str) -> bool:
    """Whether a cell is a number, with any decimal mark, grouping or minus sign."""
    return bool(_NUMBER.fullmatch(_plain(cell)))


def _plain(cell: str) -> str:
    text = cell.translate(_SPELLING)
    negative = _ACCOUNTANTS_MINUS.fullmatch(text)
    return f"-{negative[1] or negative[2]}" if negative else text


def is_time(cell: str) -> bool:
    """Whether a cell is a number or a time of day."""
    return is_number(cell) or bool(_CLOCK.search(cell))


def is_missing(cell: str) -> bool:
    """Whether a cell is blank, or a placeholder such as `#N/A`."""
    return cell.translate(_SPELLING).casefold() in _MISSING or cell.casefold() == "nan"


class SampleSheet:
    """The rows of samples under a header `width` cells wide."""

    def __init__(self, rows: Rows, width: int, *, fewest_rows: int = 2) -> None:
        check_count(width, MAX_COLUMNS, "columns")
        if len(rows) < fewest_rows:
            raise DriverError(
                "it holds no data under its header, or one row only. Export it again."
            )
        for line, cells in rows:
            if any(cells[width:]):
                raise DriverError(
                    f"line {line} has more cells than the header. If commas mark the decimals, "
                    "save it with semicolons between the columns."
                )
        self._rows = rows

    def texts(self, column: int) -> list[str]:
        """A column's cells; empty where a row is too short."""
        return [cells[column] if column < len(cells) else "" for _, cells in self._rows]

    def table(self, columns: Sequence[int]) -> Floats:
        """Those columns as numbers, shaped (rows, columns)."""
        return np.column_stack([self.numbers(column) for column in columns])

    def numbers(self, column: int) -> Floats:
        """NaN for a cell that is blank or says that it is missing."""
        cells, mark = self.texts(column), self._decimal_mark
        plain = cells if mark == "." else [it.replace(".", "_._").replace(",", ".") for it in cells]
        try:
            return np.array(plain, dtype=np.float64)
        except ValueError:
            return np.array([self._number(cell, row) for row, cell in enumerate(cells)])

    def clock_s(self, column: int) -> Floats | None:
        """Seconds since the first row, if the column holds times of day such as 14:05:30.1."""
        clocks = [_CLOCK.search(cell) for cell in self.texts(column)]
        if not clocks[0]:
            return None
        times_s = np.array([_seconds(clock) if clock else np.nan for clock in clocks])
        known = np.isfinite(times_s)
        times_s[known] = np.unwrap(times_s[known], period=DAY_S)  # past midnight
        return np.asarray(times_s - times_s[0])

    @cached_property
    def _decimal_mark(self) -> str:
        """Chosen for the whole sheet, since 1,234 alone could be either."""
        rows = self._rows[:: len(self._rows) // 200 + 1]
        cells = [_plain(cell) for _, row in rows for cell in row if is_number(cell)]
        commas, points = ([cell for cell in cells if mark in cell] for mark in ",.")
        sure_commas = sum(not _GROUPED["."].fullmatch(cell) for cell in commas)
        sure_points = sum(not _GROUPED[","].fullmatch(cell) for cell in points)
        return "," if (sure_commas, len(commas)) > (sure_points, len(points)) else "."

    def _number(self, cell: str, row: int) -> float:
        if is_missing(cell):
            return np.nan
        text, mark = _plain(cell), self._decimal_mark
        if _GROUPED[mark].fullmatch(text):
            text = text.replace("," if mark == "." else ".", "")
        try:
            return float(text.replace(",", "."))
        except ValueError:
            raise DriverError(
                f"line {self._rows[row][0]} has {cell[:30]!r} where a number belongs. "
                "Correct the cell, or leave it empty."
            ) from None


def _seconds(clock: re.Match[str]) -> float:
    hours, half = int(clock[1] or 0), (clock[4] or "").lower()
    if half:
        hours = hours % 12 + 12 * (half == "pm")
    return 3600 * hours + 60 * int(clock[2]) + float(clock[3].replace(",", "."))
