"""Accuracy across days, as a chart and as a table."""

import math
from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from drivers.recording import Origin
from speller.bench.days import Measurement, across_days
from speller.bench.selection import WHOSE
from speller.bench.verdicts import SCORE_HEADINGS, score_cells, when
from speller.ui.controls import column
from speller.ui.operator.desk import Desk, SetUpStep
from speller.ui.operator.table import Table
from speller.ui.theme import theme, theme_changed

MOST_DATES = 10
KINDS = {"Check": (True, "o"), "Calibration, held out": (False, "s")}


class DaysStep(SetUpStep):
    """Lists and charts the accuracy of every check, and of each day's last calibration."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._chart = DaysChart()
        self.table = Table("Measurements", ("When", "What", *SCORE_HEADINGS, "Beats chance"))
        self.setLayout(column((self._chart, 3), (self.table, 2)))

    @property
    def guidance(self) -> str:
        if not self.table.rows:
            return "Nothing is measured yet. Each calibration and check will be shown here."
        return "One low check may be luck. If several fall, refit the sensor or calibrate further."

    def refresh(self) -> None:
        measurements = across_days(self.profile)
        self._chart.show_measurements(measurements)
        self.table.fill(map(_cells, reversed(measurements)))


def _cells(each: Measurement) -> Sequence[str]:
    what = "Check" if each.is_check else "Calibration"
    whose = "" if each.origin is Origin.SENSOR else f", {WHOSE[each.origin]}"
    beats = "Yes" if each.score.usable else "No"
    return (when(each.created), what + whose, *score_cells(each.score), beats)


class DaysChart(pg.PlotWidget):
    """Each measured accuracy with its 95% interval, against chance."""

    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        self._measurements: Sequence[Measurement] = ()
        self.setAccessibleName("Accuracy across days. The table below holds the same figures")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.getPlotItem().setContentsMargins(8, 12, 12, 8)
        self._legend = self.addLegend(offset=(-10, -6), colCount=3)
        theme_changed.connect(self._draw)

    def show_measurements(self, measurements: Sequence[Measurement]) -> None:
        """Plot the measurements, given oldest first."""
        self._measurements = measurements
        self._draw()

    def _draw(self) -> None:
        self.clear()
        self._draw_axes()
        if self._measurements:
            self._draw_scores()

    def _draw_axes(self) -> None:
        colours, count = theme(), len(self._measurements)
        self.setBackground(colours.surface)
        self._legend.setLabelTextColor(colours.text)
        firsts = {
            m.created.date(): place for place, m in reversed([*enumerate(self._measurements)])
        }
        dates = [(place, str(day)) for day, place in firsts.items()]
        ticks = {
            "left": [(share, f"{share:.0%}") for share in (0, 0.25, 0.5, 0.75, 1)],
            "bottom": dates[:: math.ceil(len(dates) / MOST_DATES) or 1],
        }
        for side, marks in ticks.items():
            axis = self.getAxis(side)
            axis.setPen(colours.line)
            axis.setTextPen(colours.muted)
            axis.setTicks([marks])
        self.setRange(xRange=(-0.5, max(count, 4) - 0.5), yRange=(0, 1.03), padding=0)

    def _draw_scores(self) -> None:
        colours, scores = theme(), [each.score for each in self._measurements]
        places = np.arange(len(scores))
        accuracy = np.array([score.accuracy for score in scores])
        low, high = np.transpose([score.interval for score in scores])
        dashes = pg.mkPen(colours.muted, style=Qt.PenStyle.DashLine)
        chance = np.repeat([score.chance for score in scores], 2)
        self.plot((places[:, None] + [-0.5, 0.5]).ravel(), chance, pen=dashes, name="Chance")
        pen = pg.mkPen(colours.muted, width=2)
        self.addItem(
            pg.ErrorBarItem(
                x=places, y=accuracy, top=high - accuracy, bottom=accuracy - low, pen=pen
            )
        )
        for (name, (is_check, symbol)), colour in zip(KINDS.items(), colours.tasks, strict=False):
            some = np.array([each.is_check == is_check for each in self._measurements])
            marks = {"symbol": symbol, "symbolSize": 13, "symbolBrush": colour, "symbolPen": None}
            self.plot(places[some], accuracy[some], pen=None, name=name, **marks)
