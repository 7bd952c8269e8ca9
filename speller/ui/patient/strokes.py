"""The few things that are ever painted. Each is a value, and stays inside its box."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Protocol

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen, QPolygonF

from speller.ui.patient.boxes import Box
from speller.ui.patient.lettering import fit, lay_out, text_width
from speller.ui.patient.pictures import pictogram_image, scaled_picture
from speller.ui.theme import REST_SHAPE, SHAPES

START = Qt.AlignmentFlag.AlignLeading  # where the text's own script begins
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignAbsolute
CENTRE = Qt.AlignmentFlag.AlignHCenter

_LARGEST_SPRITE_PX = 120_000

# Drawn, not lettered: fonts give these shapes unequal sizes.
_CORNERS = {
    SHAPES[1]: ((0.5, 0.02), (1, 0.94), (0, 0.94)),
    SHAPES[2]: ((0.07, 0.07), (0.93, 0.07), (0.93, 0.93), (0.07, 0.93)),
    SHAPES[3]: ((0.5, 0), (1, 0.5), (0.5, 1), (0, 0.5)),
}


class Stroke(Protocol):
    """A hashable drawing primitive. The canvas compares strokes to find what to repaint."""

    @property
    def box(self) -> Box:
        """The area that it paints in."""

    def paint(self, painter: QPainter) -> None:
        """Draw it, setting whatever pen and brush it needs."""


Strokes = Iterator[Stroke]

_laid_out = lru_cache(maxsize=256)(lay_out)


@lru_cache(maxsize=256)
def blend(colour: str, into: str, share: float) -> str:
    """`share` of one colour, and the remainder of the other."""
    top, base = QColor(colour), QColor(into)
    pairs = ((top.red(), base.red()), (top.green(), base.green()), (top.blue(), base.blue()))
    return "#" + "".join(f"{round(a * share + b * (1 - share)):02x}" for a, b in pairs)


@dataclass(frozen=True)
class Plate:
    """A rounded rectangle, with an optional fill and edge."""

    box: Box
    fill: str | None
    radius: float
    edge: str | None = None
    edge_px: float = 0
    dashed: bool = False  # marks what has not been said

    def paint(self, painter: QPainter) -> None:
        """Draw the edge inside the box, so that neighbouring plates do not overlap."""
        if self.edge and self.box.width * self.box.height < _LARGEST_SPRITE_PX:
            _stamp(
                painter,
                self.box,
                Plate,
                self.fill,
                self.radius,
                self.edge,
                self.edge_px,
                self.dashed,
            )
        else:
            self.trace(painter)

    def trace(self, painter: QPainter) -> None:
        """Draw the outline itself, which is slower than stamping a sprite of it."""
        line = Qt.PenStyle.DashLine if self.dashed else Qt.PenStyle.SolidLine
        painter.setPen(
            QPen(QColor(self.edge), self.edge_px, line) if self.edge else Qt.PenStyle.NoPen
        )
        painter.setBrush(QColor(self.fill) if self.fill else Qt.BrushStyle.NoBrush)
        radius = min(self.radius, self.box.side / 2)
        painter.drawRoundedRect(self.box.inset(self.edge_px / 2).rect, radius, radius)


@dataclass(frozen=True)
class Veil:
    """Dims what was painted before it."""

    box: Box
    colour: str
    opacity: float

    def paint(self, painter: QPainter) -> None:
        colour = QColor(self.colour)
        colour.setAlphaF(self.opacity)
        painter.fillRect(self.box.rect.toAlignedRect(), colour)


@dataclass(frozen=True)
class Text:
    """Wrapped text, centred vertically, and shrunk from `size_px` until it fits its box."""

    box: Box
    text: str
    size_px: float
    colour: str
    bold: bool = False
    align: Qt.AlignmentFlag = CENTRE
    keep_end: bool = False  # if it must be shortened

    def fitted(self) -> tuple[str, int]:
        """The text as it will be drawn, and its size in pixels."""
        return fit(
            self.text, self.size_px, self.bold, self.box.width, self.box.height, self.keep_end
        )

    def reads_well(self, least_px: float) -> bool:
        """Whether it fits whole, at this size or more, with no word broken."""
        shown, size_px = self.fitted()
        widths = (text_width(word, size_px, self.bold) for word in shown.split())
        whole = shown.split() == self.text.split()
        return whole and size_px >= least_px and max(widths, default=0) <= self.box.width

    def paint(self, painter: QPainter) -> None:
        layout = _laid_out(*self.fitted(), self.bold, self.box.width, self.align)
        spare = self.box.height - layout.boundingRect().height()
        painter.setPen(QColor(self.colour))
        layout.draw(painter, QPointF(self.box.x, self.box.y + spare / 2))


@dataclass(frozen=True)
class Shape:
    """The shape that marks a task, or the ring that marks rest."""

    box: Box
    shape: str  # one of the theme's
    colour: str

    def paint(self, painter: QPainter) -> None:
        """Draw it in the largest centred square."""
        _stamp(painter, self.box.square(), Shape, self.shape, self.colour)

    def trace(self, painter: QPainter) -> None:
        """Draw the outline itself, which is slower than stamping a sprite of it."""
        x, y, side, _ = box = self.box.square()
        if self.shape == REST_SHAPE:
            Plate(box, None, side, self.colour, side / 6).trace(painter)
        elif corners := _CORNERS.get(self.shape):
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(self.colour))
            painter.drawPolygon(
                QPolygonF([QPointF(x + a * side, y + b * side) for a, b in corners])
            )
        else:
            Plate(box, self.colour, side).trace(painter)


@dataclass(frozen=True)
class Pictogram:
    """A qtawesome icon in one colour."""

    box: Box
    name: str
    colour: str

    def paint(self, painter: QPainter) -> None:
        """Draw it centred, at the device's own resolution."""
        image = pictogram_image(self.name, self.colour, _pixels(painter, self.box))
        _draw(painter, image, self.box)


