"""The steps that connect a sensor or a stand-in, and fit it to the head."""

from speller.bedside.sensor import Sensor
from speller.sources.choice import SourceChoice
from speller.sources.streams import what_arrives
from speller.ui.caregiver.fields import Fields
from speller.ui.controls import STRETCH, button, column, confirm, label, row
from speller.ui.operator.desk import FIT, Desk, SetUpStep
from speller.ui.signal.fit_map import RATED_S, FitMap
from speller.ui.sources.picker import SourcePicker

MARKERS = "For research: publish trial markers on LSL"


class SourceStep(SetUpStep):
    """Chooses where the signal comes from, and goes on to Fit once it is connected."""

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
        """Whether a source is connected, even if no signal has come yet."""
        return self.bedside.sensor is not None

    def refresh(self) -> None:
        """Show the marker setting, and offer the last headband's name again."""
        self._fields.refresh()
        last = self.profile.settings.source
        self.picker.headband_name = last.name if last and last.kind == "headband" else ""

    def tick(self) -> None:
        """Offer to disconnect, or else to connect as last time."""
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


class FitStep(SetUpStep):
    """Shows the map of the sensor's pairs beside their live signal."""

    def __init__(self, desk: Desk) -> None:
        from speller.ui.signal.panel import LiveSignal  # pyqtgraph is slow to import

        super().__init__(desk)
        self._sensor: Sensor | None = None
        self.map, self._signal = FitMap(), LiveSignal(self.bedside, decoded=False)
        self._arriving = label("", "muted")
        both = row((self.map, 1), (self._signal, 1), spacing=16)
        self.setLayout(column((both, 1), self._arriving, spacing=6))

    @property
    def guidance(self) -> str:
        sensor = self.bedside.sensor
        if sensor is None:
            return "No sensor is connected. Choose one under Source."
        if self.ready:
            return "The sensor fits. Note where it sits, so that it goes there every day. Go on."
        return sensor.feed.fault or (
            "Put the sensor on the forehead, just above the eyebrows, with no hair under it. "
            "Follow the advice below the map."
        )

    @property
    def ready(self) -> bool:
        """Whether the pairs are rated, none is poor, and the source is not in doubt."""
        pairs = self.map.qualities
        return bool(pairs) and not self.map.doubted and not any(pair.poor for pair in pairs)

    def enter(self) -> None:
        """Connect the person's usual source."""
        self.desk.reconnect()

    def tick(self) -> None:
        """Feed the latest signal to the map and the plot."""
        sensor = self.bedside.sensor
        if sensor is not self._sensor:
            self._sensor = sensor
            self.map.clear()
        self.map.doubted = bool(sensor and sensor.source.doubt)
        if sensor and sensor.feed.live:
            self.map.show_signal(latest := sensor.feed.latest(RATED_S))
            self._arriving.setText(f"From {sensor.source.name}: {what_arrives(latest)}.")
        else:
            self._arriving.clear()
        self._signal.tick()
