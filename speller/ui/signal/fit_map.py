"""How well the sensor fits: a live map of its pairs, and what to do about the poor ones."""

import logging
import time
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from drivers.quality import PairQuality, rate_pairs
from drivers.quality_measures import PULSE_WINDOW_S
from drivers.recording import Montage, Recording
from speller.errors import explain
from speller.ui.controls import STRETCH, card, column, label, named, row, scrolling, set_look
from speller.ui.signal.fit_canvas import FitCanvas
from speller.ui.signal.grades import Grade, advice_lines, describe, grade_of, verdict

log = logging.getLogger(__name__)

RATED_S = 20.0
LEAST_S = PULSE_WINDOW_S + 0.5
GAP_S = 2.0
REFRESH_S = 1.0
STALE_S = 3.0
WAITING = "No signal. Choose a source, and check that the sensor is on."
MEASURING = "Measuring the fit. Keep the head still for about ten seconds."
DOUBTED = Grade.WEAK, "The signal is in doubt. Follow the warning above before you carry on."

_rater = ThreadPoolExecutor(1, "fit")


class FitMap(QWidget):
    """Rates the latest signal once a second, off the GUI thread, and only while it is shown."""

    rated = Signal()  # `qualities` is new

    def __init__(self) -> None:
        super().__init__()
        self.qualities: tuple[PairQuality, ...] = ()  # empty until there is enough signal
        self.doubted = False  # whether the pairs may not be what the montage says
        self.canvas = FitCanvas()
        self._montage: Montage | None = None
        self._unrated: Recording | None = None
        self._rating: Future[tuple[PairQuality, ...]] | None = None
        self._due_s = 0.0
        self._ending: tuple[Montage, float] | None = None  # of the last signal that was offered
        self._verdict, self._detail = label(WAITING, "muted"), label("", "muted")
        self._advice = named(label(), "Advice")
        self._lay_out()
        self._timer = QTimer(self, interval=100)
        self._timer.timeout.connect(self._look)
        self.canvas.changed.connect(self._describe)

    def show_signal(self, recording: Recording) -> None:
        """Rate the last 20 s of `recording`. Call it as often as you like."""
        if not recording.values.size:
            self.clear()
            return
        ending = recording.montage, float(recording.times_s[-1])
        if ending != self._ending:
            if recording.montage != self._montage:
                self._begin(recording.montage)
            self._unrated, self._ending = recording, ending

    def clear(self) -> None:
        """Forget the signal, as for another source."""
        self._ending = None
        if self._montage:
            self._begin(None)

    def showEvent(self, event: QShowEvent) -> None:
        self._timer.start()

    def hideEvent(self, event: QHideEvent) -> None:
        self._timer.stop()

    def _begin(self, montage: Montage | None) -> None:
        self._montage, self._unrated, self._rating, self._due_s = montage, None, None, 0.0
        self.qualities = ()
        self.canvas.show_montage(montage)
        self._show(())

    def _look(self) -> None:
        if self._rating and self._rating.done():
            rating, self._rating = self._rating, None
            self._take(rating)
        elif self._rating or not self._montage or time.monotonic() < self._due_s:
            return
        elif self._unrated:
            self._rating = _rater.submit(_rate, _latest(self._unrated))
            self._unrated, self._due_s = None, time.monotonic() + REFRESH_S
        elif time.monotonic() > self._due_s + STALE_S:
            self._begin(None)  # an old rating must not pass for a live one

    def _take(self, rating: Future[tuple[PairQuality, ...]]) -> None:
        try:
            self._show(rating.result())
        except Exception as error:
            log.exception("The fit could not be rated")
            self._show(())
            self._say(Grade.POOR, explain(error))

    def _show(self, qualities: tuple[PairQuality, ...]) -> None:
        self.qualities = qualities
        unrated = [Grade.UNRATED] * len(self.canvas.grades)
        self.canvas.show_grades([grade_of(pair) for pair in qualities] or unrated)
        if qualities:
            grade, text = verdict(qualities)
            self._say(*(DOUBTED if self.doubted and grade is not Grade.POOR else (grade, text)))
        else:
            self._say(Grade.UNRATED, MEASURING if self._montage else WAITING)
        self._advice.setText("\n".join(advice_lines(qualities)))
        self._describe()
        self.rated.emit()

    def _say(self, grade: Grade, text: str) -> None:
        self._verdict.setText(text)
        set_look(self._verdict, grade.look)

    def _describe(self) -> None:
        arrangement, chosen = self.canvas.arrangement, self.canvas.chosen
        if chosen is not None and self.qualities:
            text = describe(self.qualities[chosen])
        elif arrangement is None:
            text = ""
        elif arrangement.ends_px is None:
            text = "The pairs are in order, not as on the head. Point at one, or use the arrows."
        else:
            text = (
                "S is a source, D a detector. Point at a pair, or use the arrows. "
                "The sides are as the sensor states them: lift one end to check."
            )
        self._detail.setText(text)
        self.canvas.setAccessibleDescription(text)

    def _lay_out(self) -> None:
        self.setAccessibleName("The sensor's fit")
        # Fixed heights keep the map still while the words change.
        line_px = self.fontMetrics().lineSpacing() + 3
        for words in (self._verdict, self._detail):
            words.setFixedHeight(2 * line_px)
            words.setAlignment(Qt.AlignmentFlag.AlignTop)
        advice = named(scrolling(column(self._advice, STRETCH)), "Advice")
        advice.setFixedHeight(5 * line_px)
        advice.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        key = row(*map(_key_to, (Grade.GOOD, Grade.WEAK, Grade.POOR)), STRETCH, spacing=18)
        advice.setStyleSheet("QScrollArea, .QWidget { background: transparent; }")
        self.setLayout(column(card(self._verdict, (self.canvas, 1), key, self._detail, advice)))


def _key_to(grade: Grade) -> QWidget:
    entry = label(f"{grade.shape} {grade}", wrap=False)
    set_look(entry, grade.look)
    return entry


def _latest(recording: Recording) -> Recording:
    """A copy of the last seconds, going back no further than the last break in the signal."""
    times_s = recording.times_s
    first = int(np.searchsorted(times_s, times_s[-1] - RATED_S))
    first += int(np.flatnonzero(np.diff(times_s[first:]) > GAP_S).max(initial=-1)) + 1
    return replace(
        recording, times_s=times_s[first:].copy(), values=recording.values[first:].copy()
    )


def _rate(recording: Recording) -> tuple[PairQuality, ...]:
    return rate_pairs(recording) if np.ptp(recording.times_s) >= LEAST_S else ()
