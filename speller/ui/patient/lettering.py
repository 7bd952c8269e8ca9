"""Fitting any text into a box: wrap it, shrink it, break its words, and only then shorten it."""

import unicodedata
from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import lru_cache

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QTextLayout, QTextOption

LONGEST = 1000  # characters; no box holds more legibly
LEGIBLE_PX = 15  # a word is broken rather than drawn much smaller than this
SMALLEST_PX = 11


def font(size_px: float, bold: bool) -> QFont:
    """The application's font at that size, rounded to whole pixels."""
    made = QFont()
    made.setPixelSize(max(1, round(size_px)))
    made.setBold(bold)
    return made


@lru_cache(maxsize=512)
def text_width(text: str, size_px: float, bold: bool) -> float:
    """The width of the text on one line, in pixels, with a little slack."""
    return QFontMetricsF(font(size_px, bold)).horizontalAdvance(text[:LONGEST]) + 2


def is_right_to_left(text: str) -> bool:
    """Whether the first letter that has a direction is of a right-to-left script."""
    directions = map(unicodedata.bidirectional, text[:LONGEST])
    return next((each for each in directions if each in ("L", "R", "AL")), "L") != "L"


def lay_out(
    text: str,
    size_px: int,
    bold: bool,
    width: float,
    align: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignLeading,
) -> QTextLayout:
    """Wrap the text to `width` pixels, in its own direction."""
    option = QTextOption(align)
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    direction = Qt.LayoutDirection
    option.setTextDirection(
        direction.RightToLeft if is_right_to_left(text) else direction.LeftToRight
    )
    layout = QTextLayout(text, font(size_px, bold))
    layout.setTextOption(option)
    layout.beginLayout()
    top = 0.0
    while (line := layout.createLine()).isValid():
        line.setLineWidth(width)
        line.setPosition(QPointF(0, top))
        top += line.height()
    layout.endLayout()
    return layout


@lru_cache(maxsize=2048)
def fit(
    text: str, size_px: float, bold: bool, width: float, height: float, keep_end: bool = False
) -> tuple[str, int]:
    """The text to draw and its size, which is at most `size_px`."""
    text = " ".join((text[-LONGEST:] if keep_end else text[:LONGEST]).split())
    words = text.replace("-", "- ").split()
    sizes = _sizes(min(size_px, height))

    def fits(size: int, shown: str = text) -> bool:
        return lay_out(shown, size, bold, width).boundingRect().height() <= height + 1

    def fits_unbroken(size: int) -> bool:
        return fits(size) and all(text_width(word, size, bold) <= width for word in words)

    def shortened(dropped: int) -> str:
        return "…" + text[dropped:] if keep_end else text[: len(text) - dropped] + "…"

    legible = [size for size in sizes if size >= min(sizes[0] / 2, LEGIBLE_PX)]
    smaller = [size for size in sizes if size <= max(legible[-1], sizes[0] * 0.5)]
    if size := _first(legible, fits_unbroken) or _first(smaller, fits):
        return text, size
    dropped = _first(range(1, len(text)), lambda count: fits(sizes[-1], shortened(count)))
    return (shortened(dropped) if dropped else text[:1]), sizes[-1]


def _sizes(size_px: float) -> range:
    """From the wanted size down to the smallest that is worth reading."""
    largest = max(1, round(size_px))
    return range(largest, max(1, min(largest // 2, SMALLEST_PX)) - 1, -1)


def _first(candidates: Sequence[int], passes: Callable[[int], bool]) -> int | None:
    """The first candidate that passes, given that all later ones then do."""
    if candidates and passes(candidates[0]):
        return candidates[0]
    place = bisect_left(candidates, True, key=passes)
    return candidates[place] if place < len(candidates) else None


def quoted(words: str) -> str:
    """In quotation marks, and isolated so that a right-to-left script keeps them in place."""
    return f"“\u2068{words}\u2069”"
