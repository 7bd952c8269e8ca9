"""One row for each pair, over the trials' shading. Now is at the right edge."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QResizeEvent, QWheelEvent

from drivers.recording import Event
from speller.tasks.translations import tr
from speller.ui.signal.marks import task_caption
from speller.ui.signal.traces import SHOWN_S, Traces
from speller.ui.theme import theme, theme_changed

CAPTION_PX = 24
TIME_AXIS_PX = 24
TICK_S = 15
# A wild pair may reach this far into its neighbours' rows, and no further.
REACH_ROWS = 0.9


class SignalPlot(pg.PlotWidget):
    """All HbO is one curve and all HbR another, so that a frame costs two paths."""

    resized = Signal()

    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        self.hbo, self.hbr = (pg.PlotCurveItem(antialias=True) for _ in range(2))
        self.names: Sequence[str] = ()
        self._trials: Sequence[Event] = ()
        self._tasks: Sequence[str] = ()
        self.addItem(self.hbr)
        self.addItem(self.hbo)
        self.setAccessibleName(tr("HbO and HbR of each pair over the last minute"))
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setCacheMode(self.CacheModeFlag.CacheNone)  # The background holds the moving trials.
        self._fix_axes()
        self._restyle()
        theme_changed.connect(self._restyle)

    def show_traces(self, traces: Traces, names: Sequence[str], scale_umol: float) -> None:
        self._name_rows(names)
        heights = np.clip(traces.haemoglobin / scale_umol, -REACH_ROWS, REACH_ROWS)
        heights -= np.arange(len(names))[:, None]
        # A NaN after each row lifts the pen.
        heights = np.concatenate([heights, np.full_like(heights[:1], np.nan)])
        ago_s = np.tile(np.append(traces.ago_s, 0.0), len(names))
        for curve, rows in zip((self.hbo, self.hbr), heights.T, strict=True):
            curve.setData(ago_s, rows.ravel(), connect="finite")

    def shade(self, trials: Sequence[Event], tasks: Sequence[str]) -> None:
        """Shade these trials, which are timed from now."""
        self._trials, self._tasks = trials, tasks
        self.viewport().update()

    def drawBackground(self, painter: QPainter, rect: QRectF) -> None:
        super().drawBackground(painter, rect)
        box = self.getPlotItem().vb
        area = box.sceneBoundingRect().adjusted(0, -CAPTION_PX, 0, 0)
        painter.setFont(self.font())
        for trial in self._trials:
            left, right = (
                box.mapViewToScene(QPointF(time_s, 0)).x()
                for time_s in (trial.onset_s, trial.onset_s + trial.duration_s)
            )
            band = QRectF(left, area.top(), right - left, area.height()) & area
            if not band.isEmpty():
                self._draw_trial(painter, band, trial.name)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if event:  # pyqtgraph also calls this itself, with None.
            self.resized.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # The panel scrolls through the pairs instead.

    def _draw_trial(self, painter: QPainter, band: QRectF, task: str) -> None:
        caption, colour = task_caption(task, self._tasks)
        tint = QColor(colour)
        tint.setAlphaF(0.14)
        painter.fillRect(band, tint)
        if task:
            top = QRectF(band.left(), band.top(), band.width(), CAPTION_PX)
            fits = painter.fontMetrics().horizontalAdvance(caption) < top.width()
            painter.setPen(QColor(colour))
            painter.drawText(top, Qt.AlignmentFlag.AlignCenter, caption if fits else caption[0])

    def _name_rows(self, names: Sequence[str]) -> None:
        if names != self.names:
            self.names = names
            axis = self.getAxis("left")
            axis.setTicks([[(-row, name) for row, name in enumerate(names)]])
            axis.setWidth(max(map(self.fontMetrics().horizontalAdvance, names)) + 14)
            self.setYRange(1 - len(names) - REACH_ROWS, REACH_ROWS, padding=0)

    def _fix_axes(self) -> None:
        self.setMouseEnabled(x=False, y=False)
        self.hideButtons()
        self.setXRange(-SHOWN_S, 0, padding=0)
        self.getPlotItem().layout.setContentsMargins(0, CAPTION_PX, 18, 0)
        ago_s = range(TICK_S, int(SHOWN_S), TICK_S)
        ticks = [(0, tr("now")), *((-s, tr("−{seconds} s", seconds=s)) for s in ago_s)]
        self.getAxis("bottom").setTicks([ticks])
        self.getAxis("bottom").setHeight(TIME_AXIS_PX)
        for side in ("left", "bottom"):
            self.getAxis(side).setStyle(tickLength=3, hideOverlappingLabels=False)
            self.getAxis(side).setCacheMode(self.hbo.CacheMode.DeviceCoordinateCache)

    def _restyle(self) -> None:
        self.setBackground(theme().surface)
        self.hbo.setPen(theme().bad)
        self.hbr.setPen(theme().accent)
        for side in ("left", "bottom"):
            self.getAxis(side).setPen(theme().line)
            self.getAxis(side).setTextPen(theme().muted)
