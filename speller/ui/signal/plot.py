"""The last minute of HbO and HbR, one row for each pair, over the trials' shading."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QResizeEvent, QWheelEvent

from drivers.beer_lambert import to_haemoglobin
from drivers.recording import Event, Floats, Recording
from speller.tasks.translations import tr
from speller.ui.theme import task_caption, theme, theme_changed

SHOWN_S = 60.0
GAP_S = 1.5
# (seconds averaged, seconds between points): a second's mean all but removes the pulse.
SMOOTH = (1.0, 0.25)
WITH_PULSE = (0.0, 0.075)
SCALES_UMOL = np.outer(10.0 ** np.arange(-9, 10), [1, 2, 5]).ravel()

CAPTION_PX = 24
TIME_AXIS_PX = 24
TICK_S = 15
# A wild pair may reach this far into its neighbours' rows, and no further.
REACH_ROWS = 0.9


@dataclass(frozen=True, eq=False)
class Traces:
    """The points to draw, with HbO and HbR in µmol/L."""

    ago_s: Floats  # (points,), negative up to 0
    haemoglobin: Floats  # (points, pairs, 2), about each trace's mean; NaN breaks a line

    def scale_umol(self, current: float) -> float:
        """A round row height in µmol/L for the median pair; `current` while that still fits."""
        swings = np.fmax.reduce(np.abs(self.haemoglobin), axis=(0, 2))
        swings = swings[swings > 0]
        wanted = 2 * np.median(swings) if swings.size else current
        if 0.35 * current <= wanted <= 1.3 * current:
            return current
        return float(SCALES_UMOL[np.searchsorted(SCALES_UMOL[:-1], wanted)])


def make_traces(recording: Recording, pairs: slice, *, pulse: bool) -> Traces:
    """The last minute of some pairs of a recording that has samples."""
    mean_s, step_s = WITH_PULSE if pulse else SMOOTH
    first = np.searchsorted(recording.times_s, recording.times_s[-1] - SHOWN_S)
    times_s = recording.times_s[first:]
    montage = replace(recording.montage, pairs=recording.montage.pairs[pairs])
    haemoglobin = to_haemoglobin(montage, recording.values[first:, pairs])
    # Points are tied to the samples' clock, or the lines would shimmer as they scroll.
    ends = np.flatnonzero(np.diff(times_s // step_s, append=np.inf))
    starts = np.searchsorted(times_s, times_s[ends] - mean_s)
    means = _centred_means(haemoglobin, starts, ends + 1)
    ago_s = times_s[ends] - times_s[-1]
    gaps = np.flatnonzero(np.diff(ago_s) > GAP_S) + 1
    return Traces(np.insert(ago_s, gaps, ago_s[gaps]), np.insert(means, gaps, np.nan, axis=0))


def _centred_means(values: Floats, starts: np.ndarray, stops: np.ndarray) -> Floats:
    """The mean of each span less the mean of all, leaving out what is missing."""
    known = np.isfinite(values)
    sums, counts = np.zeros((2, len(values) + 1, *values.shape[1:]))
    np.cumsum(np.where(known, values, 0), axis=0, out=sums[1:])
    np.cumsum(known, axis=0, out=counts[1:])
    with np.errstate(invalid="ignore", divide="ignore"):
        means = (sums[stops] - sums[starts]) / (counts[stops] - counts[starts])
        return np.asarray(means - sums[-1] / counts[-1])


class SignalPlot(pg.PlotWidget):
    """Draws all HbO as one curve and all HbR as another, for speed. Now is at the right edge."""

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
        """Draw one row for each name, with `scale_umol` µmol/L between rows."""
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
