"""Each measured accuracy with its interval, against chance."""

import math
from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from speller.bench.days import Measurement
from speller.ui.theme import theme, theme_changed

MOST_DATES = 10
KINDS = {"Check": (True, "o"), "Calibration, held out": (False, "s")}


class DaysChart(pg.PlotWidget):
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
