"""One task's panel on its own, for practice: the answers can be clicked or keyed."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from speller.tasks.catalogue import Task
from speller.tasks.problems import Problem, colour_word
from speller.ui.patient import panels
from speller.ui.patient.canvas import Canvas, Target
from speller.ui.patient.strokes import Strokes, Text
from speller.ui.patient.style import Style
from speller.ui.theme import task_mark, theme, theme_changed


class TaskPanel(Canvas):
    """Shows one task's problem, and emits the place of the answer that is chosen."""

    answered = Signal(int)  # the choice's place, to compare with `Problem.answer`

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAccessibleName("Task. Answer with the keys 1 to 4")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(300, 170)
        self.problem: Problem | None = None
        self._task: Task | None = None
        self._tasks: tuple[str, ...] = ()
        self.language = "en"
        self.pressed.connect(self._answer)
        theme_changed.connect(self._compose)

    def show_task(self, task: Task, tasks: tuple[str, ...], problem: Problem | None = None) -> None:
        """Without a problem, the task's instruction. `tasks` decides its shape and colour."""
        self._task, self._tasks, self.problem = task, tasks, problem
        self._compose()

    def sizeHint(self) -> QSize:
        return QSize(720, 400)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._compose()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.isAutoRepeat() and any(each.key == event.text() for each in self.targets):
            self._answer(event.text())
        else:
            super().keyPressEvent(event)

    def _answer(self, key: str) -> None:
        self.answered.emit(int(key) - 1)

    def _compose(self) -> None:
        style = Style(theme(), min(self.width() / 34, self.height() / 20))
        self.offer(self._answers(style))
        self.draw(style.theme.background, self._panel(self._task, style) if self._task else ())

    def _answers(self, style: Style) -> list[Target]:
        if self.problem is None:
            return []
        boxes = panels.choice_boxes(self.box, self.problem, style)
        return [
            Target(
                box, str(n), colour_word(c, self.language) if isinstance(c, str) else f"Shape {n}"
            )
            for n, (box, c) in enumerate(zip(boxes, self.problem.choices, strict=True), start=1)
        ]

    def _panel(self, task: Task, style: Style) -> Strokes:
        yield from panels.panel_frame(self.box, task, task_mark(task.name, self._tasks), style)
        if self.problem is None and task.generator is not None:
            yield from panels.waiting(self.box, task, style)
            return
        for target in self.targets:
            yield style.card(target.box, style.theme.line)
            corner = target.box.inset(style.unit * 0.25).cut_top(style.unit)[0].cut_left(style.unit)
            yield Text(corner[0], target.key, style.unit * 0.75, style.theme.muted)
        yield from panels.working(self.box, task, self.problem, style, self.language)
