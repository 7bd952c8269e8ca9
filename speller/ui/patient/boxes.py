"""Rectangles that can be cut up and compared, in pixels."""

from math import ceil
from typing import NamedTuple

from PySide6.QtCore import QRectF


class Box(NamedTuple):
    """A rectangle in pixels, from its top left corner. Its methods return new boxes."""

    x: float
    y: float
    width: float
    height: float

    @property
    def rect(self) -> QRectF:
        """The same rectangle for Qt."""
        return QRectF(*self)

    @property
    def side(self) -> float:
        """The shorter side."""
        return min(self.width, self.height)

    def inset(self, across: float, down: float | None = None) -> "Box":
        """Shrink by a margin on each side; `down` defaults to `across`. A negative margin grows."""
        down = across if down is None else down
        return self.centre(self.width - 2 * across, self.height - 2 * down)

    def centre(self, width: float, height: float) -> "Box":
        """A box of that size with the same centre."""
        x, y, own_width, own_height = self
        width, height = max(width, 0), max(height, 0)
        return Box(x + (own_width - width) / 2, y + (own_height - height) / 2, width, height)

    def at_most(self, width: float, height: float) -> "Box":
        """This box, shrunk about its centre to no more than that size."""
        return self.centre(min(width, self.width), min(height, self.height))

    def square(self, share: float = 1.0) -> "Box":
        """A centred square whose side is `share` of the shorter side."""
        return self.centre(self.side * share, self.side * share)

    def cut_top(self, height: float, gap: float = 0) -> tuple["Box", "Box"]:
        """A strip of that height from the top, and what is left beyond `gap`."""
        x, y, width, whole = self
        left = max(whole - height - gap, 0)
        return Box(x, y, width, height), Box(x, y + height + gap, width, left)

    def cut_bottom(self, height: float, gap: float = 0) -> tuple["Box", "Box"]:
        """A strip of that height from the bottom, and what is left beyond `gap`."""
        left, part = self.cut_top(max(self.height - height - gap, 0), gap)
        return part, left

    def cut_left(self, width: float, gap: float = 0) -> tuple["Box", "Box"]:
        """A strip of that width from the left, and what is left beyond `gap`."""
        x, y, whole, height = self
        left = max(whole - width - gap, 0)
        return Box(x, y, width, height), Box(x + width + gap, y, left, height)

    def cut_right(self, width: float, gap: float = 0) -> tuple["Box", "Box"]:
        """A strip of that width from the right, and what is left beyond `gap`."""
        left, part = self.cut_left(max(self.width - width - gap, 0), gap)
        return part, left

    def grid(self, count: int, columns: int, gap: float) -> list["Box"]:
        """Equal cells, row by row."""
        if count == 0:
            return []
        width, height = self._cell(count, columns, gap)
        places = (divmod(number, columns) for number in range(count))
        return [
            Box(self.x + column * (width + gap), self.y + row * (height + gap), width, height)
            for row, column in places
        ]

    def row(self, count: int, gap: float) -> list["Box"]:
        """Equal cells side by side."""
        return self.grid(count, count, gap)

    def _cell(self, count: int, columns: int, gap: float) -> tuple[float, float]:
        rows = ceil(count / columns)
        return max((self.width + gap) / columns - gap, 0), max((self.height + gap) / rows - gap, 0)
