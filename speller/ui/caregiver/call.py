"""A call for help, as the caregiver sees it: who, why, since when, and the way to answer."""

from itertools import dropwhile

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDialog, QFrame, QMessageBox, QWidget
from shiboken6 import isValid

from speller.bedside.bedside import Bedside
from speller.tasks.translations import tr
from speller.ui.caregiver.entries import about_entry, entry_in_brief, entry_in_words
from speller.ui.clipped_label import ClippedLabel
from speller.ui.controls import button, column, named, row

SINCE_LISTED = 2


class CallScreen(QFrame):
    """Covers the pages while a call rings. It shows `tiles` if it would hide the only ones."""

    def __init__(self, bedside: Bedside, tiles: QWidget | None = None) -> None:
        super().__init__()
        self._bedside, self._tiles = bedside, tiles
        self._shown: object = None
        self.setProperty("look", "alarm")
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.who = named(ClippedLabel(48, 16, bold=True), tr("Call"))
        self.reason = named(ClippedLabel(110, 18, bold=True), tr("The reason for the call"))
        self.about = named(ClippedLabel(26, 13), tr("When and how it was made"))
        self.answer = button(tr("Answer the call"), bedside.announcer.answer_call)
        self.answer.setProperty("look", "answer")
        words = column((self.who, 2), (self.reason, 4), (self.about, 2), spacing=0)
        call = row((words, 1), self.answer, margin=6, spacing=24)
        self.setLayout(column((call, 2), *([(tiles, 5)] if tiles else []), margin=12, spacing=4))
        self.hide()

    def tick(self, *, with_tiles: bool = False) -> None:
        """Appear, update or hide, as the call begins, goes on or is answered."""
        announcer, ringing = self._bedside.announcer, self._bedside.speaker.ringing
        if self._tiles:
            self._tiles.setVisible(with_tiles)
        if ringing and self._shown != (announcer.calls, announcer.unread):
            self._shown = (announcer.calls, announcer.unread)
            self._describe()
        if ringing == self.isHidden():
            self.setVisible(ringing)
            if ringing:
                self.raise_()
                self.setFocus()  # not the button's: someone who is typing must not answer unawares
                QApplication.alert(self.window())

    def focusNextPrevChild(self, _next: bool) -> bool:
        """Tab never reaches the controls that lie hidden beneath."""
        self.answer.setFocus(Qt.FocusReason.TabFocusReason)
        return True

    def _describe(self) -> None:
        calls, unread = self._bedside.announcer.calls, self._bedside.announcer.unread
        self.who.setText(tr("{name} is calling for help.", name=self._bedside.profile.name))
        self.reason.setText(" ".join(dict.fromkeys(map(entry_in_words, reversed(calls)))))
        since = [e for e in dropwhile(lambda e: e not in calls, unread) if e not in calls]
        lines = [*map(about_entry, calls[:1]), *map(entry_in_brief, since[-SINCE_LISTED:])]
        lines.append(tr("This call does not reach the ward's own call system."))
        self.about.setText("      ".join(lines))


class WaitingDialogs:
    """Hides open dialogs during a call, and shows them again afterwards as they were left."""

    def __init__(self) -> None:
        self._waiting: list[QDialog] = []
        self._ringing = False

    def follow(self, window: QWidget, *, ringing: bool) -> None:
        """Hide or restore the dialogs. A message box that opens during the call stays in view."""
        begins, self._ringing = ringing and not self._ringing, ringing
        if not ringing:
            for dialog in self._release():
                QDialog.open(dialog)  # a print dialog's own `open` wants a slot by name
        elif begins or QApplication.activeModalWidget():
            if begins and (popup := QApplication.activePopupWidget()):
                popup.close()
            shown = [each for each in window.findChildren(QDialog) if each.isVisible()]
            barring = [each for each in shown if begins or not isinstance(each, QMessageBox)]
            self._waiting += barring  # each after the one that opened it
            for dialog in reversed(barring):
                dialog.hide()

    def cancel(self) -> None:
        """Reject the hidden dialogs, because the person's workspace is closing."""
        for dialog in reversed(self._release()):
            dialog.reject()

    def _release(self) -> list[QDialog]:
        waiting, self._waiting = self._waiting, []
        return [dialog for dialog in waiting if isValid(dialog)]
