"""A label that takes the room it is given, and never asks for more."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QSizePolicy

_WRAPPED = Qt.TextFlag.TextWordWrap


class ClippedLabel(QLabel):
    """A label whose text is as large as fits between two sizes, and then is cut with "…"."""

    def __init__(self, largest_px: int = 14, least_px: int = 14, *, bold: bool = False) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.largest_px, self._least_px, self._bold = largest_px, least_px, bold
        self._fitted: tuple[object, QFont, str] = (None, QFont(), "")

    @property
    def clipped(self) -> bool:
        """Whether some of the text is cut off."""
        return self._fit()[1] != self.text()

    @property
    def size_px(self) -> int:
        """The font size at which the text is drawn."""
        return self._fit()[0].pixelSize()

    def minimumSizeHint(self) -> QSize:
        return QSize()

    def paintEvent(self, _event: QPaintEvent) -> None:
        font, text = self._fit()
        with QPainter(self) as painter:
            painter.setFont(font)
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter | _WRAPPED, text)

    def _fit(self) -> tuple[QFont, str]:
        key = (self.text(), self.size(), self.largest_px)
        if key != self._fitted[0]:
            font, text = QFont(self.font()), self.text()
            font.setBold(self._bold)
            for size_px in (*range(self.largest_px, self._least_px, -2), self._least_px):
                font.setPixelSize(size_px)
                if self._fits(font, text):
                    break
            else:
                text = self._cut(font, text)
            self._fitted = (key, font, text)
        return self._fitted[1:]

    def _fits(self, font: QFont, text: str) -> bool:
        needed = QFontMetrics(font).boundingRect(self.rect(), _WRAPPED, text)
        return needed.height() <= self.height() and needed.width() <= self.width()

    def _cut(self, font: QFont, text: str) -> str:
        fitting, too_long = 0, len(text)
        while too_long - fitting > 1:
            middle = (fitting + too_long) // 2
            if self._fits(font, f"{text[:middle].rstrip()}…"):
                fitting = middle
            else:
                too_long = middle
        return f"{text[:fitting].rstrip()}…" if text else ""
