"""The last trial's probabilities, as one bar for each task."""

from collections.abc import Mapping, Sequence
from math import ceil, isfinite

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from drivers.recording import REST
from speller.tasks.translations import tr
from speller.ui.theme import task_caption, theme

NARROWEST_PX = 140
GUTTER_PX = 16
BAR_PX = 8


class ProbabilityBars(QWidget):
    """One bar for each task and for rest. Empty bars keep their places, so that nothing jumps."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(tr("The last trial's probabilities"))
        self.show_probabilities(None, ())

    def show_probabilities(self, chances: Mapping[str, float] | None, tasks: Sequence[str]) -> None:
        """Show each task's probability, from 0 to 1; None empties the bars."""
        self._tasks = tasks
        self._chances = {task: p for task, p in (chances or {}).items() if isfinite(p)}
        self._names = list(dict.fromkeys([*tasks, *sorted(self._chances), REST]))
        self.setAccessibleDescription(
            ", ".join(f"{task_caption(n, tasks)[0]} {self._percent(n)}" for n in self._names)
        )
        self._fit()
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        columns = self._columns()
        pitch = (self.width() + GUTTER_PX) / columns
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for place, name in enumerate(self._names):
                row, column = divmod(place, columns)
                line = QRectF(0, 0, pitch - GUTTER_PX, self.fontMetrics().height())
                line.translate(column * pitch, row * self._row_px())
                self._draw_words(painter, line, name)
                self._draw_bar(
                    painter, QRectF(line.x(), line.bottom() + 3, line.width(), BAR_PX), name
                )

    def _draw_words(self, painter: QPainter, line: QRectF, name: str) -> None:
        caption, colour = task_caption(name, self._tasks)
        room = int(line.width()) - self.fontMetrics().horizontalAdvance("100%")
        caption = self.fontMetrics().elidedText(caption, Qt.TextElideMode.ElideRight, room)
        painter.setPen(QColor(colour))
        painter.drawText(line, Qt.AlignmentFlag.AlignLeft, caption)
        painter.setPen(QColor(theme().text))
        painter.drawText(line, Qt.AlignmentFlag.AlignRight, self._percent(name))

    def _draw_bar(self, painter: QPainter, track: QRectF, name: str) -> None:
        filled = track.adjusted(0, 0, track.width() * (self._chances.get(name, 0) - 1), 0)
        painter.setPen(Qt.PenStyle.NoPen)
        for bar, colour in ((track, theme().raised), (filled, task_caption(name, self._tasks)[1])):
            painter.setBrush(QColor(colour))
            painter.drawRoundedRect(bar, BAR_PX / 2, BAR_PX / 2)

    def _percent(self, name: str) -> str:
        return f"{self._chances[name]:.0%}" if name in self._chances else "–"

    def _columns(self) -> int:
        most = max(1, (self.width() + GUTTER_PX) // (NARROWEST_PX + GUTTER_PX))
        return ceil(len(self._names) / ceil(len(self._names) / most))

    def _row_px(self) -> int:
        return self.fontMetrics().height() + 2 * BAR_PX + 3

    def _fit(self) -> None:
        self.setFixedHeight(ceil(len(self._names) / self._columns()) * self._row_px() - BAR_PX)
