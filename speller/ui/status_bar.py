"""The bar that shows the one status. Its height never changes, so no control moves."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFrame, QWidget

from speller.bedside.bedside import Bedside
from speller.tasks.translations import tr, tr_fault
from speller.ui.clipped_label import ClippedLabel
from speller.ui.controls import button, column, label, named, rename, row, set_look, tell
from speller.ui.status import Status

HEIGHT_PX = 42
HEADLINE_PX = 400
SPEEDS = (1, 4, 16, 64, 256)


class StatusBar(QFrame):
    """Shows a `Status`, and `others` beside it. `controls` adds the bar's own buttons."""

    dismissed = Signal()
    remedy_wanted = Signal(str)

    def __init__(self, *others: QWidget, controls: bool = True) -> None:
        super().__init__()
        self.status = Status("idle", "", "")
        self._controls = controls
        self.headline = named(label(look="heading", wrap=False), tr("Status"))
        self._activity = named(label(wrap=False), tr("Activity"))
        self.words = named(ClippedLabel(), tr("Why, and what to do"))
        self._all = button(tr("Show all"), self._show_all)
        self._remedy = button("", lambda: self.remedy_wanted.emit(self.status.remedy))
        self._dismiss = button(tr("Dismiss"), self.dismissed.emit)
        self.headline.setMinimumWidth(HEADLINE_PX)
        buttons = (self._all, self._remedy, self._dismiss)
        state = column(self.headline, self._activity, spacing=0)
        self.setLayout(layout := row(state, (self.words, 1), *buttons, *others))
        layout.setContentsMargins(14, 0, 10, 0)
        self.setFixedHeight(HEIGHT_PX)
        for each in buttons:
            each.hide()

    def show_status(self, status: Status, *, calm: bool = False) -> None:
        """Show the status. A `calm` bar is nearly black, except for an alarm that is not hushed."""
        self.status = status
        calm = calm and (status.level != "alarm" or status.hushed)
        set_look(self, f"calm-{status.level}" if calm else status.level)
        self.headline.setText(tr_fault(status.headline))
        self._activity.setText(status.activity)
        self.words.setText("\n".join(_lines(status)))
        if self._controls:
            count = len(status.dismissed)
            rename(self._all, tr("Dismissed: {count}", count=count) if count else tr("Show all"))
            self._all.setVisible(bool(count) or self.words.clipped)
            rename(self._remedy, tr(status.remedy or ""))
            self._remedy.setVisible(status.remedy is not None)
            self._dismiss.setVisible(bool(status.warnings))

    def _show_all(self) -> None:
        dismissed = map(tr_fault, self.status.dismissed)
        tell(self.window(), "\n\n".join((*_lines(self.status), *dismissed)))


def _lines(status: Status) -> list[str]:
    """The news holds the patient's own words, which are never translated."""
    return [line if line == status.news else tr_fault(line) for line in status.lines]


class SpeedBox(QComboBox):
    """How fast the stand-in runs. It is hidden while there is none."""

    def __init__(self, bedside: Bedside) -> None:
        super().__init__()
        self._bedside = bedside
        named(self, tr("The stand-in's speed"))
        for speed in SPEEDS:
            self.addItem("", speed)
        self.name_speeds()
        self.activated.connect(self._set_speed)

    def name_speeds(self) -> None:
        """Label the speeds in the caregiver's language."""
        for place, speed in enumerate(SPEEDS):
            self.setItemText(
                place, tr("{speed}× speed", speed=speed) if speed > 1 else tr("Real time")
            )

    def tick(self) -> None:
        """Show the stand-in's present speed, or hide if there is no stand-in."""
        stand_in = self._bedside.sensor.stand_in if self._bedside.sensor else None
        self.setVisible(stand_in is not None)
        if stand_in and stand_in.speed != self.currentData():
            nearest = min(SPEEDS, key=lambda speed: abs(speed - stand_in.speed))
            self.setCurrentIndex(SPEEDS.index(nearest))

    def _set_speed(self) -> None:
        if self._bedside.sensor and self._bedside.sensor.stand_in:
            self._bedside.sensor.stand_in.speed = self.currentData()