@dataclass(frozen=True)
class Picture:
    """A tile's own photo or drawing, on a light plate."""

    box: Box
    content: bytes

    def paint(self, painter: QPainter) -> None:
        """Draw the plate, and the picture on it if that can be read."""
        # Boards' symbols are mostly black lines on nothing, made for white paper.
        Plate(self.box.square(), "#e9ecf0", self.box.side * 0.1).paint(painter)
        inner = self.box.square(0.92)
        _draw(painter, scaled_picture(self.content, _pixels(painter, inner)), inner)


def bar(box: Box, share: float, colour: str, track: str) -> Strokes:
    """A progress bar that is filled to `share`, from 0 to 1."""
    yield Plate(box, track, box.height * 0.25)
    if width := round(box.width * min(max(share, 0), 1)):
        yield Plate(box._replace(width=width), colour, box.height * 0.25)


def _stamp(painter: QPainter, box: Box, kind: type, *looks: Any) -> None:
    """A keyboard has sixty smoothed outlines, but only a few that differ."""
    ratio = painter.device().devicePixelRatioF()
    sprite = _sprite(kind, round(box.width * ratio), round(box.height * ratio), ratio, *looks)
    painter.drawImage(QPointF(round(box.x * ratio) / ratio, round(box.y * ratio) / ratio), sprite)


@lru_cache(maxsize=64)
def _sprite(
    kind: type[Plate | Shape], width: int, height: int, ratio: float, *looks: Any
) -> QImage:
    image = QImage(max(width, 1), max(height, 1), QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        kind(Box(0, 0, width / ratio, height / ratio), *looks).trace(painter)
    return image


def _pixels(painter: QPainter, box: Box) -> int:
    return max(1, round(box.side * painter.device().devicePixelRatioF()))


def _draw(painter: QPainter, image: QImage | None, box: Box) -> None:
    if image is not None:
        size = image.size().toSizeF() / painter.device().devicePixelRatioF()
        painter.drawImage(box.centre(size.width(), size.height()).rect.toRect(), image)
