"""The signal panel, fed from the bedside."""

from drivers.lsl.outlet import UNCUED
from speller.bedside.bedside import Bedside
from speller.bedside.sensor import Sensor
from speller.ui.controls import column
from speller.ui.page import Page
from speller.ui.signal.panel import SignalPanel
from speller.ui.signal.traces import SHOWN_S

LEAD_S = 10.0  # for the traces' smoothing to settle in


class LiveSignal(Page):
    def __init__(self, bedside: Bedside, *, decoded: bool = True) -> None:
        """Unless the trials are `decoded`, the room for their probabilities goes to the signal."""
        super().__init__()
        self._bedside = bedside
        self._sensor: Sensor | None = None
        self._shown: object = None
        self.panel = SignalPanel()
        self.setLayout(column(self.panel))
        self.panel.last_trial.setVisible(decoded)

    def tick(self) -> None:
        sensor, loop = self._bedside.sensor, self._bedside.loop
        if sensor is not self._sensor:
            self._sensor, self._shown = sensor, None
            self.panel.clear()
        if sensor is None or sensor.feed.montage is None:
            return
        self.panel.show_signal(sensor.feed.latest(SHOWN_S + LEAD_S))
        tasks = loop.tasks if loop else self._bedside.profile.settings.tasks
        state = (tasks, tuple(sensor.trials), sensor.probabilities)
        if state != self._shown:
            self._shown = state
            self._show_trials(sensor, tasks)

    def _show_trials(self, sensor: Sensor, tasks: tuple[str, ...]) -> None:
        self.panel.set_tasks(tasks)
        self.panel.show_probabilities(sensor.probabilities)
        for trial in sensor.trials:
            cue = None if trial.name == UNCUED else trial.name
            self.panel.add_trial(trial.onset_s, trial.duration_s, cue)
