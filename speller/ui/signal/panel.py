"""The live signal: HbO and HbR by pair, the trials, and the last trial's probabilities."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QScrollBar, QStackedWidget, QWidget

from drivers.errors import DriverError
from drivers.lsl.outlet import UNCUED
from drivers.recording import Event, Recording
from speller.bedside.bedside import Bedside
from speller.bedside.sensor import Sensor
from speller.errors import explain
from speller.tasks.translations import tr, tr_noop
from speller.ui.controls import STRETCH, LivePage, card, column, label, named, row
from speller.ui.signal.bars import ProbabilityBars
from speller.ui.signal.plot import CAPTION_PX, SHOWN_S, TIME_AXIS_PX, SignalPlot, make_traces
from speller.ui.theme import theme, theme_changed

MOST_ROWS = 24
MOST_TRIALS = 64
WAITING = tr_noop("No signal yet. Choose a source, and check that the sensor is on.")

LEAD_S = 10.0  # for the traces' smoothing to settle in


class SignalPanel(QWidget):
    """The plot and the probability bars. It does no work while hidden, or if nothing is new."""

    def __init__(self) -> None:
        super().__init__()
        self._recording: Recording | None = None
        self._trials: dict[float, Event] = {}
        self._tasks: tuple[str, ...] = ()
        self._chances: Mapping[str, float] | None = None
        self._scale_umol = 1.0
        self.plot = SignalPlot()
        self.bars = ProbabilityBars()
        self.last_trial = card(label(tr("Last trial"), "muted"), self.bars)
        self.scroll_bar = named(QScrollBar(Qt.Orientation.Vertical), tr("Pairs shown"))
        self.pulse = named(QCheckBox(tr("Show pulse")), tr("Show pulse"))
        self._hbo, self._hbr = label("━ HbO", wrap=False), label("━ HbR", wrap=False)
        self._caption = label("", "muted", wrap=False)
        self._notice = label(tr(WAITING), "muted")
        self._pages = QStackedWidget()
        self._lay_out()
        self._restyle()
        self.scroll_bar.valueChanged.connect(self._draw)
        self.pulse.toggled.connect(self._draw)
        self.plot.resized.connect(self._draw, Qt.ConnectionType.QueuedConnection)
        theme_changed.connect(self._restyle)

    def show_signal(self, recording: Recording) -> None:
        """Draw the last minute of `recording`. Call it as often as you like."""
        shown, self._recording = self._recording, recording if recording.values.size else None
        if _ending(shown) != _ending(self._recording):
            self._draw()

    def add_trial(self, onset_s: float, duration_s: float, label: str | None = None) -> None:
        """Shade a trial, as its task if that is known. A later call for that onset replaces it."""
        self._trials[onset_s] = Event(onset_s, duration_s, label or "")
        if len(self._trials) > MOST_TRIALS:
            del self._trials[next(iter(self._trials))]
        self._shade()

    def show_probabilities(self, probabilities: Mapping[str, float] | None) -> None:
        """Show the last trial's probabilities by task; None if it gave no evidence."""
        self._chances = probabilities
        self.bars.show_probabilities(probabilities, self._tasks)

    def set_tasks(self, names: Sequence[str]) -> None:
        """The person's tasks, in the order that gives them their shapes and colours."""
        self._tasks = tuple(names)
        self.show_probabilities(self._chances)
        self._shade()

    def clear(self) -> None:
        """Forget the signal, the trials and the probabilities, as for another source."""
        self._recording = None
        self._trials.clear()
        self.show_probabilities(None)
        self._draw()

    def showEvent(self, event: QShowEvent) -> None:
        self._draw()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.scroll_bar.wheelEvent(event)

    def _draw(self) -> None:
        if not self.isVisible():
            return
        if self._recording is None:
            self._show_notice(tr(WAITING))
            return
        try:
            self._draw_signal(self._recording)
        except DriverError as error:
            self._show_notice(explain(error))

    def _draw_signal(self, recording: Recording) -> None:
        pairs = self._page(len(recording.montage.pairs))
        traces = make_traces(recording, pairs, pulse=self.pulse.isChecked())
        self._scale_umol = traces.scale_umol(self._scale_umol)
        names = [pair.name for pair in recording.montage.pairs[pairs]]
        self._pages.setCurrentWidget(self.plot)
        self.plot.show_traces(traces, names, self._scale_umol)
        self._shade()
        self._describe(pairs, len(recording.montage.pairs))

    def _show_notice(self, text: str) -> None:
        self._notice.setText(text)
        self._pages.setCurrentWidget(self._notice)
        self._caption.clear()
        self.scroll_bar.hide()

    def _page(self, count: int) -> slice:
        """The pairs that there is room for, from where the scroll bar stands."""
        room_px = self._pages.height() - CAPTION_PX - TIME_AXIS_PX
        rows = min(count, MOST_ROWS, max(1, room_px // (self.fontMetrics().height() + 2)))
        self.scroll_bar.setRange(0, count - rows)
        self.scroll_bar.setPageStep(rows)
        self.scroll_bar.setVisible(rows < count)
        return slice(self.scroll_bar.value(), self.scroll_bar.value() + rows)

    def _describe(self, pairs: slice, count: int) -> None:
        text = tr("{scale:g} µmol/L a row", scale=self._scale_umol)
        if pairs.stop - pairs.start < count:
            shown = f"{pairs.start + 1}–{pairs.stop}"
            text += " · " + tr("pairs {shown} of {count}", shown=shown, count=count)
        self._caption.setText(text)

    def _shade(self) -> None:
        if self._recording and self.isVisible():
            now_s = float(self._recording.times_s[-1])
            recent = (
                t for t in self._trials.values() if t.onset_s + t.duration_s > now_s - SHOWN_S
            )
            self.plot.shade([replace(t, onset_s=t.onset_s - now_s) for t in recent], self._tasks)

    def _lay_out(self) -> None:
        self.setAccessibleName(tr("Live signal"))
        self.scroll_bar.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._notice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._pages.addWidget(self._notice)
        self._pages.addWidget(self.plot)
        self._pages.setMinimumHeight(140)
        signal = card(
            row(self._hbo, self._hbr, STRETCH, self.pulse),
            (row((self._pages, 1), self.scroll_bar, spacing=2), 1),
            self._caption,
        )
        self.setLayout(column((signal, 1), self.last_trial))

    def _restyle(self) -> None:
        self._hbo.setStyleSheet(f"color: {theme().bad}")
        self._hbr.setStyleSheet(f"color: {theme().accent}")


def _ending(recording: Recording | None) -> object:
    return recording and (recording.montage, float(recording.times_s[-1]))


class LiveSignal(LivePage):
    """A signal panel that is fed from the bedside's sensor."""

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
        """Pass on the latest signal, trials and probabilities. A new sensor clears the panel."""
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
