"""The step that connects a sensor, or a stand-in."""

from speller.sources.choice import SourceChoice
from speller.ui.caregiver.fields import Fields
from speller.ui.controls import STRETCH, button, column, confirm, row
from speller.ui.operator.desk import FIT, Desk
from speller.ui.operator.step import Step
from speller.ui.sources.picker import SourcePicker

MARKERS = "For research: publish trial markers on LSL"


class SourceStep(Step):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._fields = Fields(self.bedside)
        self.picker = SourcePicker()
        self.picker.chosen.connect(self._after_asking)
        self.markers = self._fields.check(MARKERS, "publish_markers")
        self._again = button("Connect as last time", desk.reconnect)
        self._leave = button("Disconnect", lambda: self._after_asking(None))
        foot = row(self.markers, STRETCH, self._again, self._leave)
        self.setLayout(column((self.picker, 1), foot))

    @property
    def guidance(self) -> str:
        sensor = self.bedside.sensor
        if sensor is None:
            return (
                "Switch the sensor on, start its own program with LSL on, and connect to it. "
                "A Muse S Athena needs no program."
            )
        if sensor.feed.live:
            return f"Connected to {sensor.source.name}. Go on to fit the sensor."
        return sensor.feed.fault or f"Waiting for {sensor.source.name}…"

    @property
    def ready(self) -> bool:
        return self.bedside.sensor is not None

    def refresh(self) -> None:
        self._fields.refresh()
        last = self.profile.settings.source
        self.picker.headband_name = last.name if last and last.kind == "headband" else ""

    def tick(self) -> None:
        self._again.setVisible(not self.ready and self.profile.settings.source is not None)
        self._leave.setVisible(self.ready)

    def _after_asking(self, choice: SourceChoice | None) -> None:
        if self.bedside.talk:
            question = f"{self.profile.name} is talking through the present source. Stop that?"
            confirm(self, question, "Stop talking", lambda: self._change_to(choice))
        else:
            self._change_to(choice)

    def _change_to(self, choice: SourceChoice | None) -> None:
        if choice:
            self.desk.open_sensor(choice, self._go_on)
        else:
            self.bedside.disconnect()

    def _go_on(self) -> None:
        if self.isVisible():
            self.desk.step_wanted.emit(FIT)
