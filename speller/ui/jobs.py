"""Long work on a plain thread, with a progress bar and Cancel, so that the window never freezes."""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from decoding.progress import Progress
from speller.errors import EXPECTED_ERRORS, explain
from speller.tasks.translations import tr
from speller.ui.controls import button, label, named, row, set_look

log = logging.getLogger(__name__)

T = TypeVar("T")


class _CancelledError(Exception):
    pass


class _Job:
    """Work on a thread. It touches no Qt object: the bar polls it from a timer."""

    def __init__(self, work: Callable[[Progress], Any], then: Callable[[Any], object]) -> None:
        self.then = then
        self.steps = (0, 0)
        self.cancelled = threading.Event()
        self.result: Future[Any] = Future()
        threading.Thread(target=self._run, args=(work,), name="job", daemon=True).start()

    def _run(self, work: Callable[[Progress], Any]) -> None:
        try:
            self.result.set_result(work(self._progress))
        except Exception as error:
            self.result.set_exception(error)

    def _progress(self, done: int, total: int) -> None:
        if self.cancelled.is_set():
            raise _CancelledError
        self.steps = (done, total)


class JobBar(QWidget):
    """Runs one job at a time. It is hidden while idle, and shows a job's error in its place."""

    busy_changed = Signal(bool)
    failed = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._job: _Job | None = None
        self._text = label()
        self._bar = named(QProgressBar(), tr("Progress"))
        self._cancel = button(tr("Cancel"), self.cancel)
        self.setLayout(row((self._text, 1), (self._bar, 1), self._cancel))
        self._timer = QTimer(self, interval=30)
        self._timer.timeout.connect(self._look)
        self.hide()

    @property
    def busy(self) -> bool:
        """Whether a job is running."""
        return self._job is not None

    def run(self, text: str, work: Callable[[Progress], T], then: Callable[[T], object]) -> None:
        """Do `work(progress)` off the GUI thread, and `then(result)` on it, unless cancelled."""
        self.cancel()
        self._job = _Job(work, then)
        cancelled = self._job.cancelled
        self._ending = self.destroyed.connect(lambda: cancelled.set())
        self._bar.setRange(0, 0)
        self._show(text, working=True)
        self._timer.start()
        self.busy_changed.emit(True)

    def cancel(self) -> None:
        """Drop the job's result. Its thread stops at its next call of `progress`."""
        if self._job:
            self._job.cancelled.set()
            self._finish()

    def _look(self) -> None:
        job = self._job
        if job is None:
            return
        done, total = job.steps
        self._bar.setRange(0, total)
        self._bar.setValue(done)
        if not job.result.done():
            return
        self._finish()
        try:
            job.then(job.result.result())
        except Exception as error:
            if not isinstance(error, EXPECTED_ERRORS):
                log.exception("A job failed")
            self._show(explain(error), working=False)
            self.failed.emit(explain(error))

    def _finish(self) -> None:
        self._job = None
        QObject.disconnect(self._ending)
        self._timer.stop()
        self.hide()
        self.busy_changed.emit(False)

    def _show(self, text: str, *, working: bool) -> None:
        self._text.setText(text)
        set_look(self._text, "" if working else "bad")
        self._bar.setVisible(working)
        self._cancel.setVisible(working)
        self.show()
