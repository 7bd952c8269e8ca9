"""A widget that paints strokes, with unseen buttons over those that can be chosen."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtCore import QRect, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFocusEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QRegion,
)
from PySide6.QtWidgets import QAbstractButton, QWidget

from speller.ui.patient.boxes import Box
from speller.ui.patient.strokes import Plate, Stroke, Veil
from speller.ui.theme import theme

_MOST_PATCHES = 60  # past this many changes, painting everything is quicker


@dataclass(frozen=True)
class Target:
    """An area that can be clicked, or reached with Tab."""

    box: Box
    key: str
    name: str  # for screen readers


class Canvas(QWidget):
    """Paints a list of strokes, repainting only what changed. `pressed` gives a target's key."""

    pressed = Signal(str)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.strokes: tuple[Stroke, ...] = ()
        self.targets: tuple[Target, ...] = ()
        self._background = theme().background
        self._areas: dict[Stroke, QRect] = {}
        self._buttons: list[_Button] = []
        self.touched = ""  # the key that the pointer last went down on

    @property
    def box(self) -> Box:
        """The whole widget."""
        return Box(0, 0, self.width(), self.height())

    def draw(self, background: str, strokes: Iterable[Stroke]) -> None:
        """Repaint where these strokes differ from the last ones."""
        self.strokes = tuple(strokes)
        before, self._areas, changed = self._areas, {}, []
        for stroke in self.strokes:
            if (area := before.pop(stroke, None)) is None:
                area = _area(stroke.box, isinstance(stroke, Veil))
                changed += [] if stroke in self._areas else [area]
            self._areas[stroke] = area
        changed += before.values()
        if background != self._background or len(changed) > _MOST_PATCHES:
            changed = [self.rect()]
        self._background = background
        for area in changed:
            self.update(area)

    def offer(self, targets: Sequence[Target]) -> None:
        """Put an invisible, accessible button over each target, in place of the earlier ones."""
        if tuple(targets) == self.targets:
            return
        self.targets = tuple(targets)
        self._buttons += [_Button(self) for _ in range(len(targets) - len(self._buttons))]
        for button, target in zip(self._buttons, targets, strict=False):
            button.cover(target)
        for button in self._buttons[len(targets) :]:
            button.clearFocus()  # or hiding would pass it on to another tile
            button.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        region: QRegion = event.region()
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), QColor(self._background))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for stroke, area in self._areas.items():
                if region.intersects(area):
                    stroke.paint(painter)


@lru_cache(maxsize=512)
def _area(box: Box, exact: bool) -> QRect:
    # Smoothed edges and the flourishes of some letters reach a little past their box.
    return box.inset(0 if exact else -3).rect.toAlignedRect()


class _Button(QAbstractButton):
    """Shows and obeys the focus only if the keyboard brought it: a stray key must say nothing."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._key = ""
        self._box: Box | None = None
        self._tabbed_to = False
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.clicked.connect(self._report)
        self._canvas = canvas

    def cover(self, target: Target) -> None:
        if target.key != self._key:
            self.setDown(False)  # the press was meant for what stood here before
        self._key = target.key
        self.setAccessibleName(target.name)
        if target.box != self._box or self.isHidden():
            self._box = target.box
            self.setGeometry(target.box.rect.toRect())
            self.show()

    def _report(self) -> None:
        self._canvas.pressed.emit(self._key)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._canvas.touched = self._key
        super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """A double click on a menu must not also say the tile that takes its place."""
        if self._canvas.touched == self._key:
            super().mouseDoubleClickEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        reasons = (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason)
        self._tabbed_to = event.reason() in reasons
        super().focusInEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self._tabbed_to or event.isAutoRepeat():
            event.ignore()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, _event: QPaintEvent) -> None:
        if self.hasFocus() and self._tabbed_to:
            box = Box(0, 0, self.width(), self.height()).inset(4)
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                Plate(box, None, 8, theme().text, 2).paint(painter)
