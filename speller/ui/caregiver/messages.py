"""The band that keeps the last message large, and the unread ones in view, until they are seen."""

from PySide6.QtWidgets import QFrame, QWidget

from speller.bedside.announcer import Announcer
from speller.profiles.history import Entry
from speller.tasks.translations import caregivers_language, tr
from speller.ui.caregiver.entries import about_entry, entry_in_brief, entry_in_words
from speller.ui.clipped_label import ClippedLabel
from speller.ui.controls import button, named, row, set_look

HEIGHT_PX = 50
TALL_FROM_PX = 900  # of the window, from which the band is twice as high
LARGEST_PX = 64
EARLIER_LISTED = 3


class MessageBand(QFrame):
    """Shows the unread messages. Its height depends only on the window, so tiles never move."""

    def __init__(self, announcer: Announcer, *others: QWidget) -> None:
        super().__init__()
        self._announcer = announcer
        self._shown: tuple[Entry, ...] | None = None
        self._language = caregivers_language()
        self.message = named(ClippedLabel(least_px=16, bold=True), tr("Last message"))
        self.about = named(ClippedLabel(16, 12), tr("When and how it was said"))
        self.earlier = named(ClippedLabel(16, 11, bold=True), tr("Unread before it"))
        self.seen = button(tr("Mark as seen"), announcer.acknowledge, "primary")
        words = ((self.about, 2), (self.message, 7), (self.earlier, 6))
        self._row = row(*words, *others, self.seen, spacing=14)
        self._row.setContentsMargins(14, 0, 10, 0)
        self.setLayout(self._row)
        self.setFixedHeight(HEIGHT_PX)

    def tick(self, *, calm: bool = False) -> None:
        """Follow the unread messages. A `calm` band is nearly black."""
        unread = self._announcer.unread
        self.setFixedHeight(HEIGHT_PX * (2 if self.window().height() >= TALL_FROM_PX else 1))
        self.message.largest_px = min(self.height() * 3 // 4, LARGEST_PX)
        set_look(self, "calm-idle" if calm else "unread" if unread else "")
        self.seen.setVisible(len(unread) > len(self._announcer.calls))
        if unread is not self._shown or self._language != caregivers_language():
            self._shown, self._language = unread, caregivers_language()
            self.message.setText(entry_in_words(unread[-1]) if unread else "")
            self.about.setText(about_entry(unread[-1]) if unread else "")
            # An answer means nothing without its question, so that takes room from the message.
            self._row.setStretch(0, min(max(len(self.about.text()) // 12, 2), 10))
            self.earlier.setText(_listed(unread[:-1]))
            self.earlier.setVisible(len(unread) > 1)


def _listed(entries: tuple[Entry, ...]) -> str:
    """A line for each of the latest entries, newest first. If there are more, it counts them."""
    briefs = map(entry_in_brief, reversed(entries[-EARLIER_LISTED:]))
    lines = [tr("Before that: {message}", message=brief) for brief in briefs]
    if len(entries) > EARLIER_LISTED:
        lines[-1] = tr(
            "More unread, under History: {count}", count=len(entries) - EARLIER_LISTED + 1
        )
    return "\n".join(lines)
