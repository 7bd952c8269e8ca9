"""What calibrating and checking share: the patient's screen, with the controls of a cued run."""

from collections.abc import Callable

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QLayout, QProgressBar, QSplitter, QStackedWidget, QWidget

from speller.bench.cued_run import CuedRun
from speller.ui.controls import LivePage, button, column, confirm, label, named, rename, row
from speller.ui.operator.desk import Desk, SetUpStep
from speller.ui.operator.run_dialogs import ComfortDialog

SIGNAL_WIDTH_PX = 380


class RunStep(SetUpStep):
    """A step that records a cued run. Between runs it shows the subclass's `briefing`."""

    decodes = False

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.run: CuedRun | None = None  # until it is over and saved
        self.last_run: CuedRun | None = None
        self._signal: LivePage | None = None
        self.pause_button = button("Pause", self._pause_or_resume)
        self.repeat_button = button("Repeat a bad trial", self._repeat)
        self.stop_button = button("Stop", self._stop)
        self.comfort_button = button("Rate comfort…", self._rate_comfort)
        self.signal_button = button("Signal", self._show_signal)
        self._monitor_button = button("Full screen", self._fill_monitor)
        self._count, self._progress = label(wrap=False), named(QProgressBar(), "Trials done")
        self._splitter = QSplitter(childrenCollapsible=False)
        self._splitter.addWidget(desk.stage.new_screen())
        self._pages = QStackedWidget()

    @property
    def busy(self) -> bool:
        """Whether a run is being recorded or saved."""
        return self.run is not None

    @property
    def waiting_for(self) -> str:
        """What keeps a run from starting, as guidance; empty if nothing does."""
        sensor = self.bedside.sensor
        if sensor is None:
            return "No sensor is connected. Choose one under Source."
        return "" if sensor.feed.live else sensor.feed.fault or "Waiting for the sensor…"

    def lay_out(self, briefing: QLayout) -> None:
        """Build the two views: `briefing`, and the patient's screen with the run's controls."""
        for toggle in (self.signal_button, self._monitor_button):
            toggle.setCheckable(True)
        self.pause_button.setMinimumWidth(100)
        left = row(self.pause_button, self.repeat_button, self.stop_button)
        right = row(self.signal_button, self._monitor_button)
        controls = row(left, self._count, (self._progress, 1), right, spacing=20)
        for layout in (briefing, column(controls, (self._splitter, 1), spacing=6)):
            page = QWidget()
            page.setLayout(layout)
            self._pages.addWidget(page)
        self.setLayout(column(self._pages))

    def begin(self, make_run: Callable[[], CuedRun]) -> None:
        """Start a run, after asking if that would end a conversation."""

        def start() -> None:
            with self.desk.guarding():
                self.run = make_run()
                self.tick()
                self.pause_button.setFocus()

        if self.bedside.talk:
            confirm(
                self, f"{self.profile.name} is talking. Stop that for now?", "Stop talking", start
            )
        else:
            start()

    def finished(self, run: CuedRun) -> None:
        """Called when a run with trials is over, and its recording is saved."""

    def enter(self) -> None:
        """Connect the person's usual source."""
        self.desk.reconnect()

    def tick(self) -> None:
        """Follow the run, and call `finished` once it is saved."""
        if self.run and self.run.saved and self.run.saved.done():
            self.last_run, self.run = self.run, None
            self.desk.action(self._finish)(self.last_run)
        self._pages.setCurrentIndex(self.busy)
        self.comfort_button.setVisible(bool(self.last_run and self.last_run.notes.trials))
        if self.run:
            self._follow(self.run)

    def hideEvent(self, event: QHideEvent) -> None:
        loop = self.bedside.loop
        if isinstance(loop, CuedRun) and loop.over:  # the break gives way to the menus
            self.bedside.end()

    def _finish(self, run: CuedRun) -> None:
        if run.problem:
            self.bedside.troubles.report("run", run.problem)
        if run.saved and run.saved.result() and run.notes.trials:
            self.finished(run)

    def _follow(self, run: CuedRun) -> None:
        rename(self.pause_button, "Resume" if run.paused else "Pause")
        self._count.setText(f"{run.done} of {'at most ' * self.decodes}{run.planned} trials")
        self._progress.setRange(0, run.planned)
        self._progress.setValue(run.done)
        self._monitor_button.setChecked(self.desk.stage.window.isVisible())
        if self._signal and self._signal.isVisible():
            self._signal.tick()

    def _pause_or_resume(self) -> None:
        if self.run and not self.run.over:
            self.run.pause(not self.run.paused)

    def _repeat(self) -> None:
        if self.run and not self.run.over:
            self.run.repeat_last()

    def _stop(self) -> None:
        if self.run:
            self.run.stop()

    def _rate_comfort(self) -> None:
        if self.last_run:
            with self.desk.guarding():
                ComfortDialog(self, self.profile.runs, self.last_run.notes.id).open()

    def _fill_monitor(self) -> None:
        self.desk.stage.fill_monitor(self._monitor_button.isChecked())

    def _show_signal(self) -> None:
        if self._signal is None:
            from speller.ui.signal.panel import LiveSignal  # pyqtgraph is slow to import

            self._signal = LiveSignal(self.bedside, decoded=self.decodes)
            self._splitter.addWidget(self._signal)
            self._splitter.setSizes([self.width() - SIGNAL_WIDTH_PX, SIGNAL_WIDTH_PX])
        self._signal.setVisible(self.signal_button.isChecked())
