"""The settings that belong to this computer and not to a person: autostart and notifications."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from decoding.progress import Progress
from speller import autostart
from speller.bedside.notifications import (
    Notifications,
    check_addresses,
    save_notifications,
    send,
)
from speller.bedside.notifier import Notifier
from speller.errors import EXPECTED_ERRORS, explain
from speller.tasks.translations import tr, tr_noop
from speller.ui.controls import STRETCH, button, card, column, form, label, named, row, show_text
from speller.ui.dialogs import FormDialog
from speller.ui.jobs import JobBar

ABOUT_AUTOSTART = tr_noop(
    "After a restart, Speller opens the last person and goes on where it was. "
    "The computer must log in by itself."
)

ABOUT_NOTIFICATIONS = tr_noop(
    "Calls can also go to a phone or a home system, through Apprise. This holds for everybody on "
    "this computer. It is not a safety alarm: a notification can come late, or never."
)
TEST = tr_noop("This is a test. Nobody is calling.")
TAKEN = tr_noop("The test was sent. Check that it has arrived.")


class AutostartCard(QWidget):
    """Turns starting with the computer on or off. It shows the system's own present setting."""

    def __init__(self) -> None:
        super().__init__()
        name = tr("Start with the computer")
        self._on, self._problem = named(QCheckBox(name), name), label()
        self._on.clicked.connect(self._turn)
        self._problem.hide()
        heading = label(tr("This computer"), "heading")
        self.setLayout(
            column(card(heading, self._on, label(tr(ABOUT_AUTOSTART), "muted"), self._problem))
        )

    def showEvent(self, event: QShowEvent) -> None:
        self._on.setChecked(autostart.is_on())

    def _turn(self, on: bool) -> None:
        problem = ""
        try:
            autostart.turn(on)
        except EXPECTED_ERRORS as error:
            problem = explain(error)
        show_text(self._problem, problem, "bad")
        self._on.setChecked(autostart.is_on())


class NotificationsCard(QWidget):
    """Says whether notifications are on, and opens their dialog."""

    def __init__(self, notifier: Notifier) -> None:
        super().__init__()
        self._notifier = notifier
        self._state = label("", "muted")
        line = row((self._state, 1), button(tr("Notifications…"), self._open))
        self.setLayout(column(card(label(tr("Calls to a phone"), "heading"), line)))
        self._show_state()

    def _open(self) -> None:
        dialog = NotificationsDialog(self._notifier.settings, self)
        dialog.saved.connect(self._notifier.reload)
        dialog.saved.connect(self._show_state)
        dialog.open()

    def _show_state(self) -> None:
        on = self._notifier.settings.on
        self._state.setText(tr("Notifications are on.") if on else tr("Notifications are off."))


class NotificationsDialog(FormDialog):
    """Edits where calls are sent, and sends a test."""

    saved = Signal()

    def __init__(self, settings: Notifications, parent: QWidget) -> None:
        super().__init__(parent, tr("Calls to a phone"))
        self._on = _box(tr("Send a notification when the patient calls"), settings.on)
        self._lost = _box(tr("Send one when the sensor is lost, too"), settings.lost_sensor)
        self._words = _box(tr("Include the words of the call"), settings.with_words)
        self._addresses = QLineEdit(" ".join(settings.addresses))
        self._addresses.setPlaceholderText("ntfy://host/topic")
        self._place = QLineEdit(settings.place, maxLength=80, placeholderText=tr("Bedroom"))
        self._jobs, self._news = JobBar(), label()
        self._news.hide()
        fields = form({tr("Addresses"): self._addresses, tr("Name of this place"): self._place})
        test = row(button(tr("Send a test"), self._test), STRETCH)
        self.lay_out(
            tr(ABOUT_NOTIFICATIONS),
            self._on,
            self._lost,
            self._words,
            fields,
            test,
            self._jobs,
            self._news,
        )

    def save(self) -> None:
        """Store the settings for everyone on this computer."""
        save_notifications(self._entered())
        self.saved.emit()

    def _entered(self) -> Notifications:
        return Notifications(
            on=self._on.isChecked(),
            addresses=tuple(dict.fromkeys(self._addresses.text().split())),
            place=self._place.text().strip(),
            lost_sensor=self._lost.isChecked(),
            with_words=self._words.isChecked(),
        )

    def _test(self) -> None:
        def work(progress: Progress) -> None:
            check_addresses(entered.addresses)
            for address in entered.addresses:
                progress(0, 0)
                send(address, entered.place, tr(TEST))

        entered = self._entered()
        self._news.hide()
        self.problem.hide()
        self._jobs.run(tr("Sending…"), work, lambda _: show_text(self._news, tr(TAKEN), "good"))


def _box(text: str, checked: bool) -> QCheckBox:
    box = QCheckBox(text)
    box.setChecked(checked)
    return box
