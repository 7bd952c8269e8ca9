"""The step that fits the sensor: the map of its pairs beside their signal."""

from speller.bedside.sensor import Sensor
from speller.sources.streams import what_arrives
from speller.ui.controls import column, label, row
from speller.ui.operator.desk import Desk
from speller.ui.operator.step import Step
from speller.ui.signal.fit_map import RATED_S, FitMap


class FitStep(Step):
    def __init__(self, desk: Desk) -> None:
        from speller.ui.live_signal import LiveSignal  # pyqtgraph is slow to import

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
        pairs = self.map.qualities
        return bool(pairs) and not self.map.doubted and not any(pair.poor for pair in pairs)

    def enter(self) -> None:
        self.desk.reconnect()

    def tick(self) -> None:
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
