"""The report's plots, one at a time. They are drawn when they are first looked at."""

from dataclasses import fields
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QListWidget, QWidget

from speller.apart import run_apart
from speller.reports.drawing import Palette, Plot
from speller.reports.findings import Findings
from speller.reports.rendering import Gallery, draw_gallery
from speller.ui.controls import STRETCH, card, column, label, named, row, show_text
from speller.ui.jobs import JobBar
from speller.ui.theme import theme, theme_changed

FIRST = "confusion"
SIDE_PX = 250
DPI = 200


class ScaledImage(QWidget):
    """Shows `image` as large as fits, in its own proportions."""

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
    """A list of the plots beside the chosen one. Another process draws them."""

    def __init__(self) -> None:
        super().__init__()
        self._findings: Findings | None = None
        self._plots: tuple[Plot, ...] = ()
        self.list, self.picture = named(QListWidget(), "Plots"), ScaledImage()
        self.caption, self._cautions, self.jobs = label("", "muted"), label(), JobBar()
        self.list.setFixedWidth(SIDE_PX)
        self.list.currentRowChanged.connect(self._show)
        theme_changed.connect(self._redraw)
        words = column(self.caption, self._cautions, STRETCH)
        plot = card(self.jobs, (row((self.picture, 5), (words, 2), spacing=16), 1))
        layout = row(self.list, (plot, 1))
        layout.setContentsMargins(0, 8, 0, 0)
        self.setLayout(layout)

    def show_findings(self, findings: Findings | None) -> None:
        """Drop the old plots. The new ones are drawn once the tab is visible."""
        self._findings = findings
        self._redraw()

    def showEvent(self, event: QShowEvent) -> None:
        self._draw()

    def _redraw(self) -> None:
        self.jobs.cancel()
        self._keep(Gallery((), ()))
        self._draw()

    def _draw(self) -> None:
        if self._findings and self.isVisible() and not (self._plots or self.jobs.busy):
            colours = Palette(*(getattr(theme(), field.name) for field in fields(Palette)))
            draw = partial(run_apart, draw_gallery, self._findings, colours, DPI)
            self.jobs.run("Drawing…", lambda progress: draw(progress=progress), self._keep)

    def _keep(self, gallery: Gallery) -> None:
        self._plots = gallery.plots
        show_text(self._cautions, "\n\n".join(gallery.warnings), "caution")
        if self._plots and not self.list.count():
            self.list.addItems([plot.title for plot in self._plots])
            self.list.setCurrentRow([plot.name for plot in self._plots].index(FIRST))
        self._show()

    def _show(self) -> None:
        plot = self._plots[self.list.currentRow()] if self._plots else None
        self.picture.image = QImage.fromData(plot.image) if plot else QImage()
        self.picture.setAccessibleName(plot.title if plot else "Plot")
        self.picture.update()
        self.caption.setText(plot.caption if plot else "")
