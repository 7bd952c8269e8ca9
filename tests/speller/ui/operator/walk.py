"""The operator's steps, worked through a `Ward`'s real window by the names on its controls.

walk = Walk(ward)
walk.set_up("Bed 4")
walk.connect_simulated()  # or walk.connect_stream(name)
walk.calibrate(blocks=2)
walk.start_talking()
"""

from PySide6.QtWidgets import QAbstractButton, QTreeWidget

from drivers.people.paced import PersonSource
from speller.ui.operator.desk import CALIBRATION, CHECK, FIT, RESULT, SOURCE
from speller.ui.workspace import SET_UP
from tests.speller.ui.ward import HURRIED, click, until

RUN_TIMEOUT_S = 200


class Walk:
    def __init__(self, ward):
        self.ward = ward

    @property
    def page(self):
        return self.ward.workspace.page(SET_UP)

    @property
    def step(self):
        return self.page.step(self.page.current)

    @property
    def profile(self):
        return self.ward.bedside.profile

    def set_up(self, name="Bed 4"):
        """From the first page to the Person step."""
        self.ward.click("Set up a person…")
        self.ward.control("Name").setText(name)
        self.ward.click("Continue")
        until(lambda: self.ward.workspace)

    def open(self, profile, step):
        """Someone who is already set up."""
        self.ward.window.open_person(profile)
        return self.go_to(step)

    def go_to(self, step):
        self.ward.workspace.show_page(SET_UP)
        click(until(lambda: self.page.tabs[step].isVisible() and self.page.tabs[step]))
        return self.step

    def go_on(self, step):
        self.ward.click(f"Next: {step}")
        return self.step

    def connect_simulated(self, speed=HURRIED):
        self.go_to(SOURCE)
        self.ward.click("Simulated person")
        until(lambda: self.page.current == FIT)
        self.ward.bedside.sensor.stand_in.speed = speed

    def connect_stand_in(self, person, speed=HURRIED):
        """A person whom the window does not offer, such as one who is easy to decode."""
        self.ward.bedside.connect(PersonSource(person, "Stand-in", speed))

    def connect_stream(self, name):
        self.go_to(SOURCE)
        streams = self.ward.control("Streams", QTreeWidget)

        def find():
            items = map(streams.topLevelItem, range(streams.topLevelItemCount()))
            return next((item for item in items if item.text(0) == name), None)

        streams.setCurrentItem(until(find))
        self.ward.click("Connect")
        until(lambda: self.page.current == FIT)

    def start_block(self):
        """The run, once it has begun."""
        return self._start(CALIBRATION)

    def start_check(self):
        return self._start(CHECK)

    def finish_run(self):
        """Wait for the run, and for what is learned from it."""
        until(lambda: not self.step.busy, RUN_TIMEOUT_S)
        self.wait()

    def calibrate(self, blocks=1):
        for _ in range(blocks):
            self.start_block()
            self.finish_run()

    def check(self):
        run = self.start_check()
        self.finish_run()
        return run.notes.score

    def wait(self):
        """For the training to end."""
        until(lambda: not self.page.desk.training.busy, RUN_TIMEOUT_S)
        self.page.tick()

    def start_talking(self):
        result = self.go_to(RESULT)
        assert result.talk_button.text() != "Talk anyway…"
        self.ward.click(result.talk_button.text())
        return until(lambda: self.ward.bedside.talk)

    def _start(self, name):
        step = self.step if self.page.current == name else self.go_to(name)
        click(self.ward.control(step.start_button.accessibleName(), QAbstractButton))
        return until(lambda: step.run)
