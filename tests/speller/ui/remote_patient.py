"""A simulated patient behind a real LSL stream, who watches the screen and does as they wish."""

import time

import numpy as np
from PySide6.QtCore import QTimer

from drivers.lsl.outlet import Outlet
from drivers.recording import Origin
from speller.rehearsal.stand_in import task_for
from tests.drivers.lsl.devices import unique_name

STEP_S = 8.0
IDLE_STEP_S = 0.5
PATIENCE_S = 0.4


class RemotePatient:
    """Sends the next samples as soon as the app has the last, so time runs as fast as it can."""

    def __init__(self, ward, person, rate_hz=4.0, origin=Origin.SENSOR):
        self.name, self.wish, self.silent = unique_name(), None, False
        self._ward, self._person, self._rate_hz, self._origin = ward, person, rate_hz, origin
        self._now_s, self._sent, self._sent_at_s, self._trial = 0.0, None, 0.0, None
        self._timer = QTimer(interval=5)
        self._timer.timeout.connect(self._step)
        self.switch_on()

    def switch_on(self):
        self._outlet = Outlet(self.name, self._person.montage, self._rate_hz, self._origin)
        self._timer.start()

    def switch_off(self):
        self._timer.stop()
        self._outlet.close()

    def _step(self):
        bedside = self._ward.workspace and self._ward.bedside
        feed = bedside.sensor.feed if bedside and bedside.sensor else None
        arrived = feed and feed.live and np.array_equal(feed.latest(0).values[-1], self._sent)
        if self.silent or not (arrived or time.monotonic() - self._sent_at_s > PATIENCE_S):
            return
        trial = bedside.loop.trial if arrived and bedside.loop else None
        if trial and trial is not self._trial:
            self._trial, view = trial, bedside.loop.view
            onset_s = self._now_s + trial.onset_s - feed.now_s
            self._person.perform(
                view.cue or task_for(self.wish, view), onset_s, trial.timing.task_s
            )
        self._send(min(STEP_S, trial.decision_s - feed.now_s) if trial else IDLE_STEP_S)

    def _send(self, seconds):
        chunk = self._person.advance(self._now_s + max(seconds, 0.01))
        self._outlet.push(chunk)
        self._now_s, self._sent = float(chunk.times_s[-1]), chunk.values[-1]
        self._sent_at_s = time.monotonic()
