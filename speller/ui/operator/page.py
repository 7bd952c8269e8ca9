"""The Set-up tab: the steps down its side, and one step at a time with what to do next."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QButtonGroup, QPushButton, QStackedWidget, QWidget

from speller.bedside.bedside import Bedside
from speller.bedside.readiness import signal_refusal
from speller.bench.adoption import card_in_use
from speller.errors import EXPECTED_ERRORS, explain
from speller.models.model import ModelCard
from speller.ui.controls import LivePage, button, column, label, named, rename, row, set_look
from speller.ui.operator import desk as names
from speller.ui.operator.calibration import CalibrationStep
from speller.ui.operator.check import CheckStep
from speller.ui.operator.desk import Desk, SetUpStep
from speller.ui.operator.learning import LearningStep
from speller.ui.operator.models import ModelsStep
from speller.ui.operator.person import PersonStep
from speller.ui.operator.practice import PracticeStep
from speller.ui.operator.result import ResultStep
from speller.ui.operator.runs import RunsStep
from speller.ui.operator.sensor import FitStep, SourceStep
from speller.ui.operator.tasks import TasksStep
from speller.ui.stage import Stage


def _days_step(desk: Desk) -> SetUpStep:
    from speller.ui.operator.days import DaysStep  # pyqtgraph is slow to import

    return DaysStep(desk)


Makers = dict[str, Callable[[Desk], SetUpStep]]

PATH: Makers = {
    names.PERSON: PersonStep,
    names.SOURCE: SourceStep,
    names.FIT: FitStep,
    names.TASKS: TasksStep,
    names.PRACTICE: PracticeStep,
    names.CALIBRATION: CalibrationStep,
    names.RESULT: ResultStep,
}
IN_USE: Makers = {names.LEARNING: LearningStep, names.CHECK: CheckStep, names.DAYS: _days_step}
RECORDS: Makers = {names.RUNS: RunsStep, names.MODELS: ModelsStep}
TALK = "Talk"
SIDE_PX = 150


class OperatorPage(LivePage):
    """The Set-up tab. It opens at Fit for someone who already has a source."""

    talk_wanted = Signal()

    def __init__(self, bedside: Bedside, stage: Stage) -> None:
        super().__init__()
        self.desk = Desk(bedside, stage, self)
        self.current = ""
        self._made: dict[str, SetUpStep] = {}
        self._steps = QStackedWidget()
        self._problem = ""  # why the step cannot show what is stored
        self._in_use: ModelCard | None = None
        self.tabs = {name: self._tab(name) for name in PATH | IN_USE | RECORDS}
        self.title, self.guidance = label("", "title", wrap=False), named(label(), "What to do")
        self.next_button = button("Next", self._go_on)
        self._side_bar = self._side()
        self._lay_out()
        self.desk.changed.connect(self._refresh)
        self.desk.step_wanted.connect(self.show_step)
        self.desk.talk_wanted.connect(self.talk_wanted)
        self.show_step(self._first_step())

    def step(self, name: str) -> SetUpStep:
        """The step of that name, which is made when it is first asked for."""
        if name not in self._made:
            self._made[name] = (PATH | IN_USE | RECORDS)[name](self.desk)
            self._steps.addWidget(self._made[name])
        return self._made[name]

    def show_step(self, name: str) -> None:
        """Switch to that step, and refresh it."""
        self.current = name
        for bar in (self.desk.connecting, self.desk.training):
            bar.setVisible(bar.busy)  # an old error is not this step's
        self._steps.setCurrentWidget(self.step(name))
        self.tabs[name].setChecked(True)
        self.title.setText(name)
        self._refresh(entering=True)

    def tick(self) -> None:
        """Update the current step, its guidance and the Next button."""
        step, following = self.step(self.current), self._following()
        step.tick()
        self.guidance.setText(self._problem or step.guidance)
        set_look(self.guidance, "bad" if self._problem else "")
        rename(self.next_button, f"Next: {following}")
        set_look(self.next_button, "primary" if step.ready else "")
        self.next_button.setVisible(bool(following) and not step.busy)
        self._side_bar.setVisible(not step.busy)  # the patient's screen is as wide as in talking

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()  # other pages change the settings too

    def _refresh(self, entering: bool = False) -> None:
        step, self._problem = self.step(self.current), ""
        try:
            self._in_use = card_in_use(self.desk.profile)
            if entering:
                step.enter()
            step.refresh()
        except EXPECTED_ERRORS as error:
            self._problem = explain(error)
        self.tick()

    def _go_on(self) -> None:
        if (following := self._following()) == TALK:
            self.desk.talk()
        else:
            self.show_step(following)

    def _following(self) -> str:
        if self.current == names.FIT and self._model_suits_sensor():
            return TALK
        path = [*PATH, ""]
        return path[path.index(self.current) + 1] if self.current in PATH else ""

    def _first_step(self) -> str:
        """Someone who has been here before begins the day by fitting the sensor."""
        profile = self.desk.profile
        if self.desk.bedside.sensor or profile.settings.source:
            return names.FIT
        return names.SOURCE if profile.models.numbers() else names.PERSON

    def _model_suits_sensor(self) -> bool:
        card, sensor = self._in_use, self.desk.bedside.sensor
        if card is None or not card.score.usable:
            return False
        if sensor is None or sensor.feed.montage is None:
            return True
        return not signal_refusal(card, sensor.feed.montage, sensor.feed.origin)

    def _tab(self, name: str) -> QPushButton:
        tab = button(name, partial(self.show_step, name), "side")
        if name in PATH:
            tab.setText(f"{list(PATH).index(name) + 1}   {name}")
        tab.setCheckable(True)
        return tab

    def _side(self) -> QWidget:
        group, layout = QButtonGroup(self), column(spacing=2)
        for heading, steps in {"First time": PATH, "In use": IN_USE, "Records": RECORDS}.items():
            layout.addWidget(label(heading, "muted", wrap=False))
            for name in steps:
                group.addButton(self.tabs[name])
                layout.addWidget(self.tabs[name])
            layout.addSpacing(12)
        layout.addStretch(1)
        side = QWidget()
        side.setMinimumWidth(SIDE_PX)
        side.setLayout(layout)
        return side

    def _lay_out(self) -> None:
        self.guidance.setMinimumHeight(2 * self.fontMetrics().lineSpacing() + 6)
        header = row(self.title, (self.guidance, 1), self.next_button, spacing=20)
        # Training ends unannounced. Its bar is below, so that no button moves as it goes.
        work = column(header, self.desk.connecting, (self._steps, 1), self.desk.training)
        self.setLayout(row(self._side_bar, (work, 1), margin=14, spacing=18))
