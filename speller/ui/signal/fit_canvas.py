"""The picture on the fit map: optodes, a mark for each pair, and a head that names the sides."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QResizeEvent,
)
from PySide6.QtWidgets import QWidget

from drivers.recording import Montage
from speller.ui.signal.arrangement import NAMED_CELL_PX, Arrangement, Viewpoint, arrange, viewpoint
from speller.ui.signal.grades import Grade
from speller.ui.theme import theme

LEAST_LABELLED_PX = 18
_STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Up: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Down: 1}

HEAD_PX = 56
LEFT, RIGHT = "The person's left", "The person's right"
FACE, BACK = "The face", "The back of the head"
SIDES = {  # what is on the picture's left, and on its right
    Viewpoint.ABOVE: (LEFT, RIGHT),
    Viewpoint.BEHIND: (LEFT, RIGHT),
    Viewpoint.FRONT: (RIGHT, LEFT),
    Viewpoint.LEFT: (FACE, BACK),
    Viewpoint.RIGHT: (BACK, FACE),
}
_NOSES = {
    Viewpoint.ABOVE: ((-6, -17), (0, -26), (6, -17)),
    Viewpoint.LEFT: ((-16, -4), (-24, 6), (-15, 7)),
    Viewpoint.RIGHT: ((16, -4), (24, 6), (15, 7)),
}


class FitCanvas(QWidget):
    """Draws each pair's grade. The pointer or the arrow keys choose a pair."""

    changed = Signal()  # the chosen pair, or the arrangement

    def __init__(self) -> None:
        super().__init__()
        self.arrangement: Arrangement | None = None
        self.viewpoint: Viewpoint | None = None  # None unless the pairs lie as on the head
        self.grades: Sequence[Grade] = ()
        self.chosen: int | None = None
        self._montage: Montage | None = None
        self.setAccessibleName("Map of the sensor's pairs")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setMinimumSize(240, 150)

    def show_montage(self, montage: Montage | None) -> None:
        """Lay out a new montage, with every pair unrated."""
        self._montage, self.chosen = montage, None
        self.grades = [Grade.UNRATED] * len(montage.pairs) if montage else ()
        self._arrange()

    def show_grades(self, grades: Sequence[Grade]) -> None:
        """Show one grade for each pair, in the montage's order."""
        if grades != self.grades:
            self.grades = grades
            self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.arrangement:
            away_px = np.hypot(*(self.arrangement.marks_px - event.position().toTuple()).T)
            self._choose(int(away_px.argmin()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = _STEPS.get(Qt.Key(event.key()))
        if step and self.grades:
            self._choose(0 if self.chosen is None else (self.chosen + step) % len(self.grades))
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not (self.arrangement and self._montage):
            return
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.hasFocus():
                painter.setPen(QColor(theme().accent))
                painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 8, 8)
            if self.viewpoint:
                below = QRectF(0, self.height() - HEAD_PX, self.width(), HEAD_PX)
                draw_head(painter, below, self.viewpoint)
            _draw_optodes(painter, self.arrangement)
            self._draw_marks(painter, self.arrangement)
            if self.arrangement.named:
                _draw_names(painter, self.arrangement, self._montage.names)

    def _draw_marks(self, painter: QPainter, arrangement: Arrangement) -> None:
        radius_px = min(15, 0.34 * arrangement.room_px)
        points = [QPointF(*at) for at in arrangement.marks_px.tolist()]
        for grade in Grade:  # so that a poor pair is never hidden under a good one
            at = [point for point, its in zip(points, self.grades, strict=True) if its is grade]
            _draw_shapes(painter, grade, at, radius_px)
        if self.chosen is not None:
            painter.setPen(QPen(QColor(theme().text), 2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawEllipse(points[self.chosen], 1.3 * radius_px + 2, 1.3 * radius_px + 2)

    def _choose(self, index: int) -> None:
        if index != self.chosen:
            self.chosen = index
            self.update()
            self.changed.emit()

    def _arrange(self) -> None:
        self.arrangement = self.viewpoint = None
        if montage := self._montage:
            self.arrangement = arrange(montage, self.width(), self.height() - HEAD_PX)
            if self.arrangement.ends_px is None:  # every pixel counts for so many pairs
                self.arrangement = arrange(montage, self.width(), self.height())
            else:
                self.viewpoint = viewpoint(montage)
        self.update()
        self.changed.emit()


def _draw_optodes(painter: QPainter, arrangement: Arrangement) -> None:
    if arrangement.ends_px is None:
        return
    painter.setPen(QColor(theme().line))
    painter.drawLines([QLineF(*ends) for ends in arrangement.ends_px.reshape(-1, 4).tolist()])
    labelled = arrangement.room_px >= LEAST_LABELLED_PX
    half_px = min(18, 0.55 * arrangement.room_px) if labelled else 3
    font = painter.font()
    font.setPixelSize(round(np.clip(half_px, 9, 14)))
    painter.setFont(font)
    for name, (x, y) in arrangement.optodes_px.items():
        box = QRectF(x - half_px, y - 0.8 * half_px, 2 * half_px, 1.6 * half_px)
        painter.fillRect(box, QColor(theme().raised if labelled else theme().line))
        if labelled:
            painter.setPen(QColor(theme().text))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, name)


def _draw_names(painter: QPainter, arrangement: Arrangement, names: Sequence[str]) -> None:
    width_px, height_px = NAMED_CELL_PX
    painter.setPen(QColor(theme().text))
    for name, (x, y) in zip(names, arrangement.marks_px.tolist(), strict=True):
        box = QRectF(x + 15, y - height_px / 2, width_px, height_px)
        painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, name)


def _draw_shapes(painter: QPainter, grade: Grade, points: list[QPointF], radius_px: float) -> None:
    colour = QColor(grade.colour)
    painter.setPen(QPen(colour, 0.55 * radius_px if grade is Grade.POOR else 1))
    painter.setBrush(QColor(theme().surface) if grade is Grade.UNRATED else colour)
    right, down = QPointF(0.8 * radius_px, 0), QPointF(0, 0.8 * radius_px)
    for at in points:
        if grade is Grade.POOR:
            painter.drawLine(at - right - down, at + right + down)
            painter.drawLine(at + right - down, at - right + down)
        elif grade is Grade.WEAK:
            painter.drawPolygon([at - down * 1.3, at + right * 1.3 + down, at - right * 1.3 + down])
        else:
            painter.drawEllipse(at, 0.8 * radius_px, 0.8 * radius_px)


def draw_head(painter: QPainter, box: QRectF, viewpoint: Viewpoint) -> None:
    """The head as the map sees it, between the names of the map's two sides."""
    painter.save()
    painter.translate(box.center())
    painter.setPen(QPen(QColor(theme().muted), 2))
    painter.setBrush(QColor(theme().surface))
    if viewpoint not in (Viewpoint.LEFT, Viewpoint.RIGHT):
        for side in (-1, 1):
            painter.drawEllipse(QPointF(17 * side, 1), 4, 6)
    if nose := _NOSES.get(viewpoint):
        painter.drawPolyline([QPointF(*at) for at in nose])
    painter.drawEllipse(QPointF(), 17, 19)
    if viewpoint is Viewpoint.FRONT:
        for side in (-1, 1):
            painter.drawEllipse(QPointF(6 * side, -3), 1, 1)
        painter.drawLine(QPointF(-5, 9), QPointF(5, 9))
    painter.setPen(QColor(theme().text))
    left, right = SIDES[viewpoint]
    words = QRectF(34, -box.height() / 2, box.width() / 2 - 34, box.height())
    align = Qt.AlignmentFlag
    painter.drawText(words, align.AlignVCenter | align.AlignLeft, f"{right} →")
    words.moveRight(-34)
    painter.drawText(words, align.AlignVCenter | align.AlignRight, f"← {left}")
    painter.restore()
