"""What the operator's steps share: their base class, the person, and the background work."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from decoding.progress import Progress
from drivers.recording import REST
from drivers.source import Source
from speller.bedside.bedside import Bedside
from speller.bench.adoption import card_in_use, keep_model, objection_to
from speller.bench.check import warn_of_failed_check
from speller.bench.protocols import ProtocolStore
from speller.bench.selection import recipe_for
from speller.bench.study import Study, study
from speller.models.model import Recipe
from speller.sources.choice import SourceChoice, open_source
from speller.ui.controls import LivePage, confirm
from speller.ui.jobs import JobBar
from speller.ui.stage import Stage

PERSON, SOURCE, FIT, TASKS, PRACTICE, CALIBRATION, RESULT = (
    "Person", "Source", "Fit", "Tasks", "Practice", "Calibration", "Result"
)  # fmt: skip
CHECK, LEARNING, DAYS, RUNS, MODELS = "Check", "Learning", "Across days", "Runs", "Models"


class Desk(QObject):
    """The state that the set-up steps share, with the jobs that connect a source and train."""

    changed = Signal()  # something stored is new
    step_wanted = Signal(str)
    language_changed = Signal()
    talk_wanted = Signal()

    def __init__(self, bedside: Bedside, stage: Stage, parent: QObject) -> None:
        super().__init__(parent)
        self.bedside, self.stage, self.profile = bedside, stage, bedside.profile
        self.protocols = ProtocolStore(self.profile.folder)
        self.training, self.connecting = JobBar(), JobBar()
        self.shown: int | None = None  # the model on the result page, if not the one in use
        self.studies: dict[int, Study] = {}  # of one model at most, as each holds its trials
        self._keeps_model = False
        warn_of_failed_check(bedside)

    @property
    def learning(self) -> bool:
        """Whether a new model is on its way."""
        return self.training.busy and self._keeps_model

    def guarding(self) -> AbstractContextManager[None]:
        """A context manager that shows an error in the status bar instead of raising it."""
        return self.bedside.troubles.guarding("set-up")

    def action(self, act: Callable[..., object]) -> Callable[..., None]:
        """Wrap `act` for a control that changes something stored: guard it, then emit `changed`."""

        def guarded(*values: Any) -> None:
            with self.guarding():
                act(*values)
            self.changed.emit()

        return guarded

    def open_sensor(self, choice: SourceChoice, then: Callable[[], object] = lambda: None) -> None:
        """Connect a source in the background, remember it for this person, and call `then`."""

        def begin(source: Source) -> None:
            self.bedside.connect(source)
            self.bedside.change_settings(source=choice)
            self.changed.emit()
            then()

        self.connecting.run(f"Connecting to {choice.title}…", lambda _: open_source(choice), begin)

    def reconnect(self) -> None:
        """Connect the person's usual source, unless one is connected."""
        choice = self.profile.settings.source
        if choice and self.bedside.sensor is None and not self.connecting.busy:
            self.open_sensor(choice)

    def present_recipe(self) -> Recipe:
        """The recipe for the present runs and tasks, with the method of the model in use."""
        recipe = recipe_for(self.profile.runs.all(), self.profile.settings)
        card = card_in_use(self.profile)
        return replace(recipe, method=card.recipe.method) if card else recipe

    def learn(self, recipe: Recipe, then: Callable[[int], object] = lambda number: None) -> None:
        """Train and keep a model. `then` gets its number."""

        def keep(study: Study) -> None:
            self.shown = number = keep_model(self.profile, study.model)
            self.studies = {number: study}
            warn_of_failed_check(self.bedside)
            then(number)
            self.changed.emit()

        self._keeps_model = True
        self.training.run("Learning from the runs…", self._studying(recipe), keep)

    def look_into(self, number: int) -> None:
        """Train a stored model's recipe again, for the plots and advice that its card lacks."""

        def keep(study: Study) -> None:
            self.studies = {number: study}
            self.changed.emit()

        recipe, self._keeps_model = self.profile.models.card(number).recipe, False
        self.training.run("Going through the model's runs…", self._studying(recipe), keep)

    def keep_only(self, tasks: tuple[str, ...], recipe: Recipe) -> None:
        """Learn again from the same runs, without the other tasks."""
        classes = tuple(name for name in recipe.classes if name in (*tasks, REST))
        self.learn(
            replace(recipe, classes=classes), lambda _: self.bedside.change_settings(tasks=tasks)
        )

    def talk(self) -> None:
        """End whatever is running, and ask the workspace to start talking."""
        warn_of_failed_check(self.bedside)
        self.bedside.end()
        self.talk_wanted.emit()

    def _studying(self, recipe: Recipe) -> Callable[[Progress], Study]:
        return lambda progress: study(recipe, self.profile.runs, progress)


def use_model(parent: QWidget, desk: Desk, number: int, *, talk: bool = False) -> None:
    """Put a stored model to use, after asking for an override if there is an objection to it."""
    models = desk.profile.models

    def use() -> None:
        card, before = models.card(number), card_in_use(desk.profile)
        models.use(number, overridden=not card.score.usable)
        if card != before:
            desk.bedside.change_settings(tasks=card.tasks)
        desk.shown = None
        if talk or desk.bedside.talk:  # a conversation keeps the model that it began with
            desk.talk()

    objection = None
    with desk.guarding():
        objection = objection_to(desk.profile, number)
    if objection:
        confirm(parent, f"{objection}\n\nUse it anyway?", "Override", desk.action(use))
    elif objection is not None:
        desk.action(use)()


class SetUpStep(LivePage):
    """One step of the Set-up tab. `OperatorPage` shows its guidance, and calls its hooks."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk, self.bedside, self.profile = desk, desk.bedside, desk.profile

    @property
    def guidance(self) -> str:
        """What to do next. It is read for every frame."""
        return ""

    @property
    def ready(self) -> bool:
        """Whether going on to the next step is the thing to do."""
        return True

    @property
    def busy(self) -> bool:
        """Whether the patient is at work, so that the step cannot be left."""
        return False

    def enter(self) -> None:
        """Called when the operator comes to this step, before `refresh`."""

    def refresh(self) -> None:
        """Show what is stored. Called on entering, and whenever something stored has changed."""
