"""The report's plots, one at a time, each drawn when it is first looked at."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QListWidget, QWidget

from speller.ui.controls import STRETCH, card, column, label, named, row
from speller.ui.jobs import JobBar, Progress
from speller.ui.operator.step import say
from speller.ui.theme import theme, theme_changed

if TYPE_CHECKING:
    from speller.reports.findings import Findings
    from speller.reports.plots import Plot

FIRST = "confusion"
SIDE_PX = 250
DPI = 200


class Picture(QWidget):
    """As large as fits."""

    def __init__(self) -> None:
        super().__init__()
        self.image = QImage()
        self.setMinimumSize(240, 160)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.image.isNull():
            return
        room = self.size() * self.devicePixelRatio()
        fitted = self.image.scaled(
            room, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
        )
        box = QRectF(0, 0, 1, 1)
        box.setSize(fitted.size().toSizeF() / self.devicePixelRatio())
        box.moveCenter(QRectF(self.rect()).center())
        with QPainter(self) as painter:
            painter.drawImage(box, fitted)


class PlotsTab(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._findings: Findings | None = None
        self._names: list[str] = []
        self._drawn: dict[str, Plot] = {}
        self.list, self.picture = named(QListWidget(), "Plots"), Picture()
        self.caption, self._cautions, self.jobs = label("", "muted"), label(), JobBar()
        self.list.setFixedWidth(SIDE_PX)
        self.list.currentRowChanged.connect(self._show)
        theme_changed.connect(self._redraw)
        words = column(self.caption, self._cautions, STRETCH)
        plot = card(self.jobs, (row((self.picture, 5), (words, 2), spacing=16), 1))
        layout = row(self.list, (plot, 1))
        layout.setContentsMargins(0, 8, 0, 0)
        self.setLayout(layout)

    def show_findings(self, findings: "Findings | None") -> None:
        self._findings = findings
        say(self._cautions, "\n\n".join(findings.warnings if findings else ()), "caution")
        self._redraw()

    def showEvent(self, event: QShowEvent) -> None:
        self._show()

    def _redraw(self) -> None:
        self._drawn = {}
        self._show()

    def _show(self) -> None:
        self.jobs.cancel()
        name = self._names[self.list.currentRow()] if self._names else FIRST
        plot, findings, colours = self._drawn.get(name), self._findings, theme()
        self.picture.image = QImage.fromData(plot.image) if plot else QImage()
        self.picture.setAccessibleName(plot.title if plot else "Plot")
        self.picture.update()
        self.caption.setText(plot.caption if plot else "")
        if plot is None and findings and self.isVisible():

            def draw(progress: Progress) -> "Plot":
                from speller.reports.plots import draw_plots  # matplotlib is slow to import

                return draw_plots(findings, colours, names=[name], dpi=DPI)[0]

            self.jobs.run("Drawing…", draw, self._keep)

    def _keep(self, plot: "Plot") -> None:
        from speller.reports.plots import PLOTS

        self._drawn[plot.name] = plot
        if not self._names:
            self._names = list(PLOTS)
            self.list.addItems([title for title, _ in PLOTS.values()])
            self.list.setCurrentRow(self._names.index(plot.name))
        self._show()
