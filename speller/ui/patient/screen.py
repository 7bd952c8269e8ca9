"""The widget that the patient looks at. It keeps no clock, and shows what it is given."""

from dataclasses import replace

from PySide6.QtCore import QSize, Signal
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from speller.ui.patient.canvas import Canvas
from speller.ui.patient.frame import Frame
from speller.ui.patient.scene import Scene
from speller.ui.patient.strokes import Stroke
from speller.ui.theme import theme_changed

__all__ = ["PatientScreen", "Scene"]


class PatientScreen(Canvas):
    """Draws a `Scene`, and emits the key of a tile that is clicked."""

    tile_pressed = Signal(str)  # the tile's key

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAccessibleName("The patient's screen")
        self.setMinimumSize(320, 200)
        self.scene = Scene()
        self._still: tuple[Stroke, ...] = ()
        self.pressed.connect(self.tile_pressed)
        theme_changed.connect(self._compose)

    def show_scene(self, scene: Scene) -> None:
        """Cheap enough to call for every frame."""
        before, self.scene = self.scene, scene
        if scene == before or not self.isVisible():
            return
        only_time_passed = replace(before, progress=scene.progress, task_s=scene.task_s) == scene
        if only_time_passed and before.marked == scene.marked:
            self._advance(Frame(scene, self.box))
        else:
            self._compose()

    def warm_up(self, scene: Scene) -> None:
        """Paint a scene unseen, which fills the caches of lettering and makes its buttons."""
        shown = self.scene
        self.show_scene(scene)
        self.grab()
        self.show_scene(shown)

    def sizeHint(self) -> QSize:
        return QSize(960, 540)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._compose()

    def showEvent(self, _event: QShowEvent) -> None:
        self._compose()

    def _compose(self) -> None:
        frame = Frame(self.scene, self.box)
        self._still = tuple(frame.still())
        self.offer(frame.targets())
        self._advance(frame)

    def _advance(self, frame: Frame) -> None:
        self.draw(frame.background, (*self._still, *frame.moving(), *frame.foremost()))
