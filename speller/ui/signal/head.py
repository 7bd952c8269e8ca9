"""The small head under the fit map, which says whose left and right its sides are."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from speller.ui.signal.projection import Viewpoint
from speller.ui.theme import theme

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
