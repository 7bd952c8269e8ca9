"""Accuracy across days, as a chart and as a table."""

from collections.abc import Sequence

from drivers.recording import Origin
from speller.bench.days import Measurement, across_days
from speller.bench.selection import WHOSE
from speller.bench.verdicts import SCORE_HEADINGS, score_cells, when
from speller.ui.controls import column
from speller.ui.operator.desk import Desk
from speller.ui.operator.step import Step
from speller.ui.operator.table import Table


class DaysStep(Step):
    def __init__(self, desk: Desk) -> None:
        from speller.ui.operator.days_chart import DaysChart  # pyqtgraph is slow to import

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
